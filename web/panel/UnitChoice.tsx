import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { change, scene } from "../scene/store";
import { measures } from "../scene/units";
import { Select } from "../ui/inputs";

/** The symbol of the scene's unit of length, or nothing if it has none. */
export const lengthUnit = computed(() => measures(scene.value.unit).length.suffix.trim());

export function UnitChoice(): JSX.Element {
  return (
    <Select
      label="Unit of length"
      value={scene.value.unit ?? "none"}
      options={{ none: "None", m: "m", cm: "cm", mm: "mm", um: "µm", nm: "nm" }}
      onChange={(value) => change({ unit: value === "none" ? null : value })}
    />
  );
}
