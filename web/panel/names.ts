/** The names by which a control can be asked for. Lessons use them, so they are public. */

export const CONTROL_NAMES = [
  "method",
  "mesh-size",
  "mesh-kind",
  "adapt",
  "degree",
  "curved",
  "frequency",
  "upwinding",
  "flux",
  "reconstruction",
  "stepper",
  "alphas",
  "beta",
  "courant",
  "carrier",
  "diagonal",
  "averaging",
  "pml",
  "basis",
  "charge",
  "mode",
  "polarisation",
  "walls",
  "cut",
  "show",
  "layers",
  "space-time",
] as const;

export type ControlName = (typeof CONTROL_NAMES)[number];
