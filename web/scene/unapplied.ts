/**
 * Text that has been typed in a field but has a mistake, so that the scene does not hold it. It is kept
 * while its field is out of sight, and Share says that the link lacks it.
 */

import { computed } from "@preact/signals";
import { allPanes } from "./panes";
import { isSame, valueAt } from "./paths";
import { activePane, paneScene, scene } from "./store";
import { WorkspaceSignal } from "./workspace";

export interface Fault {
  text: string;
  message: string;
  /** The character at fault, if it is any one. */
  at: number | null;
}

export interface Field {
  label: string;
  /** The dotted path of the field's value in the active pane's scene. */
  path: string;
}

interface Unapplied extends Field, Fault {
  pane: number;
  /** The scene's value when the text was typed. Once that changes by other means, the text is dropped. */
  over: unknown;
}

const typed = new WorkspaceSignal<Unapplied[]>([], "unapplied");

export const unapplied = computed(() =>
  typed.value.filter(({ pane, path, over }) => {
    const now = allPanes(scene.value)[pane];
    return now && isSame(valueAt(now, path) ?? null, over);
  }),
);

function isAt(path: string, entry: Unapplied): boolean {
  // Only the method, the mesh and the walls can differ between panes.
  const isShared = !/^(method|mesh|walls)\./.test(path);
  return entry.path === path && (isShared || entry.pane === activePane.value);
}

export function faultAt(path: string): Fault | undefined {
  return unapplied.value.find((entry) => isAt(path, entry));
}

/** Keeps a field's faulty text, or with no fault drops it. */
export function setFault(field: Field, fault: Fault | undefined): void {
  if (!fault && !typed.value.some((entry) => isAt(field.path, entry))) return;
  const others = unapplied.value.filter((entry) => !isAt(field.path, entry));
  const over = valueAt(paneScene.value, field.path) ?? null;
  typed.value = fault ? [...others, { ...field, ...fault, pane: activePane.value, over }] : others;
}
