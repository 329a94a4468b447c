/** The data of the figures of a method's working, for as long as each is on show. */

import { computed } from "@preact/signals";
import type { Answers, BoardSelection, MatrixZoom } from "../generated/types";
import { activePane, paneScene } from "../scene/store";
import { description, isPlaying, loaded, solver, step } from "./engine";
import { currentFigure, FIGURES, offeredFigures, shownTab } from "./figures";
import { inspected } from "./inspecting";
import { Outcome } from "./outcomes";
import { inspection, keepAnswered } from "./queries";
import { reading } from "./records";
import { choose, workingChoices } from "./workingChoices";

export const update = new Outcome<Answers["update"]>(null);
export const stencil = new Outcome<Answers["stencil"]>(null);
export const timeLines = new Outcome<Answers["time_lines"]>([]);
export const assembly = new Outcome<Answers["assembly"] | undefined>(undefined);
export const matrix = new Outcome<Answers["matrix"] | undefined>(undefined);
/** The picture of a dense matrix. Null if the matrix has no entries. */
export const denseMatrix = new Outcome<Answers["dense_matrix"] | undefined>(undefined);
/** The matrix that the inspected element's tables are part of. */
export const elementsMatrix = new Outcome<Answers["matrix"] | undefined>(undefined);

/** The part of the matrix that is on show. Null for the whole. */
export const matrixZoom = computed((): MatrixZoom | null => {
  const { top = 1, left = 1, span } = workingChoices.value;
  return span === undefined ? null : { top: top - 1, left: left - 1, span };
});

export function zoomMatrix(zoom: MatrixZoom | undefined): void {
  choose({ top: zoom && zoom.top + 1, left: zoom && zoom.left + 1, span: zoom?.span });
}

/** A choice that counts from 1, as the lab's index. */
function indexOf(choice: number | undefined): number | null {
  return choice === undefined ? null : choice - 1;
}

/** The view of a cell's update that is about the component on show, if one is. Otherwise the first. */
const viewOnShow = computed(() => {
  const shown = paneScene.value.view.show ?? "ez";
  return Math.max(update.value?.views.findIndex((name) => name.toLowerCase() === shown) ?? 0, 0);
});

function selection(usualView: number): BoardSelection {
  const { stage, view, side } = workingChoices.value;
  return { stage: indexOf(stage) ?? 0, view: indexOf(view) ?? usualView, side: indexOf(side) ?? 0 };
}

/** The matrix that the operators' figure shows. It opens on the numbered mesh. */
export const operatorName = computed(() => workingChoices.value.matrix ?? "mesh");

/** The stages of the pane whose step has most. */
export const stageCount = computed(() =>
  Math.max(1, ...timeLines.value.map((line) => line?.stages.length ?? 0)),
);

/** Takes the next stage. After the last, the solver takes the step that the stages have made. */
export function takeStage(): void {
  const { stage = 1 } = workingChoices.value;
  const isLast = stage >= stageCount.value;
  if (isPlaying.value) isPlaying.value = false;
  else if (isLast) step();
  choose({ stage: isLast ? 1 : stage + 1 });
}

/** Moves the assembly on, or back, by so many steps. */
export function assemble(steps: number): void {
  const last = assembly.value?.state === "ready" ? assembly.value.value.last : 0;
  const now = Math.min(workingChoices.value.assembled ?? 0, last);
  choose({ assembled: Math.min(Math.max(now + steps, 0), last) });
}

/** Takes one step of whatever is on show: a stage, an element, or else a time step. */
export function stepOnShow(): void {
  if (currentFigure.value === "time-line") takeStage();
  else if (currentFigure.value === "assembly") assemble(1);
  else step();
}

export function startWorking(): void {
  for (const [ask, into] of [
    ["update", update],
    ["stencil", stencil],
  ] as const) {
    const question = () => {
      const cell = currentFigure.value === ask && reading.value && inspected.value;
      const request = cell && {
        ask,
        ...cell,
        selection: selection(ask === "update" ? viewOnShow.value : 0),
      };
      return request ? () => solver.ask(request) : undefined;
    };
    keepAnswered(into, question, 1);
  }

  keepAnswered(timeLines, () =>
    currentFigure.value === "time-line" && loaded.value
      ? () => solver.askEach("time_lines")
      : undefined,
  );

  const assemblyQuestion = () => {
    if (currentFigure.value !== "assembly" || !loaded.value || !reading.value) return undefined;
    const { assembled = 0, matrix = null, node } = workingChoices.value;
    const request = { pane: activePane.value, stage: assembled, matrix, hat: indexOf(node) };
    const zoom = matrixZoom.value;
    return () => solver.ask({ ask: "assembly", ...request, zoom });
  };
  keepAnswered(assembly, assemblyQuestion, 1);

  // In the first tab the matrix stands among other figures, whichever of them is current.
  const showsMatrix = computed(
    () =>
      currentFigure.value === "matrix" ||
      (shownTab.value === "live" &&
        FIGURES.matrix.tab === "live" &&
        offeredFigures.value.includes("matrix")),
  );
  const isDense = computed(() => !!description.value?.moments);
  const denseQuestion = () => {
    const pane = activePane.value;
    return showsMatrix.value && isDense.value && loaded.value?.panes[pane]
      ? () => solver.ask({ ask: "dense_matrix", pane })
      : undefined;
  };
  // The condition number takes longer than a solve, and must leave the worker free to follow a slider.
  keepAnswered(denseMatrix, denseQuestion, 4);
  keepAnswered(matrix, () => {
    const isOperators = currentFigure.value === "operators";
    if (!(isOperators || showsMatrix.value) || !loaded.value || isDense.value) return undefined;
    const { matrix = null, row } = workingChoices.value;
    const name = isOperators ? operatorName.value : matrix;
    const request = { pane: activePane.value, name, row: indexOf(row), zoom: matrixZoom.value };
    return () => solver.ask({ ask: "matrix", ...request });
  });

  const hasElement = computed(() => !!inspection.value?.unknowns.length && !isDense.value);
  keepAnswered(elementsMatrix, () => {
    const request = { pane: activePane.value, name: null, row: null, zoom: null };
    return hasElement.value && loaded.value
      ? () => solver.ask({ ask: "matrix", ...request })
      : undefined;
  });
}
