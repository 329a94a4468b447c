/** The kinds of problem that can be drawn, and the empty problem of each. */

import { METHODS } from "../generated/methods";
import type { BoundarySpec, CheckedScene, Equation, MethodName, Scene } from "../generated/types";
import { setMethod } from "../methods/choosing";
import { entryOf, layoutOf } from "../scene/methods";
import { activePane, asOneChange, check, inPane, paneScene } from "../scene/store";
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

function firstMethod(kind: Equation): MethodName {
  const entry = METHODS.find(({ equation }) => equation === kind);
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

function closeOpenWalls(): void {
  const open = Object.entries(paneScene.value.walls).filter(([, wall]) => mustClose(wall));
  const closed = Object.fromEntries(open.map(([name]) => [`walls.${name}`, "pec"]));
  edit(inPane(activePane.value, closed));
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

/** Changes the kind of problem, and keeps what has been drawn. */
export function setKind(kind: Equation): void {
  asOneChange(() => {
    setMethod(firstMethod(kind), 2);
    edit({ "view.contours": kind === "potential" });
    if (kind !== "waves") closeOpenWalls();
    if (kind === "potential") raiseFirstConductor();
  });
}
