/** Changes that touch several keys at once, so that the scene still makes sense after them. */

import type { Expression, Polarisation, Scene } from "../generated/types";
import { type Changes, withChanges } from "./paths";
import { activePane, change, choosePane, edited, paneScene, scene } from "./store";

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

export function clonePane(): void {
  const { mesh, method, walls } = paneScene.value;
  const count = scene.value.compare.length;
  const paneWalls = walls === scene.value.walls ? {} : { walls };
  change({
    [`compare.${count}`]: { mesh: withChanges(mesh, { gmsh: null }), method, ...paneWalls },
  });
  choosePane(count + 1);
}

export function closePane(pane: number): void {
  const { compare, mesh } = scene.value;
  const active = activePane.value;
  if (pane > 0) {
    change({ [`compare.${pane - 1}`]: null });
  } else {
    // The second pane's settings become the scene's own, which the others must not then inherit.
    const [second, ...others] = compare;
    const { method, walls } = scene.value;
    const kept = others.map((other) => ({
      mesh: withChanges(mesh, { gmsh: null }),
      method,
      walls,
      ...other,
    }));
    change({ ...second, ...(mesh.gmsh && { "mesh.gmsh": mesh.gmsh }), compare: kept });
  }
  choosePane(active >= pane ? Math.max(active - 1, 0) : active);
}
