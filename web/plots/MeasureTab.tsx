/** Probes, the line cut, a port's reflection and the far field. */

import type { JSX } from "preact";
import type { Measurement, Trace } from "../generated/types";
import { measurements } from "../run/queries";
import { paneReading, range } from "../run/records";
import { isTimed } from "../scene/edits";
import { QUANTITIES } from "../scene/names";
import { activePane, change, scene } from "../scene/store";
import { brief, measures, steady } from "../ui/format";
import { type Tool, tool } from "../ui/state";
import { Chart, type Scales, type Series } from "./Chart";
import { paneNames } from "./LiveTab";
import { Polar } from "./Polar";

/** What one pane's curve is called. */
function nameOf(pane: number): string {
  return measurements.value.length > 1 ? (paneNames.value[pane] ?? "") : "Computed";
}

function Line({ all }: { all: Measurement[] }): JSX.Element | null {
  const first = all[0]?.line;
  if (!first) return null;
  const curve = (values: (number | null)[]): Series["points"] =>
    values.map((value, k) => [first.distances[k] ?? 0, value]);
  const series = all.map(
    ({ line }, pane): Series => ({ name: nameOf(pane), points: curve(line?.values ?? []) }),
  );
  if (first.exact.length)
    series.push({ name: "Exact", points: curve(first.exact), style: "dashed", colour: -1 });
  const reach =
    isTimed(scene.value.method) && (scene.value.view.show ?? first.component) === first.component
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

function Probes({ all }: { all: Measurement[] }): JSX.Element | null {
  const { time, frequency } = measures(scene.value.unit);
  const named = all.flatMap(({ traces }, pane) =>
    traces.map((trace, k) => ({
      trace,
      name: `Probe ${k + 1}${all.length > 1 ? `, pane ${pane + 1}` : ""}`,
    })),
  );
  const labelled = all[activePane.value]?.traces.at(-1);
  if (!labelled) return null;
  const series = (points: (trace: Trace) => Series["points"]): Series[] =>
    named.map(({ name, trace }) => ({ name, points: points(trace) }));
  const highest =
    1.25 * (labelled.peaks.at(-1)?.[0] ?? labelled.amplitudes.length * labelled.resolution);
  const peaks = ({ x, y, font }: Scales): JSX.Element[] => {
    const placed: number[] = [];
    return labelled.peaks
      .toSorted((a, b) => b[1] - a[1])
      .flatMap(([omega, height]) => {
        const at = x(omega * frequency.factor);
        if (placed.some((other) => Math.abs(other - at) < font)) return [];
        placed.push(at);
        return [
          <text
            key={omega}
            class="peak"
            transform={`translate(${at + 0.33 * font} ${y(height) - 0.3 * font}) rotate(-90)`}
          >
            {steady(omega * frequency.factor, 4)}
          </text>,
        ];
      });
  };
  const recent = ({ values, start, interval }: Trace): Series["points"] =>
    values
      .map((value, k): [number, number] => [(start + k * interval) * time.factor, value])
      .slice(-1500);
  const spectrum = ({ amplitudes, resolution }: Trace): Series["points"] =>
    amplitudes
      .slice(0, highest / resolution + 2)
      .map((amplitude, k) => [k * resolution * frequency.factor, amplitude]);
  return (
    <>
      <Chart
        title="Probes"
        x={{ label: time.name }}
        y={{ label: QUANTITIES[labelled.component], include: [0] }}
        series={series(recent)}
        height={9}
      />
      <Chart
        title="Spectrum"
        x={{ label: frequency.name }}
        y={{
          label: "Amplitude",
          include: [0, 1.5 * Math.max(0, ...labelled.peaks.map((peak) => peak[1]))],
        }}
        series={series(spectrum)}
        height={12}
        decorate={peaks}
      />
    </>
  );
}

function FarField({ all }: { all: Measurement[] }): JSX.Element | null {
  const patterns = all.flatMap(({ far_field }, pane) =>
    far_field ? [{ ...far_field, name: nameOf(pane), colour: pane }] : [],
  );
  const first = patterns[0];
  if (!first) return null;
  const exact = first.exact ? [{ name: "Mie series", colour: -1, decibels: first.exact }] : [];
  return (
    <Polar
      title="Far field"
      label={first.is_scattering ? "Scattering width over λ (dB)" : "Directivity (dB)"}
      patterns={[...patterns, ...exact]}
    />
  );
}

/** A reflection or a far field is that of the field as it stands, which may not yet be steady. */
function Settling(): JSX.Element | null {
  const { end_time, unit } = scene.value;
  const { factor, suffix } = measures(unit).time;
  if (!end_time || (paneReading.value?.time ?? 0) >= end_time) return null;
  return (
    <p class="hint">
      The waves may still be settling until t = {brief(end_time * factor)}
      {suffix}.
    </p>
  );
}

export function MeasureTab(): JSX.Element {
  const { probes, view, method } = scene.value;
  const all = measurements.value;
  const toolButton = (own: Tool, label: string): JSX.Element => (
    <button
      type="button"
      aria-pressed={tool.value === own}
      onClick={() => {
        tool.value = tool.value === own ? "pulse" : own;
      }}
    >
      {label}
    </button>
  );
  return (
    <>
      <div class="row">
        {isTimed(method) && toolButton("probe", "Place probes")}
        {toolButton("line", "Draw a line")}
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
        !all.some((own) => own.reflection || own.far_field) && (
          <p class="hint">
            {scene.value.sources.length
              ? "Probes and a line read the field at once. A port's reflection and a far field need whole periods of the wave."
              : "Measure the field at a point, or along a line."}
          </p>
        )}
      {all.map(
        ({ reflection }, pane) =>
          reflection && (
            <p key={pane} class="finding">
              Reflection <data value={reflection.magnitude}>{reflection.magnitude.toFixed(4)}</data>
              <small>
                {all.length > 1
                  ? paneNames.value[pane]
                  : `β = ${brief(reflection.beta, 4)}, exactly ${brief(reflection.exact_beta, 4)}`}
              </small>
            </p>
          ),
      )}
      {all.some((own) => own.reflection || own.far_field) && <Settling />}
      <FarField all={all} />
      <Line all={all} />
      {isTimed(method) && <Probes all={all} />}
    </>
  );
}
