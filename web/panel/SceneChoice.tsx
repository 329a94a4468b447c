import { useSignal } from "@preact/signals";
import { LayoutGrid } from "lucide";
import type { JSX, TargetedKeyboardEvent } from "preact";
import { useId, useRef } from "preact/hooks";
import { builtIn, GROUPS } from "../scene/library";
import { draft, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";

/** The values of the list's options that start a problem. No built-in scene has these names. */
const NEW_PROBLEM = "new-problem";
const NEW_ANTENNA = "new-antenna";

/** A change within this many milliseconds of a key is taken to come from that key. */
const KEY_WINDOW = 250;

interface SceneChoiceProps {
  /** Called with the name of the chosen built-in scene. */
  onChoose(name: string): void;
  onNewProblem(): void;
  onNewAntenna(): void;
  onBrowse(): void;
}

export function SceneChoice({
  onChoose,
  onNewProblem,
  onNewAntenna,
  onBrowse,
}: SceneChoiceProps): JSX.Element {
  const id = useId();
  const { source } = draft.value;
  const running = source ?? "";
  // A key changes a closed list at once. Opening each scene that it passes would lose the user's settings.
  const browsed = useSignal<string | undefined>(undefined);
  const lastKey = useRef(Number.NEGATIVE_INFINITY);
  const stopBrowsing = (): void => {
    browsed.value = undefined;
  };
  const open = (list: HTMLSelectElement): void => {
    const name = list.value;
    stopBrowsing();
    const start = { [NEW_PROBLEM]: onNewProblem, [NEW_ANTENNA]: onNewAntenna }[name];
    if (start) {
      // It is an action, so the list goes on naming the scene.
      list.value = running;
      start();
    } else if (name) onChoose(name);
  };
  const onChange = ({ currentTarget: list }: { currentTarget: HTMLSelectElement }): void => {
    if (performance.now() - lastKey.current > KEY_WINDOW) open(list);
    else browsed.value = list.value === running ? undefined : list.value;
  };
  const onKeyDown = (event: TargetedKeyboardEvent<HTMLSelectElement>): void => {
    lastKey.current = event.key === "Enter" ? Number.NEGATIVE_INFINITY : performance.now();
    if (event.key === "Escape") stopBrowsing();
    if (event.key !== "Enter" || browsed.value === undefined) return;
    event.preventDefault();
    open(event.currentTarget);
  };
  return (
    <div class="row end scenes">
      <div class="field">
        <label for={id}>Scene</label>
        <small aria-live="polite">{browsed.value !== undefined && "Enter opens it"}</small>
        <span class="choice" data-shown={source ? builtIn(source).title : scene.value.title}>
          <select
            id={id}
            value={browsed.value ?? running}
            onChange={onChange}
            onKeyDown={onKeyDown}
            onBlur={stopBrowsing}
          >
            <option value={NEW_PROBLEM}>New problem</option>
            <option value={NEW_ANTENNA}>New wire antenna</option>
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
        </span>
      </div>
      <IconButton icon={LayoutGrid} label="Gallery" onClick={onBrowse} />
    </div>
  );
}
