/** What the pointer, fingers and keys do on the field. */

import { signal } from "@preact/signals";
import { addProbe, edit } from "../draw/actions";
import { contains } from "../draw/figures";
import { items, moved, selected, selectedPath } from "../draw/items";
import { remove } from "../draw/removing";
import { selectWall } from "../draw/walls";
import type { Pointed } from "../generated/types";
import { report } from "../lab/trouble";
import { description, dropPulse, hasTime, isPlaying, solver } from "../run/engine";
import { inspected } from "../run/queries";
import { quantity, range } from "../run/scale";
import { tab } from "../run/tab";
import { change, choosePane, continueGesture, scene } from "../scene/store";
import type { Pixel } from "../view/camera";
import {
  along,
  axes,
  drawn,
  goHome,
  isOrbiting,
  isSolid,
  orbit,
  pan,
  paneAt,
  paneBoxes,
  stage,
  unproject,
  type Vector,
  zoom,
} from "../view/camera";
import { holder } from "../view/painter";
import type { Pair } from "../view/snapping";
import { gridStep, snapped } from "../view/snapping";
import { tool } from "../view/tool";

export const ARROWS: Record<string, Pair> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
};

/** Where the pointer is, or the keyboard's cursor. */
export const cursor = signal<{ at: Pixel; byKeys: boolean } | undefined>(undefined);

export function pixelOf({ clientX, clientY }: MouseEvent): Pixel {
  const { left, top } = holder.getBoundingClientRect();
  return [clientX - left, clientY - top];
}

export function rayAt(at: Pixel): [number, Vector, Vector] {
  return [paneAt(at), drawn(unproject(paneAt(at), at)), along([0, 0, 0], axes.value[2], -1)];
}

async function pick(at: Pixel): Promise<Pointed | null> {
  const of = { until: 0, budget: 0, arrows: null, pointer: rayAt(at), div_b: false };
  return (await solver.ask({ ask: "frame", of })).pointer;
}

/** A point's two coordinates within the plane on show. */
function inPlane(point: number[]): [number, number] {
  const axis = isSolid.value ? "xyz".indexOf(scene.value.view.cut_axis) : 2;
  return snapped([point[(axis + 1) % 3] ?? 0, point[(axis + 2) % 3] ?? 0]);
}

let lineStart: [number, number] | undefined;

async function click(at: Pixel): Promise<void> {
  const [pane, hit] = [paneAt(at), await pick(at)];
  choosePane(pane);
  if (!hit) return;
  const flat: [number, number] = [hit.at[0], hit.at[1]];
  if (tab.value === "draw") {
    if (hit.wall) selectWall(hit.wall, flat);
    selectedPath.value =
      items.value.findLast((item) => item.kind === "figure" && contains(item.figure, flat))?.path ??
      "";
  } else if (tool.value === "line" && tab.value === "measure") {
    if (lineStart) change({ "view.line": [lineStart, inPlane(hit.at)] });
    lineStart = lineStart ? undefined : inPlane(hit.at);
  } else if (hit.cell === null || tab.value === "mesher") {
    return;
  } else if (tool.value === "probe" && tab.value === "measure") {
    addProbe(
      hit.at.slice(0, isSolid.value ? 3 : 2).map((value) => snapped([value], gridStep() / 10)[0]),
    );
  } else if (tab.value === "cell" || !isPlaying.value || !hasTime.value) {
    [inspected.value, tab.value] = [{ pane, cell: hit.cell }, "cell"];
  } else {
    const isField = quantity.value.length === 2;
    dropPulse(
      hit.at,
      2.5 *
        (isField ? range.value : (scene.value.view.range ?? description.value?.expected[0] ?? 1)),
    );
  }
}

const touches = new Map<number, Pixel>();
let press: { at: Pixel; hasMoved: boolean } | undefined;

function onPointerDown(event: PointerEvent): void {
  (event.currentTarget as Element).setPointerCapture(event.pointerId);
  touches.set(event.pointerId, pixelOf(event));
  press = { at: pixelOf(event), hasMoved: touches.size > 1 || event.button !== 0 };
  cursor.value = { at: press.at, byKeys: false };
}

function onPointerMove(event: PointerEvent): void {
  const [at, before] = [pixelOf(event), touches.get(event.pointerId)];
  cursor.value = { at, byKeys: false };
  if (
    !before ||
    !press ||
    (!press.hasMoved && Math.hypot(at[0] - press.at[0], at[1] - press.at[1]) < 5)
  )
    return;
  const [dx, dy, other] = [
    at[0] - before[0],
    at[1] - before[1],
    [...touches].find(([id]) => id !== event.pointerId)?.[1],
  ];
  if (other) {
    const apart = ([x, y]: Pixel): number => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
    pan(dx / 2, dy / 2);
    zoom(apart(at) / apart(before), [(at[0] + other[0]) / 2, (at[1] + other[1]) / 2]);
  } else if (tool.value === "line" && tab.value === "measure" && !isOrbiting.value) {
    if (press.hasMoved) continueGesture();
    change({
      "view.line": [press.at, at].map((end) => inPlane(unproject(paneAt(press?.at ?? at), end))),
    });
  } else {
    (isOrbiting.value && event.buttons === 1 && !event.shiftKey ? orbit : pan)(dx, dy);
  }
  press.hasMoved = true;
  touches.set(event.pointerId, at);
}

function onPointerUp(event: PointerEvent): void {
  if (touches.delete(event.pointerId) && press && !press.hasMoved && event.type === "pointerup")
    click(press.at).catch(report);
}

function onWheel(event: WheelEvent): void {
  event.preventDefault();
  zoom(
    Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.0015)),
    pixelOf(event),
  );
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  const { x, y, width, height } = paneBoxes.value[0] ?? stage.value.clear;
  const at = cursor.value?.at ?? [x + width / 2, y + height / 2];
  const [direction, stride, item] = [
    ARROWS[event.key],
    stage.value.rem,
    tab.value === "draw" ? selected.value : undefined,
  ];
  if (direction && event.shiftKey)
    (isOrbiting.value ? orbit : pan)(2 * stride * direction[0], -2 * stride * direction[1]);
  else if (direction && item)
    edit(moved(item, [direction[0] * gridStep(), direction[1] * gridStep()]));
  else if (direction)
    cursor.value = {
      at: [at[0] + stride * direction[0], at[1] - stride * direction[1]],
      byKeys: true,
    };
  else if (item && (event.key === "Delete" || event.key === "Backspace")) remove(item);
  else if (item && event.key === "Escape") selectedPath.value = "";
  else if (event.key === "Enter") click(at).catch(report);
  else if (["+", "=", "-"].includes(event.key)) zoom(event.key === "-" ? 0.8 : 1.25, at);
  else if (event.key === "0") goHome();
  else return;
  event.preventDefault();
}

function leave(event: Event): void {
  // A finger's reading stays after it lifts, as there is no hovering to get it back.
  if (!(event instanceof PointerEvent && event.pointerType === "touch")) cursor.value = undefined;
}

export const surfaceEvents = {
  onPointerDown,
  onPointerMove,
  onPointerUp,
  onPointerCancel: onPointerUp,
  onPointerLeave: leave,
  onBlur: leave,
  onWheel,
  onKeyDown,
  onContextMenu: (event: Event) => isOrbiting.value && event.preventDefault(),
};
