import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import type { Expression } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import type { Labelled } from "../ui/inputs";
import { useTyping } from "../ui/inputs";

/** Passes a formula on once it reads; until then, marks where it does not. Empty gives null. */
export function FormulaField({
  label,
  value,
  onChange,
}: Labelled<Expression | null | undefined>): JSX.Element {
  const id = useId();
  const { text, type } = useTyping(`${value ?? ""}`);
  const fault = useSignal<{ text: string; message: string; at: number } | undefined>(undefined);

  const onInput = async ({
    currentTarget: { value: typed },
  }: {
    currentTarget: HTMLInputElement;
  }): Promise<void> => {
    type(typed);
    try {
      if (typed.trim()) await reader.ask({ ask: "formula", text: typed });
      fault.value = undefined;
      onChange(typed.trim() || null);
    } catch (error) {
      if (error instanceof Refusal)
        fault.value = { text: typed, message: error.message, at: error.cause.position ?? 0 };
    }
  };

  const shown = fault.value?.text === text ? fault.value : undefined;
  const characters = [...text];
  return (
    <div class="field formula">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        value={text}
        placeholder="0"
        spellcheck={false}
        autocomplete="off"
        aria-invalid={!!shown}
        aria-describedby={`${id}-fault`}
        onInput={onInput}
      />
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {shown && (
          <>
            <code>
              {characters.slice(Math.max(shown.at - 16, 0), shown.at).join("")}
              <mark>{characters[shown.at] ?? "\u00a0"}</mark>
              {characters.slice(shown.at + 1, shown.at + 10).join("")}
            </code>
            {shown.message}
          </>
        )}
      </small>
    </div>
  );
}
