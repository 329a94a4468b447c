import { LayoutGrid } from "lucide";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { dialog } from "../app/dialog";
import { openBuiltIn } from "../app/opening";
import { builtIn, GROUPS } from "../scene/library";
import { draft, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";

export function SceneChoice(): JSX.Element {
  const [id, { source }] = [useId(), draft.value];
  return (
    <div class="row end">
      <div class="field">
        <label for={id}>Scene</label>
        <select
          id={id}
          value={source ?? ""}
          onChange={(event) => openBuiltIn(event.currentTarget.value)}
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
      <IconButton
        icon={LayoutGrid}
        label="Gallery"
        onClick={() => {
          dialog.value = "gallery";
        }}
      />
    </div>
  );
}
