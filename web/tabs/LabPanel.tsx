/** The right-hand column: readouts, and one tab of figures at a time. */

import { type ComponentChildren, Fragment, type JSX } from "preact";
import { SchemeCard } from "../methods/SchemeCard";
import { description } from "../run/engine";
import {
  chooseFigure,
  currentFigure,
  FIGURE_NAMES,
  FIGURES,
  type FigureName,
  hasDispersion,
  isOfBand,
  offeredFigures,
  shownTab,
} from "../run/figures";
import { isHidden, isTabHidden } from "../run/hiddenReadings";
import { isInspecting } from "../run/inspecting";
import { runStudy } from "../run/studies";
import { type Tab, tab } from "../run/tab";
import { can } from "../scene/methods";
import { elementName } from "../scene/names";
import { hasWires } from "../scene/sources";
import { paneScene } from "../scene/store";
import { DispersionOptions } from "./Dispersion";
import { MeasuringTools } from "./Measurements";
import { ParameterSweepOptions, ParameterSweepStart } from "./ParameterSweepOptions";
import { Placed } from "./Placed";
import { Readouts, Reasons } from "./Readouts";
import { StudyButton } from "./StudyButton";
import { StudyOptions } from "./StudyOptions";
import { SweepOptions } from "./SweepOptions";

/** The method's working has one figure at a time. A drawing of a cell has that cell's tables under it. */
function Working(): JSX.Element {
  const current = currentFigure.value;
  const offered = offeredFigures.value.filter((name) => FIGURES[name].tab === "cell");
  return (
    <div class="tab" tabindex={0}>
      <fieldset class="choices figures" aria-label="Figures of the working">
        {offered.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={name === current}
            onClick={() => chooseFigure(name)}
          >
            {FIGURES[name].title}
          </button>
        ))}
      </fieldset>
      {current && current !== "cell" && <Placed key={current} name={current} />}
      {isInspecting.value && (
        <>
          <Placed name="cell" />
          <p class="hint">
            Click the field to choose another{" "}
            {elementName(description.value?.moments?.elements).toLowerCase()}.
          </p>
        </>
      )}
    </div>
  );
}

export function TabContents({ of }: { of: Tab }): JSX.Element {
  if (isTabHidden(of)) return <div class="tab" />;
  if (of === "cell") return <Working />;
  // What is measured of a plane wave at its own frequency comes before a sweep of it, and an antenna's band before its parameters.
  const isPutLast = (name: FigureName): number =>
    Number(
      hasWires(paneScene.value)
        ? name === "parameter-sweep"
        : name === "sweep" && FIGURES.sweep.state() === "empty",
    );
  const figures = FIGURE_NAMES.filter((name) => FIGURES[name].tab === of).toSorted(
    (a, b) => isPutLast(a) - isPutLast(b),
  );
  const firstOfBand = offeredFigures.value.find(isOfBand);
  return (
    <div class="tab" tabindex={0}>
      {of === "live" && <Reasons />}
      {figures.map((name) => (
        <Fragment key={name}>
          {name === "parameter-sweep" && <ParameterSweepStart />}
          <Placed name={name} />
          {name === "parameter-sweep" && (
            <>
              <ParameterSweepOptions />
              <MeasuringTools />
            </>
          )}
          {name === "convergence" && <StudyOptions />}
          {name === firstOfBand && <SweepOptions />}
          {name === "speed" && <DispersionOptions />}
        </Fragment>
      ))}
      {of === "live" && !isHidden("card") && <SchemeCard />}
    </div>
  );
}

interface TabButtonsProps {
  current: Tab | undefined;
  /** Called once a button has changed the tab. */
  onChoose?(): void;
}

export function TabButtons({ current, onChoose }: TabButtonsProps): JSX.Element {
  const stepsInTime = can(paneScene.value.method, "time_stepping");
  const tabs: Partial<Record<Tab, string>> = {
    live: stepsInTime ? "Live" : "Result",
    convergence: "Order",
    ...(stepsInTime && { stability: "Stability" }),
    ...(hasDispersion.value && { dispersion: "Dispersion" }),
    measure: "Measure",
    cell: "Working",
  };
  return (
    <>
      {Object.entries(tabs)
        .filter(([key]) => !isTabHidden(key as Tab))
        .map(([key, name]) => (
          <button
            key={key}
            type="button"
            aria-pressed={key === current}
            onClick={() => {
              tab.value = key as Tab;
              onChoose?.();
            }}
          >
            {name}
          </button>
        ))}
    </>
  );
}

/** `drawTab` takes the whole column while the scene is being drawn. */
export function LabPanel({ drawTab }: { drawTab: ComponentChildren }): JSX.Element {
  if (shownTab.value === "draw")
    return (
      <section class="lab" aria-label="Drawing">
        <div class="tab">{drawTab}</div>
      </section>
    );

  return (
    <section class="lab" aria-label="Results">
      <h2 class="unseen">Results</h2>
      <Readouts />
      <div class="study">{shownTab.value !== "scheme" && <StudyButton onStudy={runStudy} />}</div>
      <nav class="tabs" aria-label="Plots">
        <TabButtons current={shownTab.value} />
      </nav>
      <TabContents of={shownTab.value} />
    </section>
  );
}
