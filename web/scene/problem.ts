/**
 * Which problem a scene poses. Within a workspace, results that outlive an edit, such as curves, sweeps
 * and their failures, are compared with it by these keys.
 */

import type { Scene } from "../generated/types";
import { isObject, withChanges } from "./paths";

let lastDigested = { text: "", digest: "" };

/** A short stand-in for a long text, such as an imported mesh's. A digest is its own digest. */
export function digestOf(text: string): string {
  if (/^\d+-\d+$/.test(text)) return text;
  if (text !== lastDigested.text) {
    let hash = 0;
    for (let k = 0; k < text.length; k++) hash = (Math.imul(hash, 31) + text.charCodeAt(k)) >>> 0;
    lastDigested = { text, digest: `${text.length}-${hash}` };
  }
  return lastDigested.digest;
}

/** JSON that is the same for equal values, in whatever order their keys were set. */
export function sortedJson(value: unknown): string {
  const sorted = (_: string, item: unknown): unknown =>
    isObject(item)
      ? Object.fromEntries(Object.entries(item).toSorted(([a], [b]) => (a < b ? -1 : 1)))
      : item;
  return JSON.stringify(value, sorted);
}

/**
 * A pane's scene without what only affects how it is shown or measured, and with any imported mesh as a
 * digest. The resonance on show stays, as it is what is solved for.
 */
export function withoutPresentation(pane: Scene): Scene {
  return withChanges(pane, {
    title: "",
    description: "",
    probes: [],
    view: { resonance: pane.view.resonance },
    "mesh.gmsh": pane.mesh.gmsh && digestOf(pane.mesh.gmsh),
  });
}

/** A pane's scene with nothing to start or drive a field: only its geometry, materials and boundaries. */
export function withoutExcitation(pane: Scene): Scene {
  return withChanges(pane, { sources: [], charge: null, initial: null, exact: null, mode: null });
}

/** Equal for panes that pose the same problem, whatever their meshes and methods. */
export function problemKey(pane: Scene): string {
  const posed = withoutPresentation(pane);
  // An imported mesh is the geometry too.
  return sortedJson({ ...posed, method: null, mesh: posed.mesh.gmsh ?? null });
}

/** Equal for panes that solve the same problem on the same mesh by the same method. */
export function runKey(pane: Scene): string {
  const { mesh, method } = withoutPresentation(pane);
  // A scene that was stored with a curve may be from before there was `averaging`.
  const averaging = (method as Partial<Scene["method"]>).averaging ?? true;
  return problemKey(pane) + sortedJson([mesh, { ...method, averaging }]);
}
