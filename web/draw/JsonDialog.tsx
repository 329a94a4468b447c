import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { reader } from "../lab/client";
import { troubleOf } from "../lab/trouble";
import { refusal } from "../run/engine";
import { withChanges } from "../scene/paths";
import { check, draft, replace, scene } from "../scene/store";
import { Dialog } from "../ui/Dialog";

/** Stands for an imported mesh's text, which is too long to edit. */
const MESH = "(the imported mesh)";

function laidOut(value: unknown): string {
  return JSON.stringify(value, null, 2).replace(
    /\[\s+([-\d.e+,\s]+?)\s+\]/g,
    (_, numbers: string) => `[${numbers.replace(/\s+/g, " ")}]`,
  );
}

export function JsonDialog({ onClose }: { onClose(): void }): JSX.Element {
  const gmsh = useSignal(scene.peek().mesh.gmsh).value;
  const text = useSignal(
    laidOut(withChanges(draft.peek().written, gmsh ? { "mesh.gmsh": MESH } : {})),
  );
  const fault = useSignal("");

  const onInput = async ({
    currentTarget: { value },
  }: {
    currentTarget: HTMLTextAreaElement;
  }): Promise<void> => {
    text.value = value;
    try {
      const next = await check(await reader.ask({ ask: "parse", text: value }));
      if (text.value !== value) return;
      fault.value = "";
      const mesh = next.scene.mesh.gmsh === MESH ? { "mesh.gmsh": gmsh } : {};
      replace({ scene: withChanges(next.scene, mesh), written: withChanges(next.written, mesh) });
    } catch (error) {
      if (text.value === value) fault.value = troubleOf(error).message;
    }
  };

  const message = fault.value || refusal.value?.message;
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
