/** What the lab says of the geometry that is being drawn. It needs no mesh, so a refused scene has it too. */

import { signal } from "@preact/signals";
import type { GeometryFacts } from "../generated/types";
import { reader } from "../lab/client";
import { keepAnswered } from "../run/queries";
import { tab } from "../run/tab";
import { withChanges } from "../scene/paths";
import { paneScene } from "../scene/store";
import { selectedWall } from "./items";

/** For the active pane, while Draw is open. It follows an edit within moments. */
export const geometry = signal<GeometryFacts | undefined>(undefined);

export function startGeometry(): void {
  keepAnswered(geometry, undefined, () => {
    if (tab.value !== "draw") return undefined;
    const scene = withChanges(paneScene.value, { "mesh.gmsh": null });
    const wall = selectedWall.value.filter((name) => name !== "default");
    // While the scene cannot even be read, the last answer stands.
    return () => reader.ask({ ask: "geometry", scene, wall }).catch(() => geometry.peek());
  });
}
