/** The field at the probes over time, and its spectrum. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Scales, Series } from "../charts/Marks";
import { NumberTable } from "../charts/NumberTable";
import type { Trace } from "../generated/types";
import { description } from "../run/engine";
import { measurements } from "../run/queries";
import { QUANTITIES } from "../scene/names";
import { activePane, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief, signed, toUncertainty } from "../ui/format";
import { Unmeasured } from "./Measurements";

/** A curve for each probe of each pane. */
function seriesOf(points: (trace: Trace) => Point[]): Series[] {
  const all = measurements.value;
  return all.flatMap(({ traces }, pane) =>
    traces.map((trace, k) => ({
      name: `Probe ${k + 1}${all.length > 1 ? `, pane ${pane + 1}` : ""}`,
      points: points(trace),
    })),
  );
}

function lastTrace(): Trace | undefined {
  return measurements.value[activePane.value]?.traces.at(-1);
}

function placeOf(probe: number): string {
  return `(${scene.value.probes[probe]?.map((x) => brief(x)).join(", ")})`;
}

/** The table of a static field's value at each probe. */
function Readings({ values }: { values: number[] }): JSX.Element {
  const { view } = scene.value;
  const name = view.show === "ex" || view.show === "ey" ? QUANTITIES[view.show] : QUANTITIES.u;

  return (
    <TextFigure title="Probes">
      <NumberTable
        caption="On this mesh. A study of the first shows how many digits are right."
        columns={["Probe", "At", name]}
        rows={values.map((value, k) => [`${k + 1}`, placeOf(k), value])}
      />
    </TextFigure>
  );
}

/** The table of a phasor's magnitude and phase at each probe. */
function Phasors({ values }: { values: [re: number, im: number][] }): JSX.Element {
  const { view, polarisation } = scene.value;
  const scalar = polarisation === "tm" ? "ez" : "hz";
  const isComponent = description.value?.quantities.some(
    (quantity) => quantity === view.show && quantity.length === 2,
  );
  const name = QUANTITIES[isComponent && view.show ? view.show : scalar];
  return (
    <TextFigure title="Probes">
      <NumberTable
        caption="On this mesh. The phase is that of a cosine."
        columns={["Probe", "At", `|${name}|`, "Phase (°)"]}
        rows={values.map(([re, im], k) => [
          `${k + 1}`,
          placeOf(k),
          Math.hypot(re, im),
          signed((180 / Math.PI) * Math.atan2(im, re), 1),
        ])}
      />
    </TextFigure>
  );
}

export function Probes(): JSX.Element {
  const phasors = measurements.value[activePane.value]?.phasors ?? [];
  if (phasors.length > 0) return <Phasors values={phasors} />;
  const still = measurements.value[activePane.value]?.probes ?? [];
  if (still.length > 0) return <Readings values={still} />;
  const { time } = measures(scene.value.unit);
  const last = lastTrace();
  if (!last) return <Unmeasured />;
  const recent = ({ values, start, interval }: Trace): Point[] =>
    values.map((value, k): Point => [(start + k * interval) * time.factor, value]).slice(-1500);
  return (
    <Chart
      title="Probes"
      x={{ label: time.name }}
      y={{ label: QUANTITIES[last.component], include: [0] }}
      series={seriesOf(recent)}
      height={9}
    />
  );
}

export function ProbeSpectrum(): JSX.Element {
  const { time, frequency } = measures(scene.value.unit);
  const labelled = lastTrace();
  if (!labelled) return <Unmeasured />;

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
            {toUncertainty(omega * frequency.factor, blurAt(omega) * frequency.factor, 4)}
          </text>,
        ];
      });
  };

  const spectrum = ({ amplitudes, resolution }: Trace): Point[] =>
    amplitudes
      .slice(0, highest / resolution + 2)
      .map((amplitude, k) => [k * resolution * frequency.factor, amplitude]);
  return (
    <>
      <Chart
        title="Spectrum"
        x={{ label: frequency.name }}
        y={{
          label: "Amplitude",
          include: [0, 1.5 * Math.max(0, ...peaks.map(({ height }) => height))],
        }}
        series={seriesOf(spectrum)}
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
