/** The lesson format, which is public. */

import * as v from "valibot";
import { BadInput } from "../lab/errors";
import { CONTROL_NAMES } from "../panel/names";
import { DEFAULT_POINTS, MAX_POINTS } from "../run/band";
import { AXES, STUDIED } from "../run/curves";
import { FIGURE_NAMES } from "../run/figures";
import { HIDEABLE } from "../run/hiddenReadings";
import { faultOfSweep, type SweepChoices } from "../run/sweepChoices";
import { TABS } from "../run/tab";
import { COUNTED_CHOICES, MAX_CHOICE } from "../run/workingChoices";

export const MAX_STEPS = 200;

const bandEnd = v.pipe(v.union([v.string(), v.number()]), v.transform(String));
const band = v.strictObject({
  from: bandEnd,
  to: bandEnd,
  points: v.optional(
    v.pipe(v.number(), v.integer(), v.minValue(2), v.maxValue(MAX_POINTS)),
    DEFAULT_POINTS,
  ),
});

const changes = v.optional(v.record(v.string(), v.unknown()), {});

function counted(choice: keyof typeof COUNTED_CHOICES) {
  const least = COUNTED_CHOICES[choice];
  return v.optional(v.pipe(v.number(), v.integer(), v.minValue(least), v.maxValue(MAX_CHOICE)));
}

const working = v.strictObject({
  stage: counted("stage"),
  view: counted("view"),
  side: counted("side"),
  assembled: counted("assembled"),
  node: counted("node"),
  row: counted("row"),
  top: counted("top"),
  left: counted("left"),
  span: counted("span"),
  matrix: v.optional(v.string()),
});

/** What a step, or its answer, does to the page. */
const staging = {
  text: v.string(),
  set: changes,
  panel: v.optional(v.picklist(TABS)),
  figure: v.optional(v.picklist(["field", ...FIGURE_NAMES])),
  beside: v.optional(v.picklist(FIGURE_NAMES)),
  until: v.optional(v.pipe(v.number(), v.gtValue(0), v.finite())),
  study: v.optional(v.union([v.boolean(), v.literal("degree")])),
  of: v.optional(v.picklist(STUDIED)),
  against: v.optional(v.picklist(AXES)),
  paused: v.optional(v.boolean()),
  inspect: v.optional(v.pipe(v.array(v.number()), v.minLength(1), v.maxLength(3))),
  working: v.optional(working),
  band: v.optional(band),
  sweep: v.optional(v.custom<SweepChoices>((choices) => !faultOfSweep(choices))),
};

const step = v.strictObject({
  ...staging,
  // A student's work follows a step that has an ID, wherever it is moved.
  id: v.optional(v.string()),
  scene: v.optional(v.union([v.string(), v.record(v.string(), v.unknown())])),
  controls: v.optional(v.array(v.picklist(CONTROL_NAMES))),
  question: v.optional(v.string()),
  hide: v.optional(v.array(v.picklist(HIDEABLE))),
  answer: v.optional(v.strictObject(staging)),
  // The lab checks an exercise, as it marks it.
  exercise: v.optional(v.record(v.string(), v.unknown())),
});

const lesson = v.strictObject({
  version: v.optional(v.literal(1), 1),
  title: v.string(),
  summary: v.optional(v.string(), ""),
  markdown: v.optional(v.boolean()),
  pictures: v.optional(v.record(v.string(), v.string())),
  // The next four are a homework sheet's. The lab checks the variants and the time limit.
  id: v.optional(v.string()),
  variants: v.optional(v.record(v.string(), v.unknown())),
  time_limit: v.optional(v.number()),
  student_copy: v.optional(v.boolean()),
  steps: v.pipe(v.array(step), v.minLength(1), v.maxLength(MAX_STEPS)),
});

export type Lesson = v.InferOutput<typeof lesson>;
export type Step = Lesson["steps"][number];

function faultOf({ type, input, expected, received }: v.BaseIssue<unknown>): string {
  if (type === "custom") return faultOfSweep(input) ?? "";
  if (expected === "never") return "this key is unknown";
  if (received === "undefined") return "this key is missing";
  return `expected ${expected}, found ${received.slice(0, 60)}`;
}

export function readLesson(value: unknown): Lesson {
  const result = v.safeParse(lesson, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new BadInput(`In the lesson, ${v.getDotPath(issue) ?? "the file"}: ${faultOf(issue)}.`);
}
