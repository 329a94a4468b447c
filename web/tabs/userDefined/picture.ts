/** A table with lines of text above and below it, as a picture to hand in. */

const SIZE = 28;
const LINE = 1.6 * SIZE;
const MARGIN = 40;
const PLAIN = `${SIZE}px "Inter Variable", system-ui, sans-serif`;
const BOLD = `650 ${PLAIN}`;
const CODE = `${0.85 * SIZE}px ui-monospace, monospace`;
const SMALL = `${0.75 * SIZE}px "Inter Variable", system-ui, sans-serif`;

export interface Sheet {
  title: string;
  formulas: string[];
  /** The first row and the first column are headings. */
  rows: string[][];
  footnote: string;
}

function wrapped(
  context: CanvasRenderingContext2D,
  font: string,
  text: string,
  width: number,
): string[] {
  context.font = font;
  const lines = [""];
  // A long run with no space in it is broken anywhere.
  for (const word of text.match(/\S{1,30}\s*/gu) ?? []) {
    const longer = lines.at(-1) + word;
    if (context.measureText(longer).width > width) lines.push(word);
    else lines[lines.length - 1] = longer;
  }
  return lines;
}

export function sheetPicture({ title, formulas, rows, footnote }: Sheet): Promise<Blob | null> {
  const canvas = document.createElement("canvas");
  const context = canvas.getContext("2d") as CanvasRenderingContext2D;
  context.font = BOLD;
  const widths = (rows[0] ?? []).map(
    (_, k) =>
      Math.max(...rows.map((row) => context.measureText(row[k] ?? "").width)) + (k ? SIZE : 0),
  );
  const width = widths.reduce((sum, column) => sum + column, 0);
  const above = formulas.flatMap((text) => wrapped(context, CODE, text, width));
  const below = wrapped(context, SMALL, footnote, width);

  canvas.width = width + 2 * MARGIN;
  canvas.height = LINE * (1 + above.length + rows.length + below.length) + 2 * MARGIN;
  context.fillStyle = "#ffffff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = "#16202c";

  let y = MARGIN + SIZE;
  const writeLine = (font: string, text: string): void => {
    Object.assign(context, { font, textAlign: "left" });
    context.fillText(text, MARGIN, y);
    y += LINE;
  };
  writeLine(BOLD, title);
  for (const text of above) writeLine(CODE, text);
  for (const [i, [heading = "", ...cells]] of rows.entries()) {
    let x = MARGIN + (widths[0] ?? 0);
    for (const [k, text] of cells.entries()) {
      x += widths[k + 1] ?? 0;
      Object.assign(context, { font: i === 0 || k === 0 ? BOLD : PLAIN, textAlign: "right" });
      context.fillText(text, x, y);
    }
    if (i === 0) context.fillRect(MARGIN, y + 0.4 * SIZE, width, 2);
    writeLine(PLAIN, heading);
  }
  for (const text of below) writeLine(SMALL, text);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
