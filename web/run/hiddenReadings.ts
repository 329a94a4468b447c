/** Readouts and tabs that a lesson keeps off the screen, as they would answer its open question. */

import { WorkspaceSignal } from "../scene/workspace";
import type { Tab } from "./tab";

/** The readings that a step hides only while it has a question or an exercise open. Lessons use these names, so they are public. */
export const HIDDEN_FOR_QUESTIONS = [
  "error",
  "energy",
  "limit",
  "dispersion",
  "warnings",
  "entries",
  "later-resonances",
] as const;

/** The name by which a lesson hides each tab. Plain "dispersion" is that tab's sentence. */
export const TABS_BY_NAME = {
  live: "live",
  convergence: "convergence",
  stability: "stability",
  "dispersion-tab": "dispersion",
  measure: "measure",
  cell: "cell",
  mesher: "mesher",
  draw: "draw",
  scheme: "scheme",
} as const satisfies Record<string, Tab>;

type TabName = keyof typeof TABS_BY_NAME;

const READOUTS = [
  "estimate",
  "capacitance",
  "impedance",
  "gain",
  "condition",
  "resonance",
  "div-b",
  "cells",
  "unknowns",
] as const;

/** All that a lesson's step can hide. These names are public too. */
export const HIDEABLE = [
  ...HIDDEN_FOR_QUESTIONS,
  ...READOUTS,
  ...(Object.keys(TABS_BY_NAME) as TabName[]),
] as const;

/** The formula card is hidden by any open question. */
export type Hideable = (typeof HIDEABLE)[number] | "card";

export const hiddenReadings = new WorkspaceSignal<Hideable[]>([]);

export function isHidden(what: Hideable): boolean {
  return hiddenReadings.value.includes(what);
}

export function isTabHidden(tab: Tab): boolean {
  return hiddenReadings.value.some((name) => TABS_BY_NAME[name as TabName] === tab);
}
