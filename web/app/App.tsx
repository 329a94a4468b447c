/** The parts of the screen, each handed what it shows of the folders above it. */

import type { JSX } from "preact";
import { editor } from "../draw/editor";
import { LessonCard } from "../lessons/LessonCard";
import { currentStep, lesson } from "../lessons/progress";
import { Controls, ESSENTIAL } from "../panel/Controls";
import { SceneChoice } from "../panel/SceneChoice";
import { FIRST_SCENE } from "../scene/library";
import { StopRecording } from "../share/StopRecording";
import { Stage } from "../stage/Stage";
import { LabPanel } from "../tabs/LabPanel";
import { address } from "./address";
import { opens } from "./dialog";
import { pickFiles } from "./files";
import { isEmbedded } from "./layout";
import { later } from "./lazy";
import { openBuiltIn } from "./opening";
import { isProjector } from "./projector";
import { Toolbar } from "./Toolbar";

function Field(): JSX.Element {
  return (
    <Stage
      editor={editor}
      caption={lesson.value && <LessonCard />}
      buttons={<StopRecording />}
      onStartAfresh={() => openBuiltIn(FIRST_SCENE)}
    />
  );
}

/** On a projector or in a frame there are only a few controls, which a lesson's step may choose. */
function Panel(): JSX.Element {
  const sceneChoice = <SceneChoice onChoose={openBuiltIn} onBrowse={opens("gallery")} />;
  if (!isProjector.value && !isEmbedded) return <Controls sceneChoice={sceneChoice} />;

  const step = currentStep.value;
  return (
    <Controls
      sceneChoice={!step && !isEmbedded && sceneChoice}
      only={step?.controls ?? ESSENTIAL}
    />
  );
}

export function App(): JSX.Element {
  return (
    <main>
      <h1>
        <svg viewBox="0 0 32 32" aria-hidden="true">
          <path d="M16 3 30 28H16z" fill="#c9453c" />
          <path d="M16 3 2 28h14z" fill="#3680b9" />
          <path d="M9 15.5h14L16 28z" fill="#f7f7f7" />
        </svg>
        Curlscope
      </h1>
      <Toolbar />
      <Field />
      <div class="side">
        <Panel />
        <LabPanel drawTab={later.value && <later.value.DrawTab onEditJson={opens("json")} />} />
      </div>
      {later.value && <later.value.Dialogs link={address} onPickFiles={pickFiles} />}
    </main>
  );
}
