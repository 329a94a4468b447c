/** Holes and sheets are walls, and each carries its own condition under its own name. */

import type { BoundaryConditions, BoundarySpec } from "../generated/types";
import type { Changes } from "../scene/paths";
import { activePane, inPane, scene } from "../scene/store";
import { edit, freshName } from "./actions";
import { geometry } from "./geometry";
import type { Item } from "./items";
import { items } from "./items";

export type Conductor = Extract<Item, { kind: "primitive" | "sheet" }>;

export function isConductor(item: Item): item is Conductor {
  return item.kind === "sheet" || (item.kind === "primitive" && item.role === "hole");
}

export function ownName(item: Conductor): string | undefined {
  return (item.kind === "sheet" ? item.sheet.name : item.primitive.name) ?? undefined;
}

/** The boundary conditions on a shape of the domain or on a sheet. Undefined until the lab has answered. */
export function conditionsOf({ path }: Conductor): BoundaryConditions | undefined {
  return geometry.value?.boundaries[path];
}

/** Sets the boundary condition of a hole or a sheet, and names it first if it has no name. */
export function setWall(item: Conductor, wall: BoundarySpec): void {
  const name = ownName(item) ?? freshName(item.kind === "sheet" ? "sheet" : "conductor");
  edit({
    [`${item.path}.name`]: name,
    ...inPane(activePane.value, { [`walls.${name}`]: wall }),
  });
}

/** Gives a new conductor its condition in the scene, and in each pane with walls of its own. */
export function inEveryPane(name: string, wall: BoundarySpec): Changes {
  const changes: Changes = { [`walls.${name}`]: wall };
  for (const [k, pane] of scene.value.compare.entries())
    if (pane.walls) changes[`compare.${k}.walls.${name}`] = wall;
  return changes;
}

/** A wall's constant potential. NaN for a Neumann or floating wall, or for a formula. */
function volts(wall: BoundarySpec): number {
  if (typeof wall !== "string") return Number(wall.potential);
  return wall === "pec" ? 0 : Number.NaN;
}

/** The first of 1, 0, −1, 2, 3, … that no other conductor has, so that there is a field to see. */
export function freePotential(): number {
  const drawn = items.value.filter(isConductor).flatMap((item) => conditionsOf(item)?.whole ?? []);
  const driven = Object.values(scene.value.walls).filter((wall) => volts(wall) !== 0);
  const taken = new Set([...drawn, ...driven].map(volts));

  let potential = [1, 0, -1].find((volts) => !taken.has(volts)) ?? 2;
  while (taken.has(potential)) potential++;
  return potential;
}
