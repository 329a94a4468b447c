/** What the pointer, fingers and keys do on the field. */

import { computed, signal } from "@preact/signals";
import type { Ray } from "../generated/types";
import { report } from "../lab/trouble";
import {
  description,
  dropPulse,
  is1d,
  isPlaying,
  isWiresOrPanels,
  pointAt,
  solver,
} from "../run/engine";
import { chooseFigure, currentFigure } from "../run/figures";
import { asPoint, findCell, inspectedPoint, isInspecting } from "../run/inspecting";
import { quantity, range } from "../run/scale";
import { tab } from "../run/tab";
import { choose } from "../run/workingChoices";
import { can } from "../scene/methods";
import { allPanes } from "../scene/panes";
import { change, choosePane, continueGesture, scene } from "../scene/store";
import { rem } from "../ui/appearance";
import type { Pixel } from "../view/camera";
import {
  along,
  axes,
  drawn,
  goHome,
  is3d,
  isHeld,
  isOrbiting,
  MAX_CLICK_TRAVEL,
  orbit,
  pan,
  paneAt,
  paneBoxes,
  pose,
  stage,
  unproject,
  zoom,
} from "../view/camera";
import { holder } from "../view/painter";
import type { Pair } from "../view/snapping";
import { gridStep, snapped } from "../view/snapping";
import { tool } from "../view/tool";
import type { Editor } from "./editor";

/** A pulse's amplitude over the end of the colour scale, so that it stays visible as it spreads. */
const PULSE_GAIN = 2.5;

/** The reading under a tap stays for this many milliseconds, as a finger cannot hover. */
const TAP_READING_TIME = 4000;

/** The logarithm of the largest zoom for one event with Ctrl. A mouse's notch is far longer than a pinch's. */
const MAX_CTRL_STEP = 0.3;

export const ARROWS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Where the pointer is, or the keyboard's cursor. */
export const cursor = signal<{ at: Pixel; byKeys: boolean } | undefined>(undefined);

const isDrawingLine = computed(
  () => tool.value === "line" && tab.value === "measure" && !isOrbiting.value && !is1d.value,
);

/**
 * Whether one finger drags in any direction. Otherwise a swipe is taken for scrolling, unless it
 * starts sideways on a view that orbits. Two fingers always pan and zoom.
 */
export const takesSwipes = computed(() => pose.value.zoom > 1 || isDrawingLine.value);

export function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = holder.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

export function rayAt(at: Pixel): Ray {
  const pane = paneAt(at);
  const direction = along([0, 0, 0], axes.value.towards, -1);
  return { pane, origin: drawn(unproject(pane, at)), direction };
}

/** A point's two coordinates within the plane on show. */
function inPlane(point: number[]): Pair {
  const axis = is3d.value ? "xyz".indexOf(scene.value.view.cut_axis) : 2;
  return snapped([point[(axis + 1) % 3] ?? 0, point[(axis + 2) % 3] ?? 0]);
}

let lineStart: Pair | undefined;

function placeLineEnd(at: Pair): void {
  if (lineStart) change({ "view.line": [lineStart, at] });
  lineStart = lineStart ? undefined : at;
}

function pulseAmplitude(): number {
  const isComponent = quantity.value.length === 2;
  // A pulse on a line does not spread out, so it needs no gain.
  if (isComponent && is1d.value) return range.value;
  if (isComponent) return PULSE_GAIN * range.value;
  return PULSE_GAIN * (scene.value.view.range ?? description.value?.expected[0] ?? 1);
}

function takesPulses(): boolean {
  return allPanes(scene.value).some(({ method }) => can(method, "time_stepping"));
}

/** Looks inside a cell that has been clicked at a point. A stencil goes to the edge nearest to that. */
async function inspect(pane: number, cell: number, at: number[]): Promise<void> {
  // In 3D the point is on a face or on the cut, and so may be as near to another cell.
  const inside = is3d.value ? (await solver.ask({ ask: "inspect", pane, cell })).centre : at;
  inspectedPoint.value = asPoint(inside);
  tab.value = "cell";
  if (!isInspecting.value) chooseFigure(undefined);
  const { side } = await findCell();
  if (currentFigure.value === "stencil") choose({ side: side + 1 });
}

async function click(at: Pixel, editor: Editor): Promise<void> {
  const pane = paneAt(at);
  const hit = await pointAt(rayAt(at));
  choosePane(pane);
  if (!hit) return;

  if (tab.value === "draw") {
    if (!is3d.value) editor.select(hit);
  } else if (
    tool.value === "line" &&
    tab.value === "measure" &&
    !is1d.value &&
    !isWiresOrPanels.value
  ) {
    placeLineEnd(inPlane(hit.at));
  } else if (hit.cell === null || tab.value === "mesher") {
    return;
  } else if (tool.value === "probe" && tab.value === "measure" && !isWiresOrPanels.value) {
    const place = hit.at.slice(0, description.value?.dimension);
    editor.addProbe(place.map((value) => snapped([value], gridStep() / 10)[0]));
  } else if (tab.value === "cell" || !isPlaying.value || !takesPulses()) {
    await inspect(pane, hit.cell, hit.at);
  } else {
    dropPulse(hit.at, pulseAmplitude());
  }
}

const touches = new Map<number, Pixel>();
let press: { at: Pixel; hasMoved: boolean; isScroll?: boolean } | undefined;
let tapTimer: ReturnType<typeof setTimeout> | undefined;

const isFinger = ({ pointerType }: PointerEvent): boolean => pointerType === "touch";

function onPointerDown(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  touches.set(event.pointerId, pixelOf(event));
  press = { at: pixelOf(event), hasMoved: touches.size > 1 || event.button !== 0 };
  cursor.value = isFinger(event) ? undefined : { at: press.at, byKeys: false };
}

function onPointerMove(event: PointerEvent): void {
  const at = pixelOf(event);
  const before = touches.get(event.pointerId);
  if (!isFinger(event)) cursor.value = { at, byKeys: false };
  if (!before || !press) return;
  if (!press.hasMoved && Math.hypot(at[0] - press.at[0], at[1] - press.at[1]) < MAX_CLICK_TRAVEL)
    return;

  const dx = at[0] - before[0];
  const dy = at[1] - before[1];
  if (!press.hasMoved && isFinger(event) && !takesSwipes.value)
    press.isScroll = !isOrbiting.value || Math.abs(dy) > Math.abs(dx);
  const other = [...touches].find(([id]) => id !== event.pointerId)?.[1];
  if (other) {
    const apart = ([x, y]: Pixel): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
    pan(dx / 2, dy / 2);
    zoom(apart(at) / apart(before), [(at[0] + other[0]) / 2, (at[1] + other[1]) / 2]);
  } else if (isDrawingLine.value) {
    if (press.hasMoved) continueGesture();
    change({
      "view.line": [press.at, at].map((end) => inPlane(unproject(paneAt(press?.at ?? at), end))),
    });
  } else if (!press.isScroll) {
    const move = isOrbiting.value && event.buttons === 1 && !event.shiftKey ? orbit : pan;
    move(dx, dy);
  }

  press.hasMoved = true;
  touches.set(event.pointerId, at);
}

function showTapReading(at: Pixel): void {
  cursor.value = { at, byKeys: false };
  clearTimeout(tapTimer);
  tapTimer = setTimeout(() => {
    if (cursor.value?.at === at) cursor.value = undefined;
  }, TAP_READING_TIME);
}

function onPointerUp(event: PointerEvent, editor: Editor): void {
  if (!touches.delete(event.pointerId) || !press || press.hasMoved || event.type !== "pointerup")
    return;
  if (isFinger(event)) showTapReading(press.at);
  click(press.at, editor).catch(report);
}

/** Keeps the browser from scrolling during a pinch, or while a handle is dragged. */
function onTouchMove(event: TouchEvent): void {
  if (event.cancelable && (event.targetTouches.length > 1 || isHeld.value)) event.preventDefault();
}

/** A wheel may count in lines, and a pinch on a touchpad comes as a wheel with Ctrl. */
function zoomRate({ deltaMode, ctrlKey }: WheelEvent): number {
  if (deltaMode !== WheelEvent.DOM_DELTA_PIXEL) return 0.05;
  return ctrlKey ? 0.01 : 0.0015;
}

/** In a frame, the wheel scrolls the page around it unless Ctrl or Command is held. */
function onWheel(event: WheelEvent, isFramed: boolean): void {
  if (isFramed && !event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  const step = -event.deltaY * zoomRate(event);
  const most = event.ctrlKey ? MAX_CTRL_STEP : Number.POSITIVE_INFINITY;
  zoom(Math.exp(Math.min(Math.max(step, -most), most)), pixelOf(event));
}

/** Returns whether the key had a use. */
function pressKey({ key, shiftKey }: KeyboardEvent, editor: Editor): boolean {
  const direction = ARROWS[key];
  const stride = rem.value;
  if (direction && shiftKey) {
    const move = isOrbiting.value ? orbit : pan;
    move(2 * stride * direction[0], -2 * stride * direction[1]);
    return true;
  }
  if (tab.value === "draw" && !is3d.value && editor.press(key)) return true;

  const { x, y, width, height } = paneBoxes.value[0] ?? stage.value.clear;
  const at = cursor.value?.at ?? [x + width / 2, y + height / 2];
  if (direction)
    cursor.value = {
      at: [at[0] + stride * direction[0], at[1] - stride * direction[1]],
      byKeys: true,
    };
  else if (key === "Enter") click(at, editor).catch(report);
  else if (key === "+" || key === "=") zoom(1.25, at);
  else if (key === "-") zoom(0.8, at);
  else if (key === "0") goHome();
  else return false;
  return true;
}

function onKeyDown(event: KeyboardEvent, editor: Editor): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (pressKey(event, editor)) event.preventDefault();
}

function leave(event: Event): void {
  if (!(event instanceof PointerEvent && isFinger(event))) cursor.value = undefined;
}

export function surfaceEvents(editor: Editor, isFramed: boolean) {
  const lift = (event: PointerEvent): void => onPointerUp(event, editor);
  return {
    onPointerDown,
    onPointerMove,
    onPointerUp: lift,
    onPointerCancel: lift,
    onPointerLeave: leave,
    onBlur: leave,
    onTouchMove,
    onWheel: (event: WheelEvent) => onWheel(event, isFramed),
    onKeyDown: (event: KeyboardEvent) => onKeyDown(event, editor),
    onContextMenu: (event: Event) => isOrbiting.value && event.preventDefault(),
  };
}
