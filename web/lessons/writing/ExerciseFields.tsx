/** The fields of a step's exercise. */

import { signal } from "@preact/signals";
import { Trash2 } from "lucide";
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import type { ReadingName } from "../../generated/types";
import { reader } from "../../lab/client";
import { report } from "../../lab/trouble";
import { type Changes, isObject, valueAt, withChanges } from "../../scene/paths";
import { IconButton } from "../../ui/Icon";
import { Select, TextField, useTyping } from "../../ui/inputs";
import { isSheet } from "../homework/sheet";
import type { Lesson, Step } from "../schema";
import { NumberKey } from "./fields";
import { changeStep, editedStep } from "./lessonDraft";
import { TrialLine } from "./TrialLine";

const KINDS = {
  none: "None",
  value: "A number, from a formula",
  reading: "A number, read from the scene",
  goals: "Goals for the scene",
  written: "A written answer",
};
type Kind = keyof typeof KINDS;

const CONDITIONS = { below: "below", above: "above", near: "near", equals: "equal to" };
type Condition = keyof typeof CONDITIONS;

/** The option, beside the readings, for a goal on one of the scene's settings. */
const SETTING = "a setting";
const FIRST_GOAL = { reading: "error.l2", below: 0.01 };
const MAX_GOALS = 8;

const readings = signal<ReadingName[]>([]);

function kindOf(exercise: Changes | undefined): Kind {
  if (!exercise) return "none";
  return (["written", "goals", "reading"] as const).find((key) => exercise[key]) ?? "value";
}

/** Goals that keep students to a scheme of their own, where the step's scene has one. A built-in one would meet the rest. */
function ownSchemeGoals({ scene, set }: Step): Changes[] {
  const paths = {
    "method.flux": "The flux is your own",
    "method.stepper": "The time stepper is your own",
  };
  return Object.entries(paths)
    .filter(([path]) => (set[path] ?? valueAt(set, path) ?? valueAt(scene, path)) === "custom")
    .map(([setting, text]) => ({ setting, equals: "custom", text }));
}

function setKind(kind: Kind, step: Step): void {
  const { marks, hint } = step.exercise ?? {};
  const start = {
    value: { value: 1 },
    reading: { reading: "error.l2" },
    goals: { goals: [FIRST_GOAL, ...ownSchemeGoals(step)] },
    written: { written: true },
  };
  changeStep({ exercise: kind === "none" ? null : withChanges(start[kind], { marks, hint }) });
}

/** The readings to choose from, with the present one even if it is a later entry of a list. */
function readingOptions(present: unknown): Record<string, string> {
  const listed = readings.value.map(({ name, label, unit }) => [
    name,
    unit ? `${label} (${unit})` : label,
  ]);
  return Object.fromEntries(
    typeof present === "string" && !readings.value.some(({ name }) => name === present)
      ? [...listed, [present, present]]
      : listed,
  );
}

/** A tolerance as it is typed: "1%" is a fraction of the value, and "0.5" a distance from it. */
function Tolerance({ path, value }: { path: string; value: unknown }): JSX.Element {
  const relative = typeof value === "number" ? `${Number((100 * value).toPrecision(12))}%` : value;
  const change = (typed: string | number | null): void => {
    const percent =
      typeof typed === "string" && typed.endsWith("%")
        ? Number(typed.slice(0, -1).replace(",", "."))
        : Number.NaN;
    const fraction = Number.isFinite(percent) ? Number((percent / 100).toPrecision(12)) : typed;
    changeStep({ [path]: typeof typed === "number" ? { absolute: typed } : fraction });
  };
  return (
    <NumberKey
      label="Within"
      value={isObject(value) ? value.absolute : relative}
      placeholder="1%"
      onChange={change}
    />
  );
}

function GoalFields({
  goal,
  index,
  isOnly,
}: {
  goal: Changes;
  index: number;
  isOnly: boolean;
}): JSX.Element {
  const path = `exercise.goals.${index}`;
  // A goal's own words would be untrue of another goal.
  const set = (changes: Changes): void =>
    changeStep({ [path]: withChanges(goal, { ...changes, text: null }) });
  const condition = (Object.keys(CONDITIONS) as Condition[]).find((key) => key in goal) ?? "below";
  return (
    <div class="row goal">
      <Select
        label={`Goal ${index + 1}`}
        value={`${goal.reading ?? SETTING}`}
        options={{ ...readingOptions(goal.reading), [SETTING]: "A setting…" }}
        onChange={(name) =>
          set(
            name === SETTING
              ? { reading: null, setting: "method.degree" }
              : { setting: null, reading: name },
          )
        }
      />
      {"setting" in goal && (
        <TextField
          label="Setting"
          value={`${goal.setting}`}
          onChange={(setting) => set({ setting })}
        />
      )}
      <Select<Condition>
        label="Must be"
        value={condition}
        options={CONDITIONS}
        onChange={(next) =>
          set({
            below: null,
            above: null,
            near: null,
            equals: null,
            tolerance: null,
            [next]: goal[condition],
          })
        }
      />
      <NumberKey
        label="This value"
        value={goal[condition]}
        onChange={(value) => set({ [condition]: value ?? "" })}
      />
      {condition === "near" && <Tolerance path={`${path}.tolerance`} value={goal.tolerance} />}
      <IconButton
        icon={Trash2}
        label="Remove the goal"
        disabled={isOnly}
        onClick={() => changeStep({ [path]: null })}
      />
    </div>
  );
}

function Goals({ exercise }: { exercise: Changes }): JSX.Element {
  const goals = (Array.isArray(exercise.goals) ? exercise.goals : []).filter(isObject);
  const { text, type, leave } = useTyping(
    Array.isArray(exercise.may_change) ? exercise.may_change.join(", ") : "",
  );
  const setChangeable = (typed: string): void => {
    type(typed);
    const paths = typed.split(/[\s,]+/).filter(Boolean);
    changeStep({ "exercise.may_change": paths.length > 0 ? paths : null });
  };
  return (
    <>
      {goals.map((goal, k) => (
        <GoalFields key={k} goal={goal} index={k} isOnly={goals.length === 1} />
      ))}
      <div class="row" onFocusOut={leave}>
        <TextField
          label="Students may change"
          value={text}
          placeholder="mesh, method (or mesh.h, parameters.w, …)"
          onChange={setChangeable}
        />
        <button
          type="button"
          disabled={goals.length >= MAX_GOALS}
          onClick={() => changeStep({ [`exercise.goals.${goals.length}`]: FIRST_GOAL })}
        >
          + Goal
        </button>
      </div>
    </>
  );
}

function NumberFields({ exercise }: { exercise: Changes }): JSX.Element {
  const isRead = "reading" in exercise;
  const read = (name: string): void =>
    changeStep({
      "exercise.reading": name,
      "exercise.unit": readings.value.find((one) => one.name === name)?.unit || null,
    });
  return (
    <div class="row goal">
      {isRead && (
        <Select
          label="Read from the run"
          value={`${exercise.reading}`}
          options={readingOptions(exercise.reading)}
          onChange={read}
        />
      )}
      <NumberKey
        label="Right answer"
        value={exercise.value}
        placeholder={isRead ? "reading" : "A number or a formula"}
        onChange={(value) => changeStep({ "exercise.value": value ?? (isRead ? null : "") })}
      />
      <TextField
        label="Its unit"
        value={`${exercise.unit ?? ""}`}
        onChange={(unit) => changeStep({ "exercise.unit": unit || null })}
      />
      <Tolerance path="exercise.tolerance" value={exercise.tolerance} />
    </div>
  );
}

export function ExerciseFields({ lesson, step }: { lesson: Lesson; step: Step }): JSX.Element {
  useEffect(() => {
    const keep = (names: ReadingName[]): void => {
      readings.value = names;
    };
    if (readings.value.length === 0) reader.ask({ ask: "reading_names" }).then(keep, report);
  }, []);
  const { exercise, scene } = step;
  const kind = kindOf(exercise);
  const { reading, goals, ...withoutScene } = KINDS;
  return (
    <>
      <div class="row">
        <Select<Kind>
          label="Exercise"
          value={kind}
          options={scene === undefined ? withoutScene : KINDS}
          onChange={(next) => setKind(next, step)}
        />
        {exercise && (
          <NumberKey
            label="Marks"
            value={exercise.marks}
            placeholder={isSheet(lesson) ? "1" : "None: for practice"}
            onChange={(marks) => changeStep({ "exercise.marks": marks })}
          />
        )}
      </div>
      {exercise && (kind === "value" || kind === "reading") && <NumberFields exercise={exercise} />}
      {kind === "value" && scene === undefined && lesson.variants && (
        <p class="hint">This step has no scene, so in its formula a drawn length is in metres.</p>
      )}
      {exercise && kind === "goals" && <Goals exercise={exercise} />}
      {exercise && kind !== "written" && <TrialLine lesson={lesson} step={editedStep.value} />}
      {exercise && (
        <TextField
          label="A hint"
          value={`${exercise.hint ?? ""}`}
          onChange={(hint) => changeStep({ "exercise.hint": hint || null })}
        />
      )}
    </>
  );
}
