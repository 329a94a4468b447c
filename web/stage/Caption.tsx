import type { JSX } from "preact";
import { loaded } from "../run/engine";
import { scene } from "../scene/store";

export function Caption(): JSX.Element {
  const { title, description } = loaded.value?.scene ?? scene.value;
  return (
    <div class="caption">
      <h2>{title}</h2>
      <p>{description}</p>
    </div>
  );
}
