/** What the page calls things. */

import type {
  BoundaryElementKind,
  BoundaryKind,
  MeshKind,
  Quantity,
  Scene,
} from "../generated/types";
import { brief } from "../ui/format";
import { can, degreeOf, degreesOf, methodWords } from "./methods";
import { userDefinedLines } from "./userDefined";

export const MESH_KINDS: Record<MeshKind, string> = {
  distmesh: "DistMesh",
  structured: "Structured",
  crisscross: "Criss-cross",
  jittered: "Jittered",
  grid: "Fitted grid",
  staircase: "Staircase",
  file: "Imported",
};

export const BOUNDARY_CONDITIONS: Record<BoundaryKind, string> = {
  pec: "PEC",
  pmc: "PMC",
  absorbing: "Silver-Müller ABC",
  pml: "PML",
  periodic: "Periodic",
  floating: "Floating",
};

export const QUANTITIES: Record<Quantity, string> = {
  ex: "Ex",
  ey: "Ey",
  ez: "Ez",
  hx: "Hx",
  hy: "Hy",
  hz: "Hz",
  u: "Potential",
  current: "Current",
  charge: "Charge",
  energy: "Energy density",
  error: "Error",
  estimate: "Estimate",
  "div-b": "div B",
  envelope: "Envelope",
  intensity: "Mean intensity",
  magnitude: "Magnitude",
  phase: "Phase (°)",
};

/** What one element of a mesh is called, given its kind if the mesh is of boundaries or wires alone. */
export function elementName(kind: BoundaryElementKind | undefined): string {
  return kind ? { contour: "Segment", wires: "Segment", panels: "Panel" }[kind] : "Cell";
}

/** Names a scene's boundary conditions: the absorbing one or the PML if it has either, and otherwise all. */
function wallWords({ walls }: Scene): string {
  const kinds = new Set(
    Object.values(walls).map((wall) => (typeof wall === "string" ? wall : "pec")),
  );
  if (kinds.has("absorbing")) return BOUNDARY_CONDITIONS.absorbing;
  if (kinds.has("pml")) return BOUNDARY_CONDITIONS.pml;
  return [...kinds].map((kind) => BOUNDARY_CONDITIONS[kind]).join(", ") || BOUNDARY_CONDITIONS.pec;
}

/** Stands for the degree in the scene of a curve whose levels differ in degree. */
export const ANY_DEGREE = -1;

/** Adds the degree to a scheme's name, unless its elements are the default linear ones. */
function withDegree(scheme: string, { method }: Scene): string {
  const degree = degreeOf(method);
  if (degree === ANY_DEGREE) return `${scheme}, by degree`;
  const isUnsaid = degree === undefined || (degree === 1 && degreesOf(method)?.min === 1);
  return isUnsaid ? scheme : `${scheme}, degree ${degree}`;
}

function stepWords({ method }: Scene): string {
  return method.dt ? `Δt = ${brief(method.dt)}` : `Courant ${method.courant}`;
}

/** A scene's choices in a few words each. The first always names its scheme. */
function traits(scene: Scene): string[] {
  const { method, mesh, polarisation } = scene;
  const [scheme = "", ...details] = methodWords(scene);
  return [
    withDegree(scheme, scene),
    ...details,
    mesh.kind && mesh.kind !== "distmesh" ? MESH_KINDS[mesh.kind].toLowerCase() : "",
    mesh.distortion && mesh.distortion !== "none"
      ? `${mesh.distortion} ${mesh.amount ?? ""}`.trim()
      : "",
    mesh.adapt ? "adaptive" : "uniform",
    mesh.h ? `h = ${brief(mesh.h)}` : "",
    mesh.refine ? `halved ${mesh.refine}×` : "",
    can(method, "time_stepping") ? stepWords(scene) : "",
    polarisation.toUpperCase(),
    wallWords(scene),
  ];
}

/** The start of the first user-defined formula that tells one scene from another that has such formulas too. */
function userDefinedTrait(scenes: Scene[], place: number): string[] {
  const all = scenes.map(({ method }) => userDefinedLines(method));
  const differs = (line: string): boolean =>
    all.some((other) => other.length > 0 && !other.includes(line));
  const line = all[place]?.find(differs)?.replace(/^value = /, "");
  if (!line) return [];
  return [line.length > 36 ? `${line.slice(0, 35)}…` : line];
}

/** Short names that tell the scenes apart: the scheme, and whatever else differs among them. */
export function distinguish(scenes: Scene[]): string[] {
  const all = scenes.map(traits);
  const differs = (k: number): boolean => all.some((other) => other[k] !== all[0]?.[k]);
  const named = (sceneTraits: string[]): string[] =>
    sceneTraits.filter((trait, k) => trait && (k === 0 || differs(k)));
  return all.map((sceneTraits, k) =>
    [...named(sceneTraits), ...userDefinedTrait(scenes, k)].join(", "),
  );
}
