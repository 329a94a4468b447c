/** The stability of the active pane's scheme, worked out beside the running field. */

import { computed } from "@preact/signals";
import type { CflLimit, PairTable, Picture, Scene } from "../generated/types";
import { can, entryOf } from "../scene/methods";
import { paneOf } from "../scene/panes";
import { withChanges } from "../scene/paths";
import { withoutExcitation } from "../scene/problem";
import { activePane } from "../scene/store";
import { description, loaded } from "./engine";
import { follow } from "./follow";
import { Outcome } from "./outcomes";
import { tab } from "./tab";

/** The share by which round-off may move a CFL limit. */
const LIMIT_ROUND_OFF = 1e-9;

/** The CFL limit is not sought on a mesh with more cells than this, as it would come too late to be of use. */
const MAX_CELLS_FOR_LIMIT = 120_000;

export const limit = new Outcome<CflLimit | undefined>(undefined);
export const picture = new Outcome<Picture | undefined>(undefined);
export const pairs = new Outcome<PairTable | null | undefined>(undefined);

/** The running scene as text, with nothing in it that stability does not depend on. */
function stabilityScene(further: Record<string, unknown>): string | undefined {
  const scene = loaded.value && paneOf(loaded.value.scene, activePane.value);
  if (!scene || !can(scene.method, "time_stepping")) return undefined;
  const irrelevant = {
    title: "",
    description: "",
    view: null,
    probes: [],
  };
  return JSON.stringify(
    withChanges(withoutExcitation(scene), {
      ...irrelevant,
      "method.courant": 0.5,
      "method.dt": null,
      "method.carrier": 0,
      ...further,
    }),
  );
}

export function startStability(): void {
  const scheme = computed(() => stabilityScene({}));
  // The table of pairs is the same whichever pair is chosen.
  const anyPair = computed(() => {
    const running = loaded.value && paneOf(loaded.value.scene, activePane.value);
    const pairs = running && entryOf(running.method).pairs;
    if (!pairs) return undefined;
    const settings = Object.entries({ ...pairs.rows[0]?.set, ...pairs.columns[0]?.set });
    return stabilityScene(
      Object.fromEntries(settings.map(([name, value]) => [`method.${name}`, value])),
    );
  });
  const isSmall = computed(() => (description.value?.mesh.cells ?? 0) <= MAX_CELLS_FOR_LIMIT);
  const courant = computed(() => description.value?.courant ?? 0.5);
  const parsed = (text: string | undefined): Scene | undefined => text && JSON.parse(text);

  follow(
    "limit",
    () => {
      const scene = parsed(scheme.value);
      return scene && isSmall.value ? (lab) => lab.ask({ ask: "limit", scene }) : undefined;
    },
    limit,
    300,
  );
  follow(
    "spectrum",
    () => {
      if (tab.value !== "stability") return undefined;
      const scene = parsed(scheme.value);
      const at = courant.value;
      return scene && at ? (lab) => lab.ask({ ask: "spectrum", scene, courant: at }) : undefined;
    },
    picture,
    0,
  );
  follow(
    "pairs",
    () => {
      const scene = tab.value === "stability" ? parsed(anyPair.value) : undefined;
      return scene ? (lab) => lab.ask({ ask: "pairs", scene }) : undefined;
    },
    pairs,
    300,
  );
}

/** Whether a Courant number is past a limit. One that is exactly at it, as the magic time step is, is not. */
export function isPast(courant: number, edge: number): boolean {
  return courant > edge * (1 + LIMIT_ROUND_OFF);
}
