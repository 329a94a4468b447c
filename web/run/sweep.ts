/** Sweeps across a band: frequency by frequency, shared among workers, and then with one pulse in time. */

import { signal } from "@preact/signals";
import type { Note, Progress, Scene, SweepKind, SweepPlan, SweepPoint } from "../generated/types";
import { Cancelled, type LabClient, reader } from "../lab/client";
import { inOrder, team } from "../lab/cores";
import { can } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { runKey, withoutExcitation, withoutPresentation } from "../scene/problem";
import { planeWaveOf, portsOf, voltageSourcesOf } from "../scene/sources";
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
  kind: SweepKind;
  /** Whether it is from one pulse, by the pane's own method. */
  isInTime: boolean;
  notes: Note[];
  /** How long the sweep took. Absent until it is complete. */
  seconds?: number;
}

const workers = team("sweep");

export const sweeps = new WorkspaceSignal<Sweep[]>([], "sweeps");
/** The sweeps with one pulse, of the panes whose methods step through time. */
export const pulseSweeps = new WorkspaceSignal<Sweep[]>([], "pulse-sweeps");
export const isSweeping = signal(false);
/** How far the energy of the pulse that is running has fallen. */
export const pulseProgress = signal<Progress | undefined>(undefined);

function failureOf(isInTime: boolean): RunFailure {
  const keys = (): string[] => allPanes(scene.value).map((pane) => sweepKey(pane, isInTime));
  return new RunFailure(() => JSON.stringify([band.value, keys()]));
}

export const sweepFailure = failureOf(false);
export const pulseFailure = failureOf(true);

/** The number of ports whose S-matrix a sweep holds. */
export function portCount({ kind }: Sweep): number {
  return "count" in kind ? kind.count : 0;
}

/** What a sweep takes from the sources: the feeds, the ports' places and modes, or else the first plane wave's path. */
function drivenSources(pane: Scene): object[] {
  const feeds = voltageSourcesOf(pane);
  if (feeds.length > 0)
    return feeds.map(({ at, gap, amplitude, phase }) => ({ at, gap, amplitude, phase }));
  const ports = portsOf(pane).map(({ from, to, mode }) => ({ from, to, mode }));
  const wave = planeWaveOf(pane);
  return ports.length > 0 || !wave ? ports : [{ angle: wave.angle, total_field: wave.total_field }];
}

/**
 * Equal for panes that have the same sweep. A sweep drives each port in turn at its own frequencies. In the
 * frequency domain it uses the default elements in place of a method that has no phasors.
 */
function sweepKey(pane: Scene, isInTime: boolean): string {
  const { degree, curved } = can(pane.method, "phasors")
    ? pane.method
    : { degree: null, curved: true };
  const swept = withChanges(withoutExcitation(pane), {
    sources: drivenSources(pane),
    method:
      isInTime || can(pane.method, "moments")
        ? pane.method
        : { degree: degree ?? null, curved, pml: pane.method.pml ?? null },
    end_time: null,
    view: {},
  });
  return runKey(swept);
}

export function isOld(sweep: Sweep): boolean {
  const now = allPanes(scene.value)[sweep.pane];
  return !now || sweepKey(now, sweep.isInTime) !== sweepKey(sweep.scene, sweep.isInTime);
}

let latest = 0;

export function cancelSweep(): void {
  latest++;
  if (isSweeping.value) for (const worker of workers) worker.stop();
  isSweeping.value = false;
  pulseProgress.value = undefined;
}

async function sweepPane(paneScene: Scene, pane: number, asked: Band, id: number): Promise<void> {
  const started = performance.now();
  const others = pane === 0 ? [] : sweeps.value;
  const swept = withoutPresentation(paneScene);
  const found = new Map<number, SweepPoint>();
  let handedOut = 0;
  let lastShown = 0;

  const show = ({ wavelengths, kind, notes }: SweepPlan): void => {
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
      { pane, scene: swept, wavelengths, kind, isInTime: false, notes, points, ...timing },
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

async function pulsePane(paneScene: Scene, pane: number, asked: Band, id: number): Promise<void> {
  const [worker] = workers;
  await whenVisible();
  if (!worker || id !== latest) throw new Cancelled();
  const started = performance.now();
  const onProgress = (progress: Progress): void => {
    pulseProgress.value = progress;
  };
  const found = await worker.ask(
    { ask: "sweep_in_time", scene: paneScene, ...asked },
    { onProgress },
  );
  const sweep = {
    ...found,
    pane,
    scene: withoutPresentation(paneScene),
    wavelengths: found.points.map(({ wavelength }) => wavelength),
    isInTime: true,
    seconds: (performance.now() - started) / 1000,
  };
  pulseSweeps.value = [...pulseSweeps.value, sweep];
}

/**
 * Sweeps every pane in turn in the frequency domain, and then each that steps through time with a pulse. Says
 * whether the first was finished. If one way fails, the other is still tried.
 */
export async function runSweep(): Promise<boolean> {
  cancelSweep();
  const id = latest;
  // The band must stay where it is when a point is chosen.
  setBand({});
  const asked = band.value;
  const panes = [...allPanes(scene.value).entries()];
  const each = async (
    chosen: typeof panes,
    work: typeof sweepPane,
    fail: (error: unknown) => void,
  ): Promise<boolean> => {
    try {
      for (const [pane, paneScene] of chosen) await work(paneScene, pane, asked, id);
      return true;
    } catch (error) {
      fail(error);
      return false;
    }
  };
  const failInTime = pulseFailure.begin();
  isSweeping.value = true;
  pulseSweeps.value = [];
  const isFinished = await each(panes, sweepPane, sweepFailure.begin());
  // After a failure, the other workers may still be at their frequencies.
  if (!isFinished && id === latest) for (const worker of workers) worker.stop();
  await each(
    panes.filter(([, { method }]) => can(method, "time_stepping")),
    pulsePane,
    failInTime,
  );
  if (id === latest) cancelSweep();
  return isFinished;
}

export function sweepFile(
  { points, kind, isInTime }: Sweep,
  isTouchstone: boolean,
): Promise<string> {
  return reader.ask({
    ask: "sweep_file",
    points,
    kind,
    is_touchstone: isTouchstone,
    is_in_time: isInTime,
  });
}

export function startSweeps(): void {
  onLeavingWorkspace(cancelSweep);
}
