/** The curves that the study's figures show, and what they are called. */

import { computed } from "@preact/signals";
import type { Axis } from "../charts/axes";
import type { Point, Series } from "../charts/Marks";
import { colourOf } from "../charts/palette";
import type { Capabilities, Level, Measure, Refine, Scene, Tracked } from "../generated/types";
import {
  across,
  areComparable,
  type Curve,
  curves,
  errorOf,
  isOfThisProblem,
  MAX_CURVES,
  measure,
  paneOfCurve,
  probeOf,
  refine,
} from "../run/curves";
import { description } from "../run/engine";
import { can, hasProbeValues, readsSources } from "../scene/methods";
import { distinguish } from "../scene/names";
import { withChanges } from "../scene/paths";
import { hasWires, portsOf } from "../scene/sources";
import { activePane, change, inPane, paneScene, scene } from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";

/** A browser's clock ticks about this often, in seconds, so no level is plotted as quicker. */
const CLOCK_RESOLUTION = 1e-4;

export const SYMBOLS: Record<Refine, string> = {
  h: "h",
  dt: "Δt",
  degree: "Degree",
  adapt: "Round",
};

/** What the active pane can be studied for, besides its error. */
export const offeredMeasures = computed((): Measure[] => {
  const { method, probes } = paneScene.value;
  if (hasWires(paneScene.value)) return ["input_resistance", "input_reactance", "gain"];
  const about = description.value;
  const line: Measure[] = about?.line ? ["impedance", "effective_epsilon", "inductance"] : [];
  const pair: Measure[] =
    about?.coupled_pair?.state === "ready"
      ? ["odd_impedance", "even_impedance", "differential_impedance"]
      : [];
  const matrix: Measure[] = about?.capacitances ? ["capacitances", "mutual_capacitance"] : [];
  const probe: Measure[] = probes.length > 0 ? ["probe"] : [];
  const ofPorts: Measure[] = ["reflection", "transmission"];
  const port = ofPorts.slice(0, portsOf(paneScene.value).length);
  const ifCan = (capability: keyof Capabilities, offered: Measure[]): Measure[] =>
    can(method, capability) ? offered : [];
  return [
    ...ifCan("electrostatics", ["capacitance", ...line, ...pair, ...matrix]),
    ...ifCan("eigenmodes", ["wavenumber"]),
    ...(readsSources(method) ? port : []),
    ...(hasProbeValues(method) ? ["energy" as const, ...probe] : []),
  ];
});

/** The quantity that is studied, if that is not the error. */
export const followed = computed(() =>
  offeredMeasures.value.find((offered) => offered === measure.value),
);

/** What the x axis shows. An adapted mesh has no one size, so its unknowns stand in for that. */
export const against = computed(() =>
  refine.value === "adapt" && across.value === "size" ? "unknowns" : across.value,
);

export function trackedBy(curve: Curve): Tracked | undefined {
  const isOfAnotherProbe = followed.value === "probe" && curve.probe !== probeOf(scene.value);
  return isOfAnotherProbe ? undefined : curve.tracked.find(({ of }) => of === followed.value);
}

/** The error to plot for a level. While adapting, every curve shows the error estimate. */
export function shownError(curve: Curve, level: Level): number | undefined {
  return refine.value === "adapt" ? level.estimate || undefined : errorOf(curve, level);
}

function belongs(curve: Curve): boolean {
  // Errors of two problems can share a plot, but their values would flatten each other.
  if (followed.value && !(trackedBy(curve) && isOfThisProblem(curve))) return false;
  if (refine.value === "adapt") return curve.levels.some((level) => level.estimate != null);
  if (against.value === "size" || curve.refine === "adapt") return curve.refine === refine.value;
  return areComparable(curve.refine, refine.value);
}

export const shown = computed(() => curves.value.filter(belongs));

/** The curve to speak of: the active pane's, or else the newest. */
export const featured = computed(() => {
  const ofPane = shown.value.filter((curve) => paneOfCurve(curve) === activePane.value);
  return (
    ofPane.findLast((curve) => curve.refine === refine.value) ?? ofPane.at(-1) ?? shown.value.at(-1)
  );
});

export function secondsOf({ seconds }: Level): number {
  return Math.max(seconds.mesh + seconds.setup + seconds.solve, CLOCK_RESOLUTION);
}

export function sizeOf(curve: Curve, level: Level): number {
  const dt = (level.dt ?? 0) * measures(curve.scene.unit).time.factor;
  return { h: level.h, dt, degree: level.degree ?? 0, adapt: level.round ?? 0 }[curve.refine];
}

export function pointsAt(
  curve: Curve,
  y: (level: Level, k: number) => Point[1] | undefined,
): Point[] {
  const x = (level: Level): number =>
    ({ size: sizeOf(curve, level), unknowns: level.unknowns, seconds: secondsOf(level) })[
      against.value
    ];
  return curve.levels.map((level, k) => [x(level), y(level, k) ?? null]);
}

export function xAxis(): Axis {
  const { length, time } = measures(paneScene.value.unit);
  const units = { h: length.suffix, dt: time.suffix, degree: "", adapt: "" }[refine.value];
  const symbol = SYMBOLS[refine.value];
  // Exponential convergence is then a straight line.
  const isByDegree = refine.value === "degree" && against.value === "size";
  const label = {
    size: units ? `${symbol} (${units.trim()})` : symbol,
    unknowns: "Unknowns",
    seconds: "Computing time (s)",
  }[against.value];
  return { label, log: !isByDegree, isWhole: isByDegree };
}

/** The key of the scene that a curve varies. */
function variedKey({ scene, refine: varied }: Curve): string {
  if (varied === "adapt") return "mesh.adapt.unknowns";
  if (varied !== "h") return `method.${varied}`;
  return scene.mesh.kind === "file" ? "mesh.refine" : "mesh.h";
}

/** Puts a point's mesh and method in the pane that its curve is of, or else in the active one. */
function load(curve: Curve, level: number): void {
  const { mesh, method, walls } = curve.scene;
  const pane = paneOfCurve(curve);
  const gmsh = mesh.gmsh ? scene.value.mesh.gmsh : null;
  const changes = {
    mesh,
    "mesh.gmsh": gmsh,
    method,
    walls,
    [variedKey(curve)]: curve.sizes[level],
  };
  change(inPane(pane < 0 ? activePane.value : pane, changes));
}

/** The words that mark a curve as out of date, or nothing if it is a running pane's. */
export function oldMark(curve: Curve): string {
  if (paneOfCurve(curve) >= 0) return "";
  return isOfThisProblem(curve) ? " (old)" : " (old: another problem)";
}

export function nameOf(curve: Curve): string {
  // Where adapting starts is worth saying only if that differs from one curve to another.
  const starts = new Set(
    shown.value.flatMap(({ scene }) => (scene.mesh.adapt ? [scene.mesh.h] : [])),
  );
  const named = ({ scene }: Curve): Scene =>
    scene.mesh.adapt && starts.size === 1 ? withChanges(scene, { "mesh.h": null }) : scene;
  const names = distinguish(shown.value.map(named));
  return `${names[shown.value.indexOf(curve)]}${curve.byHand ? ", by hand" : ""}`;
}

/** The pane whose colour a curve takes, or -1. A pane's uniform study leaves that to its adaptive one. */
function paneColouring(curve: Curve): number {
  return curve.refine === refine.value ? paneOfCurve(curve) : -1;
}

/**
 * A curve's index in the palette. With one pane, a curve keeps the colour that it was first given. With
 * more, a pane's colour is for that pane's curves alone.
 */
export function colourOfCurve(curve: Curve): number {
  const count = scene.value.compare.length + 1;
  if (count === 1) return curve.colour;
  if (paneColouring(curve) >= 0) return paneColouring(curve);
  const taken = Array.from({ length: count }, (_, pane) => colourOf(pane));
  const free = [...Array(MAX_CURVES).keys()].filter((place) => !taken.includes(colourOf(place)));
  const others = shown.value.filter((other) => paneColouring(other) < 0);
  return free[others.indexOf(curve) % free.length] ?? curve.colour;
}

/** A curve as a chart's series. `remark` follows its name in the key. */
export function seriesOf(curve: Curve, points: Point[], remark: string): Series {
  const name = nameOf(curve);
  const pick = {
    label: (k: number) =>
      `Load ${name} at ${SYMBOLS[curve.refine]} = ${brief(sizeOf(curve, curve.levels[k] as Level))}`,
    choose: (k: number) => load(curve, k),
  };
  return {
    name: `${name}${remark}${oldMark(curve)}`,
    points,
    colour: colourOfCurve(curve),
    style: curve.byHand ? "dashed" : "line",
    isFaint: paneOfCurve(curve) < 0,
    // Another problem's mesh would not give that point here.
    ...(isOfThisProblem(curve) && { pick }),
  };
}

/** Says what a study's result rests on, such as how many levels have been run. */
export function basisOf(curve: Curve, whenWhole: string, expected = ""): string {
  const pane = paneOfCurve(curve);
  if (pane < 0) return `for ${nameOf(curve)}${oldMark(curve)}`;
  const whose = scene.value.compare.length ? `, in pane ${pane + 1}` : "";
  if (curve.byHand) return `fitted to your points${whose}`;
  const done = curve.levels.length;
  if (curve.refine === "adapt")
    return (curve.levels.at(-1)?.stopped ? whenWhole : "so far") + expected + whose;
  const due = curve.sizes.length;
  return (done < due ? `so far, from ${done} of ${due} levels` : whenWhole) + expected + whose;
}
