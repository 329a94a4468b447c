/** Sources, probes, the line cut and the axes as plain shapes, for the screen and for pictures alike. */

import { colourOf } from "../charts/palette";
import type { Source } from "../generated/types";
import { is1d, isWiresOrPanels, loaded } from "../run/engine";
import { readsSources } from "../scene/methods";
import { paneOf } from "../scene/panes";
import { portsOf, voltageSourcesOf } from "../scene/sources";
import { scene } from "../scene/store";
import { rem } from "../ui/appearance";
import { axes, graphs, is3d, type Pixel, project, stage, type Vector } from "../view/camera";
import type { Pair } from "../view/snapping";

/** In the stage's pixels. A line's path is SVG's, and a label is centred on its place. */
export type Mark =
  | { kind: "line"; path: string; isDashed?: boolean }
  | { kind: "dot"; at: Pixel; radius: number; colour: string }
  | { kind: "label"; at: Pixel; text: string };

export function ring([x, y]: Pixel, r: number): string {
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

export function arrowPath(from: Pixel, to: Pixel): string {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const head = 0.5 * rem.value;
  const barb = (turn: number): Pixel => [
    to[0] - head * Math.cos(angle + turn),
    to[1] - head * Math.sin(angle + turn),
  ];
  return `M${from}L${to}M${barb(0.5)}L${to}L${barb(-0.5)}`;
}

/** An arrow that shows which way a wave goes. */
function heading(from: Pixel, angle: number): string {
  const length = 2.4 * rem.value;
  return arrowPath(from, [from[0] + length * Math.cos(angle), from[1] - length * Math.sin(angle)]);
}

function sourcePath(source: Source, pane: number): string | undefined {
  switch (source.kind) {
    case "point":
      return ring(project(pane, source.at), 0.35 * rem.value);
    case "guide-mode": {
      const a = project(pane, source.from);
      const b = project(pane, source.to);
      const middle: Pixel = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
      return `M${a}L${b}${heading(middle, Math.atan2(b[0] - a[0], b[1] - a[1]) + Math.PI)}`;
    }
    case "plane-wave": {
      const [low = [0, 0], high = [0, 0]] = loaded.value?.panes[pane]?.bounds ?? [];
      const angle = (source.angle * Math.PI) / 180;
      const upstream = (axis: 0 | 1, component: number): number =>
        low[axis] + (high[axis] - low[axis]) * (0.5 - 0.46 * component);
      const start = project(pane, [upstream(0, Math.cos(angle)), upstream(1, Math.sin(angle))]);
      return heading(start, angle);
    }
    case "voltage":
      return ring(project(pane, source.at), 0.6 * rem.value);
    case "current":
      return undefined;
  }
}

export function sourceMarks(pane: number): Mark[] {
  // A graph names its own sources.
  if (is1d.value || !readsSources(paneOf(scene.value, pane).method)) return [];
  const lines = scene.value.sources.flatMap((source): Mark[] => {
    const path = sourcePath(source, pane);
    return path ? [{ kind: "line", path }] : [];
  });
  const ports = portsOf(scene.value);
  const numbers = ports.map(({ from, to }, k): Mark => {
    const [a, b] = [project(pane, from), project(pane, to)];
    // Each stands behind its port, where the arrow is not.
    const back = (0.8 * rem.value) / (Math.hypot(b[0] - a[0], b[1] - a[1]) || 1);
    const at: Pixel = [
      (a[0] + b[0]) / 2 + back * (b[1] - a[1]),
      (a[1] + b[1]) / 2 - back * (b[0] - a[0]),
    ];
    return { kind: "label", at, text: `${k + 1}` };
  });
  return [...lines, ...(ports.length > 1 ? numbers : []), ...antennaMarks(pane)];
}

/** A square at each load, and the names of the loads and the voltage sources. */
function antennaMarks(pane: number): Mark[] {
  const named = (places: { at: number[] }[], name: string, side: 1 | -1): Mark[] =>
    places.map(({ at }, k) => {
      const [x, y] = project(pane, at);
      const text = places.length > 1 ? `${name}${k + 1}` : name;
      return { kind: "label", at: [x + side * 1.5 * rem.value, y], text };
    });
  const { loads = [] } = scene.value;
  const half = 0.5 * rem.value;
  const squares = loads.map(({ at }): Mark => {
    const [x, y] = project(pane, at);
    return { kind: "line", path: `M${x - half} ${y - half}H${x + half}V${y + half}H${x - half}Z` };
  });
  return [...squares, ...named(loads, "Z", -1), ...named(voltageSourcesOf(scene.value), "V", 1)];
}

/** Each wire's number in the table, above its last point. */
export function wireMarks(pane: number): Mark[] {
  return (scene.value.wires ?? []).map(({ points }, k) => {
    const [x, y] = project(pane, points.at(-1) ?? []);
    return { kind: "label", at: [x, y - rem.value], text: `${k + 1}` };
  });
}

export function lineMarks(pane: number): Mark[] {
  const { view } = scene.value;
  const axis = is3d.value ? "xyz".indexOf(view.cut_axis) : 2;
  const [low = 0, high = 0] = loaded.value?.panes[pane]?.bounds.map((corner) => corner[axis]) ?? [];
  const level = low + view.cut * (high - low);
  // The line's two coordinates follow the cut's axis in the order x, y, z, x, y.
  const inSpace = ([u, v]: Pair): Vector => {
    if (axis === 0) return [level, u, v];
    return axis === 1 ? [v, level, u] : [u, v, level];
  };

  const [from, to] = view.line?.map((end) => project(pane, inSpace(end))) ?? [];
  if (!from || !to || is1d.value || isWiresOrPanels.value) return [];
  return [{ kind: "line", path: `M${from}L${to}${ring(from, 0.2 * rem.value)}`, isDashed: true }];
}

export function probeMarks(pane: number): Mark[] {
  const { probes } = scene.value;
  return probes.flatMap((probe, k): Mark[] => {
    const [x, y] = project(pane, [probe].flat());
    const plot = is1d.value && graphs.value[pane]?.plot;
    if (plot && (x < plot.x - 1 || x > plot.x + plot.width + 1)) return [];
    const colour = colourOf(pane * probes.length + k);
    return [
      { kind: "dot", at: [x, y], radius: 0.42 * rem.value, colour },
      { kind: "label", at: [x + 0.9 * rem.value, y - 0.7 * rem.value], text: `${k + 1}` },
    ];
  });
}

/** In three dimensions, the directions of x, y and z, in the field's bottom left corner. */
export function triadMarks(): Mark[] {
  if (!is3d.value) return [];
  const { clear } = stage.value;
  const { right, up } = axes.value;
  const length = 2.2 * rem.value;
  const gap = 0.7 * rem.value;
  const inset = length + 2 * gap;
  const origin: Pixel = [clear.x + inset, clear.y + clear.height - inset];

  return ([0, 1, 2] as const).flatMap((k): Mark[] => {
    const out = (by: number): Pixel => [origin[0] + by * right[k], origin[1] - by * up[k]];
    const text = "xyz".charAt(k);
    // An axis that points at the viewer has no length to draw.
    const foreshortening = Math.hypot(right[k], up[k]);
    if (foreshortening < 0.2) return [{ kind: "label", at: origin, text }];
    return [
      { kind: "line", path: arrowPath(origin, out(length)) },
      { kind: "label", at: out(length + gap / foreshortening), text },
    ];
  });
}
