/** Each figure by its name, in a tab, alone in a column, or on the stage. */

import { signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { PlacingContext } from "../charts/placing";
import {
  FIGURES,
  type FigureName,
  isOfBand,
  isStaging,
  offeredFigures,
  stagedFigure,
  stageFigure,
} from "../run/figures";
import { degreesOf } from "../scene/methods";
import { paneScene } from "../scene/store";
import { Capacitances } from "./Capacitances";
import { Convergence } from "./Convergence";
import { Damping, Directions, DispersionOptions, Speed } from "./Dispersion";
import { UnlessFailed } from "./Failure";
import { Levels } from "./Levels";
import type { LaterFigure } from "./laterFigures";
import { Components, FarField, Line, Reflections } from "./Measurements";
import { Quality } from "./Mesher";
import { ParameterSweepOptions, ParameterSweepStart } from "./ParameterSweepOptions";
import { ProbeSpectrum, Probes } from "./Probes";
import { Resonances } from "./Resonances";
import { Eigenvalues, Limits } from "./Stability";
import { StudyOptions } from "./StudyOptions";
import { SweepOptions } from "./SweepOptions";
import { offeredMeasures } from "./shownCurves";
import { DivBTrace, EnergyTrace, ErrorTrace } from "./Traces";
import { TransmissionLine } from "./TransmissionLine";

type Content = () => ComponentChildren;

/** The figures that are fetched after the first picture. `app` hands them over. */
export const laterFigures = signal<Record<LaterFigure, Content> | undefined>(undefined);

const CONTENTS: Record<Exclude<FigureName, LaterFigure>, Content> = {
  error: ErrorTrace,
  energy: EnergyTrace,
  "div-b": DivBTrace,
  resonances: Resonances,
  capacitances: Capacitances,
  convergence: Convergence,
  levels: Levels,
  eigenvalues: Eigenvalues,
  limits: Limits,
  speed: Speed,
  damping: Damping,
  directions: Directions,
  "transmission-line": TransmissionLine,
  reflection: Reflections,
  "far-field": FarField,
  line: Line,
  probes: Probes,
  spectrum: ProbeSpectrum,
  components: Components,
  quality: Quality,
};

const nothing: Content = () => null;

function contentOf(name: FigureName): Content {
  const all: Partial<Record<FigureName, Content>> = { ...CONTENTS, ...laterFigures.value };
  return all[name] ?? nothing;
}

/** A figure in a tab or a column, unless it does not apply or has the stage. */
export function Placed({
  name,
  fills = false,
}: {
  name: FigureName;
  fills?: boolean;
}): JSX.Element | null {
  if (stagedFigure.value === name || !offeredFigures.value.includes(name)) return null;
  const Content = contentOf(name);
  return (
    <PlacingContext value={{ name, fills, isEnlarged: false, toggle: () => stageFigure(name) }}>
      <UnlessFailed name={name}>
        <Content />
      </UnlessFailed>
    </PlacingContext>
  );
}

/** Whether a study has options that are worth room on the stage: a degree, or a quantity besides the energy. */
function hasChoices(): boolean {
  return (
    !!degreesOf(paneScene.value.method) || offeredMeasures.value.some((name) => name !== "energy")
  );
}

function putBack(): void {
  isStaging.value = false;
}

interface ShowcaseProps {
  name: FigureName;
  /** What stands under the figure. */
  children?: ComponentChildren;
}

export function Showcase({ name, children }: ShowcaseProps): JSX.Element {
  const Content = contentOf(name);
  return (
    <section
      class="showcase filled"
      aria-label={`${FIGURES[name].title}, enlarged`}
      data-figure={name}
    >
      <PlacingContext value={{ name, fills: true, isEnlarged: true, toggle: putBack }}>
        <UnlessFailed name={name}>
          <Content />
        </UnlessFailed>
        {name === "convergence" && hasChoices() && (
          <div class="options">
            <StudyOptions />
          </div>
        )}
        {isOfBand(name) && (
          <div class="options">
            <SweepOptions />
          </div>
        )}
        {name === "parameter-sweep" && (
          <div class="options">
            <ParameterSweepOptions>
              <ParameterSweepStart />
            </ParameterSweepOptions>
          </div>
        )}
        {FIGURES[name].tab === "dispersion" && name !== "directions" && (
          <div class="options">
            <DispersionOptions />
          </div>
        )}
      </PlacingContext>
      {children}
    </section>
  );
}
