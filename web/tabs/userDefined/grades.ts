/** The lines of the report card, in words. */

import type { CflLimit, Grades } from "../../generated/types";
import { brief, percent, signed } from "../../ui/format";

interface Line {
  name: string;
  write(grades: Grades): string;
  isBad?(grades: Grades): boolean;
}

const LIMITS: Record<CflLimit["verdict"], string> = {
  "up-to": "",
  "always-stable": "none",
  "grows-slowly": "creeps",
  "never-stable": "never",
};

function yesOrNo(name: string, key: "is_consistent" | "is_conservative"): Line {
  return { name, write: (grades) => (grades[key] ? "yes" : "no"), isBad: (grades) => !grades[key] };
}

/** What stands in for a figure that its runs did not give. */
function unmeasured({ error, is_too_stiff }: Grades): string {
  return error === null && !is_too_stiff ? "grows" : "–";
}

function order(value: number | null, grades: Grades): string {
  if (value !== null) return signed(Math.abs(value) < 0.005 ? 0 : value, 2);
  return unmeasured(grades);
}

/** What stands in for a speed or a damping that cannot be given. */
function marked({ wave, limit }: Grades): string {
  if (wave.status !== "unstable") return "–";
  return limit.verdict === "never-stable" ? "unstable" : "creeps";
}

export const LINES: Line[] = [
  yesOrNo("Consistent", "is_consistent"),
  yesOrNo("Conservative", "is_conservative"),
  { name: "Order", write: (grades) => order(grades.order, grades) },
  { name: "Order in time", write: (grades) => order(grades.order_in_time, grades) },
  {
    name: "Error",
    write: (grades) => (grades.error === null ? unmeasured(grades) : percent(grades.error)),
  },
  {
    name: "Courant limit",
    write: ({ limit }) =>
      limit.verdict === "up-to"
        ? limit.courant.toFixed(limit.courant < 0.1 ? 3 : 2)
        : LIMITS[limit.verdict],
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
  return `On the unit square's lowest mode, at Courant number 0.5 if that is stable${shorter}.${stiff} The wave has 10 cells a wavelength. The cost is of a cell and a step, on this computer. "Creeps" is slow growth.`;
}
