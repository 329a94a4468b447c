/** The built-in scenes. Links name them, so a scene's problem must never change once released. */

import { BadInput } from "../lab/errors";

export interface BuiltIn {
  title: string;
  description: string;
}

const files = import.meta.glob<BuiltIn>("../../scenes/*.json", { eager: true, import: "default" });
const pictures = import.meta.glob<string>("../thumbnails/*.webp", {
  eager: true,
  import: "default",
});

export const FIRST_SCENE = "square";

export const GROUPS: Record<string, string[]> = {
  Cavities: [
    "square",
    "disc",
    "coaxial-cavity",
    "l-room",
    "square-pulse",
    "cavity-spectrum",
    "envelope",
  ],
  "One dimension and FDTD": ["magic-step", "slab-pulse", "pml-echo", "total-field"],
  Electrostatics: [
    "charge-r",
    "charge-4",
    "round-hole",
    "coaxial-line",
    "capacitor",
    "l-corner",
    "microstrip",
    "coupled-strips",
    "microstrip-width",
    "coupled-pair",
  ],
  Resonances: ["disc-modes", "l-modes", "ridged-guide", "spurious"],
  Grids: ["skewed", "interface", "staircase"],
  Dispersion: ["ring", "ripples", "round-pulse"],
  "Waves and materials": ["plane-wave", "fresnel", "brewster", "total-reflection", "skin-depth"],
  Guides: ["guide", "guide-cut-off", "bend", "open-ends", "guide-end"],
  "Ports and sweeps": ["iris", "filter", "quarter-wave", "slab-in-guide"],
  "Scattering and antennas": [
    "metal-cylinder",
    "glass-cylinder",
    "point-source",
    "array",
    "double-slit",
    "lens",
    "horn",
  ],
  "Method of moments": [
    "strip",
    "interior-resonance",
    "wire-dipole",
    "monopole",
    "yagi",
    "loop",
    "square-plate",
  ],
  "Three dimensions": ["cube", "pillbox", "wr90-cavity", "dipole"],
};

export function builtIn(name: string): BuiltIn {
  const scene = files[`../../scenes/${name}.json`];
  if (!scene) throw new BadInput(`There is no built-in scene named "${name.slice(0, 60)}".`);
  return scene;
}

export function thumbnail(name: string): string | undefined {
  return pictures[`../thumbnails/${name}.webp`];
}
