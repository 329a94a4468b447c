/** Changing the method or its settings, together with whatever else must follow. */

import type { Dimension, Method, MethodName } from "../generated/types";
import { description, loaded } from "../run/engine";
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
import { wavelengthOf } from "../scene/sources";
import { activePane, changePane, paneScene } from "../scene/store";
import { roundStops } from "../ui/inputs";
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

/** On coming to the method of moments, so many segments at least span a wavelength, or else the domain. */
const MIN_SEGMENTS = { inWavelength: 20, acrossDomain: 40 };

/**
 * The changes on going from a mesh of the domain to one of its boundaries. What shapes cells or a PML is
 * dropped, and cells that were large for a high degree or for adapting give way to shorter segments.
 */
function boundaryMeshFor(method: Method): Changes {
  const { mesh, method: before } = paneScene.value;
  const about = description.value;
  if (!can(method, "moments") || can(before, "moments") || mesh.kind === "file" || !about)
    return {};
  const wavelength = can(method, "phasors") ? wavelengthOf(paneScene.value) : undefined;
  const longest = wavelength
    ? wavelength / MIN_SEGMENTS.inWavelength
    : (loaded.value?.scale ?? 1) / MIN_SEGMENTS.acrossDomain;
  const isTooCoarse = about.dimension === 2 && about.h > 1.001 * longest;
  return {
    "mesh.kind": null,
    "mesh.distortion": null,
    "mesh.amount": null,
    "mesh.size": null,
    "method.pml": null,
    ...(isTooCoarse && { "mesh.h": roundStops(longest / 2, longest).at(-1) }),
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
    ...boundaryMeshFor(method),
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
