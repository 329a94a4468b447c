/** The page in columns, as at a desk, on a projector or in a wide frame. */

import type { JSX } from "preact";
import { currentStep, lesson } from "../lessons/progress";
import { CompareButton, Controls, ESSENTIAL, OF_THE_METHOD, Some } from "../panel/Controls";
import type { ControlName } from "../panel/names";
import { chooseFigure, stagedFigure, stageFigure } from "../run/figures";
import { tab } from "../run/tab";
import { CompactLab } from "../tabs/CompactLab";
import { LabPanel } from "../tabs/LabPanel";
import { Showcase } from "../tabs/Placed";
import { StudyButton } from "../tabs/StudyButton";
import { Fitted } from "../ui/Fitted";
import { isCompact, isEmbedded, startStudy } from "./layout";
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
import { isProjector } from "./projector";
import { Toolbar } from "./Toolbar";

/** The controls that a projector or a frame has room for, which a lesson's step may choose. */
function fewControls(): ControlName[] {
  return currentStep.value?.controls ?? ESSENTIAL;
}

/** The method's controls that those few leave out. */
function OtherControls(): JSX.Element {
  const all: ControlName[] = ["method", "mesh-kind", "polarisation", ...OF_THE_METHOD, "pml"];
  return (
    <section class="controls others" aria-label="More controls">
      <Some names={all.filter((name) => !fewControls().includes(name))} />
    </section>
  );
}

/** The main area: the words, and under them the field or the figure that has its place. */
function Centre(): JSX.Element {
  const figure = stagedFigure.value;
  return (
    <div class="centre">
      <Writing />
      <section class="headline" aria-label="About">
        <Fitted>{lesson.value ? <Lesson /> : <SceneCaption />}</Fitted>
      </section>
      {figure ? (
        <Showcase key={figure} name={figure}>
          {figure === "formulas" && isCompact.value && <OtherControls />}
        </Showcase>
      ) : (
        <Field>
          <AllMessages />
          <FieldButtons />
        </Field>
      )}
      {figure && <AllMessages />}
    </div>
  );
}

function Panel(): JSX.Element {
  if (!isCompact.value) return <Controls sceneChoice={<Scenes />} />;
  const hasScenes = !currentStep.value && !isEmbedded;
  return <Controls sceneChoice={hasScenes && <Scenes />} only={fewControls()} />;
}

function Lab(): JSX.Element {
  if (!isCompact.value) return <LabPanel drawTab={<Drawing />} />;
  // The mesher's figure has buttons of its own, and needs the height.
  const buttons = !(isProjector.value && lesson.value) && tab.value !== "mesher" && (
    <>
      {isProjector.value && <CompareButton />}
      <StudyButton onStudy={startStudy} />
    </>
  );
  return (
    <CompactLab
      drawTab={<Drawing />}
      button={buttons}
      onChoose={isProjector.value ? stageFigure : chooseFigure}
    />
  );
}

export function Desk(): JSX.Element {
  return (
    <>
      <Toolbar />
      <Centre />
      <div class="side">
        {stagedFigure.value && (
          <Field isAside>
            <FieldButtons isBrief />
          </Field>
        )}
        <Panel />
        <Lab />
      </div>
    </>
  );
}
