/** The cell that is being looked inside. It is found from a point, which outlasts a change of mesh or pane. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Located } from "../generated/types";
import { activePane, workspace } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { loaded, solver } from "./engine";
import { currentFigure, type FigureName } from "./figures";

type Point = [number, number, number];

/** The figures that are about one cell. */
export const CELL_FIGURES: (FigureName | undefined)[] = ["update", "stencil", "cell"];

export const inspected = signal<{ pane: number; cell: number } | undefined>(undefined);
/** A point in that cell, if the user, a link or a lesson has chosen one. */
export const inspectedPoint = new WorkspaceSignal<Point | undefined>(undefined, "inspect");

export const isInspecting = computed(() => CELL_FIGURES.includes(currentFigure.value));

export function asPoint([x = 0, y = 0, z = 0]: number[]): Point {
  return [x, y, z];
}

/** Counts the searches for a cell. Only the latest may choose one. */
let searches = 0;

/** Looks inside the cell at the chosen point, or else one that the lab picks. */
export async function findCell(): Promise<Located> {
  const search = ++searches;
  const pane = activePane.peek();
  const found = await solver.ask({ ask: "locate", pane, at: inspectedPoint.peek() ?? null });
  const now = inspected.peek();
  const isNew = now?.pane !== pane || now.cell !== found.cell;
  if (search === searches && isNew) inspected.value = { pane, cell: found.cell };
  return found;
}

export function startInspecting(): void {
  const cells = computed(() => loaded.value?.panes.map((pane) => pane.mesh.cells).join());
  effect(() => {
    cells.value;
    workspace.value;
    searches++;
    inspected.value = undefined;
  });
  effect(() => {
    inspectedPoint.value;
    workspace.value;
    // A search fails only if its pane or its worker has gone, and another then follows.
    if (isInspecting.value && loaded.value?.panes[activePane.value])
      untracked(findCell).catch(() => {});
  });
}
