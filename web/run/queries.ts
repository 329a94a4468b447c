/** Questions put to the running simulation, for as long as their answers are on show. */

import { effect } from "@preact/signals";
import type { Answers, Gallery, Inspection, Measurement } from "../generated/types";
import type { OfOnePane } from "../lab/panes";
import { activePane } from "../scene/store";
import { description, loaded, solver } from "./engine";
import { inspected, isInspecting } from "./inspecting";
import { Outcome, type Standing } from "./outcomes";
import { reading } from "./records";
import { tab } from "./tab";

export const measurements = new Outcome<Measurement[]>([]);
export const scales = new Outcome<Answers["scales"]>([]);
export const gallery = new Outcome<Gallery | undefined>(undefined);
export const inspection = new Outcome<Inspection | undefined>(undefined);
/** The basis functions of the inspected cell, if it holds a polynomial. */
export const basis = new Outcome<Gallery | null>(null);

type Question<T> = () => Promise<T>;

function ofPane<R extends OfOnePane>(request: R): Question<Answers[R["ask"]]> {
  return () => solver.ask(request);
}

/** Keeps `into` answered, with one question out at a time and the newest waiting behind it. */
export function keepAnswered<T>(
  into: Outcome<T>,
  question: () => Question<T> | undefined,
  rest = 0,
): void {
  let wanted: Question<T> | undefined;
  let next: Question<T> | undefined;
  let isBusy = false;

  const standing = (): Standing => {
    if (!wanted) return "withdrawn";
    return next ? "overtaken" : "current";
  };
  const work = async (): Promise<void> => {
    isBusy = true;
    while (next) {
      const ask = next;
      const started = performance.now();
      next = undefined;
      await into.settle(ask(), standing);
      if (rest)
        await new Promise((resolve) => setTimeout(resolve, rest * (performance.now() - started)));
    }
    isBusy = false;
  };

  effect(() => {
    wanted = question();
    next = wanted;
    if (!next) into.clear();
    else if (!isBusy) void work();
  });
}

export function startQueries(): void {
  keepAnswered(
    measurements,
    () =>
      tab.value === "measure" && reading.value.frame ? () => solver.askEach("measure") : undefined,
    3,
  );
  keepAnswered(scales, () =>
    tab.value === "dispersion" && loaded.value ? () => solver.askEach("scales") : undefined,
  );
  keepAnswered(gallery, () =>
    description.value?.spectrum ? ofPane({ ask: "gallery", pane: activePane.value }) : undefined,
  );
  keepAnswered(
    inspection,
    () =>
      isInspecting.value && reading.value && inspected.value
        ? ofPane({ ask: "inspect", ...inspected.value })
        : undefined,
    3,
  );
  keepAnswered(basis, () =>
    isInspecting.value && loaded.value && inspected.value
      ? ofPane({ ask: "basis", ...inspected.value })
      : undefined,
  );
}
