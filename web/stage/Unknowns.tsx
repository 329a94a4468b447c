/** Marks on the nodes, edges and cells, to show where a method keeps each field. */

import type { JSX } from "preact";
import type { Scene } from "../generated/types";
import { loaded } from "../run/engine";
import { needsGrid } from "../scene/edits";
import { paneOf, paneScene } from "../scene/store";
import { rem } from "../ui/appearance";
import type { Pixel } from "../view/camera";
import { along, isOrbiting, pixelsPerUnit, project, viewport } from "../view/camera";
import { drawings } from "../view/painter";

/** Marks are left out once cells are fewer pixels across than this many rem. */
const LEAST_CELL = 1.5;

interface Homes {
  nodes?: string;
  across?: string;
  along?: string;
  cells?: string;
}

function homesOf({ method, polarisation }: Scene): Homes {
  const [scalar, vector] = polarisation === "tm" ? ["Ez", "H"] : ["Hz", "E"];
  if (needsGrid(method))
    return polarisation === "tm" ? { nodes: "Ez", across: "B" } : { along: "E", cells: "Bz" };
  if (method.name === "fvtd") return { cells: `${scalar} and ${vector}` };
  if (method.name === "modes" && method.basis !== "scalar")
    return method.basis === "edge" ? { along: vector } : { nodes: vector };
  return { nodes: method.name === "poisson" ? "The potential" : scalar };
}

function isVisible(pane: number): boolean {
  return (
    !isOrbiting.value &&
    (loaded.value?.panes[pane]?.h ?? 0) * pixelsPerUnit.value > LEAST_CELL * rem.value
  );
}

export function unknownsKey(pane: number): string {
  if (!isVisible(pane)) return "Zoom in on the flat view to see the unknowns.";
  const { nodes, across, along: tangential, cells } = homesOf(paneScene.value);
  return [
    nodes && `● ${nodes} at nodes`,
    across && `→ ${across} through edges`,
    tangential && `→ ${tangential} along edges`,
    cells && `◆ ${cells} in cells`,
  ]
    .filter(Boolean)
    .join("\u2003");
}

export function Unknowns({ pane }: { pane: number }): JSX.Element | null {
  const [now, vertices] = [loaded.value, drawings.value[pane]?.vertices];
  if (!now || !vertices || !isVisible(pane)) return null;
  const [homes, box, size] = [homesOf(paneOf(now.scene, pane)), viewport(pane), 0.3 * rem.value];
  const corner = (k: number): Pixel =>
    project(pane, along(now.centre, [vertices[k] ?? 0, vertices[k + 1] ?? 0, 0], now.scale));
  const [nodes, arrows, cells] = [
    new Map<number, Pixel>(),
    new Map<string, string>(),
    new Map<number, Pixel>(),
  ];
  for (let k = 0; k < vertices.length; k += 18) {
    const [x, y] = corner(k);
    if (
      Math.abs(x - box.x - box.width / 2) > box.width ||
      Math.abs(y - box.y - box.height / 2) > box.height
    )
      continue;
    const [points, flags] = [
      [corner(k), corner(k + 6), corner(k + 12)] as const,
      vertices[k + 5] ?? 0,
    ];
    for (const i of [0, 1, 2] as const) {
      const [j, l] = [((i + 1) % 3) as 0, ((i + 2) % 3) as 0];
      const [[ax, ay], [bx, by]] = [points[j], points[l]];
      nodes.set(vertices[k + 6 * i + 3] ?? 0, points[i]);
      // A quadrilateral's centre is near the middle of its hidden diagonal.
      if (!(flags & (1 << i))) cells.set(vertices[k + 4] ?? 0, [(ax + bx) / 2, (ay + by) / 2]);
      else
        arrows.set(
          [vertices[k + 6 * j + 3], vertices[k + 6 * l + 3]].sort().join(),
          arrowAt(
            [(ax + bx) / 2, (ay + by) / 2],
            homes.across ? [by - ay, ax - bx] : [bx - ax, by - ay],
            1.7 * size,
          ),
        );
    }
    if ((flags & 7) === 7)
      cells.set(
        vertices[k + 4] ?? 0,
        [0, 1].map(
          (axis) => points.reduce((sum, point) => sum + (point[axis] ?? 0), 0) / 3,
        ) as Pixel,
      );
  }
  return (
    <g class="unknowns">
      {(homes.across || homes.along) && <path class="mark" d={[...arrows.values()].join("")} />}
      {homes.nodes && (
        <path
          class="solid"
          d={[...nodes.values()]
            .map(([x, y]) => `M${x - size} ${y}a${size} ${size} 0 1 1 0 0.01z`)
            .join("")}
        />
      )}
      {homes.cells && (
        <path
          class="solid"
          d={[...cells.values()]
            .map(
              ([x, y]) =>
                `M${x} ${y - 1.2 * size}l${1.2 * size} ${1.2 * size}l${-1.2 * size} ${1.2 * size}l${-1.2 * size} ${-1.2 * size}z`,
            )
            .join("")}
        />
      )}
    </g>
  );
}

/** Points rightwards or upwards, whichever way round its edge is. */
function arrowAt([x, y]: Pixel, [dx, dy]: Pixel, half: number): string {
  const scale = (half * Math.sign(dx - dy + 1e-9)) / Math.hypot(dx, dy);
  const [u, v] = [dx * scale, dy * scale];
  return `M${x - u} ${y - v}L${x + u} ${y + v}M${x + 0.3 * u + 0.5 * v} ${y + 0.3 * v - 0.5 * u}L${x + u} ${y + v}L${x + 0.3 * u - 0.5 * v} ${y + 0.3 * v + 0.5 * u}`;
}
