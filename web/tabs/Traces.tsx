/** What is plotted as a scene runs. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Span } from "../charts/axes";
import { Chart } from "../charts/Chart";
import type { Point } from "../charts/Marks";
import { PlacingContext } from "../charts/placing";
import { description } from "../run/engine";
import { paneNames } from "../run/panes";
import { energyRatio, reading, type Sample, showsDivB } from "../run/records";
import { scene } from "../scene/store";
import { measures } from "../scene/units";
import { energyRatioText } from "./energyRatio";
import { Reasons } from "./Readouts";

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
  return (
    <Chart
      isNamedByTitle
      title={title}
      x={x}
      y={y}
      series={series}
      height={showsDivB.value ? 7.6 : 10}
    />
  );
}

export function ErrorTrace(): JSX.Element {
  const { fills } = useContext(PlacingContext);
  const title = description.value?.steady ? "Error against the steady state" : "Error";
  return (
    <>
      {fills && <Reasons />}
      <Trace title={title} label="Error" of="error" log={reading.value.traces.length > 1} />
    </>
  );
}

export function EnergyTrace(): JSX.Element {
  const { isEnlarged } = useContext(PlacingContext);
  const kept = scene.value.compare.length === 0 ? energyRatio(0) : undefined;
  return (
    <>
      {isEnlarged && kept !== undefined && (
        <p class="finding">
          Energy kept <data value={kept}>{energyRatioText(kept)}</data>
        </p>
      )}
      <Trace title="Energy" label="Energy" of="energy" />
    </>
  );
}

export function DivBTrace(): JSX.Element {
  return <Trace title="Largest |div B|" label="div B" of="divB" log />;
}
