/** What is written on the field while drawing: each material's constants, each conductor's potential. */

import { computed } from "@preact/signals";
import type { BoundarySpec, Region, Scene } from "../generated/types";
import { readsPotentials } from "../scene/methods";
import { paneScene } from "../scene/store";
import { conductivityText } from "../scene/units";
import { rem } from "../ui/appearance";
import { brief } from "../ui/format";
import { pixelsPerUnit } from "../view/camera";
import type { Pair } from "../view/snapping";
import { areasOf, covers, placeIn } from "./areas";
import { type Conductor, conditionsOf, isConductor } from "./conductors";
import { filledGroups } from "./groups";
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

/** How far a label stands from its point, in rem, with y downwards. */
export const OFFSETS: Record<Side, Pair> = {
  bottom: [0, 1],
  right: [0.8, 0],
  top: [0, -1.1],
  left: [-0.8, 0],
};

/** The room that a label takes, in rem: the width of a letter, and the height with a gap. */
const LETTER = { width: 0.65, height: 1.7 };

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
  if (typeof wall === "string") return wall === "pmc" ? "Neumann" : "0 V";
  const volts = Number(wall.potential);
  if (Number.isFinite(volts)) return `${brief(volts, DIGITS)} V`;
  const formula = `${wall.potential}`;
  return formula.length > MAX_FORMULA_LENGTH
    ? `${formula.slice(0, MAX_FORMULA_LENGTH)}…`
    : `${formula} V`;
}

/** Whether a label that is centred on its point would touch another, at the present zoom. */
function overlaps({ text, at }: Label, other: Label): boolean {
  const remsPerUnit = pixelsPerUnit.value / rem.value;
  const [dx, dy] = other.side ? OFFSETS[other.side] : [0, 0];
  const across = (other.at[0] - at[0]) * remsPerUnit + dx;
  const down = (at[1] - other.at[1]) * remsPerUnit + dy;
  return (
    Math.abs(across) < (LETTER.width * (text.length + other.text.length)) / 2 &&
    Math.abs(down) < LETTER.height
  );
}

/** Adds a label in each material, clear of those before it if the material has the room. */
function withMaterialLabels(scene: Scene, before: Label[]): Label[] {
  const domain = scene.mesh.kind === "file" ? undefined : scene.domain;
  const areas = areasOf(scene);
  const placed = [...before];
  for (const [k, { region, shape }] of areas.entries()) {
    const text = materialLabel(region);
    const above = areas.slice(k + 1);
    const isShown = (point: Pair): boolean =>
      (!domain || covers(domain, point)) && !above.some((area) => covers(area.shape, point));
    const isClear = (at: Pair): boolean => !placed.some((other) => overlaps({ text, at }, other));
    const middle = placeIn(shape, isShown);
    const at =
      middle && !isClear(middle)
        ? (placeIn(shape, (point) => isClear(point) && isShown(point)) ?? middle)
        : middle;
    if (at) placed.push({ text, at });
  }
  return [...placed.slice(before.length), ...before];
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
  const ofConductors = readsPotentials(scene.method)
    ? [...items.value.filter(isConductor).flatMap(conductorLabels), ...outerLabels()]
    : [];
  const ofGroups = filledGroups.value.map(({ region, middle }) => ({
    text: materialLabel(region),
    at: middle,
  }));
  return withMaterialLabels(scene, [...ofGroups, ...ofConductors]);
});
