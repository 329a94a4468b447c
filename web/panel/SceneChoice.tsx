import { LayoutGrid } from "lucide";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { builtIn, GROUPS } from "../scene/library";
import { draft, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";

interface SceneChoiceProps {
  /** Is given the name of a built-in scene. */
  onChoose(name: string): void;
  onBrowse(): void;
}

export function SceneChoice({ onChoose, onBrowse }: SceneChoiceProps): JSX.Element {
  const id = useId();
  const { source } = draft.value;
  return (
    <div class="row end">
      <div class="field">
        <label for={id}>Scene</label>
        <select
          id={id}
          value={source ?? ""}
          onChange={(event) => onChoose(event.currentTarget.value)}
        >
          {!source && <option value="">{scene.value.title.slice(0, 60) || "Your own"}</option>}
          {Object.entries(GROUPS).map(([group, names]) => (
            <optgroup key={group} label={group}>
              {names.map((name) => (
                <option key={name} value={name}>
                  {builtIn(name).title}
                </option>
              ))}
            </optgroup>
          ))}
        </select>
      </div>
      <IconButton icon={LayoutGrid} label="Gallery" onClick={onBrowse} />
    </div>
  );
}
