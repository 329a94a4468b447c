/** Changing the method or its settings, together with whatever else must follow. */

import type { Dimension, Method, MethodName } from "../generated/types";
import {
  adaptiveTarget,
  can,
  defaultsToGrid,
  degreesOf,
  entryOf,
  hasOnlyUniformGrid,
  isCourantBySpacing,
  isGrid,
  layoutOf,
  type Settings,
} from "../scene/methods";
import type { Changes } from "../scene/paths";
import { activePane, changePane, paneScene } from "../scene/store";
import { adjustingTo } from "./adjustments";

/** A little past the largest limit of any explicit scheme. */
export const MAX_EXPLICIT_COURANT = 4.5;

/** A Courant number at which each method's usual scheme is stable, by either definition. */
const SAFE_COURANT = 0.5;

/**
 * The changes to the mesh that a method needs. On coming to a method of grids, and on taking a grid
 * to a method that has none, the kind is dropped, which picks the method's default.
 */
function meshFor(method: Method): Changes {
  const { mesh, method: before } = paneScene.value;
  const [hadGrids, hasGrids] = [before, method].map(layoutOf).map(defaultsToGrid);
  const staysOnTriangles = hadGrids && !!mesh.kind && !isGrid(mesh.kind);
  const isKept = hadGrids === hasGrids || staysOnTriangles || mesh.kind === "file";
  const isUniform = hasOnlyUniformGrid(method) && mesh.kind !== "file";
  return {
    ...(!isKept && { "mesh.kind": null }),
    ...(isUniform && { "mesh.kind": null, "mesh.distortion": null, "mesh.amount": null }),
    ...(mesh.adapt && !can(method, "error_estimate") && { "mesh.adapt": null }),
  };
}

/** Drops a degree that the method does not take, so that its default applies. */
function degreeFor(method: Method): Changes {
  const range = degreesOf(method);
  const { degree } = method;
  const fits = degree == null || (range && degree >= range.min && degree <= range.max);
  return fits ? {} : { "method.degree": null };
}

/** A target for adapting that is still the old degree's default becomes the new degree's. */
function targetFor(method: Method): Changes {
  const { mesh, method: before } = paneScene.value;
  const [old, next] = [before, method].map(adaptiveTarget);
  return mesh.adapt?.unknowns === old && next !== old ? { "mesh.adapt.unknowns": next } : {};
}

/** The settings, if the method has any, that suit the present mesh. */
function suiting(name: MethodName, dimension: Dimension): Settings {
  const { method, mesh } = paneScene.value;
  if (mesh.kind === "file") return {};
  const { variants } = entryOf({ name });
  if (dimension !== 2)
    return variants.find(({ layout }) => layout.dimensions.includes(dimension))?.set ?? {};
  if (!defaultsToGrid(layoutOf(method))) return {};
  return variants.find(({ layout }) => defaultsToGrid(layout))?.set ?? {};
}

export function setMethod(name: MethodName, dimension: Dimension): void {
  const before = paneScene.value.method;
  const method = { ...before, ...suiting(name, dimension), name };

  // A number that is c Δt / Δx on one side of the change says nothing of the limit on the other.
  const isRedefined = [before, method].some((one) => isCourantBySpacing(one, dimension));
  const most = isRedefined ? SAFE_COURANT : MAX_EXPLICIT_COURANT;
  const isTooLong = before.dt !== undefined || before.courant > most;
  // The first pane's equation is the one that the scene's colour scale was chosen for.
  const isRescaled =
    activePane.value === 0 && entryOf(method).equation !== entryOf(before).equation;
  const changes = {
    method,
    ...meshFor(method),
    ...degreeFor(method),
    ...(isTooLong &&
      (isRedefined || can(method, "time_stepping")) && {
        "method.courant": SAFE_COURANT,
        "method.dt": null,
      }),
    ...(isRescaled && { "view.range": null }),
  };
  adjustingTo(() => changePane(changes));
}

export function changeSettings(settings: Settings): void {
  const { method: before, view } = paneScene.value;
  const method = { ...before, ...settings };
  const following = { ...meshFor(method), ...degreeFor(method) };
  const changes = { ...targetFor(method), ...following };
  for (const [name, value] of Object.entries(settings)) changes[`method.${name}`] = value;
  // The resonance on show must be one of those that are found.
  if ("count" in settings) changes["view.resonance"] = Math.min(view.resonance, method.count);
  if (Object.keys(following).length === 0) changePane(changes);
  else adjustingTo(() => changePane(changes));
}
