/** The parts of the screen, each handed what it shows of the folders above it. */

import type { JSX } from "preact";
import { editor } from "../draw/editor";
import { LessonCard } from "../lessons/LessonCard";
import { currentStep, lesson } from "../lessons/progress";
import { CompareButton, Controls, ESSENTIAL } from "../panel/Controls";
import { SceneChoice } from "../panel/SceneChoice";
import { refusal } from "../run/engine";
import { chooseFigure, stagedFigure, stageFigure } from "../run/figures";
import { FIRST_SCENE } from "../scene/library";
import { StopRecording } from "../share/StopRecording";
import { Caption } from "../stage/Caption";
import { Messages } from "../stage/Messages";
import { Stage } from "../stage/Stage";
import { CompactLab } from "../tabs/CompactLab";
import { LabPanel } from "../tabs/LabPanel";
import { Showcase } from "../tabs/Placed";
import { StudyButton } from "../tabs/StudyButton";
import { Fitted } from "../ui/Fitted";
import { address } from "./address";
import { opens } from "./dialog";
import { pickFiles } from "./files";
import { isCompact, isEmbedded, startStudy } from "./layout";
import { later } from "./lazy";
import { openBuiltIn } from "./opening";
import { startProblem } from "./problem";
import { isProjector } from "./projector";
import { Toolbar } from "./Toolbar";

function AllMessages(): JSX.Element {
  return <Messages onStartAfresh={() => openBuiltIn(FIRST_SCENE)} />;
}

function Field({ isAside }: { isAside: boolean }): JSX.Element {
  return (
    <Stage
      editor={editor}
      isAside={isAside}
      buttons={<StopRecording />}
      messages={!isAside && <AllMessages />}
    />
  );
}

/** The main area: the words, and under them the field or the figure that has its place. */
function Centre(): JSX.Element {
  const figure = stagedFigure.value;
  return (
    <div class={figure ? "centre with-figure" : "centre"}>
      <section class="headline" aria-label="About">
        <Fitted>{lesson.value ? <LessonCard /> : <Caption />}</Fitted>
      </section>
      {figure ? <Showcase key={figure} name={figure} /> : <Field isAside={false} />}
      {figure && (
        <section class="messages" aria-label="Messages">
          <AllMessages />
        </section>
      )}
    </div>
  );
}

/** On a projector or in a frame there are only a few controls, which a lesson's step may choose. */
function Panel(): JSX.Element {
  const sceneChoice = (
    <SceneChoice onChoose={openBuiltIn} onNewProblem={startProblem} onBrowse={opens("gallery")} />
  );
  if (!isCompact.value) return <Controls sceneChoice={sceneChoice} />;

  const step = currentStep.value;
  return (
    <Controls
      sceneChoice={!step && !isEmbedded && sceneChoice}
      only={step?.controls ?? ESSENTIAL}
    />
  );
}

function Lab(): JSX.Element {
  const drawTab = later.value && (
    <later.value.DrawTab onEditJson={opens("json")} onNewProblem={startProblem} />
  );
  if (!isCompact.value) return <LabPanel drawTab={drawTab} />;
  if (!isProjector.value)
    return <CompactLab drawTab={drawTab} button={false} onChoose={chooseFigure} />;
  const buttons = !lesson.value && (
    <>
      <CompareButton />
      <StudyButton onStudy={startStudy} />
    </>
  );
  return <CompactLab drawTab={drawTab} button={buttons} onChoose={stageFigure} />;
}

export function App(): JSX.Element {
  const states = [
    refusal.value && "stale",
    stagedFigure.value && "staging",
    lesson.value && "teaching",
  ];
  return (
    <main class={states.filter(Boolean).join(" ")}>
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <path d="M16 3 30 28H16z" fill="#c9453c" />
          <path d="M16 3 2 28h14z" fill="#3680b9" />
          <path d="M9 15.5h14L16 28z" fill="#f7f7f7" />
        </svg>
        Curlscope
      </h1>
      <Toolbar />
      <Centre />
      <div class="side">
        {stagedFigure.value && <Field isAside />}
        <Panel />
        <Lab />
      </div>
      {later.value && <later.value.Dialogs link={address} onPickFiles={pickFiles} />}
    </main>
  );
}
