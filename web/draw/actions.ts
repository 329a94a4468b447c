/** What every change made by drawing goes through. */

import type { ShapeSpec } from "../generated/types";
import { forgetExact } from "../scene/edits";
import { type Changes, withChanges } from "../scene/paths";
import { change, scene } from "../scene/store";
import type { Item } from "./items";
import { items, selectedPath } from "./items";

function hullOf(shape: ShapeSpec): ShapeSpec {
  return shape.shape === "difference" && shape.of[0] ? hullOf(shape.of[0]) : shape;
}

/** Changes the problem itself, and drops what then no longer holds. */
export function edit(changes: Changes, asTyped: Changes = {}): void {
  if (Object.keys(changes).length === 0) return;
  const isOnlyProbes = Object.keys(changes).every((path) => path.startsWith("probes"));
  const { domain, mode } = withChanges(scene.value, changes);
  const losesMode = mode && domain && !["rectangle", "disc"].includes(hullOf(domain).shape);
  const stale = isOnlyProbes
    ? {}
    : { ...forgetExact(scene.value), description: "", ...(losesMode && { mode: null }) };
  change(
    {
      exact: scene.value.exact,
      initial: scene.value.initial,
      description: scene.value.description,
      mode,
      ...stale,
      ...changes,
    },
    asTyped,
  );
}

export function freshName(stem: string): string {
  const { domain, sheets, walls, compare } = scene.value;
  const taken = JSON.stringify([domain, sheets, walls, compare.map((pane) => pane.walls)]);
  return `${stem} ${Array.from({ length: 2000 }, (_, k) => k + 1).find((k) => !taken.includes(`"${stem} ${k}"`))}`;
}

export function addAndSelect(changes: Changes): void {
  // Adding one thing can renumber the others.
  const identity = (item: Item): string => JSON.stringify({ ...item, path: "", name: "" });
  const before = new Set(items.value.map(identity));
  edit(changes);
  selectedPath.value = items.value.findLast((item) => !before.has(identity(item)))?.path ?? "";
}

export function addProbe(at: number[]): void {
  addAndSelect({ [`probes.${scene.value.probes.length}`]: at });
}
