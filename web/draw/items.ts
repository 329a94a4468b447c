/** The things in a 2D scene that can be selected, moved and removed. */

import { computed } from "@preact/signals";
import type { Scene, ShapeSpec, Sheet, Source } from "../generated/types";
import type { Changes } from "../scene/paths";
import { scene } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import type { Pair } from "../view/snapping";
import { tidy } from "../view/snapping";
import type { Primitive } from "./primitives";
import { cornersOf, isPrimitive } from "./primitives";

export type Role = "domain" | "hole" | "material";

/** A sheet in 2D. One whose points have three coordinates is a plate, which only the JSON editor changes. */
type Sheet2d = Omit<Sheet, "points"> & { points: Pair[] };

function is2d(sheet: Sheet): sheet is Sheet & Sheet2d {
  return sheet.points.every((point) => point.length === 2);
}

export type Item = { path: string; name: string } & (
  | {
      kind: "primitive";
      role: Role;
      primitive: Primitive;
    }
  | { kind: "sheet"; sheet: Sheet2d }
  | { kind: "source"; source: Source }
  | { kind: "probe"; at: Pair }
);

const SOURCES: Record<Source["kind"], string> = {
  current: "Current",
  point: "Point source",
  "plane-wave": "Plane wave",
  "guide-mode": "Port",
  voltage: "Voltage source",
};

/** What a shape becomes when it is taken away from one of this role. */
const SUBTRACTED: Record<Role, Role> = { domain: "hole", hole: "domain", material: "material" };

function primitives(shape: ShapeSpec, path: string, role: Role): Item[] {
  if ("of" in shape) {
    return shape.of.flatMap((part, k) =>
      primitives(
        part,
        `${path}.of.${k}`,
        shape.shape === "difference" && k > 0 ? SUBTRACTED[role] : role,
      ),
    );
  }
  if (!isPrimitive(shape)) return [];
  const name = `${shape.name ?? role} (${shape.shape})`;
  return [{ kind: "primitive", path, role, primitive: shape, name }];
}

export function itemsOf({ domain, mesh, regions, sheets, sources, probes }: Scene): Item[] {
  return [
    ...(domain && mesh.kind !== "file" ? primitives(domain, "domain", "domain") : []),
    ...regions.flatMap(({ where }, k) =>
      typeof where === "string" ? [] : primitives(where, `regions.${k}.where`, "material"),
    ),
    ...sheets.flatMap((sheet, k): Item[] =>
      is2d(sheet)
        ? [{ kind: "sheet", path: `sheets.${k}`, name: sheet.name ?? `Sheet ${k + 1}`, sheet }]
        : [],
    ),
    ...sources.map(
      (source, k): Item => ({
        kind: "source",
        path: `sources.${k}`,
        name: `${SOURCES[source.kind]} ${k + 1}`,
        source,
      }),
    ),
    ...probes.map(
      (at, k): Item => ({
        kind: "probe",
        path: `probes.${k}`,
        name: `Probe ${k + 1}`,
        at: at as Pair,
      }),
    ),
  ];
}

export const items = computed(() => itemsOf(scene.value));
export const selectedPath = new WorkspaceSignal("");
export const selected = computed(() =>
  items.value.find((item) => item.path === selectedPath.value),
);
/** The names of the wall that was clicked, most specific first. */
export const selectedWall = new WorkspaceSignal<string[]>([]);

export function anchorOf(item: Item): Pair | undefined {
  const mean = (points: Pair[]): Pair =>
    [0, 1].map(
      (k) => points.reduce((sum, point) => sum + (point[k] ?? 0), 0) / points.length,
    ) as Pair;
  if (item.kind === "primitive")
    return "centre" in item.primitive ? item.primitive.centre : mean(cornersOf(item.primitive));
  if (item.kind === "sheet") return undefined;
  if (item.kind === "probe") return item.at;
  if (item.source.kind === "point") return item.source.at as Pair;
  return item.source.kind === "guide-mode" ? mean([item.source.from, item.source.to]) : undefined;
}

function specOf(item: Exclude<Item, { kind: "probe" }>): Primitive | Sheet2d | Source {
  if (item.kind === "primitive") return item.primitive;
  return item.kind === "sheet" ? item.sheet : item.source;
}

export function moved(item: Item, by: Pair): Changes {
  // A coordinate that does not move is not rounded, so that it keeps any formula that it was written as.
  const shifted = (value = 0, step = 0): number =>
    step ? tidy(value + step, Math.abs(step)) : value;
  const shift = ([x, y]: number[]): Pair => [shifted(x, by[0]), shifted(y, by[1])];
  if (item.kind === "probe") return { [item.path]: shift(item.at) };

  const spec: Record<string, unknown> = { ...specOf(item) };
  const points = ["min", "max", "centre", "at", "from", "to"]
    .filter((key) => key in spec)
    .map((key) => [key, shift(spec[key] as Pair)]);
  return {
    [item.path]: {
      ...spec,
      ...Object.fromEntries(points),
      ...(Array.isArray(spec.points) && { points: spec.points.map(shift) }),
    },
  };
}
