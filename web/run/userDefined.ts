/** The analysis of the active pane's user-defined scheme, while its editor or its report card is on show. */

import { computed, signal } from "@preact/signals";
import type { Examination, Grades, Method } from "../generated/types";
import { Cancelled, type LabClient, reader } from "../lab/client";
import { type Trouble, troubleOf } from "../lab/trouble";
import { withChanges } from "../scene/paths";
import { paneScene } from "../scene/store";
import { hasUserDefined, isUserDefined, writableChoices } from "../scene/userDefined";
import { description } from "./engine";
import { follow } from "./follow";
import { Outcome } from "./outcomes";
import { keepAnswered } from "./queries";
import { tab } from "./tab";

const MAX_KEPT = 100;

/** A scheme on the card. `key` is the scene that it is graded by, as text. */
export interface Candidate {
  name: string;
  key: string;
}

export const examination = new Outcome<Examination | undefined>(undefined);
/** Each candidate's grades by its key, or why it could not be graded. */
const graded = signal(new Map<string, { grades: Grades } | { failure: Trouble }>());

/** Undefined while a candidate is being graded, and null if it could not be. */
export function gradesOf({ key }: Candidate): Grades | null | undefined {
  const found = graded.value.get(key);
  return found && ("grades" in found ? found.grades : null);
}

export function failureOf({ key }: Candidate): Trouble | undefined {
  const found = graded.value.get(key);
  return found && "failure" in found ? found.failure : undefined;
}

const isWanted = computed(() => tab.value === "scheme" && hasUserDefined(paneScene.value.method));

/** The user-defined scheme, and then the same with each built-in choice in place of the user-defined part. */
export const candidates = computed((): Candidate[] => {
  if (!isWanted.value) return [];
  const { method } = paneScene.value;
  const isFlux = isUserDefined(method, "flux");
  const keyOf = (scheme: Method): string =>
    JSON.stringify({
      mesh: { kind: description.value?.kind },
      method: withChanges(scheme, { courant: null, dt: null, limiter: null }),
    });
  const builtIns = (writableChoices(method, isFlux ? "flux" : "stepper") ?? []).map(
    ({ label, set }) => {
      const scheme = withChanges(method, { ...set, [isFlux ? "custom" : "tableau"]: null });
      return { name: label, key: keyOf(scheme) };
    },
  );
  return [{ name: "Yours", key: keyOf(method) }, ...builtIns];
});

const keys = computed(() => JSON.stringify(candidates.value.map(({ key }) => key)));

/** Grades the candidates one at a time in one worker, so that their costs are timed alike. */
async function gradeAll(lab: LabClient, asked: string): Promise<void> {
  for (const key of JSON.parse(asked) as string[]) {
    if (keys.peek() !== asked) return;
    if (graded.peek().has(key)) continue;
    const found = await lab.ask({ ask: "grades", scene: JSON.parse(key) }).then(
      (grades) => ({ grades }),
      (error) => (error instanceof Cancelled ? undefined : { failure: troubleOf(error) }),
    );
    if (found) graded.value = new Map([...[...graded.peek()].slice(-MAX_KEPT), [key, found]]);
  }
}

export function startUserDefined(): void {
  const method = computed(() => (isWanted.value ? JSON.stringify(paneScene.value.method) : ""));
  keepAnswered(examination, () => {
    const asked = method.value;
    return asked
      ? () => reader.ask({ ask: "examine", scene: { method: JSON.parse(asked) } })
      : undefined;
  });
  follow(
    "grades",
    () => {
      const asked = keys.value;
      return isWanted.value ? (lab) => gradeAll(lab, asked) : undefined;
    },
    new Outcome<void>(undefined),
    0,
  );
}
