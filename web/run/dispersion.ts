/** Every pane's dispersion, worked out beside the running field while it is on show. */

import { computed, signal } from "@preact/signals";
import type { Answers, DispersionCurves, LatticeScale, Scene } from "../generated/types";
import type { LabClient } from "../lab/client";
import { allPanes } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { activePane } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { is1d, loaded } from "./engine";
import { currentFigure } from "./figures";
import { follow } from "./follow";
import { Outcome } from "./outcomes";
import { paneNames } from "./panes";
import { scales } from "./queries";
import { tab } from "./tab";

/** A scene with no domain is in 2D. Only the dimension of this one matters. */
const ANY_LINE = { shape: "interval", min: 0, max: 1 };

/** One pane's request for its dispersion. */
interface DispersionQuery {
  pane: number;
  name: string;
  scene: Scene;
  scale: LatticeScale;
  angle: number;
}

export type PaneCurves = DispersionCurves & DispersionQuery;

/** The wave's direction in degrees, if the user has chosen one in place of the scene's. */
export const chosenAngle = new WorkspaceSignal<number | undefined>(undefined, "direction");
export const angle = computed(
  () => chosenAngle.value ?? scales.value.find((scale) => scale?.wave)?.wave?.angle ?? 0,
);
export const isLogarithmic = signal(false);
export const wantsBranches = signal(false);
export const showsBranches = computed(
  () => wantsBranches.value || currentFigure.value === "branches",
);

export const paneCurves = new Outcome<PaneCurves[] | undefined>(undefined);
export const branches = new Outcome<(DispersionQuery & { found: Answers["branches"] }) | undefined>(
  undefined,
);

/** The questions as JSON, so that a change that leaves them equal asks nothing again. */
const questionsJson = computed(() => {
  const panes = tab.value === "dispersion" && loaded.value ? allPanes(loaded.value.scene) : [];
  const questions = panes.flatMap(({ mesh, method }, pane) => {
    const scale = scales.value[pane];
    const kind = loaded.value?.panes[pane]?.kind;
    const scene = {
      ...(is1d.value && { domain: ANY_LINE }),
      mesh: { kind: kind ?? mesh.kind },
      method,
    };
    return scale ? [{ pane, name: paneNames.value[pane], scene, scale, angle: angle.value }] : [];
  });
  return JSON.stringify(questions);
});
const questions = computed((): DispersionQuery[] => JSON.parse(questionsJson.value));

/**
 * Whether an answer is for a scheme that is no longer chosen. A change of time step alone does not
 * count, as its answer follows at once.
 */
export function isOfAnotherScheme({ pane, scene }: DispersionQuery): boolean {
  const now = questions.value.find((question) => question.pane === pane);
  const scheme = (asked: Scene): string =>
    JSON.stringify(withChanges(asked, { "method.courant": null, "method.dt": null }));
  return !now || scheme(now.scene) !== scheme(scene);
}

async function curvesOf(lab: LabClient, question: DispersionQuery): Promise<PaneCurves> {
  const { scene, scale, angle } = question;
  return { ...question, ...(await lab.ask({ ask: "dispersion", scene, scale, angle })) };
}

export function startDispersion(): void {
  follow(
    "dispersion",
    () => {
      const all = questions.value;
      return all.length
        ? (lab) => Promise.all(all.map((question) => curvesOf(lab, question)))
        : undefined;
    },
    paneCurves,
    0,
  );
  follow(
    "branches",
    () => {
      const question = questions.value.find(({ pane }) => pane === activePane.value);
      if (!question || !showsBranches.value) return undefined;
      const { scene, scale, angle } = question;
      return async (lab) => ({
        ...question,
        found: await lab.ask({ ask: "branches", scene, scale, angle }),
      });
    },
    branches,
    0,
  );
}
