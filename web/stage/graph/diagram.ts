/** The x-t diagram: the field's past in colour, with time running upwards. */

import type { Span } from "../../charts/axes";
import type { Diagram, Interval } from "../../generated/types";
import { scaleOf } from "../../run/scale";
import type { Box } from "../../view/camera";
import { signedShades } from "../../view/colours";
import { TOTAL_FIELD_COLOUR } from "../../view/strokes";
import { clipped, type Graph, uprights } from "./pen";

/** The middle of the colour map is pale in either theme, so lines over it are dark. */
const LINE_COLOUR = "rgb(22 32 44 / 0.45)";

let scratch: HTMLCanvasElement | undefined;

/** The diagram with a pixel for each value, and its newest row on top. */
function coloured({ values, columns }: Diagram, range: number): HTMLCanvasElement {
  const rows = values.length / columns;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  const middle = (signedShades.length - 1) / 2;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const share = Math.min(Math.max((values[row * columns + column] ?? 0) / range, -1), 1);
      pixels[(rows - 1 - row) * columns + column] =
        signedShades[Math.round(middle * (1 + share))] ?? 0;
    }
  }
  scratch ??= document.createElement("canvas");
  Object.assign(scratch, { width: columns, height: rows });
  scratch.getContext("2d")?.putImageData(image, 0, 0);
  return scratch;
}

/** The times at the foot and the top of the diagram. It scrolls once it is full. */
export function timesOf({ last, span }: Diagram): Span {
  const top = Math.max(last, span);
  return [top - span, top];
}

export function paintDiagram(graph: Graph, box: Box, diagram: Diagram, interval: Interval): void {
  const { context, pane, x } = graph;
  const { ends, layers, total_field } = interval;
  const picture = coloured(diagram, scaleOf(pane).high);
  const [, top] = timesOf(diagram);
  const perTime = box.height / diagram.span;
  const [left, right] = [x(ends[0].outer), x(ends[1].outer)];
  // Each row is centred on its own time.
  const y = box.y + (top - diagram.last - diagram.interval / 2) * perTime;
  clipped(context, box, () => {
    context.drawImage(picture, left, y, right - left, picture.height * diagram.interval * perTime);
    const faces = [...layers.flatMap(({ from, to }) => [from, to]), ...ends.map(({ at }) => at)];
    uprights(context, box, faces.map(x), { colour: LINE_COLOUR, width: 1 });
    const sides = total_field?.filter((at) => at !== null).map(x) ?? [];
    uprights(context, box, sides, { colour: TOTAL_FIELD_COLOUR, width: 1.5, dashes: [0.35, 0.3] });
  });
}
