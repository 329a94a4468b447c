/** A plot as SVG. Everything is styled by attribute, so the same drawing can be saved as a file. */

import { scaleLinear, scaleLog } from "d3-scale";
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

import type { Axis, Span } from "./axes";
import { apart, equalScales, spanOf, ticksOf } from "./axes";
import { PlotFigure } from "./Figure";
import type { Scales, Series } from "./Marks";
import { Marks } from "./Marks";
import { colourOf, INK } from "./palette";
import { useRoom } from "./placing";

/** About the width of a letter or a digit, as a share of the font's size. */
const LETTER = 0.56;
/** The width of the widest digit, likewise. */
const DIGIT = 0.66;

export interface ChartProps {
  title: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** Leaves out the key of a lone series that the title names. */
  isNamedByTitle?: boolean;
  /** The height in rem, unless the chart fills a box. */
  height?: number;
  /** Gives both axes the same scale. */
  square?: boolean;
  /** Whether `decorate` adds controls, which assistive technology must then be able to reach. */
  hasControls?: boolean;
  decorate?: ((scales: Scales) => ComponentChildren) | undefined;
}

export function Chart({
  title,
  x,
  y,
  series,
  isNamedByTitle,
  height = 11,
  square,
  hasControls,
  decorate,
}: ChartProps): JSX.Element {
  const { element, width, height: tall, font } = useRoom(height);
  const clip = useId();

  const ink = colourOf(INK);

  const all = series.flatMap((one) => (one.mayOverflow ? [] : one.points));
  let xs = spanOf(
    x,
    all.map((point) => point[0]),
  );
  let ys = spanOf(
    y,
    all.map((point) => point[1]),
  );
  if (!y.log && !y.span) ys = scaleLinear(ys, [0, 1]).nice(4).domain() as Span;

  const top = 0.6 * font;
  const bottom = tall - 2.8 * font;
  const longestTick = Math.max(3.5, ...ticksOf(y, ys, 4).map(({ text }) => text.length));
  const left = longestTick * LETTER * font + 2 * font;
  const right = width - 0.9 * font;
  // In a low plot the upright label moves down, and then shrinks, so that it is never cut.
  const yLabelLength = Math.min(y.label.length * LETTER * font, tall);
  const yLabelMiddle = Math.max((top + bottom) / 2, yLabelLength / 2);
  if (square) [xs, ys] = equalScales(xs, ys, right - left, bottom - top);

  const scale = (axis: Axis, span: number[], pixels: number[]): ((value: number) => number) =>
    (axis.log ? scaleLog : scaleLinear)(span, pixels);
  const scales: Scales = {
    x: scale(x, xs, [left, right]),
    y: scale(y, ys, [bottom, top]),
    box: { left, right, top, bottom },
    font,
    ink,
  };

  const keyed = series.map((one, k) => ({ ...one, paint: colourOf(one.colour ?? k) }));
  const rows = (): (string | number)[][] =>
    series.flatMap(({ name, points }) =>
      points.flatMap(([a, b]) => (b === null ? [] : [[name, a, b]])),
    );
  return (
    <PlotFigure
      title={title}
      columns={["Series", x.label, y.label]}
      rows={rows}
      legend={isNamedByTitle && keyed.length === 1 ? [] : keyed}
    >
      <div ref={element} class="plot">
        <svg
          class="chart"
          width={width}
          height={tall}
          font-size={font}
          fill={ink}
          role={hasControls || series.some((one) => one.pick) ? "group" : "img"}
          aria-label={`${title}: ${y.label} against ${x.label}`}
        >
          <clipPath id={clip}>
            <rect
              x={left}
              y={top - 3}
              width={Math.max(right - left + 3, 0)}
              height={Math.max(bottom - top + 3, 0)}
            />
          </clipPath>
          {ticksOf(x, xs, Math.max((right - left) / (5 * font), 2)).map(({ value, text }) => (
            <g key={text} transform={`translate(${scales.x(value)})`}>
              <path d={`M0 ${top}V${bottom}`} stroke={ink} stroke-opacity="0.13" />
              <text
                // A label at the plot's right edge moves in, so that it is not cut.
                x={Math.min(0, width - scales.x(value) - (text.length * DIGIT * font) / 2 - 2)}
                y={bottom + 1.2 * font}
                text-anchor="middle"
              >
                {text}
              </text>
            </g>
          ))}
          {apart(ticksOf(y, ys, 4), scales.y, font).map(({ value, text }) => (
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
            transform={`translate(${1.05 * font} ${yLabelMiddle}) rotate(-90)`}
            font-size={yLabelLength / (LETTER * Math.max(y.label.length, 1))}
            text-anchor="middle"
          >
            {y.label}
          </text>
          <g clip-path={`url(#${clip})`}>
            {keyed.map((one, k) => (
              <Marks key={k} series={one} colour={one.paint} scales={scales} />
            ))}
          </g>
          {decorate?.(scales)}
        </svg>
      </div>
    </PlotFigure>
  );
}
