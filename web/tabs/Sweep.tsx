/** The plots of a sweep across a band: of the ports' waves, or of what becomes of a plane wave. */

import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Axis } from "../charts/axes";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Scales, Series } from "../charts/Marks";
import { Picker, type Picking } from "../charts/Picker";
import { PlacingContext } from "../charts/placing";
import { type Locus, Smith } from "../charts/Smith";
import { METHODS } from "../generated/methods";
import type { Note } from "../generated/types";
import { setMethod } from "../methods/choosing";
import { FIGURES, isLitByPlaneWave } from "../run/figures";
import {
  isOld,
  isSweeping,
  pulseFailure,
  pulseProgress,
  pulseSweeps,
  type Sweep,
  sweepFailure,
  sweeps,
} from "../run/sweep";
import { can } from "../scene/methods";
import { hasWires, wavelengthOf, withWavelength } from "../scene/sources";
import { asOneChange, change, paneScene, scene } from "../scene/store";
import { frequencyOf, frequencyOrWavelengthText } from "../scene/units";
import { brief } from "../ui/format";
import { Failure } from "./Failure";
import { SweepButton } from "./SweepOptions";
import {
  allSweeps,
  columnOf,
  impedanceSeries,
  levelAxis,
  nameOf,
  paintOf,
  sweepSeries,
} from "./sweepSeries";

/** A point counts as at the scene's frequency within this share: a frequency is shown to five digits. */
const SAME_FREQUENCY_TOLERANCE = 1e-4;

/** Whether a sweep is of an antenna, and wholly under 1 GHz. */
function isInMegahertz({ kind, scene: { unit }, wavelengths }: Sweep): boolean {
  return kind.of === "feeds" && !!unit && frequencyOf(Math.min(...wavelengths), unit) < 1;
}

function frequencyLabel(sweep: Sweep): string {
  if (!sweep.scene.unit) return "Frequency, 1 / λ";
  return `Frequency (${isInMegahertz(sweep) ? "MHz" : "GHz"})`;
}

/** Gives a wavelength's frequency, in the unit of a sweep's plots. */
function frequencyIn(sweep: Sweep): (point: { wavelength: number }) => number {
  const factor = isInMegahertz(sweep) ? 1000 : 1;
  return ({ wavelength }) => factor * frequencyOf(wavelength, sweep.scene.unit);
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

function progressOf({ points, wavelengths, seconds }: Sweep): string {
  if (seconds !== undefined) return `${points.length} points in ${brief(seconds, 2)} s.`;
  const state = isSweeping.value ? "" : "Stopped at ";
  return `${state}${points.length} of ${wavelengths.length} points.`;
}

/** What the pulses have come to so far, if any were run. */
function pulseRemark(): string {
  const progress = pulseProgress.value;
  if (progress) return `The pulse has died down by ${progress.done} of ${progress.total} dB.`;
  const seconds = pulseSweeps.value.reduce((sum, sweep) => sum + (sweep.seconds ?? 0), 0);
  const lines = sweepFailure.value ? "" : "The lines are by finite elements at each frequency. ";
  return seconds > 0 ? `${lines}The dots are from one pulse, in ${brief(seconds, 2)} s.` : "";
}

/** A plot, with what must be said under it. */
function Holder({ children }: { children: ComponentChildren }): JSX.Element {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const [trouble, pulseTrouble] = [sweepFailure.value, pulseFailure.value];
  const last = trouble ? undefined : sweeps.value.at(-1);
  // Once there is a pulse's curve, its own remark says which method gave which.
  const isSaid = ({ key, warning }: Note): boolean =>
    key === "method.name" && !warning && pulseSweeps.value.length > 0;
  const notes = new Set(
    allSweeps().flatMap((sweep) =>
      sweep.notes.filter((note) => !isSaid(note)).map(({ text }) => text),
    ),
  );
  const remark = (): string =>
    allSweeps().some(isOld)
      ? `The scene has changed since. Saving the ${isLitByPlaneWave.value ? "points" : "matrix"} sweeps it again.`
      : [...notes].join(" ") ||
        `Click one to see its ${hasWires(scene.value) ? "current and pattern" : "field"}.`;
  return (
    <div class="stack-holder">
      {children}
      <Failure
        of={
          pulseSweeps.value.length
            ? "There is no sweep in the frequency domain"
            : "There is no sweep"
        }
        trouble={trouble}
      />
      {pulseTrouble?.message !== trouble?.message && (
        <Failure of="There is no sweep with one pulse" trouble={pulseTrouble} />
      )}
      {(last || pulseRemark()) && (
        <p class="hint" data-seconds={last?.seconds}>
          {[last && progressOf(last), pulseRemark(), remark()].filter(Boolean).join(" ")}
        </p>
      )}
      {fills && !isEnlarged && <SweepButton />}
    </div>
  );
}

function Unswept({ title }: { title: string }): JSX.Element {
  const ofPorts = hasWires(scene.value) ? "the input impedance and S11" : "the ports' waves";
  const what = isLitByPlaneWave.value ? "what becomes of the plane wave" : ofPorts;
  return (
    <Holder>
      <TextFigure title={title}>
        <p class="hint">A sweep finds {what} at each frequency of a band.</p>
      </TextFigure>
    </Holder>
  );
}

/** The reflection from the open end of a guide, against the angle at which the guide's mode meets it. */
export function IncidencePlot(): JSX.Element | null {
  const { fills } = useContext(PlacingContext);
  const [first] = allSweeps();
  const { title } = FIGURES.incidence;
  if (!first) return fills ? <Unswept title={title} /> : null;
  const series = sweepSeries(({ angle }) => angle).filter(({ points }) => points.length > 0);
  if (series.length === 0 && !fills) return null;
  const figure =
    series.length > 0 ? (
      <Chart
        title={title}
        x={{ label: "Angle of incidence (degrees)" }}
        y={levelAxis(first, series)}
        series={series}
      />
    ) : (
      <TextFigure title={title}>
        <p class="hint">
          There is no angle of incidence: the guide must run straight from its port to an open end.
        </p>
      </TextFigure>
    );
  return fills ? <Holder>{figure}</Holder> : figure;
}

interface BandChartProps {
  title: string;
  /** The sweep whose band and points the chart takes. */
  first: Sweep;
  y: Axis;
  series: Series[];
}

/** Curves against frequency. A line marks the scene's own frequency, and a click moves it. */
function BandChart({ title, first, y, series }: BandChartProps): JSX.Element {
  const frequency = frequencyIn(first);
  const across = (wavelength: number): number => frequency({ wavelength });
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
    <Chart
      title={title}
      x={{ label: frequencyLabel(first), span: [Math.min(...ends), Math.max(...ends)] }}
      y={y}
      series={series}
      decorate={decorate}
      hasControls
    />
  );
}

export function SweepPlot(): JSX.Element | null {
  const { fills } = useContext(PlacingContext);
  const [first] = allSweeps();
  const title = isLitByPlaneWave.value ? FIGURES.sweep.title : "S-parameters";
  // In an antenna's tab, the plot of its impedance has the words about the sweep.
  const isBare = !fills && hasWires(scene.value);
  if (!first) return isBare ? null : <Unswept title={title} />;
  const series = sweepSeries(frequencyIn(first));
  const chart = (
    <BandChart title={title} first={first} y={levelAxis(first, series)} series={series} />
  );
  return isBare ? chart : <Holder>{chart}</Holder>;
}

export function ImpedancePlot(): JSX.Element {
  const [first] = sweeps.value;
  const { title } = FIGURES.impedance;
  if (!first) return <Unswept title={title} />;
  const y = { label: "Impedance (Ω)", include: [0] };
  return (
    <Holder>
      <BandChart title={title} first={first} y={y} series={impedanceSeries(frequencyIn(first))} />
    </Holder>
  );
}

export function SmithChart(): JSX.Element | null {
  const { fills } = useContext(PlacingContext);
  const [first] = sweeps.value;
  if (!first) return fills ? <Unswept title="Smith chart" /> : null;
  const frequency = frequencyIn(first);
  const loci = sweeps.value.map((sweep): Locus => {
    const port = columnOf(sweep);
    const { place, isExact } = nearestPoint(sweep);
    return {
      name: nameOf(sweep, port),
      colour: paintOf(sweep, port).colour,
      isFaint: isOld(sweep),
      points: sweep.points.map((point) => [frequency(point), point.s?.[port]?.[port] ?? null]),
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
