/** One series of a chart, as a line, dots, bars or a region. */

import type { JSX } from "preact";
import { rem, weight } from "../ui/appearance";

/** A gap in a line is a point with a null y. */
export type Point = [x: number, y: number | null];

export interface Series {
  name: string;
  points: Point[];
  /** Its place in the palette; by default, its place in the list. */
  colour?: number;
  style?: "line" | "dashed" | "dots" | "joined" | "bars" | "region";
  /** Marks each point, and makes it a button. */
  pick?: { label(k: number): string; choose(k: number): void };
  isFaint?: boolean;
  /** Whether the axes leave it out of their spans, and so may cut it off. */
  mayOverflow?: boolean;
  /** How many of the first points are marked as not counting: they are hollow, and their line is dotted. */
  leftOut?: number;
}

export interface Scales {
  x(value: number): number;
  y(value: number): number;
  /** The plot's own area, in pixels. */
  box: { left: number; right: number; top: number; bottom: number };
  font: number;
  ink: string;
}

/** Lines thicken with the type, but more slowly, so that a large plot keeps its detail. */
export function lineWidth(font: number): number {
  return (Math.sqrt(font * 0.86 * rem.value) / 6.2) * weight.value;
}

export function Marks({
  series,
  colour,
  scales,
}: {
  series: Series;
  colour: string;
  scales: Scales;
}): JSX.Element {
  const { points, style = "line", pick, leftOut = 0 } = series;
  const placed = points.map(([x, y]) => ({
    x: scales.x(x),
    y: y === null ? Number.NaN : scales.y(y),
  }));
  const isDrawn = (k: number): boolean =>
    Number.isFinite((placed[k]?.x ?? Number.NaN) + (placed[k]?.y ?? 0));
  const written = (pixel = 0): string => Math.min(Math.max(pixel, -1e4), 1e4).toFixed(1);
  const at = (k: number): string => `${written(placed[k]?.x)} ${written(placed[k]?.y)}`;
  const path = (piece: (k: number) => string): string =>
    placed.map((_, k) => (isDrawn(k) ? piece(k) : "")).join("");

  const thick = lineWidth(scales.font);
  const lineThrough = (first: number, last: number): string =>
    path((k) =>
      k < first || k > last ? "" : `${k > first && isDrawn(k - 1) ? "L" : "M"}${at(k)}`,
    );
  const line = lineThrough(leftOut, points.length);

  if (style === "region")
    return (
      <path d={line} fill={colour} fill-opacity="0.09" stroke={colour} stroke-width={thick * 0.7} />
    );
  if (style === "dots")
    return (
      <path
        d={path((k) => `M${at(k)}h0`)}
        stroke={colour}
        stroke-width={2.3 * thick}
        opacity={series.isFaint ? 0.45 : 1}
        stroke-linecap="round"
      />
    );
  if (style === "bars") {
    const width = 0.85 * ((placed[1]?.x ?? 0) - (placed[0]?.x ?? 0));
    return (
      <path
        d={path((k) => `M${at(k)}V${scales.box.bottom}`)}
        stroke={colour}
        stroke-width={width}
      />
    );
  }
  return (
    <g
      stroke={colour}
      stroke-width={thick}
      fill="none"
      stroke-linejoin="round"
      opacity={series.isFaint ? 0.45 : 1}
    >
      <path
        d={line}
        stroke-dasharray={style === "dashed" ? `${3 * thick} ${2 * thick}` : undefined}
      />
      {style === "joined" && !pick && (
        <path d={path((k) => `M${at(k)}h0`)} stroke-width={3.2 * thick} stroke-linecap="round" />
      )}
      {leftOut > 0 && (
        <g class="left-out">
          <path
            d={lineThrough(0, leftOut)}
            stroke-dasharray={`0 ${2.2 * thick}`}
            stroke-linecap="round"
          />
          {placed
            .slice(0, leftOut)
            .map(
              ({ x: cx, y: cy }, k) =>
                isDrawn(k) && (
                  <circle key={k} cx={cx} cy={cy} r={2.4 * thick} stroke-width={0.8 * thick} />
                ),
            )}
        </g>
      )}
      {pick &&
        placed.map(
          ({ x: cx, y: cy }, k) =>
            isDrawn(k) && (
              // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
              <circle
                key={k}
                class="pick"
                cx={cx}
                cy={cy}
                r={2.1 * thick}
                fill={k < leftOut ? "transparent" : colour}
                stroke="transparent"
                stroke-width={scales.font}
                role="button"
                tabindex={0}
                aria-label={pick.label(k)}
                onClick={() => pick.choose(k)}
                onKeyDown={(event) => event.key === "Enter" && pick.choose(k)}
              />
            ),
        )}
    </g>
  );
}
