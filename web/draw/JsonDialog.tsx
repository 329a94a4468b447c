import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { reader } from "../lab/client";
import { troubleOf } from "../lab/trouble";
import { refusal } from "../run/engine";
import { withChanges } from "../scene/paths";
import { check, type Draft, draft, replace, scene } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { Dialog } from "../ui/Dialog";

/** Stands for an imported mesh's text, which is too long to edit. */
const MESH = "(the imported mesh)";

/** Text with a mistake in it. It outlasts the dialog for as long as the draft that it was typed over. */
const mistaken = new WorkspaceSignal<{ over: Draft; text: string; fault: string } | undefined>(
  undefined,
);

function laidOut(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(
    /\[\s+([-\d.e+,\s]+?)\s+\]/g,
    (_, numbers: string) => `[${numbers.replace(/\s+/g, " ")}]`,
  );
}

export function JsonDialog({ onClose }: { onClose(): void }): JSX.Element {
  const gmsh = useSignal(scene.peek().mesh.gmsh).value;
  const left = mistaken.value?.over === draft.value ? mistaken.value : undefined;
  const text = useSignal(
    left?.text ?? laidOut(withChanges(draft.peek().written, gmsh ? { "mesh.gmsh": MESH } : {})),
  );

  const onInput = async ({
    currentTarget: { value },
  }: {
    currentTarget: HTMLTextAreaElement;
  }): Promise<void> => {
    text.value = value;
    try {
      const next = await check(await reader.ask({ ask: "parse", text: value }));
      if (text.value !== value) return;
      mistaken.value = undefined;
      const mesh = next.scene.mesh.gmsh === MESH ? { "mesh.gmsh": gmsh } : {};
      replace({
        ...next,
        scene: withChanges(next.scene, mesh),
        written: withChanges(next.written, mesh),
      });
    } catch (error) {
      if (text.value === value)
        mistaken.value = { over: draft.value, text: value, fault: troubleOf(error).message };
    }
  };

  const message = left?.fault ?? refusal.value?.message;
  return (
    <Dialog title="The scene as JSON" onClose={onClose}>
      <textarea
        aria-label="JSON"
        aria-invalid={!!message}
        spellcheck={false}
        value={text.value}
        onInput={onInput}
      />
      <p class={message ? "fault" : "hint"} role="status">
        {message || "Changes take effect as you type."}
      </p>
    </Dialog>
  );
}
