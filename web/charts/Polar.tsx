import type { JSX } from "preact";
import { rem, weight } from "../ui/appearance";
import { Figure } from "./Figure";
import { colourOf, INK } from "./palette";
import { useWidth } from "./width";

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
  const { element, width } = useWidth();
  const font = 0.86 * rem.value;
  const ink = colourOf(INK);
  const radius = Math.min(width / 2 - 3 * font, 8 * font);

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
    <Figure
      title={title}
      columns={["Series", "Angle (degrees)", label]}
      rows={rows}
      legend={legend.length > 1 ? legend : []}
    >
      <div ref={element}>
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
                stroke-width={(font / 6.2) * weight.value}
                stroke-dasharray={colour === INK ? "5 4" : undefined}
              />
            ))}
            <text y={radius + 2.6 * font}>{label}</text>
          </g>
        </svg>
      </div>
    </Figure>
  );
}
