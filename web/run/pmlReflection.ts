/** What each pane's PML reflects, measured in runs of its own beside the running field. */

import { computed } from "@preact/signals";
import type { Answers, Scene } from "../generated/types";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { loaded } from "./engine";
import { follow } from "./follow";
import { Outcome } from "./outcomes";
import { tab } from "./tab";

/** The milliseconds that a slider must rest before the runs start. */
const DELAY = 120;

export const pmlReflections = new Outcome<Answers["pml_reflection"][] | undefined>(undefined);

/** The panes to measure, as JSON, so that a change of view measures nothing again. */
const panesJson = computed(() => {
  const panes = tab.value === "measure" && loaded.value ? allPanes(loaded.value.scene) : [];
  const isAsked = panes.some(({ method }) => method.pml?.measure);
  return JSON.stringify(
    isAsked ? panes.map((pane) => withChanges(pane, { view: {}, probes: [] })) : [],
  );
});

export function startPmlReflection(): void {
  follow(
    "pml-reflection",
    () => {
      const panes: Scene[] = JSON.parse(panesJson.value);
      if (panes.length === 0) return undefined;
      return (lab) => Promise.all(panes.map((scene) => lab.ask({ ask: "pml_reflection", scene })));
    },
    pmlReflections,
    DELAY,
  );
}
