/** Marks on a canvas, as the overlay's styles draw them on the screen. */

import { type Mark, ring } from "../stage/marks";
import { font, rem } from "../ui/appearance";

const INK = "#10161f";
const HALO = "#fff";

function paintMark(context: CanvasRenderingContext2D, mark: Mark): void {
  const pen = (colour: string, width: number): void => {
    context.strokeStyle = colour;
    context.lineWidth = width * rem.value;
  };

  switch (mark.kind) {
    case "line": {
      const path = new Path2D(mark.path);
      pen(HALO, 0.34);
      context.stroke(path);
      pen(INK, 0.14);
      context.setLineDash(mark.isDashed ? [0.4 * rem.value] : []);
      context.stroke(path);
      context.setLineDash([]);
      return;
    }
    case "dot": {
      const path = new Path2D(ring(mark.at, mark.radius));
      context.fillStyle = mark.colour;
      context.fill(path);
      pen(HALO, 0.12);
      context.stroke(path);
      return;
    }
    case "label":
      pen(HALO, 0.28);
      context.strokeText(mark.text, ...mark.at);
      context.fillStyle = INK;
      context.fillText(mark.text, ...mark.at);
  }
}

export function paintMarks(context: CanvasRenderingContext2D, marks: Mark[]): void {
  context.lineCap = "round";
  context.lineJoin = "round";
  context.font = font(1, 700);
  context.textAlign = "center";
  context.textBaseline = "middle";
  for (const mark of marks) paintMark(context, mark);
}
