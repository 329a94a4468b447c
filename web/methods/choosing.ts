/** Changing the method or its settings, together with whatever else must follow. */

import type { Method, MethodName } from "../generated/types";
import { entryOf, isTimed, needsGrid, type Settings, solvesPotential } from "../scene/methods";
import type { Changes } from "../scene/paths";
import { changePane, paneScene } from "../scene/store";

/** A little past the largest limit of any explicit scheme. */
export const MOST_EXPLICIT_COURANT = 4.5;

/** Triangles and grids are different families. Leaving the kind out picks the method's own. */
function meshFor(method: Method): Changes {
  const { mesh, method: before } = paneScene.value;
  const isKept = needsGrid(method) === needsGrid(before) || mesh.kind === "file";
  return isKept ? {} : { "mesh.kind": null };
}

/** The settings, if the method has any, that suit the present mesh. */
function suiting(name: MethodName, isSolid: boolean): Settings {
  const { method, mesh } = paneScene.value;
  if (mesh.kind === "file") return {};
  const { variants } = entryOf({ name });
  if (isSolid) return variants.find(({ layout }) => layout.takes_solids)?.set ?? {};
  if (needsGrid(method)) return variants.find(({ layout }) => layout.needs_grid)?.set ?? {};
  return {};
}

export function setMethod(name: MethodName, isSolid: boolean): void {
  const { method: before, walls, charge } = paneScene.value;
  const method = { ...before, ...suiting(name, isSolid), name };
  const isIdle =
    charge === undefined && Object.values(walls).every((wall) => typeof wall === "string");
  const isTooLong = before.dt !== undefined || before.courant > MOST_EXPLICIT_COURANT;
  changePane({
    method,
    ...meshFor(method),
    ...(isTooLong && isTimed(method) && { "method.courant": 0.5, "method.dt": null }),
    ...(solvesPotential(method) && isIdle && { charge: 1 }),
  });
}

export function changeSettings(settings: Settings): void {
  const { method: before, view } = paneScene.value;
  const method = { ...before, ...settings };
  const changes = meshFor(method);
  for (const [name, value] of Object.entries(settings)) changes[`method.${name}`] = value;
  // The resonance on show must be one of those that are found.
  if ("count" in settings) changes["view.resonance"] = Math.min(view.resonance, method.count);
  changePane(changes);
}
