/** Looking things up in the lab's catalogue of methods. */

import { METHODS } from "../generated/methods";
import type {
  Capabilities,
  Condition,
  Dimension,
  Equation,
  Layout,
  MeshKind,
  Method,
  MethodEntry,
  Scene,
} from "../generated/types";

/** Values for some of a method's settings, by name. */
export type Settings = Record<string, unknown>;

export function entryOf({ name }: Pick<Method, "name">): MethodEntry {
  const entry = METHODS.find((entry) => entry.name === name);
  if (!entry) throw new Error(`There is no method called ${name}.`);
  return entry;
}

export function setting(method: Method, name: string): unknown {
  return method[name as keyof Method] ?? entryOf(method).defaults[name];
}

export function hasSettings(method: Method, settings: Settings): boolean {
  return Object.entries(settings).every(([name, value]) => setting(method, name) === value);
}

/** What the catalogue's conditions can ask about the mesh. */
export interface MeshFacts {
  dimension: Dimension;
  has_curves: boolean;
  has_triangles: boolean;
}

const STRAIGHT_2D_MESH: MeshFacts = { dimension: 2, has_curves: false, has_triangles: false };

function holds(condition: Condition, method: Method, mesh: MeshFacts): boolean {
  switch (condition.test) {
    case "one-of":
      return condition.values.includes(setting(method, condition.setting));
    case "below":
      return Number(setting(method, condition.setting)) < condition.limit;
    case "dimension":
      return condition.is === mesh.dimension;
    case "multidimensional":
      return mesh.dimension > 1;
    case "has-curves":
      return mesh.has_curves;
    case "triangles":
      return condition.is === mesh.has_triangles;
  }
}

/** The cases whose conditions all hold. */
export function applying<T extends { when: Condition[] }>(
  cases: T[],
  method: Method,
  mesh = STRAIGHT_2D_MESH,
): T[] {
  return cases.filter(({ when }) => when.every((condition) => holds(condition, method, mesh)));
}

export function layoutOf(method: Method): Layout {
  const variant = entryOf(method).variants.find(({ set }) => hasSettings(method, set));
  if (!variant) throw new Error(`No variant of ${method.name} has these settings.`);
  return variant.layout;
}

/** The degrees that these settings allow, if there is any choice. */
export function degreesOf(method: Method): { min: number; max: number } | undefined {
  const input = applying(entryOf(method).controls, method).find(
    ({ slot }) => slot === "degree",
  )?.input;
  return input?.kind === "slider" ? input : undefined;
}

export function degreeOf(method: Method): number | undefined {
  return degreesOf(method) && Number(setting(method, "degree"));
}

/**
 * The unknowns at which the page's adapting stops, unless the user says otherwise. A cell has more of
 * them at a higher degree, so it takes more to leave room for as many rounds.
 */
export function adaptiveTarget(method: Method): number {
  return [5000, 5000, 10_000, 20_000, 20_000][degreeOf(method) ?? 1] ?? 50_000;
}

export function isGrid(kind: MeshKind | null | undefined): boolean {
  return kind === "grid" || kind === "staircase";
}

/** Whether a method's mesh is a grid, unless the scene asks for another. */
export function defaultsToGrid({ meshes }: Layout): boolean {
  return isGrid(meshes[0]?.kinds[0]);
}

/** Whether a method runs on a uniform Cartesian grid, and on no other mesh. */
export function hasOnlyUniformGrid(method: Method): boolean {
  return layoutOf(method).meshes.every(({ kinds }) => kinds.join() === "staircase");
}

/** Whether a method's Courant number is c Δt / Δx. Otherwise it goes by the cells' inradius. */
export function isCourantBySpacing(method: Method, dimension: Dimension): boolean {
  return layoutOf(method).meshes.some(
    (choices) => choices.dimension === dimension && choices.is_courant_by_spacing,
  );
}

/** Whether the method's solver, with these settings, has a capability. */
export function can(method: Method, capability: keyof Capabilities): boolean {
  return layoutOf(method).capabilities[capability];
}

/** Whether the field on show moves: it is stepped through time, or is a phasor that turns. */
export function variesInTime(method: Method): boolean {
  return can(method, "time_stepping") || can(method, "phasors");
}

/** Whether a probe has a value to read. An eigenmode's amplitude is arbitrary, so it has none. */
export function hasProbeValues(method: Method): boolean {
  return variesInTime(method) || can(method, "electrostatics");
}

/** Whether the method reads a scene's sources. */
export function readsSources(method: Method): boolean {
  return entryOf(method).equation === "waves";
}

/** Whether the method reads a scene's charge, and the potentials of its walls. */
export function readsPotentials(method: Method): boolean {
  return entryOf(method).equation === "potential";
}

/** The kind of problem that a method solves, as a heading in the list of methods. */
export function problemKindOf(method: Pick<Method, "name">): string {
  const { equation, variants } = entryOf(method);
  const stepsInTime = variants.some(({ layout }) => layout.capabilities.time_stepping);
  const kinds: Record<Equation, string> = {
    waves: stepsInTime ? "Time domain" : "Frequency domain",
    potential: "Electrostatics",
    resonances: "Resonances",
  };
  return kinds[equation];
}

/** Three short names for a method: its scheme, its variety, and a remark. The last two may be empty. */
export function methodWords({ method, view }: Scene): string[] {
  const { scheme, variety, remark } = entryOf(method).names;
  const values: Settings = { ...method, resonance: view.resonance };
  return [scheme, variety, remark].map((cases) => {
    const words = applying(cases, method)[0]?.gives ?? "";
    return words.replace(/\{(\w+)\}/g, (_, name: string) => `${values[name]}`);
  });
}
