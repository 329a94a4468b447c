import type { ComponentChildren, JSX } from "preact";
import { HAS_HANDBOOK, handbookUrl } from "./handbook";

/** A link into the handbook. It opens another tab, so that the run goes on. */
export function HandbookLink({
  to,
  children,
}: {
  to?: string;
  children: ComponentChildren;
}): JSX.Element | false {
  return (
    HAS_HANDBOOK && (
      <a class="handbook" href={handbookUrl(to)} target="_blank" rel="noopener">
        {children}
      </a>
    )
  );
}
