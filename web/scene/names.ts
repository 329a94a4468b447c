/** What the page calls things. */

import type {
  Basis,
  Flux,
  MeshKind,
  MethodName,
  Quantity,
  Scene,
  Stepper,
  WallKind,
} from "../generated/types";
import { brief } from "../ui/format";

export const METHODS: Record<MethodName, string> = {
  fvtd: "Finite volumes",
  fetd: "Finite elements in time",
  mimetic: "Mimetic differences",
  poisson: "Poisson (finite elements)",
  modes: "Modes (resonances)",
};

export const FLUXES: Record<Flux, string> = {
  godunov: "Godunov",
  muscl: "MUSCL",
  centred: "Centred",
  "truly-upwind": "Truly upwind",
  geometric: "Geometrical",
};

export const STEPPERS: Record<Stepper, string> = {
  euler: "Euler",
  "lax-wendroff": "Lax-Wendroff",
  leapfrog: "Leapfrog",
  "ssp-rk3": "SSP-RK3",
  rk4: "RK4",
};

export const BASES: Record<Basis, string> = {
  scalar: "Scalar nodal",
  edge: "Edge elements",
  "vector-nodal": "Vector nodal",
  mimetic: "Mimetic",
};

export const MESH_KINDS: Record<MeshKind, string> = {
  distmesh: "DistMesh",
  structured: "Structured",
  crisscross: "Criss-cross",
  jittered: "Jittered",
  grid: "Fitted grid",
  staircase: "Staircase",
  file: "Imported",
};

export const WALLS: Record<WallKind, string> = {
  pec: "PEC",
  pmc: "PMC",
  absorbing: "Silver-Müller",
  pml: "Matched layer",
};

export const QUANTITIES: Record<Quantity, string> = {
  ex: "Ex",
  ey: "Ey",
  ez: "Ez",
  hx: "Hx",
  hy: "Hy",
  hz: "Hz",
  u: "Potential",
  energy: "Energy density",
  error: "Error",
  "div-b": "div B",
  envelope: "Envelope",
  intensity: "Mean intensity",
};

export const ALPHA_STOPS = {
  "Forward Euler": [0, 0],
  Leapfrog: [0, 1],
  "Crank-Nicolson": [0.5, 0.5],
  "Backward Euler": [1, 1],
} as const;

export function alphaStop({ alpha1, alpha2 }: Scene["method"]): string | undefined {
  return Object.entries(ALPHA_STOPS).find(([, [a1, a2]]) => a1 === alpha1 && a2 === alpha2)?.[0];
}

/** A scene's choices in a few words each. The first always names its scheme. */
function traits({ method, mesh, walls, polarisation, view }: Scene): string[] {
  const isMuscl = method.name === "fvtd" && method.flux === "muscl";
  const isNodal =
    method.name === "fvtd" && (method.flux === "truly-upwind" || method.flux === "geometric");
  const scheme = {
    fvtd: [FLUXES[method.flux], STEPPERS[method.stepper]],
    fetd: ["Finite elements", `β = ${method.beta}`],
    mimetic: ["Mimetic", alphaStop(method) ?? `α = ${method.alpha1}, ${method.alpha2}`],
    poisson: ["Poisson", ""],
    modes: [BASES[method.basis], `mode ${view.resonance}`],
  }[method.name];
  const kinds = new Set(
    Object.values(walls).map((wall) => (typeof wall === "string" ? WALLS[wall] : "PEC")),
  );
  return [
    ...scheme,
    isMuscl && method.limiter !== "none" ? "limited" : "",
    isNodal && method.weights === "distance" ? "distance weights" : "",
    method.diagonal ? "diagonal only" : "",
    method.name === "fetd" && method.carrier ? "envelope" : "",
    mesh.kind && mesh.kind !== "distmesh" ? MESH_KINDS[mesh.kind].toLowerCase() : "",
    mesh.distortion && mesh.distortion !== "none"
      ? `${mesh.distortion} ${mesh.amount ?? ""}`.trim()
      : "",
    mesh.h ? `h = ${brief(mesh.h)}` : "",
    mesh.refine ? `halved ${mesh.refine}×` : "",
    method.dt ? `Δt = ${brief(method.dt)}` : `Courant ${method.courant}`,
    polarisation.toUpperCase(),
    kinds.has(WALLS.absorbing)
      ? WALLS.absorbing
      : kinds.has(WALLS.pml)
        ? WALLS.pml
        : [...kinds].join(", ") || "PEC",
  ];
}

/** Short names that tell the scenes apart: the scheme, and whatever else differs among them. */
export function distinguish(scenes: Scene[]): string[] {
  const all = scenes.map(traits);
  const differs = (k: number): boolean => all.some((other) => other[k] !== all[0]?.[k]);
  return all.map((own) => own.filter((trait, k) => trait && (k === 0 || differs(k))).join(", "));
}
