/** How fast each pane's scheme carries a wave, and how much of it: by wavelength and by direction. */

import { scaleLinear } from "d3-scale";
import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Axis } from "../charts/axes";
import { Chart } from "../charts/Chart";
import type { Point, Scales, Series } from "../charts/Marks";
import { Polar } from "../charts/Polar";
import { colourOf, INK } from "../charts/palette";
import { PlacingContext } from "../charts/placing";
import type { WavePoint } from "../generated/types";
import {
  angle,
  chosenAngle,
  isLogarithmic,
  isOfAnotherScheme,
  type PaneCurves,
  paneCurves,
} from "../run/dispersion";
import { is1d } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { activePane } from "../scene/store";
import { brief } from "../ui/format";
import { Slider, Toggle } from "../ui/inputs";

/** An error under this is round-off, and is left off a logarithmic plot. */
const MIN_PLOTTED_ERROR = 1e-12;

function active(all: PaneCurves[]): PaneCurves | undefined {
  return all.find(({ pane }) => pane === activePane.value) ?? all[0];
}

/** The lab's sentence, led by the direction that it is about. Instability is the same in every direction. */
function sentenceOf({ sentence, own, scale }: PaneCurves): string | null {
  if (!sentence || !own || own.status === "unstable" || is1d.value) return sentence;
  const [asked, running] = [own.angle, scale.wave?.angle ?? own.angle].map(
    (degrees) => `${brief(degrees)}°`,
  );
  const direction = asked === running ? `At ${asked}` : `If turned from ${running} to ${asked}`;
  return `${direction}, ${sentence.charAt(0).toLowerCase()}${sentence.slice(1)}`;
}

function Sentences({ all }: { all: PaneCurves[] }): JSX.Element {
  const { fills } = useContext(PlacingContext);
  // Where nothing scrolls, more than two would squeeze the plot out.
  const heard = fills && all.length > 2 ? all.filter((curves) => curves === active(all)) : all;
  const spoken = isHidden("dispersion") ? [] : heard.filter(({ sentence }) => sentence);
  return (
    <>
      {spoken.map((curves) => (
        <p
          key={curves.pane}
          class="verdict"
          role="status"
          style={{ "--paint": colourOf(curves.pane) }}
        >
          {all.length > 1 && <b>{curves.pane + 1}. </b>}
          {sentenceOf(curves)}
        </p>
      ))}
    </>
  );
}

/** Which lattice and step the curves are for. */
function Basis({ all }: { all: PaneCurves[] }): JSX.Element {
  const words = ({ lattice, courant }: PaneCurves): string =>
    `${lattice}, at Courant number ${brief(courant)}`;
  const areAlike = new Set(all.map(words)).size === 1;
  const each = all.map((curves) =>
    areAlike ? words(curves) : `${words(curves)} (${curves.pane + 1})`,
  );
  const { fills } = useContext(PlacingContext);
  const current = active(all);
  if (current && fills && !areAlike && all.length > 2)
    return (
      <p class="hint">
        Pane {current.pane + 1} is on {!is1d.value && "a lattice of "}
        {words(current)}.
      </p>
    );
  return (
    <p class="hint">
      On {!is1d.value && "a lattice of "}
      {[...new Set(each)].join("; ")}. {current?.left_out}
    </p>
  );
}

/**
 * Draws a figure once the curves are known. `leads` marks the tab's first figure, which carries the
 * words for all.
 */
function WithCurves({
  leads = false,
  draw,
}: {
  leads?: boolean;
  draw(all: PaneCurves[]): ComponentChildren;
}): JSX.Element | null {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const all = paneCurves.value;
  if (!all)
    return leads || fills ? <p class="hint">Following plane waves through the scheme…</p> : null;
  // Beside the field, the words for several panes would leave no room for the plot.
  const hasWords = fills ? isEnlarged || all.length === 1 : leads;
  return (
    <div class={all.some(isOfAnotherScheme) ? "stack-holder unsettled" : "stack-holder"}>
      {hasWords && <Sentences all={all} />}
      {draw(all)}
      {hasWords && <Basis all={all} />}
    </div>
  );
}

function drawMarks(
  all: PaneCurves[],
  read: (point: WavePoint) => number | null,
  { x, y, box, font, ink }: Scales,
): JSX.Element {
  const current = active(all);
  const edge = Math.min(...all.map((pane) => x(pane.min_cells_per_wavelength)), box.right);
  const cells = current?.own?.cells;
  return (
    <g>
      <path
        d={`M${box.left} ${box.top}H${edge}V${box.bottom}H${box.left}Z`}
        fill={ink}
        fill-opacity="0.1"
      />
      <text
        transform={`translate(${(box.left + edge) / 2 + 0.3 * font} ${box.bottom - 0.4 * font}) rotate(-90)`}
        font-size={0.85 * font}
      >
        too short
      </text>
      {cells && x(cells) > box.left && (
        <g>
          <path d={`M${x(cells)} ${box.top}V${box.bottom}`} stroke={ink} stroke-dasharray="2 3" />
          <text
            x={x(cells) + 0.3 * font}
            y={isLogarithmic.value ? box.top + font : box.bottom - 0.4 * font}
            font-size={0.85 * font}
          >
            this wave: {brief(cells)}
          </text>
        </g>
      )}
      {all.map(({ own: point, pane }) => {
        const value = point && read(point);
        if (!point || value === null) return null;
        return (
          <circle
            key={pane}
            cx={x(point.cells)}
            cy={y(value)}
            r={0.32 * font}
            fill={colourOf(pane)}
          />
        );
      })}
    </g>
  );
}

interface ByLengthProps {
  all: PaneCurves[];
  title: string;
  /** What is plotted, and its distance from 1. */
  labels: { plain: string; logarithmic: string };
  of: "speed" | "amplitude";
}

function ByLength({ all, title, labels, of }: ByLengthProps): JSX.Element {
  const log = isLogarithmic.value;
  const read = ({ [of]: value }: WavePoint): number | null => {
    if (value === null || !log) return value;
    return Math.abs(value - 1) > MIN_PLOTTED_ERROR ? Math.abs(value - 1) : null;
  };
  const series = all.map(({ name, pane, by_length }): Series => {
    const points = by_length.map((point): Point => [point.cells, read(point)]);
    const isUnstable = by_length.every(({ status }) => status === "unstable");
    const isExact = log && by_length.every((point) => read(point) === null);
    const remark = isExact ? ": none" : "";
    return { name: name + (isUnstable ? ": unstable" : remark), points, colour: pane };
  });

  const lengths = all.flatMap(({ by_length }) => by_length.map(({ cells }) => cells));
  const [least, most] = [Math.min(...lengths) / 1.45, Math.max(...lengths) * 1.15];
  const exact: Series = {
    name: "Exact",
    points: [least, most].map((cells) => [cells, 1]),
    style: "dashed",
    colour: INK,
  };
  const y: Axis = log
    ? { label: labels.logarithmic, log }
    : {
        label: labels.plain,
        ...(of === "speed" ? { include: [0.98, 1.02] } : { span: [0, 1.05] }),
      };
  return (
    <Chart
      title={is1d.value ? title : `${title} at ${brief(active(all)?.angle ?? 0)}°`}
      x={{ label: "Cells per wavelength", log: true, isCounted: true, span: [least, most] }}
      y={y}
      series={log ? series : [...series, exact]}
      decorate={(scales) => drawMarks(all, read, scales)}
    />
  );
}

export function Speed(): JSX.Element {
  const labels = { plain: "Speed / c", logarithmic: "Error in speed" };
  return (
    <WithCurves
      leads
      draw={(all) => <ByLength all={all} title="Speed" labels={labels} of="speed" />}
    />
  );
}

export function Damping(): JSX.Element {
  const labels = { plain: "Left after a period", logarithmic: "Lost in a period" };
  return (
    <WithCurves
      draw={(all) => <ByLength all={all} title="Damping" labels={labels} of="amplitude" />}
    />
  );
}

function ByDirection({ all }: { all: PaneCurves[] }): JSX.Element {
  const patterns = all.map(({ name, pane, by_angle }) => {
    const half = by_angle.map(({ speed }) => (speed === null ? null : 100 * (speed - 1)));
    const isUnstable = by_angle.every(({ status }) => status === "unstable");
    return {
      name: isUnstable ? `${name}: unstable` : name,
      colour: pane,
      values: [...half, ...half],
    };
  });
  const values = patterns.flatMap((pattern) => pattern.values.filter((value) => value !== null));
  const low = Math.min(0, ...values);
  const high = Math.max(100 * MIN_PLOTTED_ERROR, ...values);
  // The centre is well inside the slowest wave, so that the curve keeps its shape.
  const span = high - low;
  const [centre, rim] = [low - 0.7 * span, high + 0.1 * span];
  const rings = scaleLinear([low - 0.3 * span, rim], [0, 1]).ticks(3);
  const cells = new Set(all.map(({ by_angle }) => brief(by_angle[0]?.cells ?? 0)));
  const exact = { name: "Exact", colour: INK, values: Array<number>(72).fill(0) };
  return (
    <Polar
      title="Speed by direction"
      label={`Error in speed (%), at ${[...cells].join(" and ")} cells per wavelength`}
      patterns={[...patterns, exact]}
      radii={{ centre, rim, rings }}
    />
  );
}

export function Directions(): JSX.Element {
  return <WithCurves draw={(all) => <ByDirection all={all} />} />;
}

export function DispersionOptions(): JSX.Element {
  return (
    <div class="row dispersion-options">
      {!is1d.value && (
        <Slider
          label="Direction"
          value={angle.value}
          range={{ min: 0, max: 180, step: 1 }}
          shown={`${brief(angle.value)}°`}
          onChange={(value) => {
            chosenAngle.value = value;
          }}
        />
      )}
      <Toggle
        label="Log of the error"
        value={isLogarithmic.value}
        onChange={(value) => {
          isLogarithmic.value = value;
        }}
      />
    </div>
  );
}
