/** What the PML reflects: the figure in decibels, and the echo against time under the wave that made it. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Series } from "../charts/Marks";
import { INK } from "../charts/palette";
import { paneNames } from "../run/panes";
import { pmlReflections } from "../run/pmlReflection";

const TITLE = "PML reflection";
/** The plot reaches this many decibels under the faintest echo's peak. */
const DEPTH = 30;

function decibels(value: number): string {
  return `${value.toFixed(1).replace("-", "−")} dB`;
}

function curve(times: number[], levels: number[]): Point[] {
  return times.map((time, k) => [time, levels[k] ?? null]);
}

export function PmlReflection(): JSX.Element {
  const all = pmlReflections.value;
  const measured = (all ?? []).flatMap((reading, pane) =>
    reading?.state === "ready" ? [{ ...reading.value, pane }] : [],
  );
  const reasons = new Set(
    all?.flatMap((reading) => (reading && reading.state !== "ready" ? reading.reason : [])),
  );
  if (!all) reasons.add("Running the scene twice: as it is, and in a domain too large to echo.");
  else if (all.every((reading) => !reading)) reasons.add("This scene has no PML to measure.");
  const nameOf = (pane: number): string =>
    all && all.length > 1 ? `${paneNames.value[pane]}, ` : "";
  const findings = (
    <>
      {measured.map(({ decibels: level, design, pane }) => (
        <p key={pane} class="finding" data-pml-reflection>
          Reflects <data value={level}>{decibels(level)}</data>
          <small>
            {nameOf(pane)}designed for {decibels(design)}
          </small>
        </p>
      ))}
      {[...reasons].map((reason) => (
        <p key={reason} class="hint">
          {reason}
        </p>
      ))}
    </>
  );
  const inTime = measured.filter(({ times }) => times.length > 0);
  const [first] = inTime;
  if (!first) return <TextFigure title={TITLE}>{findings}</TextFigure>;

  const series: Series[] = [
    {
      name: "Wave at the PML",
      points: curve(first.times, first.field),
      colour: INK,
      style: "dashed",
    },
    ...inTime.map(({ times, echo, pane }) => ({
      name: inTime.length > 1 ? `Echo, ${paneNames.value[pane]}` : "Echo",
      points: curve(times, echo),
      colour: pane,
    })),
  ];
  const levels = inTime.map((each) => each.decibels);
  const span: [number, number] = [
    10 * Math.floor((Math.min(...levels) - DEPTH) / 10),
    Math.max(0, ...levels),
  ];
  return (
    <div class="stack-holder">
      <Chart
        title={TITLE}
        x={{ label: "Time" }}
        y={{ label: "From the wave's peak (dB)", span }}
        series={series}
      />
      {findings}
    </div>
  );
}
