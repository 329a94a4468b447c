/** Sweeps of the ports' S-parameters, with the frequencies shared among workers. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Note, Scene, SweepPlan, SweepPoint } from "../generated/types";
import { Cancelled, type LabClient, reader } from "../lab/client";
import { inOrder, team } from "../lab/cores";
import { type Trouble, troubleOf } from "../lab/trouble";
import { can } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { runKey, withoutExcitation } from "../scene/problem";
import { portsOf, wavelengthOf } from "../scene/sources";
import { draft, scene } from "../scene/store";
import { frequencyText } from "../scene/units";
import { whenVisible } from "../ui/visibility";
import { offerFigure } from "./figures";

/** The default band runs this share of the scene's frequency to either side of it. */
const HALF_BAND = 0.2;
const DEFAULT_POINTS = 81;
/** The least milliseconds between redrawings of the curves, which take longer than solving a point. */
const BETWEEN_DRAWINGS = 80;

export interface Band {
  /** The band's ends as the user typed them: frequencies with their units, or wavelengths. */
  from: string;
  to: string;
  points: number;
}

export interface Sweep {
  pane: number;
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

export const sweeps = signal<Sweep[]>([]);
export const isSweeping = signal(false);
export const sweepTrouble = signal<Trouble | undefined>(undefined);
export const chosenBand = signal<Band | undefined>(undefined);

export const band = computed((): Band => {
  const { unit } = scene.value;
  const wavelength = wavelengthOf(scene.value) ?? 1;
  const end = (factor: number): string =>
    unit
      ? frequencyText(wavelength / factor, unit, 3)
      : `${Number((wavelength / factor).toPrecision(3))}`;
  return (
    chosenBand.value ?? { from: end(1 - HALF_BAND), to: end(1 + HALF_BAND), points: DEFAULT_POINTS }
  );
});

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

async function sweepPane(paneScene: Scene, pane: number, id: number): Promise<void> {
  const started = performance.now();
  const others = pane === 0 ? [] : sweeps.value;
  const asked = band.value;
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
      { pane, scene: paneScene, wavelengths, ports, notes, points, ...timing },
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

/** Sweeps every pane in turn. */
export async function runSweep(): Promise<void> {
  cancelSweep();
  const id = latest;
  // The band must stay where it is when a point is chosen.
  chosenBand.value = band.value;
  sweepTrouble.value = undefined;
  isSweeping.value = true;
  try {
    for (const [pane, paneScene] of allPanes(scene.value).entries())
      await sweepPane(paneScene, pane, id);
  } catch (error) {
    if (!(error instanceof Cancelled)) sweepTrouble.value = troubleOf(error);
  }
  if (id === latest) cancelSweep();
}

export function sweepFile({ points, ports }: Sweep, isTouchstone: boolean): Promise<string> {
  return reader.ask({ ask: "sweep_file", points, ports, is_touchstone: isTouchstone });
}

/**
 * Clears the sweeps when another scene is opened, and shows their tab if that is a frequency-domain
 * scene with ports.
 */
export function startSweeps(): void {
  const source = computed(() => draft.value.source);
  effect(() => {
    source.value;
    untracked(() => {
      cancelSweep();
      sweeps.value = [];
      chosenBand.value = undefined;
      sweepTrouble.value = undefined;
      if (can(scene.value.method, "phasors") && portsOf(scene.value).length > 0)
        offerFigure("sweep");
    });
  });
}
