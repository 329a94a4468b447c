/** The line cut, a port's reflection, the far field and the sizes of the components. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Series } from "../charts/Marks";
import { NumberTable } from "../charts/NumberTable";
import { Polar } from "../charts/Polar";
import { INK } from "../charts/palette";
import { PlacingContext } from "../charts/placing";
import { is1d, isWiresOrPanels } from "../run/engine";
import { paneNames } from "../run/panes";
import { measurements } from "../run/queries";
import { range } from "../run/scale";
import { hasProbeValues, variesInTime } from "../scene/methods";
import { QUANTITIES } from "../scene/names";
import { hasWires } from "../scene/sources";
import { activePane, change, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { type Tool, tool } from "../view/tool";

/** What one pane's curve is called. */
function nameOf(pane: number): string {
  return measurements.value.length > 1 ? (paneNames.value[pane] ?? "") : "Computed";
}

export function Line(): JSX.Element {
  const all = measurements.value;
  const first = all[0]?.line;
  if (!first) return <Unmeasured />;
  const curve = (values: (number | null)[]): Point[] =>
    values.map((value, k) => [first.distances[k] ?? 0, value]);
  const series = all.map(
    ({ line }, pane): Series => ({ name: nameOf(pane), points: curve(line?.values ?? []) }),
  );
  if (first.exact.length)
    series.push({ name: "Exact", points: curve(first.exact), style: "dashed", colour: INK });
  const reach =
    variesInTime(scene.value.method) &&
    (scene.value.view.show ?? first.component) === first.component
      ? [-range.value, range.value]
      : [];
  return (
    <Chart
      title="Line cut"
      x={{ label: measures(scene.value.unit).length.name }}
      y={{ label: QUANTITIES[first.component], include: reach }}
      series={series}
    />
  );
}

type Reading<T> =
  | { state: "ready"; value: T }
  | { state: "waiting"; so_far: T | null; reason: string }
  | { state: "withheld"; reason: string };

/** The value, or while it settles, what it is so far. */
function latest<T>(reading: Reading<T> | null): T | null {
  if (reading?.state === "waiting") return reading.so_far;
  return reading?.state === "ready" ? reading.value : null;
}

/** Why readings are greyed or missing, each reason once. */
function Reasons({ of }: { of: (Reading<unknown> | null)[] }): JSX.Element {
  const reasons = of.flatMap((reading) =>
    reading && reading.state !== "ready" ? [reading.reason] : [],
  );
  return (
    <>
      {[...new Set(reasons)].map((reason) => (
        <p key={reason} class="hint">
          {reason}
        </p>
      ))}
    </>
  );
}

/**
 * The decimals to show of a reflection or transmission. The mesh leaves a large one about 1% out; a
 * small one is shown down to its drift or 5% of itself, whichever is more.
 */
function decimalsOf(magnitude: number, drift: number): number {
  return magnitude < 0.1
    ? Math.min(-Math.floor(Math.log10(Math.max(drift, magnitude / 20))), 4)
    : 2;
}

export function Reflections(): JSX.Element | null {
  const all = measurements.value;
  if (!all.some((measured) => measured.reflection)) return null;
  return (
    <TextFigure title="At the port">
      {all.map(({ reflection }, pane) => {
        const found = latest(reflection);
        if (!found) return null;
        const isReady = reflection?.state === "ready";
        const finding = (name: string, magnitude: number, remark: string): JSX.Element => (
          <p key={`${name} ${pane}`} class={isReady ? "finding" : "finding unsettled"}>
            {name}{" "}
            <data value={magnitude}>
              {magnitude.toFixed(isReady ? decimalsOf(magnitude, found.drift) : 2)}
            </data>
            <small>{all.length > 1 ? paneNames.value[pane] : remark}</small>
          </p>
        );
        const { beta, exact_beta, magnitude, transmission } = found;
        const fitted = beta && `β = ${brief(beta, 3)}, exactly ${brief(exact_beta, 3)}`;
        return [
          finding("Reflection", magnitude, isReady ? fitted || "on this mesh" : "so far"),
          transmission !== null && finding("Transmission", transmission, "amplitudes, not powers"),
        ];
      })}
      {[...new Set(all.flatMap((measured) => measured.no_transmission ?? []))].map((reason) => (
        <p key={reason} class="hint">
          {reason}
        </p>
      ))}
      <Reasons of={all.map((measured) => measured.reflection)} />
    </TextFigure>
  );
}

export function FarField(): JSX.Element {
  const all = measurements.value;
  const patterns = all.flatMap(({ far_field }, pane) => {
    const pattern = latest(far_field);
    return pattern
      ? [{ ...pattern, values: pattern.decibels, name: nameOf(pane), colour: pane }]
      : [];
  });
  const first = patterns[0];
  const exact = first?.exact ? [{ name: "Mie series", colour: INK, values: first.exact }] : [];
  const rim =
    5 * Math.ceil(Math.max(...[...patterns, ...exact].flatMap((pattern) => pattern.values)) / 5);
  const isSettling = all.some(({ far_field }) => far_field?.state === "waiting");
  return (
    <>
      <Reasons of={all.map((measured) => measured.far_field)} />
      {first && (
        <div class={isSettling ? "holder unsettled" : "holder"}>
          <Polar
            title={isSettling ? "Far field so far" : "Far field"}
            label={first.is_scattering ? "Radar cross-section over λ (dB)" : "Directivity (dB)"}
            patterns={[...patterns, ...exact]}
            radii={{ centre: rim - 30, rim, rings: [rim, rim - 10, rim - 20] }}
          />
        </div>
      )}
    </>
  );
}

export function MeasuringTools(): JSX.Element | null {
  const { probes, view, method } = scene.value;
  if (isWiresOrPanels.value)
    return hasWires(scene.value) || probes.length > 0 ? null : (
      <p class="hint">
        To read the potential at points in space, list them as probes: press Draw, and then JSON.
      </p>
    );
  const all = measurements.value;
  const toolButton = (choice: Tool, label: string): JSX.Element => (
    <button
      type="button"
      aria-pressed={tool.value === choice}
      onClick={() => {
        tool.value = tool.value === choice ? "pulse" : choice;
      }}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="row">
        {hasProbeValues(method) && toolButton("probe", "Place probes")}
        {!is1d.value && toolButton("line", "Draw a line")}
        {(probes.length > 0 || view.line) && (
          <button type="button" onClick={() => change({ probes: [], "view.line": null })}>
            Clear
          </button>
        )}
      </div>
      {tool.value !== "pulse" && (
        <p class="hint">
          {tool.value === "probe"
            ? "Click the field to place a probe."
            : "Drag across the field, or click the line's two ends."}
        </p>
      )}
      {tool.value === "pulse" &&
        !probes.length &&
        !view.line &&
        !all.some((measured) => measured.reflection || measured.far_field) && (
          <p class="hint">Measure the field at a point{!is1d.value && ", or along a line"}.</p>
        )}
    </>
  );
}

/** Stands in for a figure that has nothing to plot: the measuring tools, unless its tab already shows them. */
export function Unmeasured(): JSX.Element {
  const { fills } = useContext(PlacingContext);
  return <>{fills && <MeasuringTools />}</>;
}

export function Components(): JSX.Element | null {
  const shares = measurements.value[activePane.value]?.components ?? [];
  if (shares.length === 0) return null;
  return (
    <TextFigure title="Components">
      <NumberTable
        caption="Each norm over the whole field's. Their squares add up to 1."
        columns={["Component", "Relative norm"]}
        rows={shares.map(({ component, size }) => [
          QUANTITIES[component],
          `${(100 * size).toFixed(2)}%`,
        ])}
      />
    </TextFigure>
  );
}
