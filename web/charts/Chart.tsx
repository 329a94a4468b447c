/** A plot as SVG. Everything is styled by attribute, so the same drawing can be saved as a file. */

import { useSignal } from "@preact/signals";
import { scaleLinear, scaleLog } from "d3-scale";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { brief, power } from "../ui/format";
import { isDark, weight } from "../ui/state";
import { stage } from "../view/camera";
import { Figure } from "./Figure";

/** A gap in a line is a point with a null y. */
export type Point = [number, number | null];

export interface Series {
  name: string;
  points: Point[];
  /** Its place in the palette; by default, its place in the list. */
  colour?: number;
  style?: "line" | "dashed" | "dots" | "joined" | "bars" | "region";
  /** Makes each point a button. */
  pick?: { label(k: number): string; choose(k: number): void };
}

export interface Axis {
  label: string;
  log?: boolean;
  /** Values that the axis must reach, besides the data's. */
  include?: number[];
  /** Its exact ends, whatever the data. */
  span?: [number, number];
}

export interface Scales {
  x(value: number): number;
  y(value: number): number;
  font: number;
  ink: string;
}

export interface ChartProps {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** In rem. */
  height?: number;
  /** Gives both axes the same scale. */
  square?: boolean;
  decorate?: ((scales: Scales) => ComponentChildren) | undefined;
}

/** Told apart in every kind of colour blindness. The last is for exact solutions and outlines. */
export function colourOf(k: number): string {
  const palette = isDark.value
    ? ["#62b4f5", "#ff8a4c", "#3ed0a5", "#e79ad0", "#f0c63f", "#b4a2ff"]
    : ["#0a62b0", "#c94f00", "#00805f", "#b0478c", "#8a6d00", "#5b45c4"];
  return k < 0 ? (isDark.value ? "#e8edf3" : "#16202c") : (palette[k % palette.length] ?? "");
}

export function useWidth(): [{ current: HTMLDivElement | null }, number] {
  const [element, width] = [useRef<HTMLDivElement>(null), useSignal(280)];
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      width.value = entry?.contentRect.width || width.value;
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [width]);
  return [element, width.value];
}

function spanOf(axis: Axis, data: (number | null)[]): [number, number] {
  if (axis.span) return axis.span;
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of [...data, ...(axis.include ?? [])]) {
    if (value !== null && Number.isFinite(value) && (!axis.log || value > 0))
      [low, high] = [Math.min(low, value), Math.max(high, value)];
  }
  if (low > high) return axis.log ? [0.1, 1] : [0, 1];
  if (axis.log) return [low / 1.3, high * 1.3];
  return low === high ? [low, low + (Math.abs(low) || 1)] : [low, high];
}

function ticksOf(axis: Axis, [low, high]: [number, number], count: number): [number, string][] {
  if (!axis.log)
    return scaleLinear([low, high], [0, 1])
      .ticks(count)
      .map((value) => [value, brief(value, 4)]);
  const [first, decades] = [Math.floor(Math.log10(low)), Math.log10(high / low)];
  const every = Math.ceil(decades / (count + 1));
  const all = Array.from({ length: Math.ceil(decades) + 2 }, (_, k) => first + k).filter(
    (exponent) => exponent % every === 0,
  );
  const ticks = all.flatMap((exponent) =>
    (decades < 1.7 ? [1, 2, 5] : [1]).map((m): [number, string] => [
      m * 10 ** exponent,
      decades < 1.7 ? brief(m * 10 ** exponent) : power(exponent),
    ]),
  );
  return ticks.filter(([value]) => value >= low && value <= high);
}

function Marks({
  series,
  colour,
  scales,
  floor,
}: {
  series: Series;
  colour: string;
  scales: Scales;
  floor: number;
}): JSX.Element {
  const { points, style = "line", pick } = series;
  const placed = points.map(
    ([x, y]) => [scales.x(x), y === null ? Number.NaN : scales.y(y)] as const,
  );
  const isDrawn = (k: number): boolean =>
    Number.isFinite((placed[k]?.[0] ?? Number.NaN) + (placed[k]?.[1] ?? 0));
  const at = (k: number): string =>
    placed[k]?.map((pixel) => Math.min(Math.max(pixel, -1e4), 1e4).toFixed(1)).join(" ") ?? "";
  const path = (piece: (k: number) => string): string =>
    placed.map((_, k) => (isDrawn(k) ? piece(k) : "")).join("");
  const thick = (scales.font / 6.2) * weight.value;
  const line = path((k) => `${isDrawn(k - 1) ? "L" : "M"}${at(k)}`);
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
        stroke-linecap="round"
      />
    );
  if (style === "bars") {
    const width = 0.85 * ((placed[1]?.[0] ?? 0) - (placed[0]?.[0] ?? 0));
    return <path d={path((k) => `M${at(k)}V${floor}`)} stroke={colour} stroke-width={width} />;
  }
  return (
    <g stroke={colour} stroke-width={thick} fill="none" stroke-linejoin="round">
      <path
        d={line}
        stroke-dasharray={style === "dashed" ? `${3 * thick} ${2 * thick}` : undefined}
      />
      {pick &&
        placed.map(
          ([cx, cy], k) =>
            isDrawn(k) && (
              // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
              <circle
                key={k}
                class="pick"
                cx={cx}
                cy={cy}
                r={2.1 * thick}
                fill={colour}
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

export function Chart({
  title,
  x,
  y,
  series,
  height = 11,
  square,
  decorate,
}: ChartProps): JSX.Element {
  const [[element, width], clip] = [useWidth(), useId()];
  const [font, tall, ink] = [0.86 * stage.value.rem, height * stage.value.rem, colourOf(-1)];
  const all = series.flatMap((one) => one.points);
  let [xs, ys] = [
    spanOf(
      x,
      all.map((point) => point[0]),
    ),
    spanOf(
      y,
      all.map((point) => point[1]),
    ),
  ];
  if (!y.log && !y.span) ys = scaleLinear(ys, [0, 1]).nice(4).domain() as [number, number];
  const labelWidth =
    Math.max(3.5, ...ticksOf(y, ys, 4).map(([, text]) => text.length)) * 0.56 * font;
  const [left, right, top, bottom] = [
    labelWidth + 1.9 * font,
    width - 0.9 * font,
    0.6 * font,
    tall - 2.8 * font,
  ];
  if (square) {
    const unit = Math.max((xs[1] - xs[0]) / (right - left), (ys[1] - ys[0]) / (bottom - top));
    const widen = ([low, high]: [number, number], pixels: number): [number, number] => [
      (low + high - unit * pixels) / 2,
      (low + high + unit * pixels) / 2,
    ];
    [xs, ys] = [widen(xs, right - left), widen(ys, bottom - top)];
  }
  const scale = (axis: Axis, span: number[], pixels: number[]): ((value: number) => number) =>
    (axis.log ? scaleLog : scaleLinear)(span, pixels);
  const scales: Scales = {
    x: scale(x, xs, [left, right]),
    y: scale(y, ys, [bottom, top]),
    font,
    ink,
  };
  const keyed = series.map((one, k) => ({ ...one, paint: colourOf(one.colour ?? k) }));
  const rows = (): (string | number)[][] =>
    series.flatMap(({ name, points }) =>
      points.flatMap(([a, b]) => (b === null ? [] : [[name, a, b]])),
    );
  return (
    <Figure
      title={title}
      columns={["Series", x.label, y.label]}
      rows={rows}
      legend={keyed.length > 1 ? keyed : []}
    >
      <div ref={element}>
        <svg
          class="chart"
          width={width}
          height={tall}
          font-size={font}
          fill={ink}
          role={series.some((one) => one.pick) ? "group" : "img"}
          aria-label={`${title}: ${y.label} against ${x.label}`}
        >
          <clipPath id={clip}>
            <rect
              x={left}
              y={top - 3}
              width={Math.max(right - left + 3, 0)}
              height={bottom - top + 3}
            />
          </clipPath>
          {ticksOf(x, xs, Math.max((right - left) / (5 * font), 2)).map(([value, text]) => (
            <g key={text} transform={`translate(${scales.x(value)})`}>
              <path d={`M0 ${top}V${bottom}`} stroke={ink} stroke-opacity="0.13" />
              <text y={bottom + 1.2 * font} text-anchor="middle">
                {text}
              </text>
            </g>
          ))}
          {ticksOf(y, ys, 4).map(([value, text]) => (
            <g key={text} transform={`translate(0 ${scales.y(value)})`}>
              <path d={`M${left} 0H${right}`} stroke={ink} stroke-opacity="0.13" />
              <text x={left - 0.4 * font} y={0.35 * font} text-anchor="end">
                {text}
              </text>
            </g>
          ))}
          <path
            d={`M${left} ${top}V${bottom}H${right}`}
            fill="none"
            stroke={ink}
            stroke-opacity="0.6"
          />
          <text x={(left + right) / 2} y={tall - 0.3 * font} text-anchor="middle">
            {x.label}
          </text>
          <text
            transform={`translate(${0.9 * font} ${(top + bottom) / 2}) rotate(-90)`}
            text-anchor="middle"
          >
            {y.label}
          </text>
          <g clip-path={`url(#${clip})`}>
            {keyed.map((one) => (
              <Marks
                key={one.name}
                series={one}
                colour={one.paint}
                scales={scales}
                floor={bottom}
              />
            ))}
          </g>
          {decorate?.(scales)}
        </svg>
      </div>
    </Figure>
  );
}
