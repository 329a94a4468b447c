/** Reflection coefficients on a Smith chart. */

import type { JSX } from "preact";
import { PlotFigure } from "./Figure";
import { lineWidth } from "./Marks";
import { Picker, type Picking } from "./Picker";
import { colourOf, INK } from "./palette";
import { useRoom } from "./placing";

type Complex = [re: number, im: number];

export interface Locus {
  name: string;
  colour: number;
  isFaint: boolean;
  /** The reflection coefficient at each frequency. A null leaves a gap. */
  points: [frequency: number, value: Complex | null][];
  /** The point to ring. */
  marked: number | undefined;
}

/** The normalised resistances and reactances that have a line. */
const LEVELS = [0.2, 0.5, 1, 2, 5];

/** Where the line of a reactance meets the rim: (jx - 1) / (jx + 1). */
function onRim(x: number): Complex {
  return [(x * x - 1) / (x * x + 1), (2 * x) / (x * x + 1)];
}

function Grid({ radius, font }: { radius: number; font: number }): JSX.Element {
  const ink = colourOf(INK);
  const reactances = LEVELS.flatMap((x) => [x, -x]);
  const arc = (x: number): string => {
    const [re, im] = onRim(x);
    const bend = radius / Math.abs(x);
    return `M${radius} 0A${bend} ${bend} 0 0 ${x > 0 ? 1 : 0} ${radius * re} ${-radius * im}`;
  };
  const isRoomy = radius > 7 * font;
  const isLabelled = (level: number): boolean => isRoomy || Math.abs(level) === 1;
  return (
    <>
      <g fill="none" stroke={ink} stroke-opacity="0.22">
        <circle r={radius} stroke-opacity="0.6" />
        <path d={`M${-radius} 0H${radius}${reactances.map(arc).join("")}`} />
        {LEVELS.map((r) => (
          <circle key={r} cx={(radius * r) / (1 + r)} r={radius / (1 + r)} />
        ))}
      </g>
      <g font-size={0.9 * font}>
        {LEVELS.filter(isLabelled).map((r) => (
          <text key={r} x={(radius * (r - 1)) / (r + 1)} y={-0.25 * font}>
            {r}
          </text>
        ))}
        {reactances.filter(isLabelled).map((x) => {
          const [re, im] = onRim(x);
          return (
            <text
              key={x}
              x={(radius + 1.4 * font) * re}
              y={-(radius + 0.8 * font) * im}
              dy="0.35em"
            >
              {`${x < 0 ? "−" : ""}${Math.abs(x) === 1 ? "" : Math.abs(x)}j`}
            </text>
          );
        })}
      </g>
    </>
  );
}

interface SmithProps {
  title: string;
  frequencyLabel: string;
  loci: Locus[];
  /** Lets the user choose a point of the first locus. */
  picking: Picking;
}

export function Smith({ title, frequencyLabel, loci, picking }: SmithProps): JSX.Element {
  const { element, width, height, font } = useRoom(15);
  const radius = Math.max(Math.min(width / 2 - 2.6 * font, height / 2 - 1.5 * font), 1);
  const at = ([re, im]: Complex): Complex => [radius * re, -radius * im];
  const path = ({ points }: Locus): string =>
    points
      .map(([, value], k) => (value ? `${points[k - 1]?.[1] ? "L" : "M"}${at(value)}` : ""))
      .join("");
  const distances = (x: number, y: number): number[] =>
    (loci[0]?.points ?? []).map(([, value]) =>
      value ? Math.hypot(at(value)[0] - x, at(value)[1] - y) : Number.POSITIVE_INFINITY,
    );
  const rows = (): (string | number)[][] =>
    loci.flatMap(({ name, points }) =>
      points.flatMap(([frequency, value]) => (value ? [[name, frequency, ...value]] : [])),
    );

  const thick = lineWidth(font);
  return (
    <PlotFigure
      title={title}
      columns={["Series", frequencyLabel, "Real", "Imaginary"]}
      rows={rows}
      legend={loci.map(({ name, colour, isFaint }) => ({ name, paint: colourOf(colour), isFaint }))}
    >
      <div ref={element} class="plot">
        <svg
          class="chart"
          width={width}
          height={height}
          font-size={font}
          fill={colourOf(INK)}
          text-anchor="middle"
          aria-label={title}
        >
          <g transform={`translate(${width / 2} ${height / 2})`}>
            <Grid radius={radius} font={font} />
            {loci.map((locus) => {
              const marked = locus.points[locus.marked ?? -1]?.[1];
              const paint = colourOf(locus.colour);
              return (
                <g key={locus.name} opacity={locus.isFaint ? 0.45 : 1}>
                  <path d={path(locus)} fill="none" stroke={paint} stroke-width={thick} />
                  {marked && (
                    <circle cx={at(marked)[0]} cy={at(marked)[1]} r={2.6 * thick} fill={paint} />
                  )}
                </g>
              );
            })}
            <Picker
              {...picking}
              box={{ left: -radius, right: radius, top: -radius, bottom: radius }}
              distances={distances}
              count={loci[0]?.points.length ?? 0}
            />
          </g>
        </svg>
      </div>
    </PlotFigure>
  );
}
