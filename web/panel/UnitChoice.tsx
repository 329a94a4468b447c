import type { JSX } from "preact";
import { change, scene } from "../scene/store";
import { Select } from "../ui/inputs";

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
