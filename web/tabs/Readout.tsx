/** One named number among the readouts. */

import type { JSX } from "preact";
import { steady } from "../ui/format";

export function Readout({
  name,
  value,
  text,
  remark,
  isForLessons,
  isWide,
}: {
  name: string;
  value: number;
  text?: string;
  remark?: string | undefined;
  isForLessons?: boolean;
  /** Whether it takes two columns. */
  isWide?: boolean;
}): JSX.Element {
  const shown = text ?? steady(value);
  return (
    <div class={(isForLessons && "for-lessons") || (isWide && "wide") || undefined}>
      <dt>{name}</dt>
      <dd>
        <data value={value} class={shown.length > 5 ? "long" : undefined}>
          {shown}
        </data>
        <small>{remark}</small>
      </dd>
    </div>
  );
}

/** A reading that has no value. `Reasons` says why. */
export function Missing({ name, remark }: { name: string; remark: string }): JSX.Element {
  return (
    <div class="unsettled">
      <dt>{name}</dt>
      <dd>
        <span>–</span>
        <small>{remark}</small>
      </dd>
    </div>
  );
}
