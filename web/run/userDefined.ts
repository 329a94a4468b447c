/** The analysis of the active pane's user-defined scheme, while its editor or its report card is on show. */

import { computed, effect, signal } from "@preact/signals";
import type { Examination, Grades, Method } from "../generated/types";
import { type LabClient, reader } from "../lab/client";
import { withChanges } from "../scene/paths";
import { paneScene } from "../scene/store";
import { hasUserDefined, isUserDefined, writableChoices } from "../scene/userDefined";
import { description } from "./engine";
import { follow } from "./follow";
import { tab } from "./tab";

const MAX_KEPT = 100;

/** A scheme on the card. `key` is the scene that it is graded by, as text. */
export interface Candidate {
  name: string;
  key: string;
}

export const examination = signal<Examination | undefined>(undefined);
/** Each candidate's grades by its key, or null if it could not be graded. */
export const grades = signal(new Map<string, Grades | null>());

const isWanted = computed(() => tab.value === "scheme" && hasUserDefined(paneScene.value.method));

/** The user-defined scheme, and then the same with each built-in choice in place of the user-defined part. */
export const candidates = computed((): Candidate[] => {
  if (!isWanted.value) return [];
  const { method } = paneScene.value;
  const isFlux = isUserDefined(method, "flux");
  const keyOf = (graded: Method): string =>
    JSON.stringify({
      mesh: { kind: description.value?.kind },
      method: withChanges(graded, { courant: null, dt: null, limiter: null }),
    });
  const builtIns = (writableChoices(method, isFlux ? "flux" : "stepper") ?? []).map(
    ({ label, set }) => {
      const graded = withChanges(method, { ...set, [isFlux ? "custom" : "tableau"]: null });
      return { name: label, key: keyOf(graded) };
    },
  );
  return [{ name: "Yours", key: keyOf(method) }, ...builtIns];
});

const keys = computed(() => JSON.stringify(candidates.value.map(({ key }) => key)));

/** Grades the candidates one at a time in one worker, so that their costs are timed alike. */
async function gradeAll(lab: LabClient, asked: string): Promise<void> {
  for (const key of JSON.parse(asked) as string[]) {
    if (keys.peek() !== asked) return;
    if (grades.peek().has(key)) continue;
    const found = await lab.ask({ ask: "grades", scene: JSON.parse(key) }).catch(() => null);
    if (found || keys.peek() === asked)
      grades.value = new Map([...[...grades.peek()].slice(-MAX_KEPT), [key, found]]);
  }
}

export function startUserDefined(): void {
  const method = computed(() => (isWanted.value ? JSON.stringify(paneScene.value.method) : ""));
  effect(() => {
    const asked = method.value;
    const take = (found: Examination | undefined): void => {
      if (method.peek() === asked) examination.value = found;
    };
    if (!asked) take(undefined);
    else
      reader.ask({ ask: "examine", method: JSON.parse(asked) }).then(take, () => take(undefined));
  });
  follow(
    "grades",
    () => {
      const asked = keys.value;
      return isWanted.value ? (lab) => gradeAll(lab, asked) : undefined;
    },
    { value: undefined },
    0,
  );
}
