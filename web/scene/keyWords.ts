/** A key of a scene, in the words of the control that sets it. */

import type { Scene } from "../generated/types";
import { entryOf } from "./methods";
import { valueAt } from "./paths";

const WHOLE_KEYS: Record<string, string> = {
  "mesh.h": "Mesh size",
  "mesh.refine": "Mesh size",
  "mesh.adapt": "Adapting",
  "mesh.adapt.unknowns": "Up to unknowns",
  "mesh.adapt.tolerance": "Tolerance",
  "mesh.kind": "Kind of mesh",
  "mesh.size": "Relative edge length",
  "mesh.amount": "Distortion or jitter",
  "method.name": "Method",
  "method.courant": "Courant number",
  "method.dt": "Time step",
  end_time: "Time at which studies compare",
};

const PARTS: Record<string, string> = {
  domain: "The domain",
  mesh: "Mesh",
  method: "Method",
  walls: "Boundary condition",
  regions: "Materials",
  sheets: "Sheets",
  wires: "Wires",
  ground: "Ground",
  loads: "Loads",
  sources: "Sources",
  probes: "Probes",
  charge: "Charge",
  mode: "Mode",
  initial: "Initial field",
  exact: "Exact solution",
  polarisation: "Polarisation",
  view: "View",
};

const ITEMS: Record<string, string> = {
  regions: "Material",
  sheets: "Sheet",
  wires: "Wire",
  loads: "Load",
  sources: "Source",
  probes: "Probe",
};

const FIELDS: Record<string, string> = {
  min: "least corner",
  max: "greatest corner",
  points: "corners",
  at: "place",
  epsilon: "permittivity",
  mu: "permeability",
  sigma: "conductivity",
  r: "resistance",
  l: "inductance",
  c: "capacitance",
};

/** The innermost shape on a path, by its name or else its kind. */
function shapeOn(scene: Scene, steps: string[]): string | undefined {
  for (let length = steps.length; length > 1; length--) {
    const { shape, name } = (valueAt(scene, steps.slice(0, length).join(".")) ?? {}) as {
      shape?: string;
      name?: string;
    };
    if (shape) return name ? `The ${shape} “${name}”` : `The ${shape}`;
  }
  return undefined;
}

function settingLabel(scene: Scene, setting: string): string | undefined {
  const control = entryOf(scene.method).controls.find(({ input }) =>
    input.kind === "select"
      ? input.choices.some(({ set }) => setting in set)
      : input.setting === setting,
  );
  return control?.label;
}

export function keyInWords(key: string, scene: Scene): string {
  const steps = key.split(".");
  const [part = "", second] = steps;
  const whole =
    WHOLE_KEYS[key] ?? (part === "method" && second ? settingLabel(scene, second) : undefined);
  if (whole) return whole;
  if (part === "parameters") return second ? `The parameter ${second}` : "Parameters";
  if (part === "walls" && second && second !== "default")
    return `Wall “${steps
      .slice(1)
      .join(".")
      .replace(/\.potential$/, "")}”`;

  const item = ITEMS[part] && second && `${ITEMS[part]} ${Number(second) + 1}`;
  const thing = item || shapeOn(scene, steps) || PARTS[part] || "The scene";
  const field = steps.slice(1).findLast((step) => !/^(\d+|of|where|default)$/.test(step));
  if (!field) return thing;
  // A wire has points, where a polygon has corners.
  return `${thing}, ${(part !== "wires" && FIELDS[field]) || field.replaceAll("_", " ")}`;
}
