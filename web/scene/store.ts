/** The scene: the one piece of state that the link, undo, files and lessons all hold. */

import { batch, computed, signal } from "@preact/signals";
import type { Scene } from "../generated/types";
import { reader } from "../lab/client";
import { UndoHistory } from "./history";
import { builtIn } from "./library";
import { type Changes, isSame, withChanges, withLenientChanges } from "./paths";

export interface Draft {
  scene: Scene;
  /** The built-in scene that it was made from. */
  source: string | undefined;
}

const edits = new UndoHistory<Draft>();

/** What the controls show. The running scene catches up with it, unless the lab refuses it. */
export const draft = edits.present;
export const { past, future } = edits;
export const scene = computed(() => draft.value.scene);
/** Counts the times that a whole new scene was opened. */
export const openings = signal(0);

const chosenPane = signal(0);
export const activePane = computed(() => Math.min(chosenPane.value, scene.value.compare.length));

export function choosePane(pane: number): void {
  chosenPane.value = pane;
}

/** Adapting is each pane's own choice. */
function sharedByPanes(mesh: Scene["mesh"]): Scene["mesh"] {
  return withChanges(mesh, { adapt: null });
}

export function paneOf(whole: Scene, pane: number): Scene {
  const own = whole.compare[pane - 1];
  const mesh =
    own?.mesh?.kind === "file"
      ? { ...sharedByPanes(whole.mesh), ...own.mesh }
      : (own?.mesh ?? whole.mesh);
  return {
    ...whole,
    mesh,
    method: own?.method ?? whole.method,
    walls: own?.walls ?? whole.walls,
    compare: [],
  };
}

export function allPanes(whole: Scene): Scene[] {
  return Array.from({ length: whole.compare.length + 1 }, (_, pane) => paneOf(whole, pane));
}

/** The scene as the active pane sees it. */
export const paneScene = computed(() => paneOf(scene.value, activePane.value));

function propose(next: Draft, keys = ""): void {
  const before: Draft | undefined = draft.peek();
  if (before?.source !== next.source || !isSame(before?.scene, next.scene)) edits.push(next, keys);
}

export const continueGesture = (): void => edits.continueGesture();
export const asOneChange = (makeChanges: () => void): void => edits.asOneChange(makeChanges);

export function change(changes: Changes): void {
  propose(
    { ...draft.value, scene: withChanges(scene.value, changes) },
    Object.keys(changes).join(),
  );
}

/** Adds to the last change, so that one undo takes back both. */
export function amend(changes: Changes): void {
  draft.value = { ...draft.value, scene: withChanges(scene.value, changes) };
}

export function replace(whole: Scene): void {
  propose({ ...draft.value, scene: whole }, "whole");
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

/** Checks a value's form, and fills in its defaults. */
export function check(value: unknown): Promise<Scene> {
  return reader.ask({ ask: "check", scene: value });
}

export async function fromBuiltIn(source: string, changes: Changes = {}): Promise<Draft> {
  return { scene: await check(withLenientChanges(builtIn(source), changes)), source };
}

/** An undo or a redo that reaches another built-in scene counts as opening it. */
function travel(direction: "undo" | "redo"): void {
  const { source } = draft.value;
  batch(() => {
    edits[direction]();
    if (draft.value.source !== source) openings.value++;
  });
}

export const undo = (): void => travel("undo");
export const redo = (): void => travel("redo");
