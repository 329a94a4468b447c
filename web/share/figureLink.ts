/** The figure that has the stage, as a link's parameters: `figure`, `inspect` and `working`. They are public. */

import { batch, computed } from "@preact/signals";
import { BadInput } from "../lab/errors";
import { isPlaying } from "../run/engine";
import { FIGURE_NAMES, FIGURES, type FigureName, stagedFigure, stageFigure } from "../run/figures";
import { asPoint, CELL_FIGURES, inspectedPoint } from "../run/inspecting";
import { faultyChoice, type WorkingChoices, workingChoices } from "../run/workingChoices";
import { type Parameter, parameterValue } from "./link";

/** The significant digits of a point's coordinates in a link. They place it within any cell that can be clicked. */
const POINT_DIGITS = 10;

interface LinkedFigure {
  figure: FigureName;
  inspect: number[] | undefined;
  working: WorkingChoices;
}

export const figureParameters = computed((): Parameter[] => {
  const figure = stagedFigure.value;
  if (!figure) return [];
  const parameters: Parameter[] = [["figure", figure]];
  const point = CELL_FIGURES.includes(figure) && inspectedPoint.value;
  if (point) {
    const rounded = point.map((x) => Number(x.toPrecision(POINT_DIGITS)));
    parameters.push(["inspect", JSON.stringify(rounded[2] ? rounded : rounded.slice(0, 2))]);
  }
  const hasChoices = FIGURES[figure].tab === "cell" || figure === "matrix";
  if (hasChoices && Object.keys(workingChoices.value).length > 0)
    parameters.push(["working", JSON.stringify(workingChoices.value)]);
  return parameters;
});

export function decodeFigure(parameters: URLSearchParams): LinkedFigure | undefined {
  const [name, inspect, working = {}] = ["figure", "inspect", "working"].map((key) => {
    const text = parameters.get(key);
    return text === null ? undefined : parameterValue(key, text);
  });
  if (name === undefined && inspect === undefined) return undefined;

  const figure = FIGURE_NAMES.find((known) => known === (name ?? "cell"));
  if (!figure)
    throw new BadInput(`This link's figure should be one of ${FIGURE_NAMES.join(", ")}.`);
  const isPoint =
    Array.isArray(inspect) && [2, 3].includes(inspect.length) && inspect.every(Number.isFinite);
  if (inspect !== undefined && !isPoint)
    throw new BadInput("This link's inspect should be a point, such as [0.4,0.3].");
  const faulty = faultyChoice(working);
  if (faulty !== undefined)
    throw new BadInput(
      `This link's working should be choices such as {"stage":2,"side":1}${faulty && `, and "${faulty.slice(0, 40)}" is not right`}.`,
    );
  return { figure, inspect: isPoint ? inspect : undefined, working: working as WorkingChoices };
}

/** Puts a link's figure on the stage. One of a method's working waits for Step, as its numbers are to be read. */
export function showFigure({ figure, inspect, working }: LinkedFigure): void {
  batch(() => {
    stageFigure(figure);
    workingChoices.value = working;
    inspectedPoint.value = inspect && asPoint(inspect);
    if (FIGURES[figure].tab === "cell") isPlaying.value = false;
  });
}
