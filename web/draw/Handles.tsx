/** The outlines and handles that are drawn over the field while drawing. */

import type { JSX } from "preact";
import { continueGesture } from "../scene/store";
import { ARROWS, pixelOf } from "../stage/pointer";
import { rem } from "../ui/appearance";
import { isHeld, project, unproject } from "../view/camera";
import { gridStep, type Pair, snapped } from "../view/snapping";
import { anchorOf, type Item, items, moved, selected, selectedPath } from "./items";
import { Lettering } from "./Lettering";
import { moveTowards } from "./moving";
import { outlineOf } from "./primitives";
import { type Handle, handlesOf } from "./reshaping";
import { Shading } from "./Shading";

/** A press must move this many pixels to start a drag, so that a click selects without moving. */
const MIN_DRAG_PIXELS = 3;

/** Follows a pointer until it lifts, telling `onMove` how far it has gone in the scene's units. */
function drag(event: PointerEvent, pane: number, onMove: (by: Pair) => void): void {
  event.stopPropagation();
  const done = new AbortController();
  const options = { signal: done.signal };
  let hasMoved = false;

  const follow = (move: PointerEvent): void => {
    if (move.pointerId !== event.pointerId) return;
    const distance = Math.hypot(move.clientX - event.clientX, move.clientY - event.clientY);
    if (!hasMoved && distance < MIN_DRAG_PIXELS) return;

    // Both ends are found afresh, as the stage may have changed size since the press.
    const from = unproject(pane, pixelOf(event));
    const to = unproject(pane, pixelOf(move));
    if (hasMoved) continueGesture();
    hasMoved = true;
    onMove([to[0] - from[0], to[1] - from[1]]);
  };
  const release = (): void => {
    done.abort();
    isHeld.value = false;
  };
  isHeld.value = true;
  addEventListener("pointermove", follow, options);
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, release, options);
}

function dragItem(event: PointerEvent, pane: number, item: Item): void {
  selectedPath.value = item.path;
  document.querySelector<HTMLElement>(".surface")?.focus({ preventScroll: true });
  drag(event, pane, (by) => moveTowards([0, 0], snapped(by), (step) => moved(item, step)));
}

function Grip({
  handle,
  pane,
  onPress,
}: {
  handle: Handle;
  pane: number;
  onPress?: (event: PointerEvent) => void;
}): JSX.Element {
  const [cx, cy] = project(pane, handle.at);
  const place = ([dx, dy]: Pair): void =>
    moveTowards(handle.at, snapped([handle.at[0] + dx, handle.at[1] + dy]), handle.to);
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    place([direction[0] * gridStep(), direction[1] * gridStep()]);
  };
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
    <circle
      class={`grip ${handle.isGhost ? "ghost" : ""}`}
      cx={cx}
      cy={cy}
      r={(handle.isGhost ? 0.32 : 0.45) * rem.value}
      role="button"
      tabindex={0}
      aria-label={`${handle.name}; arrow keys move it`}
      onPointerDown={onPress ?? ((event) => drag(event, pane, place))}
      onKeyDown={onKeyDown}
    />
  );
}

export function Handles({ pane }: { pane: number }): JSX.Element {
  const current = selected.value;
  const mover = (item: Item): JSX.Element | undefined => {
    const at = anchorOf(item);
    const handle = at && {
      name: item.name,
      at,
      to: (to: Pair) => moved(item, [to[0] - at[0], to[1] - at[1]]),
    };
    return (
      handle && (
        <Grip
          key={item.path}
          handle={handle}
          pane={pane}
          onPress={(event) => dragItem(event, pane, item)}
        />
      )
    );
  };
  return (
    <g>
      <Shading pane={pane} />
      {items.value.map(
        (item, k) =>
          item.kind === "primitive" && (
            // The first shape is the ground that everything stands on; dragging there pans the view.
            <polygon
              key={item.path}
              class={`figure ${item === current ? "selected" : ""} ${k === 0 && item.role === "domain" ? "ground" : ""}`}
              points={outlineOf(item.primitive)
                .map((point) => project(pane, point))
                .join(" ")}
              onPointerDown={(event) => dragItem(event, pane, item)}
            />
          ),
      )}
      {items.value.map(
        (item) =>
          item.kind === "sheet" && (
            <polyline
              key={item.path}
              class={`sheet ${item === current ? "selected" : ""}`}
              points={item.sheet.points.map((point) => project(pane, point)).join(" ")}
              onPointerDown={(event) => dragItem(event, pane, item)}
            />
          ),
      )}
      <Lettering pane={pane} />
      {items.value.filter((item) => item.kind !== "primitive" || item === current).map(mover)}
      {current &&
        handlesOf(current).map((handle) => <Grip key={handle.name} handle={handle} pane={pane} />)}
    </g>
  );
}
