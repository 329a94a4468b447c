/** What is kept from frame to frame: the plots' traces, and the colour scale. */

import { computed, effect, signal, untracked } from "@preact/signals";
import type { Frame, Quantity } from "../generated/types";
import { isTimed } from "../scene/edits";
import { activePane } from "../scene/store";
import { roundUp } from "../ui/format";
import { frame, loaded } from "./engine";

const MOST_SAMPLES = 1200;
/** Milliseconds between updates of readouts and plots. */
const READABLE = 120;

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

function record({ panes }: Frame): void {
  panes.forEach(({ time, energy, errors, div_b }, k) => {
    traces[k] ??= [];
    const trace = traces[k];
    // The last sample is always the newest, and stays only once it is far enough from the one before.
    const [before, last] = [trace.at(-2), trace.at(-1)];
    if (last && (last.time === time || (before && last.time - before.time < spacing))) trace.pop();
    trace.push({
      time,
      energy,
      error: errors?.state === "ready" ? errors.value.l2 : null,
      divB: div_b,
    });
    if (trace.length > MOST_SAMPLES) {
      traces[k] = trace.filter((_, i) => i % 2 === 0);
      spacing = (2 * time) / MOST_SAMPLES;
    }
  });
}

export function isSigned(quantity: Quantity): boolean {
  return quantity !== "energy" && quantity !== "intensity" && quantity !== "envelope";
}

const held = signal({ quantity: "", values: 0, arrows: 0 });
export const quantity = computed(
  () => frame.value?.panes[activePane.value]?.quantity ?? frame.value?.panes[0]?.quantity ?? "ez",
);

/** The end of the colour scale. It holds still, or where nothing can be foreseen, only grows. */
export const range = computed(() => {
  const [shown, chosen] = [quantity.value, loaded.value?.scene.view.range];
  if (chosen && shown !== "error" && shown !== "div-b")
    return shown === "energy" || shown === "intensity" ? chosen ** 2 / 2 : chosen;
  const expected = Math.max(
    ...(loaded.value?.panes ?? []).map(
      (pane) => pane.expected[pane.quantities.indexOf(shown)] ?? 0,
    ),
  );
  if (expected > 0) return roundUp(expected);
  const isStatic = loaded.value && !isTimed(loaded.value.scene.method);
  return held.value.values > 0 ? roundUp(held.value.values, isStatic ? undefined : [1, 2, 5]) : 1;
});

/** The length of vector that gets the longest arrow. */
export const arrowRange = computed(() => held.value.arrows);

function hold({ panes }: Frame, isFresh: boolean): void {
  const key = panes.map((pane) => pane.quantity).join();
  const before = isFresh || held.value.quantity !== key ? { values: 0, arrows: 0 } : held.value;
  const values = Math.max(before.values, ...panes.map((pane) => pane.peak));
  const arrows = Math.max(before.arrows, ...panes.map((pane) => pane.arrow_peak));
  if (key !== held.value.quantity || values !== held.value.values || arrows !== held.value.arrows)
    held.value = { quantity: key, values, arrows };
}

export function startRecording(): void {
  let seen = loaded.peek();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const publish = (): void => {
    clearTimeout(timer);
    timer = undefined;
    reading.value = { frame: frame.peek(), traces };
  };
  effect(() => {
    const [now, latest] = [loaded.value, frame.value];
    if (!now || !latest) return;
    untracked(() => {
      const isNew = now !== seen;
      seen = now;
      if (isNew && now.restarted) [traces, spacing] = [[], 0];
      record(latest);
      hold(latest, isNew && (now.restarted || !isTimed(now.scene.method)));
      if (isNew) publish();
      else timer ??= setTimeout(publish, READABLE);
    });
  });
}
