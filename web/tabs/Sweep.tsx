/** What a wave into the driven port sends out of each, across a band. */

import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Scales, Series } from "../charts/Marks";
import { Picker, type Picking } from "../charts/Picker";
import { PlacingContext } from "../charts/placing";
import { type Locus, Smith } from "../charts/Smith";
import { METHODS } from "../generated/methods";
import { setMethod } from "../methods/choosing";
import { isOld, isSweeping, type Sweep, sweepFailure, sweeps } from "../run/sweep";
import { can } from "../scene/methods";
import { drivenPort, wavelengthOf, withWavelength } from "../scene/sources";
import { asOneChange, change, paneScene, scene } from "../scene/store";
import { frequencyOf, frequencyOrWavelengthText } from "../scene/units";
import { brief } from "../ui/format";
import { Failure } from "./Failure";
import { SweepButton } from "./SweepOptions";

/** A point counts as at the scene's frequency within this share: a frequency is shown to five digits. */
const SAME_FREQUENCY_TOLERANCE = 1e-4;

/** The plot goes no lower than this many decibels, unless a whole curve does. */
const MIN_DECIBELS = -60;

function frequencyLabel({ scene }: Sweep): string {
  return scene.unit ? "Frequency (GHz)" : "Frequency, 1 / λ";
}

function showField(wavelength: number): void {
  const steady = METHODS.find(({ variants }) => variants.at(-1)?.layout.capabilities.phasors);
  asOneChange(() => {
    change(withWavelength(scene.value, wavelength));
    if (steady && !can(paneScene.value.method, "phasors")) setMethod(steady.name, 2);
  });
}

/** The point at the scene's own frequency, or the nearest. */
function nearestPoint({ points }: Sweep): { place: number; isExact: boolean } {
  const current = wavelengthOf(scene.value) ?? 0;
  const gaps = points.map(({ wavelength }) => Math.abs(wavelength / current - 1));
  const least = Math.min(...gaps);
  return { place: gaps.indexOf(least), isExact: least < SAME_FREQUENCY_TOLERANCE };
}

function pickingOf(sweep: Sweep): Picking {
  return {
    label: "Show the field at a frequency",
    current: nearestPoint(sweep).place,
    currentText: frequencyOrWavelengthText(wavelengthOf(scene.value) ?? 1, scene.value.unit),
    choose(k: number): void {
      const point = sweep.points[k];
      if (point) showField(point.wavelength);
    },
  };
}

function columnOf(sweep: Sweep): number {
  return Math.min(drivenPort(scene.value), sweep.ports - 1);
}

function nameOf(sweep: Sweep, row: number): string {
  const pane = sweeps.value.length > 1 ? `, pane ${sweep.pane + 1}` : "";
  const entry = `S${row + 1}${sweep.ports > 9 ? "," : ""}${columnOf(sweep) + 1}`;
  return `${entry}${pane}${isOld(sweep) ? " (old)" : ""}`;
}

/** With several panes a pane's curves take its colour, and dashes tell two ports apart. More ports need more colours. */
function paintOf(sweep: Sweep, row: number): Pick<Series, "style"> & { colour: number } {
  if (sweeps.value.length === 1 || sweep.ports > 2)
    return { colour: sweep.pane * sweep.ports + row };
  return { colour: sweep.pane, style: row === columnOf(sweep) ? "line" : "dashed" };
}

function progressOf({ points, wavelengths, seconds }: Sweep): string {
  if (seconds !== undefined) return `${points.length} points in ${brief(seconds, 2)} s.`;
  const state = isSweeping.value ? "" : "Stopped at ";
  return `${state}${points.length} of ${wavelengths.length} points.`;
}

/** A plot, with what must be said under it. */
function Holder({ children }: { children: ComponentChildren }): JSX.Element {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const last = sweeps.value.at(-1);
  const trouble = sweepFailure.value;
  const notes = new Set(sweeps.value.flatMap((sweep) => sweep.notes.map(({ text }) => text)));
  const remark = (): string =>
    sweeps.value.some(isOld)
      ? "The scene has changed since. Saving the matrix sweeps it again."
      : [...notes].join(" ") || "Click one to see its field.";
  return (
    <div class="stack-holder">
      {children}
      <Failure of="There is no sweep" trouble={trouble} />
      {last && !trouble && (
        <p class="hint" data-seconds={last.seconds}>
          {progressOf(last)} {remark()}
        </p>
      )}
      {fills && !isEnlarged && <SweepButton />}
    </div>
  );
}

function Unswept({ title }: { title: string }): JSX.Element {
  return (
    <Holder>
      <TextFigure title={title}>
        <p class="hint">A sweep finds the ports' waves at each frequency of a band.</p>
      </TextFigure>
    </Holder>
  );
}

export function SweepPlot(): JSX.Element {
  const [first] = sweeps.value;
  if (!first) return <Unswept title="S-parameters" />;
  const across = (wavelength: number): number => frequencyOf(wavelength, first.scene.unit);

  const series = sweeps.value.flatMap((sweep) =>
    Array.from({ length: sweep.ports }, (_, row): Series => {
      const points = sweep.points.map(({ wavelength, s }): Point => {
        const entry = s?.[row]?.[columnOf(sweep)];
        return [across(wavelength), entry ? 20 * Math.log10(Math.hypot(...entry)) : null];
      });
      return { name: nameOf(sweep, row), points, ...paintOf(sweep, row), isFaint: isOld(sweep) };
    }),
  );
  const levels = series.map(({ points }) => points.flatMap(([, level]) => level ?? []));
  const lowestPeak = Math.min(
    0,
    ...levels.flatMap((curve) => (curve.length ? Math.max(...curve) : [])),
  );
  const least = Math.max(
    Math.min(-10, ...levels.flat()),
    Math.min(MIN_DECIBELS, lowestPeak - 20),
    -300,
  );

  const ends = [first.wavelengths[0], first.wavelengths.at(-1)].map((end) => across(end ?? 1));
  const current = across(wavelengthOf(scene.value) ?? 1);
  const decorate = ({ x, box, ink }: Scales): JSX.Element => (
    <>
      {x(current) > box.left - 1 && x(current) < box.right + 1 && (
        <path d={`M${x(current)} ${box.top}V${box.bottom}`} stroke={ink} stroke-dasharray="4 3" />
      )}
      <Picker
        {...pickingOf(first)}
        box={box}
        count={first.points.length}
        distances={(at) =>
          first.points.map(({ wavelength }) => Math.abs(x(across(wavelength)) - at))
        }
      />
    </>
  );
  return (
    <Holder>
      <Chart
        title="S-parameters"
        x={{ label: frequencyLabel(first), span: [Math.min(...ends), Math.max(...ends)] }}
        y={{ label: "Magnitude (dB)", span: [10 * Math.floor(least / 10), 0] }}
        series={series}
        decorate={decorate}
        hasControls
      />
    </Holder>
  );
}

export function SmithChart(): JSX.Element | null {
  const { fills } = useContext(PlacingContext);
  const [first] = sweeps.value;
  if (!first) return fills ? <Unswept title="Smith chart" /> : null;
  const loci = sweeps.value.map((sweep): Locus => {
    const port = columnOf(sweep);
    const { place, isExact } = nearestPoint(sweep);
    return {
      name: nameOf(sweep, port),
      colour: paintOf(sweep, port).colour,
      isFaint: isOld(sweep),
      points: sweep.points.map(({ wavelength, s }) => [
        frequencyOf(wavelength, sweep.scene.unit),
        s?.[port]?.[port] ?? null,
      ]),
      marked: isExact ? place : undefined,
    };
  });
  const chart = (
    <Smith
      title="Smith chart"
      frequencyLabel={frequencyLabel(first)}
      loci={loci}
      picking={pickingOf(first)}
    />
  );
  return fills ? <Holder>{chart}</Holder> : chart;
}
