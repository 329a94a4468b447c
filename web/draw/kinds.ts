/** The kinds of problem that can be drawn, and the empty problem of each. */

import { METHODS } from "../generated/methods";
import type { BoundarySpec, CheckedScene, Equation, MethodName, Scene } from "../generated/types";
import { adjustingTo } from "../methods/adjustments";
import { setMethod } from "../methods/choosing";
import { entryOf, layoutOf } from "../scene/methods";
import { isSame } from "../scene/paths";
import { activePane, asOneChange, check, inPane, paneScene } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { edit } from "./actions";
import { conditionsOf, isConductor, setWall } from "./conductors";
import { items } from "./items";

export const KINDS: Record<Equation, string> = {
  waves: "Waves",
  potential: "Electrostatics",
  resonances: "Resonances",
};

export function kindOf({ method }: Scene): Equation {
  return entryOf(method).equation;
}

/** The first method for a kind of problem whose mesh follows whatever is drawn. */
function firstMethod(kind: Equation): MethodName {
  const entry = METHODS.find(
    ({ equation, variants }) =>
      equation === kind &&
      variants[0]?.layout.meshes.some(({ kinds }) => kinds.includes("distmesh")),
  );
  if (!entry) throw new Error(`No method solves for ${kind}.`);
  return entry.name;
}

/**
 * An empty problem of one kind. It sets no mesh size, so that the cells suit whatever size the domain
 * is given.
 */
export function emptyProblem(kind: Equation): Promise<CheckedScene> {
  return check({
    title: "Untitled problem",
    domain: { shape: "rectangle", min: [0, 0], max: [4, 3] },
    method: { name: firstMethod(kind) },
    view: { contours: kind === "potential" },
  });
}

/** Whether the active pane's method refuses a boundary condition, which must then become PEC. */
function mustClose(wall: BoundarySpec | undefined): boolean {
  return layoutOf(paneScene.value.method).unsupported_boundaries.some((kind) => kind === wall);
}

interface ClosedWall {
  pane: number;
  name: string;
  was: BoundarySpec;
  became: BoundarySpec | undefined;
}

/** The open walls that a change of kind has closed. They open again when the kind goes back to waves. */
const closedWalls = new WorkspaceSignal<ClosedWall[]>([], "closed-walls");

function setWalls(walls: [name: string, wall: BoundarySpec][]): void {
  const changes = Object.fromEntries(walls.map(([name, wall]) => [`walls.${name}`, wall]));
  edit(inPane(activePane.value, changes));
}

/** The active pane's closed walls that the user has not set since. */
function stillClosed(): ClosedWall[] {
  return closedWalls.value.filter(
    ({ pane, name, became }) =>
      pane === activePane.value && isSame(paneScene.value.walls[name], became),
  );
}

function rememberClosed(walls: [name: string, was: BoundarySpec][]): void {
  const pane = activePane.value;
  closedWalls.value = [
    ...closedWalls.value.filter((wall) => wall.pane !== pane),
    ...walls.map(([name, was]) => ({ pane, name, was, became: paneScene.value.walls[name] })),
  ];
}

/** With no charge and every conductor at 0 V there is no field, so the first is raised to 1 V. */
function raiseFirstConductor(): void {
  const { charge, walls } = paneScene.value;
  if (charge != null || Object.values(walls).some((wall) => typeof wall !== "string")) return;
  // The lab's answer is from before the open walls were closed.
  const first = items.value.filter(isConductor).find((item) => {
    const wall = conditionsOf(item)?.whole;
    return wall === "pec" || mustClose(wall);
  });
  if (first) setWall(first, { potential: 1 });
}

function changeKind(kind: Equation): void {
  const closed = stillClosed().map(({ name, was }): [string, BoundarySpec] => [name, was]);
  setMethod(firstMethod(kind), 2);
  edit({ "view.contours": kind === "potential" });
  if (kind === "waves") {
    setWalls(closed);
    return;
  }
  const open = Object.entries(paneScene.value.walls).filter(([, wall]) => mustClose(wall));
  setWalls(open.map(([name]) => [name, "pec"]));
  if (kind === "potential") raiseFirstConductor();
  rememberClosed([...closed, ...open]);
}

/** Changes the kind of problem, keeps what has been drawn, and says what else had to change. */
export function setKind(kind: Equation): void {
  adjustingTo(() => asOneChange(() => changeKind(kind)));
}
