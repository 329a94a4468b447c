/** What the running panes are called. */

import { computed } from "@preact/signals";
import { distinguish } from "../scene/names";
import { paneOf } from "../scene/panes";
import { loaded } from "./engine";

export const paneNames = computed(() => {
  const running = loaded.value?.scene;
  const names = running
    ? distinguish(
        [0, 1, 2, 3].slice(0, running.compare.length + 1).map((pane) => paneOf(running, pane)),
      )
    : [];
  return names.map((name, k) => (names.length > 1 ? `${k + 1}. ${name}` : name));
});
