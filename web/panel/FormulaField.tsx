import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import type { Expression } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import type { Labelled } from "../ui/inputs";
import { useTyping } from "../ui/inputs";

/** How a formula is tried before it is passed on. */
export interface Trial {
  /** Rejects with a `Refusal` if the formula does not parse. */
  check(text: string): Promise<unknown>;
  /** The milliseconds for which the typing must rest. */
  rest: number;
}

const FORMULA_OF_POSITION: Trial = {
  check: (text) => reader.ask({ ask: "formula", text }),
  rest: 0,
};

export interface Fault {
  text: string;
  message: string;
  /** The character at fault, if it is any one. */
  at: number | null;
}

const PLAIN_TEXT = {
  type: "text",
  spellcheck: false,
  autocomplete: "off",
  autocapitalize: "off",
} as const;

interface Formula {
  fault: Fault | undefined;
  /** The attributes for the formula's input element. */
  attributes: typeof PLAIN_TEXT & {
    value: string;
    "aria-invalid": boolean;
    onInput(event: { currentTarget: HTMLInputElement }): void;
  };
}

/** Calls `onChange` whenever the text parses as a formula, or with null if it is empty. */
export function useFormula(
  value: Expression | null | undefined,
  onChange: (value: string | null) => void,
  { check, rest }: Trial,
): Formula {
  const { text, type } = useTyping(`${value ?? ""}`);
  const fault = useSignal<Fault | undefined>(undefined);
  const latest = useRef("");

  const onInput = async ({
    currentTarget: { value: typed },
  }: {
    currentTarget: HTMLInputElement;
  }): Promise<void> => {
    type(typed);
    latest.current = typed;
    try {
      if (typed.trim()) await check(typed);
      fault.value = undefined;
      if (rest) await new Promise((resolve) => setTimeout(resolve, rest));
      if (latest.current === typed) onChange(typed.trim() || null);
    } catch (error) {
      if (error instanceof Refusal)
        fault.value = { text: typed, message: error.cause.message, at: error.cause.position };
    }
  };

  const shown = fault.value?.text === text ? fault.value : undefined;
  return {
    fault: shown,
    attributes: { ...PLAIN_TEXT, value: text, "aria-invalid": !!shown, onInput },
  };
}

export function FaultText({ fault: { text, message, at } }: { fault: Fault }): JSX.Element {
  const characters = [...text];
  return (
    <>
      {at !== null && (
        <code>
          {characters.slice(Math.max(at - 16, 0), at).join("")}
          <mark>{characters[at] ?? "\u00a0"}</mark>
          {characters.slice(at + 1, at + 10).join("")}
        </code>
      )}
      {message}
    </>
  );
}

interface FormulaProps extends Labelled<Expression | null | undefined> {
  /** The formula that applies if the field is left empty. */
  usual?: string;
  trial?: Trial;
}

/** A field for a formula, which marks the character at which it fails to parse. */
export function FormulaField({
  label,
  value,
  onChange,
  usual = "0",
  trial = FORMULA_OF_POSITION,
}: FormulaProps): JSX.Element {
  const id = useId();
  const { fault, attributes } = useFormula(value, onChange, trial);
  return (
    <div class="field formula">
      <label for={id}>{label}</label>
      <input id={id} placeholder={usual} aria-describedby={`${id}-fault`} {...attributes} />
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {fault && <FaultText fault={fault} />}
      </small>
    </div>
  );
}
