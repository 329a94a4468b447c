/** Changes that touch several keys at once, so that the scene still makes sense after them. */

import type { Expression, Polarisation, Scene } from "../generated/types";
import { paneOf } from "./panes";
import { type Changes, withChanges } from "./paths";
import { activePane, change, choosePane, draft, edited, scene } from "./store";

/** The changes that drop an exact solution which no longer holds. A wave keeps it as its initial field. */
export function forgetExact({ exact, initial }: Scene): Changes {
  return exact ? { exact: null, ...(!initial && exact.u === undefined && { initial: exact }) } : {};
}

/** Changes the polarisation, and takes the initial field to its dual: E becomes H, and H becomes -E. */
export function setPolarisation(polarisation: Polarisation): void {
  const { initial } = edited(forgetExact(scene.value)).written as Scene;
  const negated = (value?: Expression | null): Expression | null =>
    value == null ? null : `-(${value})`;
  const dual =
    polarisation === "te"
      ? { hz: initial?.ez, ex: negated(initial?.hx), ey: negated(initial?.hy) }
      : { ez: initial?.hz, hx: negated(initial?.ex), hy: negated(initial?.ey) };
  change({ polarisation, exact: null, initial: initial ? withChanges({}, dual) : null });
}

/** Makes the same changes to the scene as resolved and as written, so that whatever they copy keeps its formulas. */
function changeBothForms(changesTo: (form: Scene) => Changes): void {
  change(changesTo(scene.value), changesTo(draft.value.written as Scene));
}

export function clonePane(): void {
  const count = scene.value.compare.length;
  changeBothForms((form) => {
    const { mesh, method, walls } = paneOf(form, activePane.value);
    const paneWalls = walls === form.walls ? {} : { walls };
    return {
      [`compare.${count}`]: { mesh: withChanges(mesh, { gmsh: null }), method, ...paneWalls },
    };
  });
  choosePane(count + 1);
}

/** The second pane's settings become the scene's own, which the others must not then inherit. */
function withoutFirstPane({ compare: [second, ...others], mesh, method, walls }: Scene): Changes {
  const kept = others.map((other) => ({
    mesh: withChanges(mesh, { gmsh: null }),
    method,
    walls,
    ...other,
  }));
  return { ...second, ...(mesh.gmsh && { "mesh.gmsh": mesh.gmsh }), compare: kept };
}

export function closePane(pane: number): void {
  const active = activePane.value;
  if (pane > 0) change({ [`compare.${pane - 1}`]: null });
  else changeBothForms(withoutFirstPane);
  choosePane(active >= pane ? Math.max(active - 1, 0) : active);
}
