/** The things in a plane scene that can be selected, moved and removed. */

import { computed, signal } from "@preact/signals";
import type { Scene, ShapeSpec, Sheet, Source } from "../generated/types";
import type { Changes } from "../scene/paths";
import { scene } from "../scene/store";

export type Pair = [number, number];
export type Figure = Extract<ShapeSpec, { shape: "rectangle" | "disc" | "ellipse" | "polygon" }>;
export type Role = "domain" | "hole" | "material";

export type Item = { path: string; name: string } & (
  | { kind: "figure"; role: Role; figure: Figure }
  | { kind: "sheet"; sheet: Sheet }
  | { kind: "source"; source: Source }
  | { kind: "probe"; at: Pair }
);

const SOURCES: Record<Source["kind"], string> = {
  current: "Current",
  point: "Point source",
  "plane-wave": "Plane wave",
  "guide-mode": "Port",
};

function figures(shape: ShapeSpec, path: string, role: Role): Item[] {
  if ("of" in shape) {
    const flipped = role === "material" ? role : role === "hole" ? "domain" : "hole";
    return shape.of.flatMap((part, k) =>
      figures(part, `${path}.of.${k}`, shape.shape === "difference" && k > 0 ? flipped : role),
    );
  }
  if (shape.shape === "box" || shape.shape === "ball" || shape.shape === "cylinder") return [];
  return [
    { kind: "figure", path, role, figure: shape, name: `${shape.name ?? role} (${shape.shape})` },
  ];
}

export function itemsOf({ domain, mesh, regions, sheets, sources, probes }: Scene): Item[] {
  return [
    ...(domain && mesh.kind !== "file" ? figures(domain, "domain", "domain") : []),
    ...regions.flatMap(({ where }, k) =>
      typeof where === "string" ? [] : figures(where, `regions.${k}.where`, "material"),
    ),
    ...sheets.map(
      (sheet, k): Item => ({
        kind: "sheet",
        path: `sheets.${k}`,
        name: sheet.name ?? `Sheet ${k + 1}`,
        sheet,
      }),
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
export const selectedPath = signal("");
export const selected = computed(() =>
  items.value.find((item) => item.path === selectedPath.value),
);
/** The names of the wall that was clicked, most specific first. */
export const selectedWall = signal<string[]>([]);

export function cornersOf(figure: Exclude<Figure, { centre: unknown }>): Pair[] {
  if (figure.shape === "polygon") return figure.points;
  const { min, max } = figure;
  return [min, [max[0], min[1]], max, [min[0], max[1]]];
}

/** The point of a disc's or an ellipse's rim at an angle from its first radius. */
function onRim(figure: Extract<Figure, { centre: unknown }>, angle: number): Pair {
  const [a, b] = figure.shape === "disc" ? [figure.radius, figure.radius] : figure.radii;
  const turn = figure.shape === "disc" ? 0 : (figure.angle * Math.PI) / 180;
  const [along, across] = [a * Math.cos(angle), b * Math.sin(angle)];
  return [
    figure.centre[0] + along * Math.cos(turn) - across * Math.sin(turn),
    figure.centre[1] + along * Math.sin(turn) + across * Math.cos(turn),
  ];
}

export function outlineOf(figure: Figure): Pair[] {
  if (!("centre" in figure)) return cornersOf(figure);
  return Array.from({ length: 96 }, (_, k) => onRim(figure, (k * Math.PI) / 48));
}

export function sidesOf(points: Pair[]): [Pair, Pair][] {
  return points.map((point, k) => [point, points[(k + 1) % points.length] ?? point]);
}

export function contains(figure: Figure, [x, y]: Pair): boolean {
  const crosses = ([a, b]: [Pair, Pair]): boolean =>
    a[1] > y !== b[1] > y && x < a[0] + ((y - a[1]) * (b[0] - a[0])) / (b[1] - a[1]);
  return sidesOf(outlineOf(figure)).filter(crosses).length % 2 === 1;
}

export function anchorOf(item: Item): Pair | undefined {
  const mean = (points: Pair[]): Pair =>
    [0, 1].map(
      (k) => points.reduce((sum, point) => sum + (point[k] ?? 0), 0) / points.length,
    ) as Pair;
  if (item.kind === "figure")
    return "centre" in item.figure ? item.figure.centre : mean(cornersOf(item.figure));
  if (item.kind === "sheet") return undefined;
  if (item.kind === "probe") return item.at;
  if (item.source.kind === "point") return item.source.at as Pair;
  return item.source.kind === "guide-mode" ? mean([item.source.from, item.source.to]) : undefined;
}

/** Drops the round-off that adding decimals leaves. */
export function tidy(value: number, scale = 0): number {
  return Math.abs(value) < 1e-12 * scale ? 0 : Number(value.toPrecision(12));
}

export function moved(item: Item, by: Pair): Changes {
  const shift = (point: number[]): Pair =>
    [0, 1].map((k) => tidy((point[k] ?? 0) + (by[k] ?? 0), Math.abs(by[k] ?? 0))) as Pair;
  if (item.kind === "probe") return { [item.path]: shift(item.at) };
  const own: Record<string, unknown> = {
    ...(item.kind === "figure" ? item.figure : item.kind === "sheet" ? item.sheet : item.source),
  };
  const points = ["min", "max", "centre", "at", "from", "to"]
    .filter((key) => key in own)
    .map((key) => [key, shift(own[key] as Pair)]);
  return {
    [item.path]: {
      ...own,
      ...Object.fromEntries(points),
      ...(Array.isArray(own.points) && { points: own.points.map(shift) }),
    },
  };
}

export interface Handle {
  name: string;
  at: Pair;
  /** A polygon's midpoints, which become corners when they are moved. */
  isGhost?: boolean;
  to(point: Pair): Changes;
}

export function handlesOf(item: Item): Handle[] {
  const at = (key: string, value: unknown): Changes => ({ [`${item.path}.${key}`]: value });
  if (item.kind === "source" && item.source.kind === "guide-mode") {
    const { source } = item;
    return (["from", "to"] as const).map((end) => ({
      name: `End “${end}”`,
      at: source[end],
      to: (point) => at(end, point),
    }));
  }
  const setPoints = (points: Pair[]): Changes => at("points", points);
  if (item.kind === "sheet") return cornerHandles(item.sheet.points, setPoints).slice(0, -1);
  if (item.kind !== "figure") return [];
  const { figure } = item;
  if (figure.shape === "ellipse") {
    const [x, y] = figure.centre;
    const reach = ([px, py]: Pair, k: 0 | 1): number =>
      Number(Math.hypot(px - x, py - y).toPrecision(3)) || figure.radii[k];
    const angle = ([px, py]: Pair): number =>
      Math.round((Math.atan2(py - y, px - x) * 180) / Math.PI);
    return [
      {
        name: "First radius and angle",
        at: onRim(figure, 0),
        to: (point) => ({ ...at("radii.0", reach(point, 0)), ...at("angle", angle(point)) }),
      },
      {
        name: "Second radius",
        at: onRim(figure, Math.PI / 2),
        to: (point) => at("radii.1", reach(point, 1)),
      },
    ];
  }
  if (figure.shape === "disc") {
    const [x, y] = figure.centre;
    const radius = ([px, py]: Pair): number =>
      Number(Math.hypot(px - x, py - y).toPrecision(3)) || figure.radius;
    return [
      { name: "Radius", at: [x + figure.radius, y], to: (point) => at("radius", radius(point)) },
    ];
  }
  const corners = cornersOf(figure);
  if (figure.shape === "rectangle") {
    const spanning = ([ax, ay]: Pair, [bx, by]: Pair): Changes =>
      ax === bx || ay === by
        ? {}
        : {
            ...at("min", [Math.min(ax, bx), Math.min(ay, by)]),
            ...at("max", [Math.max(ax, bx), Math.max(ay, by)]),
          };
    return corners.map((corner, k) => ({
      name: `Corner ${k + 1}`,
      at: corner,
      to: (point) => spanning(point, corners[(k + 2) % 4] ?? corner),
    }));
  }
  return cornerHandles(corners, setPoints);
}

/** One on each corner, and one in the middle of the side after it. */
function cornerHandles(corners: Pair[], set: (points: Pair[]) => Changes): Handle[] {
  if (corners.length > 100) return [];
  return sidesOf(corners).flatMap(([a, b], k): Handle[] => [
    { name: `Corner ${k + 1}`, at: a, to: (point) => set(corners.with(k, point)) },
    {
      name: `New corner after ${k + 1}`,
      at: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2],
      isGhost: true,
      to: (point) => set(corners.toSpliced(k + 1, 0, point)),
    },
  ]);
}
