/** A dense matrix as a picture of its entries' magnitudes, on a logarithmic scale. */

import type { JSX } from "preact";
import { useId, useMemo } from "preact/hooks";
import { DiagramFigure, TextFigure } from "../../charts/Figure";
import type { DenseMatrix } from "../../generated/types";
import { isHidden } from "../../run/hiddenReadings";
import { denseMatrix } from "../../run/working";
import { rem } from "../../ui/appearance";
import { brief, power, whole } from "../../ui/format";
import { gradientStops, tableColour } from "../../view/colours";
import { Drawing, type Room } from "./Drawing";

/** The colours span at most this many decades. Entries that are zero by symmetry would stretch them further. */
const MAX_DECADES = 6;
/** This share of the entries may lie below the scale, so that a stray zero does not stretch it. */
const MAX_CLIPPED_SHARE = 0.01;
/** The width of the colour bar with its labels, in em. */
const BAR_ROOM = 5.4;

interface Picture {
  /** A PNG file as a data URL, with a pixel for each square. */
  url: string;
  decades: number;
  /** Whether some entries lie below the scale, and take the colour of its end. */
  isClipped: boolean;
}

function pictureOf({ side, magnitudes }: DenseMatrix): Picture {
  const sorted = magnitudes.toSorted();
  const small = sorted[Math.floor(MAX_CLIPPED_SHARE * sorted.length)] ?? 1;
  const decades = Math.min(Math.max(Math.ceil(-Math.log10(small)), 1), MAX_DECADES);
  const scale = { decades, isClipped: (sorted[0] ?? 1) < 10 ** -decades };
  const canvas = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const context = canvas.getContext("2d");
  if (!context) return { ...scale, url: "" };
  const image = new ImageData(side, side);
  for (const [k, magnitude] of magnitudes.entries())
    image.data.set(tableColour(false, 1 + Math.log10(magnitude) / decades), 4 * k);
  context.putImageData(image, 0, 0);
  return { ...scale, url: canvas.toDataURL() };
}

function memoryText(bytes: number): string {
  const thousands = Math.min(Math.floor(Math.log10(bytes) / 3), 3);
  return `${brief(bytes / 1000 ** thousands, 2)}\u00a0${["bytes", "kB", "MB", "GB"][thousands]}`;
}

function captionOf({ size, block, bytes, condition }: DenseMatrix): string {
  return [
    `${whole(size)} × ${whole(size)} entries, in ${memoryText(bytes)}.`,
    !isHidden("condition") && `The condition number is ${brief(condition, 2)}.`,
    block > 1 && `Each square shows the largest of ${block} × ${block}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function Contents({ picture, room }: { picture: Picture; room: Room }): JSX.Element {
  const gradient = useId();
  const { url, decades, isClipped } = picture;
  const em = Math.max(0.72 * room.font, 0.86 * rem.value);
  const side = Math.max(Math.min(room.box.width - BAR_ROOM * em, room.box.height - em), 1);
  const left = (room.box.width - side - BAR_ROOM * em) / 2;
  const stops = gradientStops(false);
  const every = Math.ceil((1.2 * em * decades) / side);
  const ticks = [...Array(decades + 1).keys()].filter((k) => k % every === 0);
  return (
    <g transform={`translate(${left} ${em / 2})`} font-size={em}>
      <image href={url} width={side} height={side} style={{ imageRendering: "pixelated" }} />
      <linearGradient id={gradient} x1="0" y1="1" x2="0" y2="0">
        {stops.map((colour, k) => (
          <stop key={k} offset={k / (stops.length - 1)} stop-color={colour} />
        ))}
      </linearGradient>
      <rect x={side + 0.5 * em} width={0.7 * em} height={side} fill={`url(#${gradient})`} />
      {ticks.map((k) => (
        <text key={k} x={side + 1.45 * em} y={(k * side) / decades} dy="0.35em">
          {isClipped && k === decades && "≤"}
          {k === 0 ? "1" : power(-k)}
        </text>
      ))}
      <text
        transform={`translate(${side + (BAR_ROOM - 0.3) * em} ${side / 2}) rotate(-90)`}
        text-anchor="middle"
      >
        |entry| / largest
      </text>
    </g>
  );
}

export function DenseMatrixFigure(): JSX.Element {
  const matrix = denseMatrix.value;
  const picture = useMemo(() => matrix && pictureOf(matrix), [matrix]);
  if (!matrix || !picture || isHidden("entries")) {
    const missing =
      matrix === null ? "There are no unknowns, and so no matrix." : "Drawing the matrix…";
    return (
      <TextFigure title="Matrix">
        <p class="hint">{matrix ? "This waits for the answer." : missing}</p>
      </TextFigure>
    );
  }
  return (
    <DiagramFigure title="The dense matrix" caption={captionOf(matrix)}>
      <Drawing
        label="The magnitudes of the matrix's entries"
        heightFor={(width) => Math.min(width - 4 * rem.value, 14 * rem.value)}
      >
        {(room) => <Contents picture={picture} room={room} />}
      </Drawing>
    </DiagramFigure>
  );
}
