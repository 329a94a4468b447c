import type { Quantity } from "../generated/types";
import { QUANTITIES } from "../scene/names";
import { hasWires } from "../scene/sources";
import { measures } from "../scene/units";
import { loaded } from "./engine";

/** A quantity's name beside its values. Fields are normalised, but currents and charges have units. */
export function quantityLabel(quantity: Quantity): string {
  const scene = loaded.value?.scene;
  if (quantity === "current") return "I (A)";
  if (quantity === "magnitude" && scene && hasWires(scene)) return "|I| (A)";
  if (quantity !== "charge") return QUANTITIES[quantity];
  return scene?.unit ? `σ/ε₀ (V/${measures(scene.unit).length.suffix.trim()})` : "σ/ε₀";
}
