/** What is plotted as a scene runs; for a static method, what it found. */

import type { JSX } from "preact";
import type { Span } from "../charts/axes";
import { Chart } from "../charts/Chart";
import type { Point } from "../charts/Marks";
import { description } from "../run/engine";
import { paneNames } from "../run/panes";
import { reading, type Sample, showsDivB } from "../run/records";
import { entryOf, isTimed } from "../scene/methods";
import { paneScene, scene } from "../scene/store";
import { measures } from "../scene/units";
import { Reasons } from "./Readouts";
import { Resonances } from "./Resonances";
import { Sparsity } from "./Sparsity";

function Trace({
  title,
  label,
  of,
  log,
}: {
  title: string;
  label: string;
  of: keyof Sample;
  log?: boolean;
}): JSX.Element | null {
  const { time } = measures(scene.value.unit);
  const series = reading.value.traces.map((trace, k) => ({
    name: paneNames.value[k] ?? "",
    points: trace.map((sample): Point => [sample.time * time.factor, sample[of]]),
  }));
  const values = series
    .flatMap(({ points }) => points.map((point) => point[1] ?? Number.NaN))
    .filter(Number.isFinite);
  if (values.length === 0) return null;

  const most = Math.max(...values);
  const first = values[0] ?? 0;
  const isLog = most > 0 && (log || (of === "energy" && first > 0 && most > 20 * first));
  const x = { label: time.name, include: [0, (description.value?.end_time ?? 1) * time.factor] };
  const least = Math.max(
    Math.min(...values.filter((value) => value > 0)),
    most * (of === "error" ? 1e-4 : 1e-20),
  );
  const y = isLog
    ? { label, log: true, span: [least / 2, most * 2] as Span }
    : { label, include: [0] };
  return <Chart title={title} x={x} y={y} series={series} height={showsDivB.value ? 7.6 : 10} />;
}

export function LiveTab(): JSX.Element {
  const { method } = paneScene.value;
  if (entryOf(method).equation === "resonances") return <Resonances />;
  if (!isTimed(method))
    return (
      <>
        <Reasons />
        <Sparsity />
      </>
    );
  return (
    <>
      <Reasons />
      <Trace
        title={description.value?.steady ? "Error against the steady state" : "Error"}
        label="Error"
        of="error"
        log={reading.value.traces.length > 1}
      />
      <Trace title="Energy" label="Energy" of="energy" />
      {showsDivB.value && <Trace title="Largest |div B|" label="div B" of="divB" log />}
    </>
  );
}
