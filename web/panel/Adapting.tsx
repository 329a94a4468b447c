/** Whether the mesh refines itself, and when it stops. */

import type { JSX } from "preact";
import { MESHES } from "../generated/meshes";
import { is1d, isPlaying } from "../run/engine";
import { adaptiveTarget, can } from "../scene/methods";
import { changePane, paneScene } from "../scene/store";
import { prefersStillness } from "../ui/appearance";
import { brief, whole } from "../ui/format";
import { Select, Toggle } from "../ui/inputs";

const UNKNOWNS = [200, 500, 1000, 2000, 5000, 10_000, 20_000, 50_000, 100_000];
const TOLERANCES = [0.1, 0.03, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8];

interface TargetProps {
  label: string;
  value: number | null | undefined;
  offered: number[];
  write(value: number): string;
  /** Whether the target may be left out. */
  isOptional: boolean;
  onChange(value: number | null): void;
}

function Target({ label, value, offered, write, isOptional, onChange }: TargetProps): JSX.Element {
  const all = value && !offered.includes(value) ? [...offered, value] : offered;
  const options = Object.fromEntries(all.map((target) => [`${target}`, write(target)]));
  return (
    <Select
      label={label}
      value={`${value ?? "none"}`}
      options={isOptional ? { ...options, none: "None" } : options}
      onChange={(chosen) => onChange(chosen === "none" ? null : Number(chosen))}
    />
  );
}

export function Adapting(): JSX.Element | false {
  const { method, mesh } = paneScene.value;
  if ((is1d.value || !can(method, "error_estimate")) && !mesh.adapt) return false;

  const tolerance = mesh.adapt?.tolerance;
  const unknowns = mesh.adapt?.unknowns ?? (tolerance ? null : MESHES.adaptive_unknowns);
  const set = (adapt: object | null): void => {
    changePane({ "mesh.adapt": adapt });
    if (adapt && !prefersStillness) isPlaying.value = true;
  };
  const stopAt = (unknowns: number | null, tolerance: number | null | undefined): void =>
    set({ ...(unknowns && { unknowns }), ...(tolerance && { tolerance }) });
  return (
    <>
      <Toggle
        label="Adapt the mesh"
        value={!!mesh.adapt}
        onChange={(on) => set(on ? { unknowns: adaptiveTarget(method) } : null)}
      />
      {mesh.adapt && (
        <div class="row targets">
          <Target
            label="Up to unknowns"
            value={unknowns}
            offered={UNKNOWNS}
            write={whole}
            isOptional={!!tolerance}
            onChange={(value) => stopAt(value, tolerance)}
          />
          <Target
            label="Tolerance"
            value={tolerance}
            offered={TOLERANCES}
            write={brief}
            isOptional
            onChange={(value) => stopAt(unknowns, value)}
          />
        </div>
      )}
    </>
  );
}
