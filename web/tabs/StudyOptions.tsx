/** What a study follows, what it refines, and what it is plotted against. */

import type { JSX } from "preact";
import type { Refine } from "../generated/types";
import { across, curves, measure, refine } from "../run/curves";
import { canRefine } from "../run/studies";
import { allPanes } from "../scene/panes";
import { scene } from "../scene/store";
import { Select } from "../ui/inputs";
import { MEASURES } from "./Extrapolation";
import { against, featured, followed, offeredMeasures, SYMBOLS } from "./shownCurves";

const REFINED: Record<Refine, string> = {
  h: "The mesh",
  dt: "Δt alone",
  degree: "The degree",
  adapt: "Adaptively",
};

export function StudyOptions(): JSX.Element {
  const isOffered = (varied: Refine): boolean =>
    varied === refine.value || allPanes(scene.value).some((pane) => canRefine(varied, pane));
  const offered = Object.entries(REFINED).filter(([varied]) => isOffered(varied as Refine));
  const others = Object.fromEntries(offeredMeasures.value.map((name) => [name, MEASURES[name]]));
  const size = refine.value !== "adapt" && { size: SYMBOLS[refine.value] };
  return (
    <div class="row study-options">
      <Select
        label="Study of"
        value={followed.value ?? "error"}
        options={{ error: "Error", ...others }}
        onChange={(value) => {
          measure.value = value;
        }}
      />
      {offered.length > 1 && (
        <Select
          label="Refine"
          value={refine.value}
          options={Object.fromEntries(offered)}
          onChange={(value) => {
            refine.value = value;
          }}
        />
      )}
      <Select
        label="Plot against"
        value={against.value}
        options={{ ...size, unknowns: "Unknowns", seconds: "Computing time" }}
        onChange={(value) => {
          across.value = value;
        }}
      />
      {featured.value && (
        <button
          type="button"
          onClick={() => {
            curves.value = [];
          }}
        >
          Clear
        </button>
      )}
    </div>
  );
}
