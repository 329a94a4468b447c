/** One orthographic camera for all the panes, and where each pane lies on the canvas. */

import { computed, effect, signal, untracked } from "@preact/signals";
import { frame, is1d, isWiresOrPanels, loaded } from "../run/engine";
import { tab } from "../run/tab";
import { hasWires } from "../scene/sources";
import { openings, scene } from "../scene/store";
import { rem } from "../ui/appearance";
import type { Box } from "./box";
import { graphLayout } from "./graphLayout";

/** The cut is only a sliver once the cosine between its normal and the viewer is under this: about 75°. */
const MIN_CUT_COSINE = 0.25;

/** A press that moves less than this many pixels is a click, as no finger holds quite still. */
export const MAX_CLICK_TRAVEL = 5;

export type Vector = [number, number, number];

export type Pixel = [x: number, y: number];

export type { Box };

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const along = (a: Vector, b: Vector, by: number): Vector => [
  a[0] + by * b[0],
  a[1] + by * b[1],
  a[2] + by * b[2],
];

/** The canvas, and the part of it that no toolbar covers. */
export const stage = signal({
  width: 1,
  height: 1,
  pixelRatio: 1,
  clear: { x: 0, y: 0, width: 1, height: 1 },
});

const MAX_ZOOM = { plain: 300, adapted: 1e6 };
const PITCH = 0.58;
const YAW = 0.55;
const homeAt = (yaw: number) => ({ zoom: 1, shift: [0, 0, 0] as Vector, yaw, pitch: PITCH });

/**
 * The starting pose for each cut axis. A cut-away keeps the cells below the plane, so the viewer
 * stands above it.
 */
const HOMES = { x: homeAt(Math.PI / 2 + YAW), y: homeAt(Math.PI - YAW), z: homeAt(-YAW) };
/** An antenna is seen from nearer its horizon, where upright wires and the lobes of their pattern show best. */
const ANTENNA_HOME = { ...homeAt(-0.65), pitch: 0.35 };
const showsWires = computed(() => !!loaded.value && hasWires(loaded.value.scene));
const home = computed(() =>
  showsWires.value ? ANTENNA_HOME : HOMES[(is3d.value && loaded.value?.scene.view.cut_axis) || "z"],
);

export const pose = signal(HOMES.z);
export const isAtHome = computed(() => pose.value === home.value);
/** True while a shape is being dragged, when the view must hold still under the pointer. */
export const isHeld = signal(false);
/** The box that fills a pane at zoom 1, in the scene's own coordinates. */
const framed = signal({ centre: [0, 0, 0] as Vector, size: [1, 1, 0] as Vector });

export const is3d = computed(() => loaded.value?.panes[0]?.dimension === 3);
/** Whether the editor takes the scene: it draws in 2D, has a table for wires, and offers panels as JSON. */
export const canDraw = computed(
  () => (!is3d.value && !is1d.value) || hasWires(scene.value) || isWiresOrPanels.value,
);
export const isRaised = computed(
  () =>
    !is3d.value &&
    !is1d.value &&
    (loaded.value?.scene.view.height ?? false) &&
    tab.value !== "mesher" &&
    tab.value !== "draw",
);
export const isOrbiting = computed(() => is3d.value || isRaised.value);
/** How far the end of the colour scale rises, as a share of the domain's size. */
export const RISE = 0.28;

/** The screen's directions in the scene; `towards` points at the viewer. */
export const axes = computed((): Record<"right" | "up" | "towards", Vector> => {
  const { yaw, pitch } = isOrbiting.value ? pose.value : { yaw: 0, pitch: Math.PI / 2 };
  const sinYaw = Math.sin(yaw);
  const cosYaw = Math.cos(yaw);
  const sinPitch = Math.sin(pitch);
  const cosPitch = Math.cos(pitch);
  return {
    right: [cosYaw, sinYaw, 0],
    up: [-sinYaw * sinPitch, cosYaw * sinPitch, cosPitch],
    towards: [sinYaw * cosPitch, -cosYaw * cosPitch, sinPitch],
  };
});

/** The width and height that the framed box needs, however it is turned about z. */
const needed = computed(() => {
  const [x, y, z] = framed.value.size;
  if (!isOrbiting.value) return { width: x, height: y };
  const diagonal = Math.hypot(x, y);
  // An antenna's box is that of a sphere round its pattern, or of a hemisphere on a square of ground.
  if (showsWires.value) return { width: loaded.value?.scene.ground ? diagonal : x, height: x };
  const rise = is3d.value ? z : 1.3 * RISE * Math.max(x, y);
  return { width: diagonal, height: diagonal * Math.sin(PITCH) + rise * Math.cos(PITCH) };
});

interface Grid {
  /** Pixels for each unit of length, at zoom 1. */
  fit: number;
  /** The height of a pane's label. */
  label: number;
  boxes: Box[];
}

function gridOf(count: number, columns: number): Grid {
  const { clear } = stage.value;
  const rows = Math.ceil(count / columns);
  const width = clear.width / columns;
  const height = clear.height / rows;

  const margin = rem.value;
  const label = count > 1 ? 2.4 * rem.value : 0;
  const fit = Math.min(
    (width - margin) / needed.value.width,
    (height - margin - label) / needed.value.height,
  );

  // The rows are drawn together, so that each label sits just above its own picture.
  const rowHeight = Math.min(height, fit * needed.value.height + margin + label);
  const top = clear.y + (clear.height - rowHeight * rows) / 2;
  const boxes = Array.from({ length: count }, (_, pane) => ({
    x: clear.x + (pane % columns) * width,
    y: top + Math.floor(pane / columns) * rowHeight,
    width,
    height: rowHeight,
  }));
  return { fit: Math.max(fit, 1e-300), label, boxes };
}

/** Whether any pane has an x-t diagram under its graph. */
export const hasDiagrams = computed(
  () => !!frame.value?.panes.some((pane) => pane.curves?.diagram),
);

/** In 1D, the parts of each pane. */
export const graphs = computed(() =>
  graphLayout(stage.value.clear, loaded.value?.panes.length ?? 1, hasDiagrams.value, rem.value),
);

/** The grid that shows the panes largest. */
const layout = computed((): Grid => {
  if (is1d.value) {
    const fit = (graphs.value[0]?.plot.width ?? 1) / needed.value.width;
    return { fit, label: 0, boxes: graphs.value.map(({ box }) => box) };
  }
  const count = loaded.value?.panes.length ?? 1;
  const grids = Array.from({ length: count }, (_, k) => gridOf(count, k + 1));
  return grids.reduce((best, grid) => (grid.fit > best.fit ? grid : best));
});

export const paneBoxes = computed(() => layout.value.boxes);
export const pixelsPerUnit = computed(() => layout.value.fit * pose.value.zoom);

/** The box that a pane may draw in. A lone pane has the whole canvas, under the toolbars too. */
export function viewport(pane: number): Box {
  const { width, height } = stage.value;
  return (paneBoxes.value.length > 1 && paneBoxes.value[pane]) || { x: 0, y: 0, width, height };
}

/** Where the camera's target is drawn. In 1D that is on the x axis, at the foot of the graph. */
function middle(pane: number): Pixel {
  const plot = is1d.value && graphs.value[pane]?.plot;
  if (plot) return [plot.x + plot.width / 2, plot.y + plot.height];
  const { x, y, width, height } = paneBoxes.value[pane] ?? stage.value.clear;
  return [x + width / 2, y + (height + layout.value.label) / 2];
}

const target = computed(() => along(framed.value.centre, pose.value.shift, 1));

export function project(pane: number, point: readonly number[]): Pixel {
  const offset = along([point[0] ?? 0, point[1] ?? 0, point[2] ?? 0], target.value, -1);
  const [x, y] = middle(pane);
  const { right, up } = axes.value;
  return [x + pixelsPerUnit.value * dot(offset, right), y - pixelsPerUnit.value * dot(offset, up)];
}

/** The point under a pixel, in the plane through the target that faces the viewer. */
export function unproject(pane: number, [px, py]: Pixel): Vector {
  const [x, y] = middle(pane);
  const { right, up } = axes.value;
  return along(
    along(target.value, right, (px - x) / pixelsPerUnit.value),
    up,
    (y - py) / pixelsPerUnit.value,
  );
}

export function paneAt([px, py]: Pixel): number {
  const distance = (pane: number): number => {
    const box = is1d.value && paneBoxes.value[pane];
    const [x, y] = box ? [box.x + box.width / 2, box.y + box.height / 2] : middle(pane);
    return Math.hypot(px - x, py - y);
  };
  return paneBoxes.value.reduce(
    (best, _, pane) => (distance(pane) < distance(best) ? pane : best),
    0,
  );
}

/** From the scene's coordinates to those of the vertices that the lab sends. */
export function drawn(point: Vector): Vector {
  const { centre, scale } = loaded.value ?? { centre: [0, 0, 0] as Vector, scale: 1 };
  return along([0, 0, 0], along(point, centre, -1), 1 / scale);
}

const anchorText = computed(() => {
  if (pose.value.zoom <= MAX_ZOOM.plain) return "0,0";
  // It moves in steps of several screens, as each move means sending the whole mesh again.
  const step = 2 ** Math.round(Math.log2(16 / pose.value.zoom));
  const [x, y] = drawn(target.value);
  return [x, y].map((length) => step * Math.round(length / step)).join();
});

/** In drawn coordinates: the place that the GPU's numbers are measured from. */
export const anchor = computed((): Vector => {
  const [x = 0, y = 0] = anchorText.value.split(",").map(Number);
  return [x, y, 0];
});

/** The matrix from drawn coordinates less the anchor to clip space, column by column. */
export function clipFromWorld(pane: number): number[] {
  const box = viewport(pane);
  const { right, up, towards } = axes.value;

  const { centre, scale } = loaded.value ?? { centre: [0, 0, 0] as Vector, scale: 1 };
  const [x, y] = project(pane, along(centre, anchor.value, scale));
  const pixels = pixelsPerUnit.value * scale;
  const column = (k: 0 | 1 | 2): number[] => [
    (2 * pixels * right[k]) / box.width,
    (2 * pixels * up[k]) / box.height,
    -towards[k] / 16,
    0,
  ];
  return [
    ...column(0),
    ...column(1),
    ...column(2),
    (2 * (x - box.x)) / box.width - 1,
    1 - (2 * (y - box.y)) / box.height,
    0.5,
    1,
  ];
}

/** A graph moves only sideways, and its ends never come inside its frame. */
function panGraph(dx: number): void {
  const { zoom, shift } = pose.value;
  const reach = (framed.value.size[0] / 2) * (1 - 1 / zoom);
  const x = Math.min(Math.max(shift[0] - dx / pixelsPerUnit.value, -reach), reach);
  pose.value = zoom === 1 ? home.value : { ...pose.value, shift: [x, 0, 0] };
}

export function pan(dx: number, dy: number): void {
  if (is1d.value) {
    panGraph(dx);
    return;
  }
  const { right, up } = axes.value;
  pose.value = {
    ...pose.value,
    shift: along(
      along(pose.value.shift, right, -dx / pixelsPerUnit.value),
      up,
      dy / pixelsPerUnit.value,
    ),
  };
}

export function orbit(dx: number, dy: number): void {
  const pitch = Math.min(Math.max(pose.value.pitch + dy / 200, -Math.PI / 2), Math.PI / 2);
  pose.value = { ...pose.value, yaw: pose.value.yaw - dx / 200, pitch };
}

/** The largest zoom. A graph, or the flat view of an adapted mesh, can come close enough to see its smallest cells. */
function maxZoom(): number {
  const now = loaded.value;
  const sizes =
    now?.panes.flatMap((pane) => (is1d.value ? 10 * pane.h : (pane.adapting?.smallest ?? []))) ??
    [];
  const wanted = isOrbiting.value ? 0 : (now?.scale ?? 1) / Math.min(...sizes);
  return Math.max(Math.min(wanted, MAX_ZOOM.adapted), MAX_ZOOM.plain, pose.value.zoom);
}

/** Zooms by a factor, and keeps the point under the pixel where it is. */
export function zoom(factor: number, at: Pixel): void {
  const [x, y] = middle(paneAt(at));
  const next = Math.min(Math.max(pose.value.zoom * factor, is1d.value ? 1 : 0.3), maxZoom());
  const slip = 1 - next / pose.value.zoom;
  pose.value = { ...pose.value, zoom: next };
  pan((at[0] - x) * slip, (at[1] - y) * slip);
}

/** The corners of the box around what each pane draws. */
let extent: [low: Vector, high: Vector][] = [];

/** The box of a drawing that has never had a mesh. It is framed in place of whatever is running. */
let unmeshed: { min: [number, number]; max: [number, number] } | undefined;

/** How much larger than the domain the framed box is while drawing, to leave room for handles and labels. */
const DRAWING_ROOM = 1.15;

export function frameUnmeshed(box: typeof unmeshed): void {
  unmeshed = box;
  if (!isHeld.peek()) frameAll();
}

function frameAll(): void {
  if (unmeshed) {
    const [low, high]: [Vector, Vector] = [
      [...unmeshed.min, 0],
      [...unmeshed.max, 0],
    ];
    framed.value = {
      centre: along([0, 0, 0], along(low, high, 1), 1 / 2),
      size: along([0, 0, 0], along(high, low, -1), DRAWING_ROOM),
    };
    return;
  }
  const now = loaded.value;
  if (!now) return;

  // A coarse mesh falls short of a curved wall, and the picture should not jump as it is refined.
  const [low, high] = now.panes[0]?.bounds ?? [now.centre, now.centre];
  const lows = [...extent.map(([corner]) => corner), drawn(low)];
  const highs = [...extent.map(([, corner]) => corner), drawn(high)];
  const min = [0, 1, 2].map((k) => Math.min(...lows.map((corner) => corner[k] ?? 0))) as Vector;
  const max = [0, 1, 2].map((k) => Math.max(...highs.map((corner) => corner[k] ?? 0))) as Vector;

  // Nothing is drawn under a ground.
  if (now.scene.ground) min[2] = drawn([0, 0, 0])[2];

  const room = tab.value === "draw" && !is3d.value ? DRAWING_ROOM : 1;
  framed.value = {
    centre: along(now.centre, along(min, max, 1), now.scale / 2),
    size: along([0, 0, 0], along(max, min, -1), room * now.scale),
  };
}

export function goHome(): void {
  pose.value = home.value;
  frameAll();
}

/** Turns to the cut's face, and keeps any zoom or shift. */
function faceCut(): void {
  const { zoom, shift } = pose.value;
  const isFitted = zoom === 1 && shift.every((length) => length === 0);
  pose.value = isFitted ? home.value : { ...home.value, zoom, shift };
}

/** Whether the cut's face is turned away from the viewer, or so far that it is only a sliver. */
function isCutHidden(): boolean {
  const axis = "xyz".indexOf(loaded.value?.scene.view.cut_axis ?? "z");
  return (axes.value.towards[axis] ?? 0) < MIN_CUT_COSINE;
}

export function startCamera(): void {
  let opened = -1;
  effect(() => {
    const now = loaded.value;
    if (!now) return;
    untracked(() => {
      extent = now.panes.map(
        (pane, k) =>
          pane.drawing?.extent ??
          extent[k] ?? [
            [0, 0, 0],
            [0, 0, 0],
          ],
      );
      if (opened !== openings.value) goHome();
      else if (!isHeld.value) frameAll();
      opened = openings.value;
    });
  });
  const isDrawing = computed(() => tab.value === "draw");
  effect(() => {
    isDrawing.value;
    if (!isHeld.value) untracked(frameAll);
  });

  effect(() => {
    home.value;
    untracked(faceCut);
  });
  const isCutAway = computed(() => is3d.value && loaded.value?.scene.view.cut_away);
  effect(() => {
    if (isCutAway.value && untracked(isCutHidden)) untracked(faceCut);
  });
}
