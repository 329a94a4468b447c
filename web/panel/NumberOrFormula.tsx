/** A field for one number of the scene, which also takes an amount with a unit, or a formula in the parameters. */

import type { JSX } from "preact";
import { useContext, useId, useRef } from "preact/hooks";
import type { Measurand } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { report } from "../lab/trouble";
import { namesParameter } from "../scene/formulas";
import { definitions, parameters, writtenAt } from "../scene/parameters";
import { workspace } from "../scene/store";
import { type Field, setFault } from "../scene/unapplied";
import { PLAIN_TEXT } from "./FormulaField";
import { FieldAction } from "./fieldAction";
import { useFieldText } from "./fieldText";

/** A formula waits until the typing has paused for this many milliseconds, as half of one often has a value too. */
const TYPING_PAUSE = 350;

export interface Limits {
  positive?: boolean;
  whole?: boolean;
  min?: number;
}

interface Props extends Field, Limits {
  value: number;
  /** The field's physical quantity, such as length, if it may have a unit. */
  of?: Measurand | undefined;
  /** The symbol of the unit that a plain number is in, which is shown after the label. */
  unit?: string | undefined;
  /** `asTyped` is for the written scene: the text of a formula or an amount, or else the number. */
  onChange(value: number, asTyped: string | number): void;
}

function faultOf(number: number, { positive, whole, min }: Limits): string | undefined {
  if (positive && number <= 0) return "Expected a positive number.";
  if (whole && Math.abs(number - Math.round(number)) > 1e-9) return "Expected a whole number.";
  return min !== undefined && number < min ? `Expected ${min} or more.` : undefined;
}

function plainNumber(text: string): number | undefined {
  return /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*$/i.test(text) ? Number(text) : undefined;
}

export function NumberOrFormula({
  label,
  path,
  value,
  of,
  unit,
  onChange,
  ...limits
}: Props): JSX.Element {
  const id = useId();
  const field = { label, path };
  const written = writtenAt(path);
  const numberText = `${Number(value.toPrecision(10))}`;
  const { text, type, leave, fault } = useFieldText(
    field,
    typeof written === "string" ? written : numberText,
  );
  const action = useContext(FieldAction);
  const waiting = useRef<{ text: string; timer?: ReturnType<typeof setTimeout> } | undefined>(
    undefined,
  );

  const accept = (typed: string, number: number, asTyped: string | number): void => {
    const message = faultOf(number, limits);
    setFault(field, message === undefined ? undefined : { text: typed, message, at: null });
    if (message === undefined) onChange(number, asTyped);
  };
  const finish = async (): Promise<void> => {
    const typing = waiting.current;
    clearTimeout(typing?.timer);
    if (!typing) return;
    const typedIn = workspace.value;
    const isWanted = (): boolean => waiting.current === typing && workspace.value === typedIn;
    const typed = typing.text;
    try {
      const number = await reader.ask({
        ask: "amount",
        text: typed,
        of: of ?? null,
        scene: definitions.value,
      });
      // A decimal comma is understood here, but not in every key of a scene.
      const isNumber =
        plainNumber(typed) !== undefined || (typed.includes(",") && !typed.includes("("));
      if (isWanted()) accept(typed, number, isNumber ? number : typed.trim());
    } catch (error) {
      if (!(error instanceof Refusal)) report(error);
      else if (isWanted()) setFault(field, { text: typed, message: error.cause.message, at: null });
    }
    if (waiting.current === typing) waiting.current = undefined;
  };
  const onInput = (typed: string): void => {
    type(typed);
    clearTimeout(waiting.current?.timer);
    waiting.current = undefined;
    const number = plainNumber(typed);
    if (typed.trim() === "") setFault(field, undefined);
    else if (number !== undefined && !faultOf(number, limits)) accept(typed, number, number);
    else waiting.current = { text: typed, timer: setTimeout(finish, TYPING_PAUSE) };
  };
  const onLeave = (): void => {
    if (waiting.current) void finish();
    else leave();
  };

  return (
    <div class="field number">
      <label for={id} data-unit={unit || undefined}>
        {label}
      </label>
      <input
        id={id}
        {...PLAIN_TEXT}
        value={text}
        title={typeof written === "string" ? `= ${numberText}` : undefined}
        aria-invalid={!!fault}
        aria-describedby={`${id}-fault`}
        onInput={(event) => onInput(event.currentTarget.value)}
        onBlur={onLeave}
        onKeyDown={({ key }) => key === "Enter" && onLeave()}
      />
      {!namesParameter(written, parameters.value) &&
        action({
          ...field,
          text: numberText,
          isWhole: limits.whole,
          canBeNegative: !limits.positive && limits.min === undefined,
          setFormula: (formula) => onChange(value, formula),
        })}
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {fault?.message}
      </small>
    </div>
  );
}
