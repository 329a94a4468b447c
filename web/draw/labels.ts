/** What is written on the field while drawing: each material's constants, each conductor's potential. */

import { computed } from "@preact/signals";
import type { BoundarySpec, Region, Scene } from "../generated/types";
import { readsPotentials } from "../scene/methods";
import { paneScene } from "../scene/store";
import { conductivityText } from "../scene/units";
import { brief } from "../ui/format";
import type { Pair } from "../view/snapping";
import { areasOf, covers, placeIn } from "./areas";
import { type Conductor, conditionsOf, isConductor } from "./conductors";
import { items } from "./items";
import { cornersOf, midpoint, onRim, sidesOf } from "./primitives";

export interface Label {
  text: string;
  at: Pair;
  /** The side of `at` on which the label stands. Without one, it is centred there. */
  side?: Side;
}

/** A rectangle's sides in the order of their numbers, which is anticlockwise. */
const SIDES = ["bottom", "right", "top", "left"] as const;
export type Side = (typeof SIDES)[number];

const DIGITS = 6;
const MAX_FORMULA_LENGTH = 20;

export function materialLabel({ epsilon, mu, sigma }: Region): string {
  const parts = [`ε = ${brief(epsilon, DIGITS)}`];
  if (mu !== 1) parts.push(`μ = ${brief(mu, DIGITS)}`);
  const { unit } = paneScene.value;
  if (sigma !== 0) parts.push(`σ = ${unit ? conductivityText(sigma, unit) : brief(sigma, DIGITS)}`);
  return parts.join(", ");
}

function potentialLabel(wall: BoundarySpec): string {
  if (wall === "floating") return "Floating";
  if (typeof wall === "string") return wall === "pmc" ? "Insulating" : "0 V";
  const volts = Number(wall.potential);
  if (Number.isFinite(volts)) return `${brief(volts, DIGITS)} V`;
  const formula = `${wall.potential}`;
  return formula.length > MAX_FORMULA_LENGTH
    ? `${formula.slice(0, MAX_FORMULA_LENGTH)}…`
    : `${formula} V`;
}

function materialLabels(scene: Scene): Label[] {
  const domain = scene.mesh.kind === "file" ? undefined : scene.domain;
  const areas = areasOf(scene);
  return areas.flatMap(({ region, shape }, k) => {
    const above = areas.slice(k + 1);
    const at = placeIn(
      shape,
      (point) =>
        (!domain || covers(domain, point)) && !above.some((area) => covers(area.shape, point)),
    );
    return at ? [{ text: materialLabel(region), at }] : [];
  });
}

function conductorLabels(item: Conductor): Label[] {
  const conditions = conditionsOf(item);
  if (!conditions) return [];
  const walls = [conditions.whole, ...conditions.sides];
  const text = [...new Set(walls.map(potentialLabel))].join(", ");
  if (item.kind === "sheet") {
    const [first] = sidesOf(item.sheet.points);
    return first ? [{ text, at: midpoint(first), side: "top" }] : [];
  }
  const at = placeIn(item.primitive, () => true);
  return at ? [{ text, at }] : [];
}

/** The walls around a domain that is one rectangle, disc or ellipse, where they are conductors. */
function outerLabels(): Label[] {
  const [outer, ...others] = items.value.flatMap((item) =>
    item.kind === "primitive" && item.role === "domain" ? [item] : [],
  );
  if (!outer || others.length > 0 || outer.primitive.shape === "polygon") return [];

  const { primitive } = outer;
  const conditions = conditionsOf(outer);
  const label = (wall: BoundarySpec | undefined, at: Pair, side: Side): Label[] =>
    !wall || wall === "pmc" ? [] : [{ text: potentialLabel(wall), at, side }];
  if ("centre" in primitive) return label(conditions?.whole, onRim(primitive, Math.PI / 2), "top");
  const middles = sidesOf(cornersOf(primitive)).map(midpoint);
  return SIDES.flatMap((side, k) => label(conditions?.sides[k], middles[k] ?? primitive.min, side));
}

export const labels = computed((): Label[] => {
  const scene = paneScene.value;
  if (!readsPotentials(scene.method)) return materialLabels(scene);
  return [
    ...materialLabels(scene),
    ...items.value.filter(isConductor).flatMap(conductorLabels),
    ...outerLabels(),
  ];
});
