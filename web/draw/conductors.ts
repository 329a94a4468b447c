/** Holes and sheets are walls, and each carries its own condition under its own name. */

import type { Scene, WallSpec } from "../generated/types";
import type { Changes } from "../scene/paths";
import { activePane, inPane, scene } from "../scene/store";
import { edit, freshName } from "./actions";
import type { Item } from "./items";
import { items } from "./items";

export type Conductor = Extract<Item, { kind: "figure" | "sheet" }>;

export function isConductor(item: Item): item is Conductor {
  return item.kind === "sheet" || (item.kind === "figure" && item.role === "hole");
}

export function ownName(item: Conductor): string | undefined {
  return (item.kind === "sheet" ? item.sheet.name : item.figure.name) ?? undefined;
}

/** The condition of the first of these names that has one. Names may be in any case. */
export function firstWall(names: string[], { walls }: Scene): WallSpec | undefined {
  const byName = new Map(Object.entries(walls).map(([key, wall]) => [key.toLowerCase(), wall]));
  return names.map((name) => byName.get(name.toLowerCase())).find((wall) => wall !== undefined);
}

/** The default never applies to a sheet, nor to a hole if it is a matched layer. */
export function wallOf(item: Conductor, of: Scene): WallSpec {
  if (item.kind === "sheet") return firstWall([ownName(item) ?? ""], of) ?? "pec";
  const fallback = of.walls.default === "pml" ? undefined : of.walls.default;
  return firstWall(item.wallNames, of) ?? fallback ?? "pec";
}

/** The conditions that single sides of it have been given, which come before its own. */
export function sideWalls(item: Conductor, { walls }: Scene): WallSpec[] {
  const name = ownName(item)?.toLowerCase() ?? "";
  const isSide = (key: string): boolean => /^(.+)\.\d+$/s.exec(key.toLowerCase())?.[1] === name;
  return Object.entries(walls).flatMap(([key, wall]) => (isSide(key) ? [wall] : []));
}

/** One that has no name is given one. */
export function setWall(item: Conductor, wall: WallSpec): void {
  const name = ownName(item) ?? freshName(item.kind === "sheet" ? "sheet" : "conductor");
  edit({
    [`${item.path}.name`]: name,
    ...inPane(activePane.value, { [`walls.${name}`]: wall }),
  });
}

/** Gives a new conductor its condition in the scene, and in each pane with walls of its own. */
export function inEveryPane(name: string, wall: WallSpec): Changes {
  const changes: Changes = { [`walls.${name}`]: wall };
  for (const [k, pane] of scene.value.compare.entries())
    if (pane.walls) changes[`compare.${k}.walls.${name}`] = wall;
  return changes;
}

/** Not a number for an insulator, or for a formula. */
function volts(wall: WallSpec): number {
  if (typeof wall !== "string") return Number(wall.potential);
  return wall === "pec" ? 0 : Number.NaN;
}

/** The first of 1, 0, −1, 2, 3, … that no other conductor has, so that there is a field to see. */
export function freePotential(): number {
  const drawn = items.value.filter(isConductor).map((item) => wallOf(item, scene.value));
  const driven = Object.values(scene.value.walls).filter((wall) => volts(wall) !== 0);
  const taken = new Set([...drawn, ...driven].map(volts));

  let potential = [1, 0, -1].find((own) => !taken.has(own)) ?? 2;
  while (taken.has(potential)) potential++;
  return potential;
}
