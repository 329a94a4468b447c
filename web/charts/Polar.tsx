import type { JSX } from "preact";
import { brief } from "../ui/format";
import { PlotFigure } from "./Figure";
import { lineWidth } from "./Marks";
import { colourOf, INK } from "./palette";
import { useRoom } from "./placing";

interface Pattern {
  name: string;
  colour: number;
  /** The values at even steps round the circle. A null leaves a gap. */
  values: (number | null)[];
}

/** The values at the centre, at the rim, and on the rings that are drawn. */
export interface Radii {
  centre: number;
  rim: number;
  rings: number[];
}

export function Polar({
  title,
  label,
  patterns,
  radii: { centre, rim, rings },
}: {
  title: string;
  label: string;
  patterns: Pattern[];
  radii: Radii;
}): JSX.Element {
  const { element, width, height, font } = useRoom(17.7);
  const ink = colourOf(INK);
  const radius = Math.max(Math.min(width / 2 - 3 * font, height / 2 - 2.3 * font), 1);

  const reach = (value: number): number => radius * Math.max((value - centre) / (rim - centre), 0);
  const at = (degrees: number, r: number): [number, number] => [
    r * Math.cos((degrees * Math.PI) / 180),
    -r * Math.sin((degrees * Math.PI) / 180),
  ];
  const angled = (values: Pattern["values"]): [number, number][] =>
    values.flatMap((value, k) => (value === null ? [] : [[(360 * k) / values.length, value]]));
  const path = (values: Pattern["values"]): string => {
    const closed = [...values, values[0] ?? null];
    const piece = (value: number | null, k: number): string => {
      if (value === null) return "";
      const point = at((360 * k) / values.length, reach(value)).map((pixel) => pixel.toFixed(1));
      return `${closed[k - 1] == null ? "M" : "L"}${point}`;
    };
    return closed.map(piece).join("");
  };

  const legend = patterns.map(({ name, colour }) => ({
    name,
    paint: colourOf(colour),
    style: colour === INK ? "dashed" : "",
  }));
  const rows = (): (string | number)[][] =>
    patterns.flatMap(({ name, values }) => angled(values).map((point) => [name, ...point]));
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
            {rings.map((level) => (
              <g key={level}>
                <circle r={reach(level)} fill="none" stroke={ink} stroke-opacity="0.25" />
                <text
                  transform={`translate(${at(120, reach(level))})`}
                  dy="0.35em"
                  font-size={0.9 * font}
                >
                  {brief(level)}
                </text>
              </g>
            ))}
            {patterns.map(({ name, colour, values }) => (
              <path
                key={name}
                d={path(values)}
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
