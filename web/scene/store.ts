/** The scene: the one piece of state that the link, undo, files and lessons all hold. */

import { batch, computed, signal } from "@preact/signals";
import type { CheckedScene } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { report } from "../lab/trouble";
import { hasUnresolvedFormula, namesParameter } from "./formulas";
import { UndoHistory } from "./history";
import { builtIn } from "./library";
import { paneOf } from "./panes";
import { type Changes, isSame, withChanges, withLenientChanges } from "./paths";
import { carryOver, withPlainNumber } from "./written";

/** The controls and the solvers read `scene`. Links, files and the JSON editor hold `written`. */
export interface Draft extends CheckedScene {
  /** The name of the built-in scene that the draft was made from. */
  source: string | undefined;
  /** The id of the workspace that holds the draft's results. Edits keep it. See `workspace.ts`. */
  workspace: string;
}

export function newWorkspace(): string {
  return Math.random().toString(36).slice(2);
}

/** A scene as the first draft of a new workspace. */
export function draftOf(checked: CheckedScene, source?: string): Draft {
  return { ...checked, source, workspace: newWorkspace() };
}

const edits = new UndoHistory<Draft>();

/** What the controls show. The running scene catches up with it, unless the lab refuses it. */
export const draft = edits.present;
export const { past, future } = edits;
export const scene = computed(() => draft.value.scene);
/** The id of the present workspace. It is empty until the first scene opens. */
export const workspace = computed(() => (draft.value as Draft | undefined)?.workspace ?? "");
/** Counts the times that a whole new scene was opened. */
export const openings = signal(0);

const chosenPane = signal(0);
export const activePane = computed(() => Math.min(chosenPane.value, scene.value.compare.length));

export function choosePane(pane: number): void {
  chosenPane.value = pane;
}

/** The scene as the active pane sees it. */
export const paneScene = computed(() => paneOf(scene.value, activePane.value));

function propose(next: Draft, keys = ""): void {
  const before: Draft | undefined = draft.peek();
  const isElsewhere =
    !before || before.workspace !== next.workspace || before.source !== next.source;
  if (isElsewhere || !isSame(before.written, next.written)) edits.push(next, keys);
}

export const continueGesture = (): void => edits.continueGesture();
export const joinNextChange = (): void => edits.joinNext();
export const asOneChange = (makeChanges: () => void): void => edits.asOneChange(makeChanges);

/** The present draft's source and workspace, with another scene. */
function inPlace(checked: CheckedScene): Draft {
  const { source, workspace } = draft.peek();
  return { ...checked, source, workspace };
}

/** The draft that an edit would make. It is not proposed. */
export function edited(changes: Changes, asTyped: Changes = {}): Draft {
  const next = withChanges(scene.value, changes);
  const written = withChanges(carryOver(draft.value, next), asTyped);
  return { ...draft.value, scene: next, written };
}

/**
 * Resolves a draft again after its unit has changed. An amount that the lab then refuses, as it does
 * "10 GHz" in a scene with no unit, keeps the number that it had.
 */
async function inNewUnit(next: Draft): Promise<Draft> {
  try {
    return { ...next, ...(await check(next.written)) };
  } catch (error) {
    const written = error instanceof Refusal && withPlainNumber(next, error.cause.key);
    if (written) return inNewUnit({ ...next, written });
    return next.parameters ? next : { ...next, written: next.scene };
  }
}

let waitingEdits: Promise<unknown> = Promise.resolve();
/** The latest edit to each set of keys that is waiting for the lab. */
const latestEdits = new Map<string, () => unknown>();

/**
 * Proposes a written scene once the lab has resolved it, and rejects if the lab refuses it. Such edits take
 * turns, and one that a later edit of the same keys has overtaken is dropped.
 */
function proposeOnceResolved(keys: string, written: () => unknown): Promise<void> {
  const opened = openings.peek();
  latestEdits.set(keys, written);
  const done = waitingEdits.then(async () => {
    while (latestEdits.get(keys) === written && openings.peek() === opened) {
      const before = draft.peek();
      const checked = await check(written());
      if (draft.peek() === before) return propose(inPlace(checked), keys);
    }
  });
  waitingEdits = done.catch(() => {});
  return done;
}

/** Edits the written scene, as a change to a parameter must. */
export function rewrite(changes: Changes): Promise<void> {
  const written = (): unknown => withChanges(draft.peek().written, changes);
  return proposeOnceResolved(Object.keys(changes).join(), written);
}

/**
 * Edits the resolved scene, and the written scene with it. `asTyped` gives the text of any amounts among
 * the changes. A formula in the parameters waits for the lab, and so does a change of unit, which alters
 * what each amount means.
 */
export function change(changes: Changes, asTyped: Changes = {}): void {
  const before = draft.value;
  const opened = openings.peek();
  const next = edited(changes, asTyped);
  const keys = Object.keys(changes).join();
  const isTypedFormula = (text: unknown): boolean => namesParameter(text, before.parameters);
  latestEdits.delete(keys);
  if (hasUnresolvedFormula(next) || Object.values(asTyped).some(isTypedFormula))
    proposeOnceResolved(keys, () => edited(changes, asTyped).written).catch(report);
  else if (next.scene.unit === before.scene.unit) propose(next, keys);
  else
    void inNewUnit(next).then((resolved) => {
      if (draft.value === before) propose(resolved);
      else if (openings.value === opened) change(changes, asTyped);
    });
}

/** Adds to the last change, so that one undo takes back both. It must not change the unit. */
export function amend(changes: Changes): void {
  draft.value = edited(changes);
}

export function replace(whole: CheckedScene): void {
  propose(inPlace(whole), "whole");
}

/** The same changes, with those to the mesh, method and walls going to one pane. */
export function inPane(pane: number, changes: Changes): Changes {
  if (pane === 0) return changes;
  const seen = withChanges(paneOf(scene.value, pane), changes);
  const result: Changes = {};
  for (const [path, value] of Object.entries(changes)) {
    const part = path.split(".")[0];
    if (part === "mesh")
      result[`compare.${pane - 1}.mesh`] = withChanges(seen.mesh, { gmsh: null });
    else if (part === "method" || part === "walls")
      result[`compare.${pane - 1}.${part}`] = seen[part];
    else result[path] = value;
  }
  return result;
}

export function changePane(changes: Changes): void {
  change(inPane(activePane.value, changes));
}

export function open(next: Draft): void {
  batch(() => {
    propose(next);
    chosenPane.value = 0;
    openings.value++;
  });
}

/** Has the lab check a scene as written, fill in its defaults and resolve it. */
export function check(written: unknown): Promise<CheckedScene> {
  return reader.ask({ ask: "check", scene: written });
}

/** Checks a stored scene again. One that the lab cannot read comes back as it was, to be mended. */
export function recheck(stored: CheckedScene): Promise<CheckedScene> {
  return check(stored.written).catch((error) => {
    if (error instanceof Refusal) return stored;
    throw error;
  });
}

export async function fromBuiltIn(source: string, changes: Changes = {}): Promise<Draft> {
  return draftOf(await check(withLenientChanges(builtIn(source), changes)), source);
}

/** Undoes or redoes a change. Reaching another workspace counts as opening it. */
function travel(direction: "undo" | "redo"): void {
  const before = workspace.value;
  latestEdits.clear();
  batch(() => {
    edits[direction]();
    if (workspace.value !== before) openings.value++;
  });
}

export const undo = (): void => travel("undo");
export const redo = (): void => travel("redo");
