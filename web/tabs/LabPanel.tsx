/** The right-hand column: readouts, and one tab of plots at a time. */

import { ChartLine, Square } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import { SchemeCard } from "../methods/SchemeCard";
import { cancelStudy, progress, runStudy } from "../run/studies";
import { type Tab, tab } from "../run/tab";
import { isTimed } from "../scene/methods";
import { paneScene } from "../scene/store";
import { IconButton } from "../ui/Icon";
import { CellTab } from "./Cell";
import { ConvergenceTab } from "./Convergence";
import { MeasureTab } from "./Measurements";
import { MesherTab } from "./Mesher";
import { Readouts } from "./Readouts";
import { StabilityTab } from "./Stability";
import { LiveTab } from "./Traces";

const CONTENTS = {
  live: LiveTab,
  convergence: ConvergenceTab,
  stability: StabilityTab,
  measure: MeasureTab,
  cell: CellTab,
  mesher: MesherTab,
};

/** `drawTab` takes the whole column while the scene is being drawn. */
export function LabPanel({ drawTab }: { drawTab: ComponentChildren }): JSX.Element {
  const timed = isTimed(paneScene.value.method);
  const tabs: Partial<Record<Tab, string>> = {
    live: timed ? "Live" : "Result",
    convergence: "Order",
    ...(timed && { stability: "Stability" }),
    measure: "Measure",
    cell: "Cell",
  };
  const shown = tab.value === "stability" && !timed ? "live" : tab.value;
  if (shown === "draw")
    return (
      <section class="lab" aria-label="Drawing">
        <div class="tab">{drawTab}</div>
      </section>
    );

  const Content = CONTENTS[shown];
  return (
    <section class="lab" aria-label="Results">
      <h2 class="unseen">Results</h2>
      <Readouts />
      <div class="study">
        {progress.value ? (
          <IconButton
            worded
            icon={Square}
            label={`Cancel (level ${progress.value.done + 1} of ${progress.value.due})`}
            onClick={cancelStudy}
          />
        ) : (
          <IconButton
            worded
            primary
            icon={ChartLine}
            label="Convergence study"
            onClick={runStudy}
          />
        )}
      </div>
      <nav class="tabs" aria-label="Plots">
        {Object.entries(tabs).map(([key, name]) => (
          <button
            key={key}
            type="button"
            aria-pressed={key === shown}
            onClick={() => {
              tab.value = key as Tab;
            }}
          >
            {name}
          </button>
        ))}
      </nav>
      <div class="tab" tabindex={0}>
        <Content />
        {shown === "live" && <SchemeCard />}
      </div>
    </section>
  );
}
