/** The parts that every layout has, each handed what it shows of the folders above it. */

import type { ComponentChildren, JSX } from "preact";
import { editor } from "../draw/editor";
import { TourOffer } from "../help/TourOffer";
import { SceneChoice } from "../panel/SceneChoice";
import { FIRST_SCENE } from "../scene/library";
import { StopRecording } from "../share/StopRecording";
import { Caption } from "../stage/Caption";
import { MeshChange } from "../stage/MeshChange";
import { Messages } from "../stage/Messages";
import { Stage } from "../stage/Stage";
import { Transport } from "../stage/Transport";
import { opens } from "./dialog";
import { isCompact, isEmbedded, isPhone } from "./layout";
import { later } from "./lazy";
import { openBuiltIn } from "./opening";
import { startAntenna, startProblem } from "./problem";

export function AllMessages(): JSX.Element {
  return (
    <section class="messages" aria-label="Messages">
      <MeshChange />
      <Messages
        most={isCompact.value || isPhone.value ? 1 : 2}
        onStartAfresh={() => openBuiltIn(FIRST_SCENE)}
      />
    </section>
  );
}

interface FieldProps {
  isAside?: boolean;
  children?: ComponentChildren;
}

export function Field({ isAside = false, children }: FieldProps): JSX.Element {
  return (
    <Stage editor={editor} isAside={isAside} isFramed={isEmbedded || window.parent !== window}>
      {children}
    </Stage>
  );
}

export function FieldButtons({ isBrief = false }: { isBrief?: boolean }): JSX.Element {
  return (
    <Transport isBrief={isBrief}>
      <StopRecording />
    </Transport>
  );
}

export function SceneCaption(): JSX.Element {
  return (
    <Caption>
      <TourOffer />
    </Caption>
  );
}

export function Scenes(): JSX.Element {
  return (
    <SceneChoice
      onChoose={openBuiltIn}
      onNewProblem={startProblem}
      onNewAntenna={startAntenna}
      onBrowse={opens("gallery")}
    />
  );
}

export function Drawing(): JSX.Element | undefined {
  return (
    later.value && <later.value.DrawTab onEditJson={opens("json")} onNewProblem={startProblem} />
  );
}

/** The open lesson's card. Opening a lesson has fetched it. */
export function Lesson(): JSX.Element | undefined {
  return later.value && <later.value.LessonCard onShowMarks={opens("marks")} />;
}

export function Writing(): JSX.Element | false | undefined {
  return !isEmbedded && later.value && <later.value.WritingBar onEdit={opens("writing")} />;
}
