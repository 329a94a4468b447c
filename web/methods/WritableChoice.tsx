/** A choice of flux or stepper, in whose place the user may write their own. */

import { Pencil } from "lucide";
import type { JSX } from "preact";
import type { Choice, Slot } from "../generated/types";
import { description } from "../run/engine";
import { chooseFigure } from "../run/figures";
import { hasSettings } from "../scene/methods";
import { draft, paneScene, past } from "../scene/store";
import { backToUserDefined, lastUserDefined, writtenOut } from "../scene/userDefined";
import { IconButton } from "../ui/Icon";
import { Select } from "../ui/inputs";
import { adjustment } from "./adjustments";
import { changeSettings } from "./choosing";

interface WritableProps {
  label: string;
  slot: Slot;
  choices: Choice[];
}

/** Shows the editor of schemes, and on a phone scrolls to it. */
function openEditor(): void {
  chooseFigure("editor");
  if (document.documentElement.matches(".narrow, .phone"))
    setTimeout(() => document.querySelector(".editor")?.scrollIntoView({ block: "start" }), 100);
}

export function WritableChoice({ label, slot, choices }: WritableProps): JSX.Element {
  const { method } = paneScene.value;
  const chosen = choices.find(({ set }) => hasSettings(method, set));
  // A scheme that was written for another scene stays on offer for as long as undo could reach it.
  const back =
    backToUserDefined(method, choices) ??
    lastUserDefined(
      past.value.map(({ scene }) => scene),
      slot,
    );
  const canWrite = slot !== "flux" || (description.value?.dimension ?? 2) === 2;
  const options = {
    ...Object.fromEntries(choices.map(({ id, label }) => [id, label])),
    ...((!chosen || (back && canWrite)) && { custom: "Your own" }),
    ...(chosen && canWrite && { write: "Write your own…" }),
  };

  const choose = (id: string): void => {
    const builtIn = choices.find((choice) => choice.id === id);
    changeSettings(builtIn?.set ?? (id === "custom" && back ? back : writtenOut(method, choices)));
    if (builtIn) return;
    openEditor();
    const standIn = choices.findLast(({ written }) => written);
    if (id === "write" && chosen && !chosen.written && standIn) {
      const text = `${chosen.label} cannot be written in this form, so the editor starts from ${standIn.label}.`;
      adjustment.value = { of: draft.value, text };
    }
  };
  const select = (
    <Select<string>
      label={label}
      value={chosen?.id ?? "custom"}
      options={options}
      onChange={choose}
    />
  );
  return (
    <div class={chosen ? "writable" : "writable user-defined"}>
      {select}
      {!chosen && <IconButton icon={Pencil} label="Edit your scheme" onClick={openEditor} />}
    </div>
  );
}
