/** The plots and tables, and which of them has the stage. */

import { batch, computed } from "@preact/signals";
import type { Readings, WorkingFigure } from "../generated/types";
import { can, entryOf, hasProbeValues } from "../scene/methods";
import { parameters } from "../scene/parameters";
import { hasWires, planeWaveOf, portsOf } from "../scene/sources";
import { paneScene } from "../scene/store";
import { hasUserDefined, isUserDefined } from "../scene/userDefined";
import { WorkspaceSignal } from "../scene/workspace";
import { description, is1d, isWiresOrPanels } from "./engine";
import { isHidden, isTabHidden } from "./hiddenReadings";
import { showsDivB } from "./records";
import { TABS, type Tab, tab } from "./tab";

/** Every plot and table. Lessons use these names, so they are public. */
export const FIGURE_NAMES = [
  "error",
  "energy",
  "div-b",
  "resonances",
  "capacitances",
  "pattern",
  "current",
  "convergence",
  "levels",
  "eigenvalues",
  "limits",
  "speed",
  "damping",
  "directions",
  "branches",
  "parameter-sweep",
  "reflection",
  "impedance",
  "sweep",
  "smith",
  "incidence",
  "far-field",
  "pml",
  "line",
  "probes",
  "spectrum",
  "components",
  "transmission-line",
  "update",
  "stencil",
  "cell",
  "time-line",
  "assembly",
  "operators",
  "matrix",
  "formulas",
  "quality",
  "editor",
  "report",
  "region",
] as const;

export type FigureName = (typeof FIGURE_NAMES)[number];

/**
 * Whether a figure has something to show. An empty figure says how to fill it, and is never a tab's
 * first choice.
 */
type State = "ready" | "empty" | "absent";

interface About {
  title: string;
  tab: Tab;
  state(): State;
}

const entry = computed(() => entryOf(paneScene.value.method));
const stepsInTime = computed(() => can(paneScene.value.method, "time_stepping"));

const findsEigenmodes = computed(() => can(paneScene.value.method, "eigenmodes"));

const userDefined = computed(() => hasUserDefined(paneScene.value.method));
export const hasDispersion = computed(
  () => stepsInTime.value && description.value?.dimension !== 3,
);

function readyIf(applies: unknown): State {
  return applies ? "ready" : "absent";
}

/** Whether the lab says that the active pane has a reading, or will give the reason that it has none. */
function ifRead(reading: keyof Readings): State {
  return readyIf(description.value?.readings[reading]);
}

/** Whether the active pane's solver can draw a figure of its working. */
function ifDrawn(figure: WorkingFigure): State {
  return readyIf(description.value?.figures.includes(figure));
}

/** Whether the active pane has ports or voltage sources, whose S-parameters a sweep finds. */
function ifFed(): State {
  return hasWires(paneScene.value) ? "ready" : ifRead("reflection");
}

/** Whether a sweep would be of a plane wave, as there is no port. */
export const isLitByPlaneWave = computed(
  () => portsOf(paneScene.value).length === 0 && !!planeWaveOf(paneScene.value),
);

/** The sweep of a plane wave is a first choice only in 1D, where there is no far field to show. */
function ofPlaneWave(): State {
  const dimension = description.value?.dimension;
  if (dimension === 3 || !(stepsInTime.value || can(paneScene.value.method, "phasors")))
    return "absent";
  return dimension === 1 ? "ready" : "empty";
}

/** Whether a figure is drawn from a sweep across a band. */
export function isOfBand(name: string | undefined): boolean {
  return name === "impedance" || name === "sweep" || name === "smith" || name === "incidence";
}

function ofProbes(applies: boolean): State {
  if (!applies) return "absent";
  if (paneScene.value.probes.length > 0) return "ready";
  // Between wires or panels there is nothing to click on, to place a probe.
  return isWiresOrPanels.value ? "absent" : "empty";
}

export const FIGURES: Record<FigureName, About> = {
  error: {
    title: "Error",
    tab: "live",
    state: () =>
      readyIf(
        stepsInTime.value && description.value?.quantities.includes("error") && !isHidden("error"),
      ),
  },
  energy: {
    title: "Energy",
    tab: "live",
    state: () => readyIf(stepsInTime.value && !isHidden("energy")),
  },
  "div-b": {
    title: "div B",
    tab: "live",
    state: () => readyIf(stepsInTime.value && showsDivB.value && !isHidden("div-b")),
  },
  resonances: {
    title: "Resonances",
    tab: "live",
    state: () => readyIf(findsEigenmodes.value && !isHidden("resonance")),
  },
  capacitances: {
    title: "Capacitances",
    tab: "live",
    state: () => readyIf(description.value?.capacitances && !isHidden("capacitance")),
  },
  pattern: {
    title: "Pattern",
    tab: "live",
    state: () =>
      readyIf(description.value?.moments?.antenna?.state === "ready" && !isHidden("gain")),
  },
  current: {
    get title() {
      return description.value?.quantities.includes("u") ? "Charge" : "Current";
    },
    tab: "live",
    state: () => readyIf(description.value?.moments?.curves.length),
  },
  convergence: { title: "Convergence", tab: "convergence", state: () => "ready" },
  levels: { title: "Levels", tab: "convergence", state: () => "ready" },
  eigenvalues: { title: "Eigenvalues", tab: "stability", state: () => readyIf(stepsInTime.value) },
  limits: {
    title: "CFL limits",
    tab: "stability",
    state: () => readyIf(entry.value.pairs && !isHidden("limit")),
  },
  speed: { title: "Wave speed", tab: "dispersion", state: () => readyIf(hasDispersion.value) },
  damping: { title: "Damping", tab: "dispersion", state: () => readyIf(hasDispersion.value) },
  directions: {
    title: "Directions",
    tab: "dispersion",
    state: () => readyIf(hasDispersion.value && !is1d.value),
  },
  branches: { title: "Branches", tab: "dispersion", state: () => readyIf(hasDispersion.value) },
  "parameter-sweep": {
    title: "Parameter sweep",
    tab: "measure",
    state: () => readyIf(parameters.value.length > 0),
  },
  "transmission-line": {
    title: "Transmission line",
    tab: "measure",
    state: () =>
      readyIf(
        (description.value?.line || description.value?.coupled_pair) && !isHidden("impedance"),
      ),
  },
  reflection: {
    title: "Reflection",
    tab: "measure",
    state: () => ifRead("reflection"),
  },
  impedance: {
    title: "Input impedance",
    tab: "measure",
    state: () => readyIf(hasWires(paneScene.value)),
  },
  sweep: {
    title: "Across a band",
    tab: "measure",
    state: () => (isLitByPlaneWave.value ? ofPlaneWave() : ifFed()),
  },
  smith: { title: "Smith chart", tab: "measure", state: ifFed },
  incidence: {
    title: "Against angle",
    tab: "measure",
    state: () =>
      ifRead("reflection") === "ready" && portsOf(paneScene.value).length === 1
        ? "empty"
        : "absent",
  },
  pml: {
    title: "PML reflection",
    tab: "measure",
    state: () => readyIf(paneScene.value.method.pml?.measure),
  },
  "far-field": {
    title: "Far field",
    tab: "measure",
    state: () => ifRead("far_field"),
  },
  line: {
    title: "Line cut",
    tab: "measure",
    // In 1D the field's own graph is the line cut.
    state: () => {
      if (is1d.value || isWiresOrPanels.value) return "absent";
      return paneScene.value.view.line ? "ready" : "empty";
    },
  },
  probes: {
    title: "Probes",
    tab: "measure",
    state: () => ofProbes(hasProbeValues(paneScene.value.method)),
  },
  spectrum: { title: "Spectrum", tab: "measure", state: () => ofProbes(stepsInTime.value) },
  components: {
    title: "Components",
    tab: "measure",
    state: () => ifRead("components"),
  },
  update: { title: "One cell", tab: "cell", state: () => ifDrawn("update") },
  stencil: { title: "Stencil", tab: "cell", state: () => ifDrawn("stencil") },
  cell: {
    get title() {
      return description.value?.moments ? "Element's tables" : "Cell's tables";
    },
    tab: "cell",
    state: () => "ready",
  },
  "time-line": { title: "Time line", tab: "cell", state: () => readyIf(stepsInTime.value) },
  assembly: { title: "Assembly", tab: "cell", state: () => ifDrawn("assembly") },
  operators: { title: "Operators", tab: "cell", state: () => ifDrawn("operators") },
  matrix: {
    title: "Matrix",
    // A method that is one linear system has nothing else for the first tab.
    get tab() {
      return stepsInTime.value || findsEigenmodes.value ? "cell" : "live";
    },
    state: () => readyIf(ifDrawn("operators") === "absent"),
  },
  formulas: { title: "Formula card", tab: "cell", state: () => "ready" },
  quality: { title: "Quality", tab: "mesher", state: () => readyIf(tab.value === "mesher") },
  editor: { title: "Your scheme", tab: "scheme", state: () => readyIf(userDefined.value) },
  report: { title: "Report card", tab: "scheme", state: () => readyIf(userDefined.value) },
  region: {
    title: "Stability region",
    tab: "scheme",
    state: () => readyIf(isUserDefined(paneScene.value.method, "stepper")),
  },
};

export const offeredFigures = computed(() =>
  FIGURE_NAMES.filter(
    (name) => FIGURES[name].state() !== "absent" && !isTabHidden(FIGURES[name].tab),
  ),
);

/** The tab that is on show. Some have nothing for some methods, and a lesson may hide any. */
export const shownTab = computed(() => {
  const applies: Partial<Record<Tab, boolean>> = {
    stability: stepsInTime.value,
    dispersion: hasDispersion.value,
    scheme: userDefined.value,
  };
  const isOffered = (name: Tab): boolean => applies[name] !== false && !isTabHidden(name);
  // The editor and the mesher open only on request.
  const others = TABS.filter((name) => name !== "draw" && name !== "mesher");
  return [tab.value, ...others].find(isOffered) ?? "live";
});

const chosen = new WorkspaceSignal<FigureName | undefined>(undefined, "figure");

/** The one figure to show where there is room for only one. */
export const currentFigure = computed(() => {
  const inTab = offeredFigures.value.filter((name) => FIGURES[name].tab === shownTab.value);
  if (chosen.value && inTab.includes(chosen.value)) return chosen.value;
  return inTab.find((name) => FIGURES[name].state() === "ready") ?? inTab[0];
});

/** Whether the current figure is wanted in the main area, with the field beside it. */
export const isStaging = new WorkspaceSignal(false, "staging");

export const stagedFigure = computed(() => (isStaging.value ? currentFigure.value : undefined));

export function chooseFigure(name: FigureName | undefined): void {
  batch(() => {
    chosen.value = name;
    if (name) tab.value = FIGURES[name].tab;
  });
}

/** Shows a figure, unless something else has been asked for. */
export function offerFigure(name: FigureName): void {
  if (tab.value === "live" && !chosen.value && !isStaging.value) tab.value = FIGURES[name].tab;
}

export function stageFigure(name: FigureName): void {
  batch(() => {
    chooseFigure(name);
    isStaging.value = true;
  });
}

export function toggleStaging(): void {
  isStaging.value = !stagedFigure.value;
}

/** What was on show before the formula card took the stage. */
const beforeCard = new WorkspaceSignal<
  { tab: Tab; figure: FigureName | undefined; isStaging: boolean } | undefined
>(undefined);

/** Puts the formula card on the stage, or puts back what it took the place of. */
export function toggleFormulaCard(): void {
  const before = beforeCard.value;
  batch(() => {
    if (stagedFigure.value === "formulas") {
      chosen.value = before?.figure;
      tab.value = before?.tab ?? "live";
      isStaging.value = before?.isStaging ?? false;
    } else {
      beforeCard.value = { tab: tab.value, figure: chosen.value, isStaging: isStaging.value };
      stageFigure("formulas");
    }
  });
}

/** Enlarges the next figure that has something to show, cyclically. */
export function stageNextFigure(): void {
  const ready = offeredFigures.value.filter((name) => FIGURES[name].state() === "ready");
  const place = stagedFigure.value ? ready.indexOf(stagedFigure.value) : -1;
  const next = ready[(place + 1) % ready.length];
  if (next) stageFigure(next);
}
