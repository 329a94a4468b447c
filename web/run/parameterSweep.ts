/** A reading against a parameter, with the points shared among workers; its target, and a formula to compare with. */

import { computed, signal, untracked } from "@preact/signals";
import type {
  Crossings,
  Parameter,
  ParameterPoint,
  ReadingName,
  Sample,
  Swept,
} from "../generated/types";
import { Cancelled, Crashed, type LabClient, reader } from "../lab/client";
import { inOrder, team } from "../lab/cores";
import { withChanges } from "../scene/paths";
import { digestOf, sortedJson } from "../scene/problem";
import { activePane, draft, scene } from "../scene/store";
import { onLeavingWorkspace, WorkspaceSignal } from "../scene/workspace";
import { whenVisible } from "../ui/visibility";
import { follow } from "./follow";
import { Outcome, RunFailure } from "./outcomes";
import { keepAnswered } from "./queries";
import { chooseForSweep, sweepChoices, sweptParameter } from "./sweepChoices";

/** A target is looked for once its field has rested for this many milliseconds. */
const TARGET_DELAY = 350;

/** One pane's sweep. */
export interface ParameterCurve {
  pane: number;
  parameter: Parameter;
  /** The `problemKey` of the scene that was swept. */
  key: string;
  /** Every value of the range, run or not. */
  values: number[];
  isLogarithmic: boolean;
  /** The points so far, from the first value on. */
  points: ParameterPoint[];
  /** How long the sweep took. Absent until it is complete. */
  seconds?: number;
}

const workers = team("parameter sweep");

export const parameterCurves = new WorkspaceSignal<ParameterCurve[]>([], "parameter-sweeps");
export const isSweepingParameter = signal(false);
export const crossings = new Outcome<Crossings | undefined>(undefined);
export const formulaCurve = new Outcome<Sample[] | undefined>(undefined);

/** Equal for scenes that have the same sweep over a parameter, whatever its own value and range. */
function problemKey(name: string): string {
  const { mesh, view, probes } = scene.value;
  const problem = withChanges(draft.value.written, {
    [`parameters.${name}`]: null,
    title: null,
    description: null,
    // A probe reads the component that is on show.
    view: { resonance: view.resonance, show: probes.length > 0 && view.show },
    "mesh.gmsh": mesh.gmsh && digestOf(mesh.gmsh),
  });
  return digestOf(sortedJson(problem));
}

export function isOld({ key, parameter }: ParameterCurve): boolean {
  return key !== problemKey(parameter.name);
}

export const parameterSweepFailure = new RunFailure(() => {
  const { from, to, points, log } = sweepChoices.value ?? {};
  return JSON.stringify([from, to, points, log, problemKey(sweptParameter.value?.name ?? "")]);
});

/** The readings that any point has, from that of most interest. */
export const sweptReadings = computed((): ReadingName[] => {
  const points = parameterCurves.value.flatMap((curve) => curve.points);
  const all = points
    .map(({ readings }) => readings)
    .sort((a, b) => b.length - a.length)
    .flat();
  return [...new Map(all.map(([reading]) => [reading.name, reading])).values()];
});

/** The reading that was chosen, if the sweep has it. A name may stop short, as "error" does of "error.l2". */
export const chosenReading = computed(() => {
  const wanted = sweepChoices.value?.of ?? "";
  const all = sweptReadings.value;
  return all.find(({ name }) => name === wanted) ?? all.find(({ name }) => name.startsWith(wanted));
});

export const plottedReading = computed(() => chosenReading.value ?? sweptReadings.value[0]);

export function samplesOf({ points }: ParameterCurve): Sample[] {
  return points.map(({ parameter, readings }) => ({
    parameter,
    value: readings.find(([{ name }]) => name === plottedReading.value?.name)?.[1] ?? null,
  }));
}

export const activeCurve = computed(
  () => parameterCurves.value[activePane.value] ?? parameterCurves.value[0],
);

let latest = 0;

export function cancelParameterSweep(): void {
  latest++;
  if (isSweepingParameter.value) for (const worker of workers) worker.stop();
  isSweepingParameter.value = false;
}

async function sweepPane(swept: Swept, empty: ParameterCurve, id: number): Promise<void> {
  const started = performance.now();
  const others = swept.pane === 0 ? [] : parameterCurves.value;
  const found = new Map<number, ParameterPoint>();
  const places = empty.values.entries();

  const show = (): void => {
    // The curve grows from one end, in whatever order the points come.
    const points: ParameterPoint[] = [];
    for (let next = found.get(0); next; next = found.get(points.length)) points.push(next);
    const timing = points.length === empty.values.length && {
      seconds: (performance.now() - started) / 1000,
    };
    parameterCurves.value = [...others, { ...empty, points, ...timing }];
  };
  const pointAt = (worker: LabClient, value: number): Promise<ParameterPoint> =>
    worker.ask({ ask: "parameter_point", swept, value }).catch((error) => {
      // A point that ends its worker, as by running out of memory, fails like any other.
      if (!(error instanceof Crashed)) throw error;
      return { parameter: value, readings: [], reason: error.message, warning: null };
    });
  const work = async (worker: LabClient): Promise<void> => {
    for (const [place, value] of places) {
      await whenVisible();
      if (id !== latest) throw new Cancelled();
      found.set(place, await pointAt(worker, value));
      if (id === latest) show();
    }
  };
  show();
  await inOrder(workers.map(work));
}

/** Sweeps every pane in turn. */
export async function runParameterSweep(): Promise<void> {
  cancelParameterSweep();
  const id = latest;
  const parameter = sweptParameter.value;
  if (!parameter) return;
  // The lab says so if a link or a lesson names a parameter that there is not.
  const {
    from,
    to,
    points = null,
    log = false,
    parameter: name = parameter.name,
  } = sweepChoices.value ?? {};
  chooseForSweep({ parameter: parameter.name });
  const text = (end?: string | number): string | null => `${end ?? ""}`.trim() || null;
  const range = { from: text(from), to: text(to), points, log };
  const swept = { scene: draft.value.written, parameter: name, pane: 0 };
  const [key, panes] = [problemKey(parameter.name), scene.value.compare.length + 1];
  const fail = parameterSweepFailure.begin();
  isSweepingParameter.value = true;
  try {
    const values = await reader.ask({ ask: "parameter_values", swept, range });
    for (let pane = 0; pane < panes && id === latest; pane++)
      await sweepPane(
        { ...swept, pane },
        { pane, parameter, key, values, isLogarithmic: log, points: [] },
        id,
      );
  } catch (error) {
    fail(error);
  } finally {
    if (id === latest) cancelParameterSweep();
  }
}

/** The active pane's curve, while it is of the scene on show. It stays the same as the swept parameter moves. */
const currentCurve = computed(() => {
  const curve = activeCurve.value;
  return curve && !isOld(curve) ? curve : undefined;
});

function sweptFor({ parameter, pane }: ParameterCurve): Swept {
  return { scene: untracked(() => draft.value.written), parameter: parameter.name, pane };
}

export function startParameterSweeps(): void {
  onLeavingWorkspace(cancelParameterSweep);
  const target = computed(() => sweepChoices.value?.target);
  const findTarget = (): ((lab: LabClient) => Promise<Crossings>) | undefined => {
    const [curve, wanted, of] = [currentCurve.value, target.value, chosenReading.value?.name];
    if (curve?.seconds === undefined || wanted === undefined || !of) return undefined;
    const request = {
      ask: "target",
      swept: sweptFor(curve),
      of,
      target: wanted,
      samples: samplesOf(curve),
    } as const;
    return (lab) => lab.ask(request);
  };
  follow("target", findTarget, crossings, TARGET_DELAY);

  const typed = computed(() => sweepChoices.value?.formula?.trim());
  keepAnswered(formulaCurve, () => {
    const [curve, formula] = [currentCurve.value, typed.value];
    if (!curve || !formula) return undefined;
    const ends: [number, number] = [curve.values[0] ?? 0, curve.values.at(-1) ?? 0];
    const swept = sweptFor(curve);
    return () =>
      reader.ask({ ask: "formula_curve", swept, formula, ends, log: curve.isLogarithmic });
  });
}
