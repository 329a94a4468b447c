/** The lines of the report card, in words. */

import type { Grades } from "../../generated/types";
import { brief, percent, signed } from "../../ui/format";

interface Line {
  name: string;
  write(grades: Grades): string;
  isBad?(grades: Grades): boolean;
}

/** An order below this is an error that grows as the mesh or the step is refined, and is no noise in a fit. */
const MAX_DIVERGING_ORDER = -0.25;

function diverges(order: number | null): boolean {
  return order !== null && order < MAX_DIVERGING_ORDER;
}

function limitOf({ limit, order, error }: Grades): string {
  switch (limit.verdict) {
    case "up-to":
      return limit.courant.toFixed(limit.courant < 0.1 ? 3 : 2);
    case "always-stable":
      return "unlimited";
    case "grows-slowly":
      // Growth that has already spoilt the card's own short runs is not slow.
      return diverges(order) || error === null ? "never stable" : "grows slowly";
    case "never-stable":
      return "never stable";
  }
}

function yesOrNo(name: string, key: "is_consistent" | "is_conservative"): Line {
  return { name, write: (grades) => (grades[key] ? "yes" : "no"), isBad: (grades) => !grades[key] };
}

/** What stands in for a figure that its runs did not give. */
function unmeasured({ error, is_too_stiff }: Grades): string {
  return error === null && !is_too_stiff ? "grows" : "–";
}

function order(value: number | null, grades: Grades): string {
  if (diverges(value)) return "diverges";
  if (value !== null) return signed(Math.abs(value) < 0.005 ? 0 : value, 2);
  return unmeasured(grades);
}

/** What stands in for a speed or a damping that cannot be given. */
function marked({ wave, limit }: Grades): string {
  // Where the mesh has a stable step, the footnote says why the wave has no figures.
  const hasStableStep = limit.verdict === "up-to" || limit.verdict === "always-stable";
  return wave.status === "unstable" && !hasStableStep ? "grows" : "–";
}

export const LINES: Line[] = [
  yesOrNo("Consistent", "is_consistent"),
  yesOrNo("Conservative", "is_conservative"),
  {
    name: "Order",
    write: (grades) => order(grades.order, grades),
    isBad: ({ order }) => diverges(order),
  },
  { name: "Order in time", write: (grades) => order(grades.order_in_time, grades) },
  {
    name: "Error",
    write: (grades) => (grades.error === null ? unmeasured(grades) : percent(grades.error)),
  },
  {
    name: "CFL limit",
    write: limitOf,
    isBad: ({ limit }) => limit.verdict === "grows-slowly" || limit.verdict === "never-stable",
  },
  { name: "Speed / c", write: (grades) => grades.wave.speed?.toFixed(4) ?? marked(grades) },
  {
    name: "Left after a period",
    write: (grades) => grades.wave.amplitude?.toFixed(4) ?? marked(grades),
  },
  { name: "Cost (ns)", write: ({ nanoseconds }) => brief(nanoseconds, 2) },
];

/** One entry of the report card. Undefined grades are still being worked out, and null ones could not be. */
export function written(line: Line, grades: Grades | null | undefined): string {
  if (grades === undefined) return "…";
  return grades ? line.write(grades) : "–";
}

export function basisOf(grades: Grades | null | undefined): string {
  const shorter = grades && grades.courant < 0.5 ? `; yours at ${brief(grades.courant, 2)}` : "";
  const stiff = grades?.is_too_stiff ? " Yours needs too short a step to be run." : "";
  const lattice =
    grades?.wave.status === "unstable" && marked(grades) === "–"
      ? " Yours is stable on this mesh, but with no walls some wave grows, so it has no speed or damping."
      : "";
  return `On the unit square's lowest mode, at Courant number 0.5 if that is stable${shorter}.${stiff} The wave has 10 cells per wavelength.${lattice} The cost is of a cell and a step, on this computer.`;
}
