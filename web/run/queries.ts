/** Questions put to the running simulation, for as long as their answers are on show. */

import { computed, effect, signal } from "@preact/signals";
import type {
  Gallery,
  Inspection,
  Measurement,
  Pattern,
  ReplayFrame,
  Request,
} from "../generated/types";
import { LabClient } from "../lab/client";
import { activePane, paneScene } from "../scene/store";
import { prefersStillness, report, tab } from "../ui/state";
import { description, loaded, solver } from "./engine";
import { reading } from "./records";

export const measurements = signal<Measurement[]>([]);
export const gallery = signal<Gallery | undefined>(undefined);
export const pattern = signal<Pattern | undefined>(undefined);
export const inspection = signal<Inspection | undefined>(undefined);
export const inspected = signal<{ pane: number; cell: number } | undefined>(undefined);

/** Keeps `into` answered, with one question out at a time and the newest waiting behind it. */
function keep<T>(
  into: { value: T },
  nothing: T,
  question: () => Request | undefined,
  rest = 0,
): void {
  let [next, isBusy]: [Request | undefined, boolean] = [undefined, false];
  let wanted: Request | undefined;
  const work = async (): Promise<void> => {
    isBusy = true;
    while (next) {
      const [request, started] = [next, performance.now()];
      next = undefined;
      const answer = (await solver.ask(request).catch(() => nothing)) as T;
      into.value = wanted ? answer : nothing;
      if (rest)
        await new Promise((resolve) => setTimeout(resolve, rest * (performance.now() - started)));
    }
    isBusy = false;
  };
  effect(() => {
    next = wanted = question();
    if (!next) into.value = nothing;
    else if (!isBusy) void work();
  });
}

/** The step of DistMesh on show, in place of the field. */
export const replay = signal<{ number: number; count: number; frame: ReplayFrame } | undefined>(
  undefined,
);
const mesher = new LabClient("mesher");
let replayTimer: ReturnType<typeof setTimeout> | undefined;

export async function showMesherStep(
  number: number,
  count: number,
  goesOn: boolean,
): Promise<void> {
  clearTimeout(replayTimer);
  const frame = await mesher.ask({ ask: "replay_frame", number });
  if (tab.value !== "mesher") return;
  replay.value = { number, count, frame };
  // Most of the movement is in the first steps, which are shown slowly.
  const next = (): Promise<void> => showMesherStep(number + 1, count, true).catch(report);
  clearTimeout(replayTimer);
  if (goesOn && number + 1 < count) replayTimer = setTimeout(next, 50 + 700 / (number + 1));
}

export function startQueries(): void {
  const isStatic = computed(
    () => paneScene.value.method.name === "poisson" || paneScene.value.method.name === "modes",
  );
  keep(
    measurements,
    [],
    () => (tab.value === "measure" && reading.value.frame ? { ask: "measure" } : undefined),
    3,
  );
  keep(gallery, undefined, () =>
    description.value?.spectrum ? { ask: "gallery", pane: activePane.value } : undefined,
  );
  keep(
    inspection,
    undefined,
    () =>
      tab.value === "cell" && reading.value && inspected.value
        ? { ask: "inspect", ...inspected.value }
        : undefined,
    3,
  );
  keep(pattern, undefined, () => {
    const isShown =
      tab.value === "cell"
        ? paneScene.value.method.name === "fetd" || isStatic.value
        : tab.value === "live" && isStatic.value;
    return isShown && description.value ? { ask: "pattern", pane: activePane.value } : undefined;
  });

  const cells = computed(() => loaded.value?.panes.map((pane) => pane.mesh.cells).join());
  effect(() => {
    cells.value;
    inspected.value = undefined;
  });

  const meshed = computed(() =>
    tab.value === "mesher" && loaded.value ? JSON.stringify(paneScene.value) : undefined,
  );
  effect(() => {
    const scene = meshed.value;
    clearTimeout(replayTimer);
    if (mesher.isBusy) mesher.stop();
    if (!scene) {
      replay.value = undefined;
      return;
    }
    mesher
      .ask({ ask: "replay", scene: JSON.parse(scene) })
      .then((count) => showMesherStep(0, count, !prefersStillness))
      .catch(report);
  });
}
