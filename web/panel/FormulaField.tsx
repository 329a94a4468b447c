import type { JSX } from "preact";
import { useContext, useId, useRef } from "preact/hooks";
import type { Expression } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { report } from "../lab/trouble";
import { namesParameter } from "../scene/formulas";
import { definitions, parameters, writtenAt } from "../scene/parameters";
import { isObject } from "../scene/paths";
import { activePane, workspace } from "../scene/store";
import { type Fault, type Field, setFault } from "../scene/unapplied";
import type { Labelled } from "../ui/inputs";
import { FieldAction } from "./fieldAction";
import { useFieldText } from "./fieldText";

/** How a formula is tried before it is passed on. */
export interface Trial {
  /** Rejects with a `Refusal` if the formula does not parse. */
  check(text: string): Promise<unknown>;
  /** The milliseconds for which the typing must rest. */
  rest: number;
}

const FORMULA_OF_POSITION: Trial = {
  check: (text) => reader.ask({ ask: "formula", text, scene: definitions.value }),
  rest: 0,
};

export const PLAIN_TEXT = {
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
    onBlur(): void;
  };
}

/**
 * Calls `onChange` whenever the text parses as a formula, or with null if it is empty. Leaving the field
 * cuts the rest short, so that the text is in the scene before another control acts.
 */
export function useFormula(
  value: Expression | null | undefined,
  onChange: (value: string | null) => void,
  { check, rest }: Trial,
  field: Field,
): Formula {
  // The resolved scene has the parameters' values in a formula, and the written one their names.
  const entry = writtenAt(field.path);
  const written = isObject(entry) ? entry.potential : entry;
  const shown = namesParameter(written, parameters.value) ? written : value;
  const { text, type, fault } = useFieldText(field, `${shown ?? ""}`);
  const latest = useRef({ endRest: (): void => {} });

  const onInput = async ({
    currentTarget: { value: typed },
  }: {
    currentTarget: HTMLInputElement;
  }): Promise<void> => {
    type(typed);
    const typing = { endRest: (): void => {} };
    latest.current = typing;
    const rested = new Promise<void>((resolve) => {
      typing.endRest = resolve;
      setTimeout(resolve, rest);
    });
    const [id, pane] = [workspace.value, activePane.value];
    const isWanted = (): boolean =>
      latest.current === typing && workspace.value === id && activePane.value === pane;
    try {
      if (typed.trim()) await check(typed);
      if (isWanted()) setFault(field, undefined);
      await rested;
      if (isWanted()) onChange(typed.trim() || null);
    } catch (error) {
      if (!(error instanceof Refusal)) report(error);
      else if (isWanted())
        setFault(field, { text: typed, message: error.cause.message, at: error.cause.position });
    }
  };

  const onBlur = (): void => latest.current.endRest();
  return {
    fault,
    attributes: { ...PLAIN_TEXT, value: text, "aria-invalid": !!fault, onInput, onBlur },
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

interface FormulaProps extends Labelled<Expression | null | undefined>, Field {
  /** The formula that applies if the field is left empty. */
  usual?: string;
  trial?: Trial;
}

/** A field for a formula, which marks the character at which it fails to parse. */
export function FormulaField({
  label,
  path,
  value,
  onChange,
  usual = "0",
  trial = FORMULA_OF_POSITION,
}: FormulaProps): JSX.Element {
  const id = useId();
  const { fault, attributes } = useFormula(value, onChange, trial, { label, path });
  const action = useContext(FieldAction);
  const text = attributes.value.trim();
  const isNumber = text !== "" && Number.isFinite(Number(text));
  return (
    <div class="field formula">
      <label for={id}>{label}</label>
      <input id={id} placeholder={usual} aria-describedby={`${id}-fault`} {...attributes} />
      {isNumber && action({ label, path, text, canBeNegative: true, setFormula: onChange })}
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {fault && <FaultText fault={fault} />}
      </small>
    </div>
  );
}
