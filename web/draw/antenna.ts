/** Starting a wire antenna, and adding to one. */

import { METHODS } from "../generated/methods";
import type { CheckedScene, Wire } from "../generated/types";
import { wavelengthOf } from "../scene/sources";
import { check, scene } from "../scene/store";
import { edit } from "./actions";
import { shareFrequencyFormula } from "./adding";

type Point = Wire["points"][number];

/** A new wire stands this many wavelengths from the others, as a Yagi-Uda antenna's elements do. */
const WIRE_SPACING = 0.2;
/** A new load's resistance, in ohms. */
const FIRST_RESISTANCE = 50;

/** A half-wave dipole to start from, as a scene with no wire has nothing to solve. */
export function newAntenna(): Promise<CheckedScene> {
  const method = METHODS.find(({ variants }) =>
    variants.some(({ layout: { capabilities } }) => capabilities.moments && capabilities.phasors),
  );
  const ends = [-0.25, 0.25].map((z) => [0, 0, z]);
  return check({
    title: "Untitled antenna",
    unit: "m",
    wires: [{ points: ends, radius: 0.001 }],
    mesh: { h: 0.02 },
    method: { name: method?.name },
    sources: [{ kind: "voltage", at: [0, 0, 0], frequency: "300 MHz" }],
    view: { show: "magnitude" },
  });
}

function withoutRoundOff(length: number): number {
  return Number(length.toPrecision(10));
}

/** The point a fraction of the way from one point to another. */
function between(from: Point, to: Point, fraction: number): Point {
  return from.map((x, k) => withoutRoundOff(x + fraction * ((to[k] ?? 0) - x))) as Point;
}

/** A point on a wire, at a fraction of the way through its list of points. */
function pointOn({ points }: Wire, fraction: number): Point {
  const place = fraction * (points.length - 1);
  const [from = [0, 0, 0], to = from] = points.slice(Math.floor(place));
  return between(from, to, place % 1);
}

/** Adds a copy of the last wire, further along x than any other. */
export function addWire(): void {
  const { wires = [] } = scene.value;
  const last = wires.at(-1);
  if (!last) return;
  const xs = (some: Wire[]): number[] => some.flatMap(({ points }) => points.map(([x]) => x));
  const spacing = Number((WIRE_SPACING * (wavelengthOf(scene.value) ?? 1)).toPrecision(2));
  const shift = Math.max(...xs(wires)) - Math.min(...xs([last])) + spacing;
  const points = last.points.map(([x, y, z]) => [withoutRoundOff(x + shift), y, z]);
  edit({ wires: [...wires, { points, radius: last.radius }] });
}

/** Lengthens a wire by half of its last straight part. */
export function addPoint(wire: number): void {
  const points = scene.value.wires?.[wire]?.points ?? [];
  const [from, to] = points.slice(-2);
  if (from && to) edit({ [`wires.${wire}.points.${points.length}`]: between(from, to, 1.5) });
}

/** The first place, among the wires' middles and then their quarters, that has no source or load. */
function freePlace(): Point | undefined {
  const { wires = [], sources, loads = [] } = scene.value;
  const taken = [...sources, ...loads].flatMap((item) => ("at" in item ? `${item.at}` : []));
  const places = [0.5, 0.75, 0.25].flatMap((fraction) =>
    wires.map((wire) => pointOn(wire, fraction)),
  );
  return places.find((place) => !taken.includes(`${place}`)) ?? places[0];
}

export function addVoltageSource(): void {
  const { sources } = scene.value;
  const wavelength = wavelengthOf(scene.value) ?? 1;
  const at = freePlace();
  edit({
    [`sources.${sources.length}`]: { kind: "voltage", at, wavelength, amplitude: 1, phase: 0 },
  });
  shareFrequencyFormula(sources.length);
}

export function addLoad(): void {
  const { loads = [] } = scene.value;
  edit({ loads: [...loads, { at: freePlace(), r: FIRST_RESISTANCE }] });
}
