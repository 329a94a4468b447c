/** The scenes that are timed. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell";

export const SQUARE = { shape: "rectangle", min: [0, 0], max: [1, 1] };
export const DISC = { shape: "disc", radius: 1 };

/** 81 frequencies from 8 to 12 GHz, in millimetres. */
export const BAND = Array.from({ length: 81 }, (_, k) => 299.792458 / (8 + k / 20));

export function builtIn(name: string): Record<string, object> {
  return JSON.parse(readFileSync(join(root, "scenes", `${name}.json`), "utf8"));
}

export function cavity(h: number, method: object, end_time: number): object {
  return { domain: SQUARE, mesh: { h }, method, end_time, initial: { ez: "sin(pi x) sin(pi y)" } };
}

export const POISSON = {
  domain: SQUARE,
  mesh: { kind: "structured", h: 1 / 315 },
  method: { name: "poisson" },
  charge: 1,
};
