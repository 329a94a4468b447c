/** A field that shows an amount in SI units, and takes one. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useRef } from "preact/hooks";
import type { Unit } from "../generated/types";
import { Refusal, reader } from "../lab/client";
import { conductivityText, frequencyText, timeText } from "../scene/units";
import { type Labelled, useTyping } from "../ui/inputs";

const FORMATTERS = { frequency: frequencyText, time: timeText, conductivity: conductivityText };

interface AmountProps extends Omit<Labelled<number>, "onChange"> {
  /** What the amount measures. A frequency's `value` is its wavelength. */
  of: keyof typeof FORMATTERS;
  unit: Unit;
  /** `asTyped` is for the written scene: the text, or the number if the text is only that. */
  onChange(value: number, asTyped: string | number): void;
}

/** The amount is passed on at Enter or on leaving, as "5" on the way to "5 ns" means something else. */
export function AmountField({ label, value, of, unit, onChange }: AmountProps): JSX.Element {
  const id = useId();
  const { text, type, leave } = useTyping(FORMATTERS[of](value, unit));
  const fault = useSignal({ text: "", message: "" });
  const isEdited = useRef(false);

  const finish = async (): Promise<void> => {
    if (!isEdited.current) return;
    try {
      const amount = await reader.ask({ ask: "amount", text, of, unit });
      isEdited.current = false;
      onChange(amount, Number(text) === amount ? amount : text.trim());
      leave();
    } catch (error) {
      if (error instanceof Refusal) fault.value = { text, message: error.cause.message };
    }
  };
  const message = fault.value.text === text ? fault.value.message : "";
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
      <small id={`${id}-fault`} class="fault" aria-live="polite">
        {message}
      </small>
    </div>
  );
}
