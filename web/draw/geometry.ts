/** What the lab says of the geometry that is being drawn. It needs no mesh, so a refused scene has it too. */

import { computed, effect, untracked } from "@preact/signals";
import type { GeometryFacts } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { accepted, refusal } from "../run/engine";
import { Outcome } from "../run/outcomes";
import { keepAnswered } from "../run/queries";
import { tab } from "../run/tab";
import { withChanges } from "../scene/paths";
import { hasWires } from "../scene/sources";
import { paneScene, workspace } from "../scene/store";
import { frameUnmeshed, is3d } from "../view/camera";
import { items, selectedWall } from "./items";
import { type Corners, outlineOf, spanning } from "./primitives";

/** For the active pane, while Draw is open. It follows an edit within moments. */
export const geometry = new Outcome<GeometryFacts | undefined>(undefined);

/** The box around the domain, if the scene came already refused, so that no mesh gives its size. */
function unmeshedBox(): Corners | undefined {
  if (tab.value !== "draw" || !refusal.value || accepted.value?.workspace === workspace.value)
    return undefined;
  const points = items.value.flatMap((item) =>
    item.kind === "primitive" && item.role === "domain" ? outlineOf(item.primitive) : [],
  );
  const [xs, ys] = [points.map(([x]) => x), points.map(([, y]) => y)];
  return (
    points[0] && spanning([Math.min(...xs), Math.min(...ys)], [Math.max(...xs), Math.max(...ys)])
  );
}

export function startGeometry(): void {
  const box = computed(unmeshedBox);
  effect(() => {
    const now = box.value;
    untracked(() => frameUnmeshed(now));
  });
  keepAnswered(geometry, () => {
    if (tab.value !== "draw" || hasWires(paneScene.value) || is3d.value) return undefined;
    const scene = withChanges(paneScene.value, { "mesh.gmsh": null });
    const wall = selectedWall.value.filter((name) => name !== "default");
    return () =>
      reader.ask({ ask: "geometry", scene, wall }).catch((error) => {
        // While the scene cannot even be read, its refusal is on show and the last answer stands.
        if (error instanceof Refusal) return untracked(() => geometry.value);
        throw error;
      });
  });
}
