/** A field that shows an amount in SI units, and takes one. */

import type { JSX } from "preact";
import { useContext, useId, useRef } from "preact/hooks";
import type { Unit } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { report } from "../lab/trouble";
import { namesParameter } from "../scene/formulas";
import { definitions, parameters, writtenAt } from "../scene/parameters";
import { workspace } from "../scene/store";
import { type Field, setFault } from "../scene/unapplied";
import { conductivityText, frequencyText, inUnitShown, timeText } from "../scene/units";
import type { Labelled } from "../ui/inputs";
import { FieldAction } from "./fieldAction";
import { useFieldText } from "./fieldText";

const FORMATTERS = { frequency: frequencyText, time: timeText, conductivity: conductivityText };

interface AmountProps extends Omit<Labelled<number>, "onChange">, Field {
  /** What the amount measures. A frequency's `value` is its wavelength. */
  of: keyof typeof FORMATTERS;
  unit: Unit;
  /** Where the written scene has the amount, if not at `path`. */
  writtenPath?: string;
  /** `asTyped` is for the written scene: the text, with its unit. */
  onChange(value: number, asTyped: string): void;
}

/** The amount is passed on at Enter or on leaving, as "5" on the way to "5 ns" means something else. */
export function AmountField({
  label,
  path,
  writtenPath = path,
  value,
  of,
  unit,
  onChange,
}: AmountProps): JSX.Element {
  const id = useId();
  const field = { label, path };
  const shown = FORMATTERS[of](value, unit);
  const written = writtenAt(writtenPath);
  const formula = namesParameter(written, parameters.value) ? `${written}` : undefined;
  const { text, type, leave, fault } = useFieldText(field, formula ?? shown);
  const action = useContext(FieldAction);
  const isEdited = useRef(false);

  const finish = async (): Promise<void> => {
    if (!isEdited.current) return;
    const typed = inUnitShown(text, shown).trim();
    const typedIn = workspace.value;
    try {
      const amount = await reader.ask({ ask: "amount", text: typed, of, scene: definitions.value });
      isEdited.current = false;
      if (workspace.value !== typedIn) return;
      setFault(field, undefined);
      onChange(amount, typed);
      leave();
    } catch (error) {
      if (!(error instanceof Refusal)) report(error);
      else if (workspace.value === typedIn)
        setFault(field, { text, message: error.cause.message, at: null });
    }
  };
  const message = fault?.message;
  return (
    <div class="field formula">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        spellcheck={false}
        autocomplete="off"
        autocapitalize="off"
        value={text}
        aria-invalid={!!message}
        aria-describedby={`${id}-fault`}
        onInput={(event) => {
          isEdited.current = true;
          type(event.currentTarget.value);
        }}
        onBlur={finish}
        onKeyDown={({ key }) => key === "Enter" && finish()}
      />
      {!formula && action({ ...field, text: shown, setFormula: (typed) => onChange(value, typed) })}
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {message}
      </small>
    </div>
  );
}
