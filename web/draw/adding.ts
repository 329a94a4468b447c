/** Adding shapes, sheets and sources, each in a free place and at a size that suits the domain. */

import type { BoundarySpec, ShapeSpec, Source } from "../generated/types";
import { description } from "../run/engine";
import { namesParameter } from "../scene/formulas";
import { readsPotentials } from "../scene/methods";
import { parameters, writtenAt } from "../scene/parameters";
import { type Changes, valueAt } from "../scene/paths";
import { portsOf } from "../scene/sources";
import { change, joinNextChange, scene } from "../scene/store";
import { roundUp } from "../ui/format";
import type { Pair } from "../view/snapping";
import { gridStep, snapped, tidy } from "../view/snapping";
import { addAndSelect, freshName } from "./actions";
import { freePotential, inEveryPane } from "./conductors";
import { anchorOf, items } from "./items";
import type { Primitive } from "./primitives";
import { contains, outlineOf } from "./primitives";

export type Purpose = "conductor" | "material" | "hole" | "domain";

/** Where a first port may stand, as shares of the domain's width, best first. A second mirrors them. */
const PORT_PLACES = [0.2, 0.15, 0.1, 0.25, 0.3, 0.05, 0.35, 0.4];

/** The points that mark out each thing that stands in the domain. */
function outlines(): Pair[][] {
  return items.value.flatMap((item): Pair[][] => {
    if (item.kind === "primitive") return item.role === "domain" ? [] : [outlineOf(item.primitive)];
    if (item.kind === "sheet") return [item.sheet.points];
    if (item.kind === "source" && item.source.kind === "guide-mode") {
      const { from, to } = item.source;
      const at = (share: number): Pair => [
        from[0] + share * (to[0] - from[0]),
        from[1] + share * (to[1] - from[1]),
      ];
      return [Array.from({ length: 11 }, (_, k) => at(k / 10))];
    }
    const anchor = anchorOf(item);
    return anchor ? [[anchor]] : [];
  });
}

/** The x of a new port, clear of everything else if it can be. */
function portPlace(left: number, width: number, isSecond: boolean): number {
  const xAt = (share: number): number =>
    tidy(snapped([left + (isSecond ? 1 - share : share) * width])[0]);
  const margin = 0.02 * width;
  const isClear = (share: number): boolean =>
    outlines().every(
      (points) =>
        points.every(([x]) => x < xAt(share) - margin) ||
        points.every(([x]) => x > xAt(share) + margin),
    );
  return xAt(PORT_PLACES.find(isClear) ?? 0.2);
}

/**
 * A place in the domain, as far as can be from its walls and from everything already there. Of equal
 * places, as along a guide, it is the nearest to the middle, which leaves the ends for ports.
 */
export function freeSpot(): Pair {
  const [[x0 = 0, y0 = 0] = [], [x1 = 1, y1 = 1] = []] = description.value?.bounds ?? [];
  const primitives = items.value.flatMap((item) => (item.kind === "primitive" ? [item] : []));
  const outer = primitives.filter(({ role }) => role === "domain");
  const isInside = (point: Pair): boolean =>
    (outer.length === 0 || outer.some(({ primitive }) => contains(primitive, point))) &&
    !primitives.some(({ role, primitive }) => role === "hole" && contains(primitive, point));

  const obstacles = outlines().flat();
  const room = ([x, y]: Pair): number =>
    Math.min(
      x - x0,
      x1 - x,
      y - y0,
      y1 - y,
      ...obstacles.map(([ox, oy]) => Math.hypot(x - ox, y - oy)),
    );

  const spots = Array.from(
    { length: 81 },
    (_, k): Pair => [
      x0 + ((x1 - x0) * ((k % 9) + 1)) / 10,
      y0 + ((y1 - y0) * (Math.floor(k / 9) + 1)) / 10,
    ],
  );
  const offCentre = ([x, y]: Pair): number => Math.hypot(x - (x0 + x1) / 2, y - (y0 + y1) / 2);
  const merit = (spot: Pair): number => room(spot) - 1e-6 * offCentre(spot);
  const [best] = spots.filter(isInside).toSorted((a, b) => merit(b) - merit(a));
  return snapped(best ?? [(x0 + x1) / 2, (y0 + y1) / 2]);
}

function extent(): Pair {
  const [min, max] = description.value?.bounds ?? [
    [0, 0],
    [1, 1],
  ];
  return [max[0] - min[0], max[1] - min[1]];
}

function newPrimitive(shape: Primitive["shape"], [x, y]: Pair, size: number): Primitive {
  const at = (dx: number, dy: number): Pair => snapped([x + dx * size, y + dy * size]);
  if (shape === "disc") return { shape, centre: [x, y], radius: size };
  if (shape === "ellipse")
    return { shape, centre: [x, y], radii: [tidy(1.4 * size), tidy(0.7 * size)], angle: 0 };
  return shape === "rectangle"
    ? { shape, min: at(-1, -0.7), max: at(1, 0.7) }
    : { shape, points: [at(-1, -0.8), at(1, -0.8), at(0, 1)] };
}

/** The parts of an unnamed union, which can be added to, or else the shape alone. */
function partsOf(shape: ShapeSpec): ShapeSpec[] {
  return shape.shape === "union" && !shape.name ? shape.of : [shape];
}

export function addPrimitive(shape: Primitive["shape"], purpose: Purpose): void {
  const { domain, regions, method, mesh } = scene.value;
  const size = Math.max(roundUp(Math.min(...extent()) / 8), 2 * gridStep());
  if (purpose === "material" || !domain) {
    addAndSelect({
      [`regions.${regions.length}`]: {
        where: newPrimitive(shape, freeSpot(), size),
        epsilon: 4,
        mu: 1,
        sigma: 0,
      },
    });
    return;
  }

  // A lattice cannot follow what is being added, so the method's own mesh takes over.
  const unfitted =
    mesh.kind === "structured" || mesh.kind === "crisscross" ? { "mesh.kind": null } : {};
  const [outer, ...holes] = domain.shape === "difference" && !domain.name ? domain.of : [domain];
  const less = (first: ShapeSpec | undefined, rest: ShapeSpec[]): unknown =>
    rest.length ? { shape: "difference", of: [first, ...rest] } : first;

  if (purpose === "domain") {
    const edge = snapped([description.value?.bounds[1][0] ?? 0, freeSpot()[1]]);
    const parts = outer ? partsOf(outer) : [];
    addAndSelect({
      ...unfitted,
      domain: less(
        { shape: "union", of: [...parts, newPrimitive(shape, edge, 1.5 * size)] },
        holes,
      ),
    });
    return;
  }

  const name = freshName(purpose);
  const condition = readsPotentials(method) ? { potential: freePotential() } : "pec";
  const wall = purpose === "conductor" && inEveryPane(name, condition);
  addAndSelect({
    ...unfitted,
    domain: less(outer, [...holes, { ...newPrimitive(shape, freeSpot(), size), name }]),
    ...wall,
  });
}

/** Adds a sheet along x, which every kind of mesh can follow. */
export function addSheet(): void {
  const { sheets, method } = scene.value;
  const [x, y] = freeSpot();
  const half = Math.max(roundUp(Math.min(...extent()) / 6), 2 * gridStep());
  const name = freshName("sheet");
  addAndSelect({
    [`sheets.${sheets.length}`]: { points: [snapped([x - half, y]), snapped([x + half, y])], name },
    ...(readsPotentials(method) && inEveryPane(name, { potential: freePotential() })),
  });
}

function isOpen(wall: BoundarySpec | undefined): boolean {
  return wall === "pml" || wall === "absorbing";
}

/**
 * Puts a PML on the side of the domain behind a new port, as a guide with closed ends is a cavity. A
 * side that the user has given a condition keeps it.
 */
function openBehindPort(side: "left" | "right"): Changes {
  const { walls, mesh } = scene.value;
  const hasSide = mesh.kind !== "file" && description.value?.wall_names.includes(side);
  const isSet = walls[side] || isOpen(walls.default) || walls.default === "periodic";
  return hasSide && !isSet ? { [`walls.${side}`]: "pml" } : {};
}

/** Gives a new source the first one's formula for its frequency, so that they stay in tune as a parameter moves. */
export function shareFrequencyFormula(index: number): void {
  const [first, added] = [0, index].map((k) => valueAt(scene.value, `sources.${k}.wavelength`));
  for (const key of ["frequency", "wavelength"]) {
    const formula = writtenAt(`sources.0.${key}`);
    if (first !== added || !namesParameter(formula, parameters.value)) continue;
    joinNextChange();
    change({}, { [`sources.${index}.${key}`]: formula });
  }
}

export function addSource(kind: Exclude<Source["kind"], "voltage">): void {
  const { sources, polarisation, walls } = scene.value;
  const [x, y] = freeSpot();
  const [width, height] = extent();
  const about = description.value;
  const wavelength =
    about?.wavelength ?? roundUp(Math.max(Math.max(width, height) / 5, 12 * (about?.h ?? 0)));
  const signal = { wavelength, amplitude: 1, phase: 0 };
  const [low, high] = about?.bounds ?? [
    [0, 0],
    [1, 1],
  ];
  // A second port stands at the far end, faces the first, and only listens.
  const isSecond = portsOf(scene.value).length === 1;
  const across = portPlace(low[0], width, isSecond);
  const [start, end] = isSecond ? [high[1], low[1]] : [low[1], high[1]];
  const bump = `exp(-((x - ${x})^2 + (y - ${y})^2) / ${roundUp(wavelength / 8)}^2) * sin(2pi t / ${wavelength})`;

  const source: Source = {
    point: { kind: "point", at: [x, y], axis: "z", ...signal } as Source,
    "plane-wave": { kind: "plane-wave", angle: 0, ...signal } as Source,
    "guide-mode": {
      kind: "guide-mode",
      from: [across, start],
      to: [across, end],
      mode: 1,
      ...signal,
      amplitude: isSecond ? 0 : 1,
      wavelength: isSecond ? wavelength : Math.min(wavelength, roundUp(1.3 * height)),
    } as Source,
    current: { kind: "current", [polarisation === "tm" ? "jz" : "jy"]: bump } as Source,
  }[kind];

  const isClosed = !Object.values(walls).some(isOpen);
  // A cavity's own mode would hide what the source does.
  addAndSelect({
    [`sources.${sources.length}`]: source,
    mode: null,
    ...(kind === "plane-wave" && isClosed && { "walls.default": "absorbing" }),
    ...(kind === "guide-mode" && openBehindPort(isSecond ? "right" : "left")),
  });
  shareFrequencyFormula(sources.length);
}
