/** Taking things out of a scene, with the walls that were theirs. */

import type { Scene, ShapeSpec } from "../generated/types";
import { withChanges } from "../scene/paths";
import { scene } from "../scene/store";
import { edit } from "./actions";
import type { Item } from "./items";
import { itemsOf, selectedPath, selectedWall } from "./items";

/** Simplifies a CSG shape: a combination of one part becomes that part, and one of none becomes null. */
function collapsed(shape: ShapeSpec): ShapeSpec | null {
  if (!("of" in shape)) return shape;
  const parts = shape.of.map(collapsed);
  const of = parts.filter((part) => part !== null);
  if (of.length === 0 || (shape.shape === "difference" && !parts[0])) return null;
  return of.length === 1 && !shape.name ? (of[0] ?? null) : { ...shape, of };
}

function without(item: Item): Scene {
  // An empty union keeps the place until `collapsed` has seen what it was part of.
  const next = withChanges(scene.value, {
    [item.path]: item.kind === "primitive" ? { shape: "union", of: [] } : null,
  });
  const regions = next.regions.flatMap((region) => {
    const where = typeof region.where === "string" ? region.where : collapsed(region.where);
    return where ? [{ ...region, where }] : [];
  });
  return { ...next, regions, domain: next.domain ? collapsed(next.domain) : null };
}

export function canRemove(item: Item): boolean {
  return !scene.value.domain || !!without(item).domain;
}

export function remove(item: Item): void {
  if (!canRemove(item)) return;
  const next = without(item);

  const names = (of: Scene): string[] =>
    itemsOf(of).flatMap((other) => {
      const name =
        other.kind === "primitive"
          ? other.primitive.name
          : other.kind === "sheet" && other.sheet.name;
      return name ? [name] : [];
    });
  const gone = names(scene.value).filter((name) => !names(next).includes(name));
  const kept = (all: Scene["walls"]): Scene["walls"] =>
    Object.fromEntries(
      Object.entries(all).filter(([key]) => !gone.includes(key.replace(/\.\d+$/, ""))),
    );
  const walls = kept(next.walls);
  const compare = next.compare.map((pane) =>
    pane.walls ? { ...pane, walls: kept(pane.walls) } : pane,
  );

  const { domain, regions, sheets, sources, probes } = next;
  edit(item.kind === "probe" ? { probes } : { domain, regions, sheets, sources, walls, compare });
  selectedPath.value = "";
  selectedWall.value = [];
}
