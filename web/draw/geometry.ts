/** What the lab says of the geometry that is being drawn. It needs no mesh, so a refused scene has it too. */

import { untracked } from "@preact/signals";
import type { GeometryFacts } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { Outcome } from "../run/outcomes";
import { keepAnswered } from "../run/queries";
import { tab } from "../run/tab";
import { withChanges } from "../scene/paths";
import { paneScene } from "../scene/store";
import { selectedWall } from "./items";

/** For the active pane, while Draw is open. It follows an edit within moments. */
export const geometry = new Outcome<GeometryFacts | undefined>(undefined);

export function startGeometry(): void {
  keepAnswered(geometry, () => {
    if (tab.value !== "draw") return undefined;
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
