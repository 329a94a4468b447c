import { LayoutGrid } from "lucide";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { builtIn, GROUPS } from "../scene/library";
import { draft, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";

/** The value of the list's New problem option. No built-in scene has this name. */
const NEW_PROBLEM = "new-problem";

interface SceneChoiceProps {
  /** Called with the name of the chosen built-in scene. */
  onChoose(name: string): void;
  onNewProblem(): void;
  onBrowse(): void;
}

export function SceneChoice({ onChoose, onNewProblem, onBrowse }: SceneChoiceProps): JSX.Element {
  const id = useId();
  const { source } = draft.value;
  const choose = ({ currentTarget: list }: { currentTarget: HTMLSelectElement }): void => {
    if (list.value !== NEW_PROBLEM) {
      onChoose(list.value);
      return;
    }
    // It is an action, so the list goes on naming the scene.
    list.value = source ?? "";
    onNewProblem();
  };
  return (
    <div class="row end">
      <div class="field">
        <label for={id}>Scene</label>
        <select id={id} value={source ?? ""} onChange={choose}>
          <option value={NEW_PROBLEM}>New problem</option>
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
