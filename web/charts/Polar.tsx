import type { JSX } from "preact";
import { PlotFigure } from "./Figure";
import { lineWidth } from "./Marks";
import { colourOf, INK } from "./palette";
import { useRoom } from "./placing";

/** Decibels from the rim to the centre. */
const DEPTH = 30;

interface Pattern {
  name: string;
  colour: number;
  /** At even steps round the circle. */
  decibels: number[];
}

export function Polar({
  title,
  label,
  patterns,
}: {
  title: string;
  label: string;
  patterns: Pattern[];
}): JSX.Element {
  const { element, width, height, font } = useRoom(17.7);
  const ink = colourOf(INK);
  const radius = Math.max(Math.min(width / 2 - 3 * font, height / 2 - 2.3 * font), 1);

  const top = 5 * Math.ceil(Math.max(...patterns.flatMap((pattern) => pattern.decibels)) / 5);
  const reach = (decibels: number): number => radius * Math.max(1 - (top - decibels) / DEPTH, 0);
  const at = (degrees: number, r: number): [number, number] => [
    r * Math.cos((degrees * Math.PI) / 180),
    -r * Math.sin((degrees * Math.PI) / 180),
  ];
  const angled = (decibels: number[]): [number, number][] =>
    decibels.map((value, k) => [(360 * k) / decibels.length, value]);

  const legend = patterns.map(({ name, colour }) => ({ name, paint: colourOf(colour) }));
  const rows = (): (string | number)[][] =>
    patterns.flatMap(({ name, decibels }) => angled(decibels).map((point) => [name, ...point]));
  return (
    <PlotFigure
      title={title}
      columns={["Series", "Angle (degrees)", label]}
      rows={rows}
      legend={legend}
    >
      <div ref={element} class="plot">
        <svg
          class="chart"
          width={width}
          height={2 * radius + 4.6 * font}
          font-size={font}
          fill={ink}
          text-anchor="middle"
          role="img"
          aria-label={`${label} against angle`}
        >
          <g transform={`translate(${width / 2} ${radius + 1.6 * font})`}>
            {[0, 45, 90, 135, 180, 225, 270, 315].map((degrees) => (
              <g key={degrees}>
                <path d={`M0 0L${at(degrees, radius)}`} stroke={ink} stroke-opacity="0.15" />
                {degrees % 90 === 0 && (
                  <text
                    transform={`translate(${at(degrees, radius + (degrees % 180 ? 0.8 : 1.4) * font)})`}
                    dy="0.35em"
                  >
                    {degrees}°
                  </text>
                )}
              </g>
            ))}
            {[top, top - 10, top - 20].map((level) => (
              <g key={level}>
                <circle r={reach(level)} fill="none" stroke={ink} stroke-opacity="0.25" />
                <text
                  transform={`translate(${at(120, reach(level))})`}
                  dy="0.35em"
                  font-size={0.9 * font}
                >
                  {`${level}`.replace("-", "−")}
                </text>
              </g>
            ))}
            {patterns.map(({ name, colour, decibels }) => (
              <path
                key={name}
                d={`M${angled(decibels)
                  .map(([degrees, value]) => at(degrees, reach(value)).map((v) => v.toFixed(1)))
                  .join("L")}Z`}
                fill="none"
                stroke={colourOf(colour)}
                stroke-width={lineWidth(font)}
                stroke-dasharray={colour === INK ? "5 4" : undefined}
              />
            ))}
            <text y={radius + 2.6 * font}>{label}</text>
          </g>
        </svg>
      </div>
    </PlotFigure>
  );
}
