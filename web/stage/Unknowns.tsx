/** Marks on the nodes, edges and cells, to show where a method keeps each field. */

import type { JSX } from "preact";
import type { DofLocations, Drawing, Loaded, Scene } from "../generated/types";
import { is1d, loaded } from "../run/engine";
import { layoutOf } from "../scene/methods";
import { paneOf } from "../scene/panes";
import { paneScene } from "../scene/store";
import { rem } from "../ui/appearance";
import { placeOf, VERTEX } from "../view/anchor";
import type { Pixel } from "../view/camera";
import { along, is3d, isOrbiting, pixelsPerUnit, project, viewport } from "../view/camera";
import { drawings } from "../view/painter";

/** Marks are left out once they are closer than this many rem. */
const MIN_CELL = 1.5;

function dofLocationsOf({ method, polarisation }: Scene): DofLocations {
  return layoutOf(method)[polarisation];
}

/** The distance between neighbouring degrees of freedom in a pane. */
function dofSpacing(pane: number): number {
  const about = loaded.value?.panes[pane];
  if (!about) return 0;
  // An adapted mesh is judged by its cells' mean size.
  const h = about.adapting?.study.findings.levels.at(-1)?.h ?? about.h;
  return h / about.dofs_per_edge;
}

function isVisible(pane: number): boolean {
  if (is1d.value || drawings.value[pane]?.stride !== 1) return false;
  return !isOrbiting.value && dofSpacing(pane) * pixelsPerUnit.value > MIN_CELL * rem.value;
}

export function unknownsKey(pane: number): string {
  if (is3d.value) return "The unknowns are marked only in two dimensions.";
  if (isOrbiting.value) return "Turn off Height to see the unknowns.";
  if ((drawings.value[pane]?.stride ?? 1) > 1) return "This grid has too many unknowns to mark.";
  if (!isVisible(pane)) return "Zoom in to see the unknowns.";
  const {
    nodes,
    own_nodes: cellNodes,
    across,
    along: tangential,
    cells,
  } = dofLocationsOf(paneScene.value);
  return [
    nodes && `● ${nodes} at nodes`,
    cellNodes && `● ${cellNodes} at each cell's own nodes`,
    across && `→ ${across} through edges`,
    tangential && `→ ${tangential} along edges`,
    cells && `◆ ${cells} in cells`,
  ]
    .filter(Boolean)
    .join("\u2003");
}

/** Bit i of the flags is set if the side opposite corner i is an edge of the mesh. */
const ALL_SIDES = 0b111;

interface Corner {
  at: Pixel;
  node: number;
}

interface Edge {
  from: Pixel;
  to: Pixel;
}

interface Places {
  nodes: Pixel[];
  edges: Edge[];
  cells: Pixel[];
}

function midpoint({ from, to }: Edge): Pixel {
  return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
}

/** Each node, edge and cell in or near a pane's viewport, once. */
function placesIn(pane: number, drawing: Drawing, { centre, scale }: Loaded): Places {
  const { vertices } = drawing;
  const box = viewport(pane);
  const isFarOff = ([x, y]: Pixel): boolean =>
    Math.abs(x - box.x - box.width / 2) > box.width ||
    Math.abs(y - box.y - box.height / 2) > box.height;
  const cornerAt = (k: number): Corner => ({
    at: project(pane, along(centre, placeOf(drawing, k / VERTEX), scale)),
    node: vertices[k + 3] ?? 0,
  });

  const nodes = new Map<number, Pixel>();
  const edges = new Map<string, Edge>();
  const cells = new Map<number, Pixel>();
  for (let k = 0; k < vertices.length; k += 3 * VERTEX) {
    const a = cornerAt(k);
    if (isFarOff(a.at)) continue;
    const b = cornerAt(k + VERTEX);
    const c = cornerAt(k + 2 * VERTEX);
    const cell = vertices[k + 4] ?? 0;
    const flags = vertices[k + 5] ?? 0;

    for (const { node, at } of [a, b, c]) nodes.set(node, at);

    const sides = [
      { start: b, end: c },
      { start: c, end: a },
      { start: a, end: b },
    ];
    for (const [i, { start, end }] of sides.entries()) {
      const side = { from: start.at, to: end.at };
      if (flags & (1 << i)) edges.set([start.node, end.node].sort().join(), side);
      // A quadrilateral's centre is near the middle of its hidden diagonal.
      else cells.set(cell, midpoint(side));
    }
    if ((flags & ALL_SIDES) === ALL_SIDES)
      cells.set(cell, [(a.at[0] + b.at[0] + c.at[0]) / 3, (a.at[1] + b.at[1] + c.at[1]) / 3]);
  }
  return { nodes: [...nodes.values()], edges: [...edges.values()], cells: [...cells.values()] };
}

/** The pixels of those points that are in a pane's viewport. `numbers` holds x and y alternately. */
function projected(pane: number, numbers: Float64Array, { centre, scale }: Loaded): Pixel[] {
  const box = viewport(pane);
  const places: Pixel[] = [];
  for (let k = 0; k < numbers.length; k += 2) {
    const [x, y] = project(pane, along(centre, [numbers[k] ?? 0, numbers[k + 1] ?? 0, 0], scale));
    if (x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height)
      places.push([x, y]);
  }
  return places;
}

function Nodes({ places }: { places: Pixel[] }): JSX.Element {
  return (
    <g class="unknowns">
      <path class="solid" d={places.map((at) => discAt(at, 0.22 * rem.value)).join("")} />
    </g>
  );
}

export function Unknowns({ pane }: { pane: number }): JSX.Element | null {
  const now = loaded.value;
  const drawing = drawings.value[pane];
  if (!now || !drawing || !isVisible(pane)) return null;

  const locations = dofLocationsOf(paneOf(now.scene, pane));
  if (drawing.nodes) return <Nodes places={projected(pane, drawing.nodes, now)} />;
  const { nodes, edges, cells } = placesIn(pane, drawing, now);
  if (locations.own_nodes) return <Nodes places={cells} />;
  const size = 0.3 * rem.value;
  const arrow = (edge: Edge): string => {
    const [ax, ay] = edge.from;
    const [bx, by] = edge.to;
    const direction: Pixel = locations.across ? [by - ay, ax - bx] : [bx - ax, by - ay];
    return arrowAt(midpoint(edge), direction, 1.7 * size);
  };
  return (
    <g class="unknowns">
      {(locations.across || locations.along) && <path class="mark" d={edges.map(arrow).join("")} />}
      {locations.nodes && <path class="solid" d={nodes.map((at) => discAt(at, size)).join("")} />}
      {locations.cells && (
        <path class="solid" d={cells.map((at) => diamondAt(at, 1.2 * size)).join("")} />
      )}
    </g>
  );
}

function discAt([x, y]: Pixel, radius: number): string {
  return `M${x - radius} ${y}a${radius} ${radius} 0 1 1 0 0.01z`;
}

function diamondAt([x, y]: Pixel, half: number): string {
  return `M${x} ${y - half}l${half} ${half}l${-half} ${half}l${-half} ${-half}z`;
}

/** The path of an arrow. It points rightwards or upwards, whichever way round its edge is. */
function arrowAt([x, y]: Pixel, [dx, dy]: Pixel, half: number): string {
  const scale = (half * Math.sign(dx - dy + 1e-9)) / Math.hypot(dx, dy);
  const u = dx * scale;
  const v = dy * scale;
  return `M${x - u} ${y - v}L${x + u} ${y + v}M${x + 0.3 * u + 0.5 * v} ${y + 0.3 * v - 0.5 * u}L${x + u} ${y + v}L${x + 0.3 * u - 0.5 * v} ${y + 0.3 * v + 0.5 * u}`;
}
