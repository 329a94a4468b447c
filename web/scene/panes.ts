/**
 * The scene that each pane solves. The lab has the same rule in `Scene::panes`; the page needs its own,
 * as a control cannot wait for a worker. Both must pass `tests/fixtures/panes.json`.
 */

import type { Scene } from "../generated/types";

/** A further pane's mesh. An imported mesh's text is held once, however many panes use it. */
function meshOf(own: Scene["mesh"] | null | undefined, first: Scene["mesh"]): Scene["mesh"] {
  if (!own) return first;
  const isFile = own.kind ? own.kind === "file" : own.path != null;
  return isFile && own.gmsh == null && first.gmsh != null ? { ...own, gmsh: first.gmsh } : own;
}

export function paneOf(whole: Scene, pane: number): Scene {
  const overrides = whole.compare[pane - 1];
  return {
    ...whole,
    mesh: meshOf(overrides?.mesh, whole.mesh),
    method: overrides?.method ?? whole.method,
    walls: overrides?.walls ?? whole.walls,
    compare: [],
  };
}

export function allPanes(whole: Scene): Scene[] {
  return Array.from({ length: whole.compare.length + 1 }, (_, pane) => paneOf(whole, pane));
}
