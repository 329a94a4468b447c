/** Says so when the picture is not all that was asked for. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { hasTime, is1d, loaded } from "../run/engine";
import { hasDiagrams } from "../view/camera";
import { drawings } from "../view/painter";

const caveat = computed((): string | undefined => {
  const stride = Math.max(...drawings.value.map((drawing) => drawing?.stride ?? 1));
  if (stride > 1) return `The picture shows one cell in ${stride} each way. All are computed.`;
  const { scene, panes = [] } = loaded.value ?? {};
  if (!is1d.value || !hasTime.value || !scene?.view.space_time) return undefined;
  if (!hasDiagrams.value) return "Show Ez or Hy to see the x-t diagram.";
  const isScattered = scene.view.scattered && panes.some((pane) => pane.has_incident);
  return isScattered ? "The x-t diagram still includes the incident wave." : undefined;
});

export function Caveat(): JSX.Element | null {
  return caveat.value ? <p class="chip key">{caveat.value}</p> : null;
}
