/** A scene's ports and feeds, and the one frequency of its sources. */

import type { Scene, Source } from "../generated/types";
import type { Changes } from "./paths";

export type Port = Extract<Source, { kind: "guide-mode" }>;

export type PlaneWave = Extract<Source, { kind: "plane-wave" }>;

export type VoltageSource = Extract<Source, { kind: "voltage" }>;

/** Whether the scene is of thin wires, and so has no domain. */
export function hasWires({ wires }: Scene): boolean {
  return !!wires?.length;
}

export function voltageSourcesOf({ sources }: Scene): VoltageSource[] {
  return sources.filter((source) => source.kind === "voltage");
}

export function planeWaveOf({ sources }: Scene): PlaneWave | undefined {
  return sources.find((source) => source.kind === "plane-wave");
}

export function portsOf({ sources }: Scene): Port[] {
  return sources.filter((source) => source.kind === "guide-mode");
}

/** The index of the first port or voltage source that is driven, or 0 if none is. */
export function drivenPort(scene: Scene): number {
  const ports = hasWires(scene) ? voltageSourcesOf(scene) : portsOf(scene);
  const place = ports.findIndex(({ amplitude }) => amplitude !== 0);
  return Math.max(place, 0);
}

/** The wavelength of the first source that drives a field. */
export function wavelengthOf({ sources }: Scene): number | undefined {
  const tuned = sources.filter((source) => source.kind !== "current");
  return (tuned.find(({ amplitude }) => amplitude !== 0) ?? tuned[0])?.wavelength;
}

/** Sets one key of every source that has a frequency. */
export function inEverySource(
  { sources }: Scene,
  key: "wavelength" | "frequency",
  value: unknown,
): Changes {
  const paths = sources.flatMap(({ kind }, k) =>
    kind === "current" ? [] : [`sources.${k}.${key}`],
  );
  return Object.fromEntries(paths.map((path) => [path, value]));
}

/** Gives every source this wavelength, and drops any exact field, which was written for the old one. */
export function withWavelength(scene: Scene, wavelength: number): Changes {
  return { ...inEverySource(scene, "wavelength", wavelength), exact: null };
}
