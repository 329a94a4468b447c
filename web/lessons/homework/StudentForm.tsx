/** Asks for a student's name and ID, or lets them be changed. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { reader } from "../../lab/client";
import { report } from "../../lab/trouble";
import { isObject, valueAt, withChanges } from "../../scene/paths";
import { TextField, Toggle } from "../../ui/inputs";
import { lesson, place, startLesson } from "../progress";
import type { Lesson } from "../schema";
import { forTheLab } from "./sheet";
import {
  foldedId,
  type Homework,
  homeworkOn,
  keepHomework,
  type StepWork,
  workOnStep,
} from "./students";

/** The lab keeps so many characters of a name or an ID. */
const MAX_LENGTH = 200;

interface Props {
  sheet: Lesson;
  /** The student who is changing their name or ID. */
  present?: Homework;
  onDone?(): void;
}

/** A student's work under a corrected ID. Their scenes get the values that the new ID draws. */
async function carriedOver(sheet: Lesson, { work }: Homework, id: string): Promise<StepWork[]> {
  const { steps } = await reader.ask({ ask: "variant", sheet: forTheLab(sheet), student: id });
  return steps.map(({ scene: posed, drawn }, step) => {
    const done = workOnStep(sheet, work, step);
    if (!isObject(done.scene)) return done;
    const panes = Array.isArray(done.scene.compare) ? done.scene.compare : [];
    const prefixes = ["", ...panes.map((_, k) => `compare.${k}.`)];
    const changes = drawn
      .flatMap((path) => prefixes.map((prefix) => [prefix + path, valueAt(posed, path)] as const))
      .filter(([path]) => valueAt(done.scene, path) !== undefined);
    return { ...done, scene: withChanges(done.scene, Object.fromEntries(changes)) };
  });
}

export function StudentForm({ sheet, present, onDone }: Props): JSX.Element {
  const name = useSignal(present?.name ?? "");
  const id = useSignal(present?.id ?? "");
  const chosenToKeep = useSignal<boolean | undefined>(undefined);
  const isNewId =
    !!present && foldedId(present.id) !== foldedId(id.value) && !homeworkOn(sheet, id.value);
  // Another name with another ID is most likely the next student at a shared computer.
  const keepsWork = isNewId && (chosenToKeep.value ?? name.value.trim() === present.name);

  const begin = async (): Promise<void> => {
    const work = keepsWork ? await carriedOver(sheet, present, id.value) : [];
    const earlier = homeworkOn(sheet, id.value) ?? { work, changed: new Date().toISOString() };
    keepHomework(sheet, { ...earlier, name: name.value.trim(), id: id.value.trim() });
    onDone?.();
    if (lesson.value) await startLesson(lesson.value, place.value.step);
    // The focus would otherwise fall to the nearest button, which leaves the lesson.
    requestAnimationFrame(() => document.querySelector<HTMLElement>("section.lesson")?.focus());
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    begin().catch(report);
  };
  const field = (label: string, text: typeof name): JSX.Element => (
    <TextField
      label={label}
      value={text.value}
      onChange={(typed) => {
        text.value = [...typed].slice(0, MAX_LENGTH).join("");
      }}
    />
  );
  return (
    <form class="student-form stack" onSubmit={submit}>
      {!present && sheet.summary && <p>{sheet.summary}</p>}
      <div class="row">
        {field("Your name", name)}
        {field("Your ID", id)}
        <button type="submit" class="primary" disabled={!name.value.trim() || !foldedId(id.value)}>
          {present ? "Go on" : "Begin"}
        </button>
      </div>
      {isNewId && (
        <Toggle
          label="It is still me: keep my answers"
          value={keepsWork}
          onChange={(on) => {
            chosenToKeep.value = on;
          }}
        />
      )}
      {keepsWork && sheet.variants && (
        <p class="note warning">Another ID draws other numbers, so check every answer again.</p>
      )}
      <small class="hint">
        {sheet.variants && "Your numbers are drawn from your ID, so type it exactly. "}
        Your work stays in this browser until you save it as a file. To go on from another computer,
        open that file there.
      </small>
    </form>
  );
}
