/**
 * The page on a phone. A lesson's text, the field or figure, the messages and the readouts stay on
 * screen, and one panel scrolls. So whatever a control changes can be seen while it is worked.
 */

import "../styles/phone.css";
import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { currentStep, place } from "../lessons/progress";
import { Controls, ESSENTIAL } from "../panel/Controls";
import { chooseFigure, currentFigure, shownTab, stagedFigure } from "../run/figures";
import { runStudy } from "../run/studies";
import type { Tab } from "../run/tab";
import { FigureChoice } from "../tabs/CompactLab";
import { TabButtons, TabContents } from "../tabs/LabPanel";
import { ParameterSweepOptions, ParameterSweepStart } from "../tabs/ParameterSweepOptions";
import { Placed, Showcase } from "../tabs/Placed";
import { Readouts } from "../tabs/Readouts";
import { StudyButton } from "../tabs/StudyButton";
import { Fold } from "../ui/inputs";
import { isEmbedded } from "./layout";
import {
  AllMessages,
  Drawing,
  Field,
  FieldButtons,
  Lesson,
  SceneCaption,
  Scenes,
  Writing,
} from "./parts";
import { Toolbar } from "./Toolbar";

/** The tabs that open only at the user's request, and so are scrolled to. Others open unasked too. */
const ASKED_FOR: Tab[] = ["draw", "scheme", "mesher", "cell"];

/** The figures, or the editor in their place while the scene is being drawn. */
function Lab({ children }: { children: ComponentChildren }): JSX.Element {
  if (shownTab.value === "draw")
    return (
      <section class="lab" aria-label="Drawing">
        <div class="tab">
          <Drawing />
        </div>
      </section>
    );
  return (
    <section class="lab" aria-label="Plots">
      {children}
    </section>
  );
}

/** Every control and then a tab's figures, with a bar along the foot that goes to each. */
function WholePanel(): JSX.Element {
  const panel = useRef<HTMLDivElement>(null);
  const isAtControls = useSignal(true);
  const labTop = (): number => panel.current?.querySelector<HTMLElement>(".lab")?.offsetTop ?? 0;
  const showControls = (): void => panel.current?.scrollTo(0, 0);
  const showLab = (): void => panel.current?.scrollTo(0, labTop());

  const shown = shownTab.value;
  useLayoutEffect(() => {
    if (ASKED_FOR.includes(shown)) showLab();
  }, [shown]);
  // An enlarged figure is there to be watched as the controls change.
  const isStaged = stagedFigure.value !== undefined;
  useLayoutEffect(() => {
    if (isStaged) showControls();
  }, [isStaged]);

  return (
    <>
      <div
        ref={panel}
        class="panel whole"
        onScroll={({ currentTarget: { scrollTop, clientHeight } }) => {
          isAtControls.value = scrollTop + clientHeight / 2 < labTop();
        }}
      >
        {isStaged ? <Field isAside /> : <About />}
        <Controls sceneChoice={<Scenes />} />
        <Lab>
          <div class="study">{shown !== "scheme" && <StudyButton onStudy={runStudy} />}</div>
          <TabContents of={shown} />
        </Lab>
      </div>
      <nav class="tabs" aria-label="Panel">
        <button type="button" aria-pressed={isAtControls.value} onClick={showControls}>
          Controls
        </button>
        <TabButtons current={isAtControls.value ? undefined : shown} onChoose={showLab} />
      </nav>
    </>
  );
}

function About(): JSX.Element {
  return (
    <section aria-label="About">
      <SceneCaption />
    </section>
  );
}

/** For a lesson's step or a frame: the few controls that matter, and one figure. */
function ShortPanel(): JSX.Element {
  const step = currentStep.value;
  const few = step?.controls ?? ESSENTIAL;
  const figure = currentFigure.value;
  const isSweep = figure === "parameter-sweep";
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => panel.current?.scrollTo(0, 0), [step]);
  const beside = (place.value.isRevealed ? step?.answer : step)?.beside;
  return (
    <div ref={panel} class={beside ? "panel with-figure" : "panel"}>
      <div class="with-field">
        {stagedFigure.value && <Field isAside />}
        <Controls sceneChoice={false} only={few} />
      </div>
      <Lab>
        <div class="tab">
          {isSweep && <ParameterSweepStart />}
          {figure && <Placed name={figure} />}
          {isSweep && <ParameterSweepOptions />}
        </div>
        <FigureChoice onChoose={chooseFigure}>
          <StudyButton onStudy={runStudy} />
        </FigureChoice>
      </Lab>
      {!step && <About />}
      {!isEmbedded && (
        <Fold title="More controls">
          <Controls sceneChoice={<Scenes />} except={few} />
        </Fold>
      )}
      <Toolbar />
    </div>
  );
}

export function Phone(): JSX.Element {
  const figure = stagedFigure.value;
  const isShort = currentStep.value !== undefined || isEmbedded;
  return (
    <>
      {!isShort && <Toolbar />}
      {currentStep.value && (
        <div class="headline" tabindex={0}>
          <Lesson />
        </div>
      )}
      <section class="centre" aria-label="Stage">
        <Writing />
        {figure ? <Showcase key={figure} name={figure} /> : <Field />}
        <AllMessages />
        <FieldButtons />
      </section>
      <section class="results" aria-label="Results">
        <h2 class="unseen">Results</h2>
        {shownTab.value !== "draw" && <Readouts />}
      </section>
      {isShort ? <ShortPanel /> : <WholePanel />}
    </>
  );
}
