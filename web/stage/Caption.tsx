import type { ComponentChildren, JSX } from "preact";
import { loaded } from "../run/engine";
import { scene } from "../scene/store";

/** The scene's title and description. `children` stand at the end of the title's line. */
export function Caption({ children }: { children?: ComponentChildren }): JSX.Element {
  const { title, description } = loaded.value?.scene ?? scene.value;
  return (
    <div class="caption">
      <div class="heading">
        <h2>{title}</h2>
        {children}
      </div>
      <p>{description}</p>
    </div>
  );
}
