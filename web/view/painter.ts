/** Owns the canvas and the renderer, and draws whenever anything on it has changed. */

import { computed, effect, signal } from "@preact/signals";

import type { Drawing } from "../generated/types";
import { frame, is1d, isWiresOrPanels, loaded } from "../run/engine";
import { replay } from "../run/replay";
import { phase } from "../run/rounds";
import { scaleOf, scales } from "../run/scale";
import { allPanes } from "../scene/panes";
import { activePane } from "../scene/store";
import { isDark, rem, weight } from "../ui/appearance";
import { anchored } from "./anchor";
import type { Box } from "./camera";
import {
  anchor,
  clipFromWorld,
  is3d,
  isRaised,
  pixelsPerUnit,
  RISE,
  stage,
  viewport,
} from "./camera";
import { channels, stageTheme } from "./colours";
import { Pacing } from "./pacing";
import { type Backend, hasWebGpu, loadRenderer, type Renderer } from "./renderers";
import { arrowStrokes, outlineStrokes } from "./strokes";

/** WebGPU is given up for WebGL2 after so many lost devices within so many milliseconds. */
const MAX_LOSSES = { count: 3, within: 30_000 };

/** Why nothing can be drawn, if so. */
export const noGraphics = signal<string | undefined>(undefined);
/** The back end that drew last. */
export const backend = signal<Backend | undefined>(undefined);
export const holder = document.createElement("div");
export const drawings = signal<(Drawing | undefined)[]>([]);
/** Functions that are called straight after each picture is drawn, while the canvas can still be read. */
export const watchers = new Set<(canvas: HTMLCanvasElement) => void>();

/** A picture that is wanted with more pixels than the screen has. */
let enlargement: { factor: number; take(canvas: HTMLCanvasElement): void } | undefined;

let current: { renderer: Renderer; canvas: HTMLCanvasElement; pacing: Pacing } | undefined;
let isDirty = true;
let failures: number[] = [];
/** What each of the renderer's slots was last filled from. */
const sent = new Map<string, unknown[]>();

/** Device pixels for each unit of line width. */
const lineUnit = computed(() => (rem.value / 14) * weight.value);

/** The distance between arrows in drawn coordinates, in steps so that they hold still while zooming. */
export const arrowSpacing = computed(() => {
  const wanted =
    (2.3 * rem.value * (is3d.value ? 1.4 : 1)) / (pixelsPerUnit.value * (loaded.value?.scale ?? 1));
  return 2 ** (Math.round(2 * Math.log2(wanted)) / 2);
});

export function redraw(): void {
  isDirty = true;
}

/** Draws the next picture so many times larger, as far as the device allows, and hands it over. */
export function enlarge(factor: number, take: (canvas: HTMLCanvasElement) => void): void {
  enlargement = { factor, take };
  redraw();
}

/**
 * Makes a renderer on the best back end. A canvas is tied to its first kind of context, so each
 * attempt takes a new one.
 */
async function connect(): Promise<void> {
  let reason = "";
  // A device that keeps being lost is given up for WebGL2.
  const choices: Backend[] =
    failures.length < MAX_LOSSES.count && (await hasWebGpu()) ? ["webgpu", "webgl2"] : ["webgl2"];
  for (const choice of choices) {
    const create = await loadRenderer(choice);
    const canvas = document.createElement("canvas");
    try {
      const renderer = await create(canvas);
      canvas.dataset.backend = choice;
      canvas.addEventListener("webglcontextlost", () => current?.canvas === canvas && recover());
      holder.replaceChildren(canvas);
      sent.clear();
      current = { renderer, canvas, pacing: new Pacing() };
      isDirty = true;
      backend.value = choice;
      noGraphics.value = undefined;
      return;
    } catch (error) {
      reason = String(error);
    }
  }
  giveUp(reason);
}

function giveUp(reason: unknown): void {
  noGraphics.value = String(reason);
  // After a loss, the driver may need a moment before it gives another device.
  if (failures.length) recover();
}

function recover(): void {
  const lost = current?.renderer;
  current = undefined;
  failures = [
    ...failures.filter((time) => performance.now() - time < MAX_LOSSES.within),
    performance.now(),
  ];
  setTimeout(
    () => {
      connect().catch(giveUp);
      lost?.free();
    },
    50 * failures.length ** 2,
  );
}

function send(slot: string, inputs: unknown[], upload: () => void): void {
  if (inputs.some((input, k) => input !== sent.get(slot)?.[k])) upload();
  sent.set(slot, inputs);
}

/** A canvas's size, in device pixels. */
interface Size {
  width: number;
  height: number;
}

/** The fields of `Pane` in `pane.wgsl`, which says what each means. */
interface Uniforms {
  clipFromWorld: number[];
  viewport: Box;
  gain: number;
  isSigned: boolean;
  wraps: boolean;
  degree: number;
  height: number;
  pixel: number;
  meshOpacity: number;
  contours: number;
  offset: number;
  fineMeshOpacity: number;
}

/** The uniforms as numbers, in the shader's order. */
function packed(uniforms: Uniforms): number[] {
  const { x, y, width, height } = uniforms.viewport;
  return [
    ...uniforms.clipFromWorld,
    ...[x, y, width, height],
    uniforms.gain,
    uniforms.wraps ? 2 : Number(uniforms.isSigned),
    uniforms.degree,
    uniforms.height,
    uniforms.pixel,
    uniforms.meshOpacity,
    uniforms.contours,
    uniforms.offset,
    ...[uniforms.fineMeshOpacity, 0, 0, 0],
  ];
}

/**
 * Whether a pane's mesh is graded. Its smallest cells are then what it is there to show, so their
 * lines must not fade.
 */
function isGraded(pane: number): boolean {
  const mesh = loaded.value && allPanes(loaded.value.scene)[pane]?.mesh;
  return Boolean(mesh?.adapt || mesh?.size);
}

/** A pane's viewport in whole device pixels: at least one, and all on the canvas. */
function deviceViewport(pane: number, { width, height }: Size): Box {
  const box = viewport(pane);
  const ratio = width / stage.value.width;
  const pixels = (length: number, most: number): number =>
    Math.min(Math.max(Math.round(length * ratio), 0), most);
  const x = pixels(box.x, width - 1);
  const y = pixels(box.y, height - 1);
  return {
    x,
    y,
    width: Math.max(pixels(box.width, width - x), 1),
    height: Math.max(pixels(box.height, height - y), 1),
  };
}

/** Uploads what has changed in a pane, and returns its uniforms. */
function prepare(renderer: Renderer, pane: number, size: Size): number[] {
  const drawing = drawings.value[pane];
  const shown = frame.value?.panes[pane];
  const view = loaded.value?.scene.view;
  if (!drawing || !shown || !view || is1d.value) return [];

  const step = pane === activePane.value ? replay.value?.frame : undefined;
  const origin = anchor.value;
  const showsMarks = !step && phase.value !== "estimate";
  const lines = drawing.lines.filter(
    ({ kind }) => (showsMarks || kind !== "marked") && (view.mesh || kind !== "segment"),
  );
  const values = step?.qualities ?? shown.values;
  const scale = scaleOf(pane);
  const signed = !step && scale.isSigned;
  send(`surface ${pane}`, [step, drawing, origin, lines.length], () =>
    renderer.setSurface(pane, step?.vertices ?? anchored(drawing, origin, showsMarks)),
  );
  if (values) send(`values ${pane}`, [values], () => renderer.setValues(pane, values));
  send(`outline ${pane}`, [drawing, isDark.value, origin, lines.length], () =>
    renderer.setStrokes(pane, 0, outlineStrokes(lines, stageTheme(isDark.value), origin)),
  );

  const arrowGain = step ? 0 : (1.15 * shown.arrow_peak) / scale.arrows;
  send(`arrows ${pane}`, [shown.arrows, arrowGain, origin], () =>
    renderer.setStrokes(
      pane,
      1,
      arrowStrokes(shown.arrows, origin, arrowGain, 0.95 * arrowSpacing.value, !signed),
    ),
  );

  // A signed scale runs from -1 to 1 in the shader, and any other from 0 to 1.
  const from = scale.isSigned ? 0 : scale.low;
  const fieldGain = values ? Math.min(shown.peak / (scale.high - from), 1e30) : 1e30;
  const meshOpacity = view.mesh || step ? 0.42 * weight.value : 0;
  return packed({
    clipFromWorld: clipFromWorld(pane),
    viewport: deviceViewport(pane, size),
    gain: step ? 1 : fieldGain,
    offset: step ? 0 : -from / (scale.high - from),
    isSigned: signed,
    wraps: signed && scale.quantity === "phase",
    degree: step ? 0 : shown.degree,
    height: isRaised.value ? RISE : 0,
    pixel: (size.width / stage.value.width) * lineUnit.value,
    meshOpacity,
    fineMeshOpacity: isGraded(pane) || isWiresOrPanels.value ? 0.7 * meshOpacity : 0,
    contours: view.contours && !step ? 10 : 0,
  });
}

/** Draws the panes if anything has changed. It is called for each animation frame. */
export function paint(): void {
  if (current?.renderer.failure()) recover();
  if (!current) return;
  const { renderer, canvas, pacing } = current;
  if (!pacing.allows(renderer.unfinished(), performance.now()) || !isDirty) return;

  const { width, height, pixelRatio } = stage.value;
  const wanted = pixelRatio * (enlargement?.factor ?? 1);
  const ratio = Math.min(wanted, renderer.largestSide() / Math.max(width, height));
  const inDevicePixels = (side: number): number => Math.max(Math.round(side * ratio), 1);
  const size = { width: inDevicePixels(width), height: inDevicePixels(height) };

  const uniforms = loaded.value?.panes.flatMap((_, pane) => prepare(renderer, pane, size)) ?? [];
  renderer.draw(
    size.width,
    size.height,
    Float64Array.from(channels(stageTheme(isDark.value).background)),
    Float32Array.from(uniforms),
  );
  pacing.countPicture();
  for (const watcher of watchers) watcher(canvas);

  // After an enlargement, the screen needs a picture of its own size again.
  const taken = enlargement;
  enlargement = undefined;
  isDirty = taken !== undefined;
  taken?.take(canvas);
}

export async function startPainter(): Promise<void> {
  effect(() => {
    const panes = loaded.value?.panes ?? [];
    drawings.value = panes.map((pane, k) => pane.drawing ?? drawings.peek()[k]);
  });
  effect(() => {
    // Reading these is what makes a change to any of them cause a new picture.
    [
      frame.value,
      replay.value,
      scales.value,
      phase.value,
      isDark.value,
      lineUnit.value,
      isRaised.value,
      clipFromWorld(0),
    ];
    redraw();
  });

  await connect();
}
