/** Typeset formulas. KaTeX is fetched only once the field is moving. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const typesetter = signal<typeof import("./typesetter") | undefined>(undefined);

export async function loadTypesetter(): Promise<void> {
  typesetter.value = await import("./typesetter");
}

export function Maths({ tex }: { tex: string }): JSX.Element {
  const element = useRef<HTMLSpanElement>(null);
  const loaded = typesetter.value;
  useLayoutEffect(() => {
    if (element.current) loaded?.typeset(tex, element.current);
  }, [tex, loaded]);
  return <span ref={element} class="maths" />;
}

/** Plain text, with formulas between dollar signs. */
export function Prose({ text }: { text: string }): JSX.Element {
  return (
    <>{text.split(/\$([^$]+)\$/).map((part, k) => (k % 2 ? <Maths key={k} tex={part} /> : part))}</>
  );
}
