/** The bar over the field while a lesson is being written. */

import { ListPlus, X } from "lucide";
import type { JSX } from "preact";
import { report } from "../../lab/trouble";
import { withChanges } from "../../scene/paths";
import { IconButton } from "../../ui/Icon";
import { isTextOnly } from "../progress";
import { MAX_STEPS } from "../schema";
import { addStep, isWriting, lessonDraft, setWriting } from "./lessonDraft";
import { keysOfView } from "./view";

export function AddViewButton({ onAdded }: { onAdded?(): void }): JSX.Element {
  const add = async (): Promise<void> => {
    addStep(withChanges({ text: "", set: {} }, await keysOfView()));
    onAdded?.();
  };
  const isFull = (lessonDraft.value?.steps.length ?? 0) >= MAX_STEPS;
  return (
    <IconButton
      worded
      primary
      icon={ListPlus}
      label="Add this view as a step"
      disabled={isFull || isTextOnly.value}
      onClick={() => add().catch(report)}
    />
  );
}

export function WritingBar({ onEdit }: { onEdit(): void }): JSX.Element | undefined {
  const lesson = lessonDraft.value;
  if (!lesson || !isWriting.value) return undefined;
  const count = lesson.steps.length;
  return (
    <section class="writing-bar" aria-label="Writing a lesson">
      <span>
        {lesson.title} <small>{count === 1 ? "1 step" : `${count} steps`}</small>
      </span>
      <AddViewButton onAdded={onEdit} />
      <button type="button" onClick={onEdit}>
        Edit the lesson
      </button>
      <IconButton icon={X} label="Put the lesson away" onClick={() => setWriting(false)} />
    </section>
  );
}
