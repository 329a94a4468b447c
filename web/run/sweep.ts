/** Sweeps of the ports' S-parameters, with the frequencies shared among workers. */

import { signal } from "@preact/signals";
import type { Note, Scene, SweepPlan, SweepPoint } from "../generated/types";
import { Cancelled, type LabClient, reader } from "../lab/client";
import { inOrder, team } from "../lab/cores";
import { can } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { runKey, withoutExcitation, withoutPresentation } from "../scene/problem";
import { portsOf } from "../scene/sources";
import { scene } from "../scene/store";
import { onLeavingWorkspace, WorkspaceSignal } from "../scene/workspace";
import { whenVisible } from "../ui/visibility";
import { type Band, band, setBand } from "./band";
import { RunFailure } from "./outcomes";

/** The least milliseconds between redrawings of the curves, which take longer than solving a point. */
const BETWEEN_DRAWINGS = 80;

export interface Sweep {
  pane: number;
  /** The scene that was swept, as `withoutPresentation` gives it. */
  scene: Scene;
  /** Every wavelength of the band, solved or not. */
  wavelengths: number[];
  points: SweepPoint[];
  ports: number;
  notes: Note[];
  /** How long the sweep took. Absent until it is complete. */
  seconds?: number;
}

const workers = team("sweep");

export const sweeps = new WorkspaceSignal<Sweep[]>([], "sweeps");
export const isSweeping = signal(false);
export const sweepFailure = new RunFailure(() =>
  JSON.stringify([band.value, allPanes(scene.value).map(sweepKey)]),
);

/**
 * Equal for panes that have the same sweep. A sweep drives each port in turn at its own frequencies, and
 * uses the default elements in place of a method that has no phasors.
 */
function sweepKey(pane: Scene): string {
  const { degree, curved } = can(pane.method, "phasors")
    ? pane.method
    : { degree: null, curved: true };
  const swept = withChanges(withoutExcitation(pane), {
    sources: portsOf(pane).map(({ from, to, mode }) => ({ from, to, mode })),
    method: { degree: degree ?? null, curved },
    end_time: null,
    view: {},
  });
  return runKey(swept);
}

export function isOld(sweep: Sweep): boolean {
  const now = allPanes(scene.value)[sweep.pane];
  return !now || sweepKey(now) !== sweepKey(sweep.scene);
}

let latest = 0;

export function cancelSweep(): void {
  latest++;
  if (isSweeping.value) for (const worker of workers) worker.stop();
  isSweeping.value = false;
}

async function sweepPane(paneScene: Scene, pane: number, asked: Band, id: number): Promise<void> {
  const started = performance.now();
  const others = pane === 0 ? [] : sweeps.value;
  const swept = withoutPresentation(paneScene);
  const found = new Map<number, SweepPoint>();
  let handedOut = 0;
  let lastShown = 0;

  const show = ({ wavelengths, ports, notes }: SweepPlan): void => {
    // The curves grow from one end, in whatever order the points come.
    const points: SweepPoint[] = [];
    for (let next = found.get(0); next; next = found.get(points.length)) points.push(next);
    const isWhole = points.length === wavelengths.length;
    if (points.length === 0 || (!isWhole && performance.now() - lastShown < BETWEEN_DRAWINGS))
      return;
    lastShown = performance.now();
    const timing = isWhole && { seconds: (lastShown - started) / 1000 };
    sweeps.value = [
      ...others,
      { pane, scene: swept, wavelengths, ports, notes, points, ...timing },
    ];
  };

  const work = async (worker: LabClient): Promise<void> => {
    const plan = await worker.ask({ ask: "sweep", scene: paneScene, ...asked });
    while (handedOut < plan.stretches.length) {
      await whenVisible();
      if (id !== latest) throw new Cancelled();
      // A stretch is asked for all at once, so that its worker never waits for the page.
      const answers = (plan.stretches[handedOut++] ?? []).map(async (place) => {
        found.set(place, await worker.ask({ ask: "sweep_point", place }));
        show(plan);
      });
      await inOrder(answers);
    }
  };
  await inOrder(workers.map(work));
}

/** Sweeps every pane in turn, and says whether that was finished. */
export async function runSweep(): Promise<boolean> {
  cancelSweep();
  const id = latest;
  // The band must stay where it is when a point is chosen.
  setBand({});
  const asked = band.value;
  const fail = sweepFailure.begin();
  isSweeping.value = true;
  try {
    for (const [pane, paneScene] of allPanes(scene.value).entries())
      await sweepPane(paneScene, pane, asked, id);
    return true;
  } catch (error) {
    fail(error);
    return false;
  } finally {
    if (id === latest) cancelSweep();
  }
}

export function sweepFile({ points, ports }: Sweep, isTouchstone: boolean): Promise<string> {
  return reader.ask({ ask: "sweep_file", points, ports, is_touchstone: isTouchstone });
}

export function startSweeps(): void {
  onLeavingWorkspace(cancelSweep);
}
