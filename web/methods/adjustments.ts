/** After a change of method: taking the nearest mesh or wall that it runs on, and saying so. */

import { effect, signal, untracked } from "@preact/signals";
import type { Description, Fix, Scene } from "../generated/types";
import { accepted, description, refusal } from "../run/engine";
import { can, degreeOf, entryOf, hasOnlyUniformGrid, methodWords } from "../scene/methods";
import { BOUNDARY_CONDITIONS, MESH_KINDS } from "../scene/names";
import { activePane, amend, type Draft, draft, inPane, paneScene } from "../scene/store";
import { brief } from "../ui/format";

interface Choice {
  before: Scene;
  mesh: Description | undefined;
  /** The draft that the choice made, with any fix that has since been applied. */
  made: Draft;
  isAmended: boolean;
}

let choice: Choice | undefined;

/** Says what else had to change with the method. It is shown for as long as `of` is the present draft. */
export const adjustment = signal<{ of: Draft; text: string } | undefined>(undefined);

/** Makes a change, and lets the mesh and the walls follow it if they must. */
export function adjustingTo(change: () => void): void {
  const before = paneScene.value;
  const mesh = description.value;
  change();
  choice = { before, mesh, made: draft.value, isAmended: false };
}

/** Whether a suggested fix may be applied unasked. Materials, sources and the method are the user's to change. */
function isAutomatic({ set }: Fix): boolean {
  // So are the walls that the method of moments would open, as that poses quite another problem.
  if (can(paneScene.value.method, "moments"))
    return Object.keys(set).every((key) => key.startsWith("mesh."));
  return Object.keys(set).every((key) => /^(mesh\.|walls\.|method\.basis$)/.test(key));
}

function amendIfAutomatic(fixes: Fix[]): void {
  const fix = fixes.find(isAutomatic);
  if (!fix || !choice || choice.made !== draft.value || choice.isAmended) return;
  if ((fix.pane ?? 0) !== activePane.value) return;
  amend(inPane(activePane.value, fix.set));
  choice = { ...choice, made: draft.value, isAmended: true };
  refusal.value = undefined;
}

function differences({ before, mesh }: Choice): string[] {
  const after = paneScene.value;
  const now = description.value;
  const found = new Set<string>();
  const compare = (what: string, from: string, to: string): void => {
    if (from !== to) found.add(`${what} from ${from} to ${to}`);
  };

  for (const [name, wall] of Object.entries(after.walls)) {
    const old = before.walls[name];
    if (typeof old === "string" && typeof wall === "string")
      compare("Boundary condition", BOUNDARY_CONDITIONS[old], BOUNDARY_CONDITIONS[wall]);
  }
  if (mesh && now) {
    const kindOf = ({ method }: Scene, { kind }: Description): string =>
      hasOnlyUniformGrid(method) ? "Uniform grid" : MESH_KINDS[kind];
    // An interval cut evenly is the same mesh under either name, and a mesh of boundaries has no kind.
    if ((now.dimension > 1 || mesh.kind === "jittered") && !mesh.moments && !now.moments)
      compare("Kind of mesh", kindOf(before, mesh), kindOf(after, now));
    compare("Mesh size", brief(mesh.h), brief(now.h));
  }
  if (
    mesh?.courant &&
    can(after.method, "time_stepping") &&
    (before.method.dt !== after.method.dt || before.method.courant !== after.method.courant)
  )
    compare("Courant number", brief(mesh.courant, 2), brief(after.method.courant, 2));
  const meshing = ({ mesh }: Scene): string => (mesh.adapt ? "adaptive" : "uniform");
  compare("Mesh", meshing(before), meshing(after));
  const degree = degreeOf(after.method);
  if (before.method.degree != null && degree !== undefined)
    compare("Degree", `${before.method.degree}`, `${degree}`);
  if (before.method.name !== after.method.name) {
    const [asked = ""] = methodWords({
      ...after,
      method: { ...after.method, basis: before.method.basis },
    });
    compare("Basis", asked, methodWords(after)[0] ?? "");
  }
  return [...found];
}

function tell(): void {
  if (!choice || choice.made !== accepted.value) return;
  const changes = differences(choice);
  const { label } = entryOf(paneScene.value.method);
  if (changes.length)
    adjustment.value = {
      of: choice.made,
      text: `Changed to suit ${label}: ${changes.join("; ")}.`,
    };
  choice = undefined;
}

export function startAdjustments(): void {
  effect(() => {
    const fixes = refusal.value?.fixes;
    if (fixes) untracked(() => amendIfAutomatic(fixes));
  });
  effect(() => {
    accepted.value;
    untracked(tell);
  });
}
