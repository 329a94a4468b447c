/** The labels, set on the field. */

import type { JSX } from "preact";
import { rem } from "../ui/appearance";
import { type Pixel, project } from "../view/camera";
import { anchorOf, selected } from "./items";
import { labels, OFFSETS } from "./labels";

export function Lettering({ pane }: { pane: number }): JSX.Element {
  const anchor = selected.value && anchorOf(selected.value);
  const grip = anchor && project(pane, anchor);
  const isUnderGrip = ([x, y]: Pixel): boolean =>
    !!grip && Math.abs(x - grip[0]) < 2 * rem.value && Math.abs(y - grip[1]) < rem.value;

  return (
    <g class="lettering">
      {labels.value.map(({ text, at, side }, k) => {
        const place = project(pane, at);
        const beside = side ?? (isUnderGrip(place) ? "top" : undefined);
        const [dx, dy] = beside ? OFFSETS[beside] : [0, 0];
        const x = place[0] + dx * rem.value;
        const y = place[1] + dy * rem.value;
        // Upright, a label fits in the narrow margin beside the domain.
        const turn = dx === 0 ? undefined : `rotate(-90 ${x} ${y})`;
        return (
          <text key={k} x={x} y={y} transform={turn}>
            {text}
          </text>
        );
      })}
    </g>
  );
}
