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
  return { name, write: (own) => (own[key] ? "yes" : "no"), isBad: (own) => !own[key] };
}

/** What stands in for a figure that its runs did not give. */
function unmeasured({ error, is_too_stiff }: Grades): string {
  return error === null && !is_too_stiff ? "grows" : "–";
}

function order(value: number | null, own: Grades): string {
  if (value !== null) return signed(Math.abs(value) < 0.005 ? 0 : value, 2);
  return unmeasured(own);
}

/** What stands in for a speed or a damping that cannot be given. */
function marked({ wave, limit }: Grades): string {
  if (wave.status !== "unstable") return "–";
  return limit.verdict === "never-stable" ? "unstable" : "creeps";
}

export const LINES: Line[] = [
  yesOrNo("Consistent", "is_consistent"),
  yesOrNo("Conservative", "is_conservative"),
  { name: "Order", write: (own) => order(own.order, own) },
  { name: "Order in time", write: (own) => order(own.order_in_time, own) },
  { name: "Error", write: (own) => (own.error === null ? unmeasured(own) : percent(own.error)) },
  {
    name: "Courant limit",
    write: ({ limit }) =>
      limit.verdict === "up-to"
        ? limit.courant.toFixed(limit.courant < 0.1 ? 3 : 2)
        : LIMITS[limit.verdict],
    isBad: ({ limit }) => limit.verdict === "grows-slowly" || limit.verdict === "never-stable",
  },
  { name: "Speed / c", write: (own) => own.wave.speed?.toFixed(4) ?? marked(own) },
  { name: "Left after a period", write: (own) => own.wave.amplitude?.toFixed(4) ?? marked(own) },
  { name: "Cost (ns)", write: ({ nanoseconds }) => brief(nanoseconds, 2) },
];

/** Undefined grades are still being worked out, and null ones could not be. */
export function written(line: Line, grades: Grades | null | undefined): string {
  if (grades === undefined) return "…";
  return grades ? line.write(grades) : "–";
}

export function basisOf(own: Grades | null | undefined): string {
  const shorter = own && own.courant < 0.5 ? `; yours at ${brief(own.courant, 2)}` : "";
  const stiff = own?.is_too_stiff ? " Yours needs too short a step to be run." : "";
  return `On the unit square's lowest mode, at Courant number 0.5 if that is stable${shorter}.${stiff} The wave has 10 cells a wavelength. The cost is of a cell and a step, on this computer. "Creeps" is slow growth.`;
}
