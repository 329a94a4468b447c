/** Probes, the line cut, a port's reflection and the far field. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import type { Point, Scales, Series } from "../charts/Marks";
import { Polar } from "../charts/Polar";
import { INK } from "../charts/palette";
import type { Measurement, Trace } from "../generated/types";
import { description } from "../run/engine";
import { paneNames } from "../run/panes";
import { measurements } from "../run/queries";
import { range } from "../run/scale";
import { isTimed } from "../scene/methods";
import { QUANTITIES } from "../scene/names";
import { activePane, change, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief, earned } from "../ui/format";
import { type Tool, tool } from "../view/tool";

/** What one pane's curve is called. */
function nameOf(pane: number): string {
  return measurements.value.length > 1 ? (paneNames.value[pane] ?? "") : "Computed";
}

function Line({ all }: { all: Measurement[] }): JSX.Element | null {
  const first = all[0]?.line;
  if (!first) return null;
  const curve = (values: (number | null)[]): Point[] =>
    values.map((value, k) => [first.distances[k] ?? 0, value]);
  const series = all.map(
    ({ line }, pane): Series => ({ name: nameOf(pane), points: curve(line?.values ?? []) }),
  );
  if (first.exact.length)
    series.push({ name: "Exact", points: curve(first.exact), style: "dashed", colour: INK });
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

  const { peaks } = labelled;
  const highest = 1.25 * (peaks.at(-1)?.omega ?? labelled.amplitudes.length * labelled.resolution);
  // The mesh shifts a resonance by about (k h)² / 24 of itself.
  const blurAt = (omega: number): number =>
    Math.max(labelled.blur, (omega * (omega * (description.value?.h ?? 0)) ** 2) / 24);
  const labelPeaks = ({ x, y, font }: Scales): JSX.Element[] => {
    const placed: number[] = [];
    return peaks
      .toSorted((a, b) => b.height - a.height)
      .flatMap(({ omega, height }) => {
        const at = x(omega * frequency.factor);
        if (placed.some((other) => Math.abs(other - at) < font)) return [];
        placed.push(at);
        return [
          <text
            key={omega}
            class="peak"
            transform={`translate(${at + 0.33 * font} ${y(height) - 0.3 * font}) rotate(-90)`}
          >
            {earned(omega * frequency.factor, blurAt(omega) * frequency.factor, 4)}
          </text>,
        ];
      });
  };

  const series = (points: (trace: Trace) => Point[]): Series[] =>
    named.map(({ name, trace }) => ({ name, points: points(trace) }));
  const recent = ({ values, start, interval }: Trace): Point[] =>
    values.map((value, k): Point => [(start + k * interval) * time.factor, value]).slice(-1500);
  const spectrum = ({ amplitudes, resolution }: Trace): Point[] =>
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
          include: [0, 1.5 * Math.max(0, ...peaks.map(({ height }) => height))],
        }}
        series={series(spectrum)}
        height={12}
        decorate={labelPeaks}
      />
      {labelled.peaks_from !== null && (
        <p class="hint">
          Peaks are read from the steady wave, and wait until t ={" "}
          {brief(labelled.peaks_from * time.factor)}
          {time.suffix}.
        </p>
      )}
    </>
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
  const reasons = of.flatMap((own) => (own && own.state !== "ready" ? [own.reason] : []));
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

function Reflections({ all }: { all: Measurement[] }): JSX.Element {
  return (
    <>
      {all.map(({ reflection }, pane) => {
        const own = latest(reflection);
        if (!own) return null;
        const isReady = reflection?.state === "ready";
        // The mesh leaves it about 1% out. A small one is as good as it is still.
        const decimals =
          isReady && own.magnitude < 0.1
            ? Math.min(-Math.floor(Math.log10(Math.max(own.drift, own.magnitude / 20))), 4)
            : 2;
        const remark = isReady
          ? `β = ${brief(own.beta, 3)}, exactly ${brief(own.exact_beta, 3)}`
          : "so far";
        return (
          <p key={pane} class={isReady ? "finding" : "finding unsettled"}>
            Reflection <data value={own.magnitude}>{own.magnitude.toFixed(decimals)}</data>
            <small>{all.length > 1 ? paneNames.value[pane] : remark}</small>
          </p>
        );
      })}
      <Reasons of={all.map((own) => own.reflection)} />
    </>
  );
}

function FarField({ all }: { all: Measurement[] }): JSX.Element {
  const patterns = all.flatMap(({ far_field }, pane) => {
    const own = latest(far_field);
    return own ? [{ ...own, name: nameOf(pane), colour: pane }] : [];
  });
  const first = patterns[0];
  const exact = first?.exact ? [{ name: "Mie series", colour: INK, decibels: first.exact }] : [];
  const isSettling = all.some(({ far_field }) => far_field?.state === "waiting");
  return (
    <>
      <Reasons of={all.map((own) => own.far_field)} />
      {first && (
        <div class={isSettling ? "unsettled" : undefined}>
          <Polar
            title={isSettling ? "Far field so far" : "Far field"}
            label={first.is_scattering ? "Scattering width over λ (dB)" : "Directivity (dB)"}
            patterns={[...patterns, ...exact]}
          />
        </div>
      )}
    </>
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
          <p class="hint">Measure the field at a point, or along a line.</p>
        )}
      <Reflections all={all} />
      <FarField all={all} />
      <Line all={all} />
      {isTimed(method) && <Probes all={all} />}
    </>
  );
}
