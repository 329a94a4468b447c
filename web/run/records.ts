/** What is kept from frame to frame: the plots' traces, and the readings. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Frame, Scene } from "../generated/types";
import { can, entryOf } from "../scene/methods";
import { paneOf } from "../scene/panes";
import { isSame } from "../scene/paths";
import { activePane, scene } from "../scene/store";
import { description, frame, loaded } from "./engine";
import { recordExtremes } from "./scale";

const MAX_SAMPLES = 1200;
/** Milliseconds between updates of readouts and plots. */
const READOUT_INTERVAL = 120;

export interface Sample {
  time: number;
  energy: number | null;
  error: number | null;
  divB: number | null;
}

let traces: Sample[][] = [];
let spacing = 0;

/** The latest frame and the traces, at a rate that can be read. */
export const reading = signal<{ frame: Frame | undefined; traces: Sample[][] }>({
  frame: undefined,
  traces,
});
export const paneReading = computed(() => reading.value.frame?.panes[activePane.value]);

/** A pane's energy over its initial energy. Undefined if it has sources, or does not step through time. */
export function energyRatio(pane: number): number | undefined {
  const energy = reading.value.frame?.panes[pane]?.energy;
  const first = reading.value.traces[pane]?.[0]?.energy;
  const paneScene = loaded.value && paneOf(loaded.value.scene, pane);
  const isUndriven =
    paneScene && paneScene.sources.length === 0 && can(paneScene.method, "time_stepping");
  return isUndriven && first && energy != null ? energy / first : undefined;
}

export const showsDivB = computed(() => {
  const { method, compare, view, polarisation } = scene.value;
  const keepsDivB = [method, ...compare.map((pane) => pane.method)].some(
    (paneMethod) => paneMethod && entryOf(paneMethod).keeps_div_b,
  );
  return (
    view.show === "div-b" ||
    (keepsDivB && (polarisation === "tm" || description.value?.dimension === 3))
  );
});

function record({ panes }: Frame): void {
  panes.forEach(({ time, energy, errors, div_b }, k) => {
    traces[k] ??= [];
    const trace = traces[k];
    // The last sample is always the newest, and stays only once it is far enough from the one before.
    const before = trace.at(-2);
    const last = trace.at(-1);
    if (last && (last.time === time || (before && last.time - before.time < spacing))) trace.pop();
    trace.push({
      time,
      energy,
      error: errors?.state === "ready" ? errors.value.l2 : null,
      divB: div_b,
    });
    if (trace.length > MAX_SAMPLES) {
      traces[k] = trace.filter((_, i) => i % 2 === 0);
      spacing = (2 * time) / MAX_SAMPLES;
    }
  });
}

/** Whether two scenes differ in their methods' settings, and in nothing else. */
function isOnlyRetuned(a: Scene, b: Scene): boolean {
  const untuned = (whole: Scene): unknown[] =>
    [0, 1, 2, 3].map((pane) => {
      const paneScene = paneOf(whole, pane);
      return { ...paneScene, method: paneScene.method.name };
    });
  return !isSame(a, b) && isSame(untuned(a), untuned(b));
}

export function startRecording(): void {
  let seen = loaded.peek();
  let hasGrown = false;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const publish = (): void => {
    clearTimeout(timer);
    timer = undefined;
    reading.value = { frame: frame.peek(), traces };
  };

  effect(() => {
    const now = loaded.value;
    const latest = frame.value;
    if (!now || !latest) return;
    untracked(() => {
      const isNew = now !== seen;
      const keepsScale = isNew && !hasGrown && !!seen && isOnlyRetuned(seen.scene, now.scene);
      seen = now;
      if (isNew && now.restarted) {
        traces = [];
        spacing = 0;
      }
      record(latest);
      recordExtremes(latest, (pane) => {
        const { method } = paneOf(now.scene, pane);
        if (can(method, "phasors")) return isNew;
        return !can(method, "time_stepping") || (isNew && now.restarted && !keepsScale);
      });
      hasGrown = latest.panes.some((pane) => pane.blow_up || pane.gain);
      if (isNew) publish();
      else timer ??= setTimeout(publish, READOUT_INTERVAL);
    });
  });
}
