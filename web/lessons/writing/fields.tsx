/** The editor's kinds of field. Each sets one key of the draft, and an empty one removes it. */

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { numberIn } from "../../scene/units";
import { type Labelled, TextField, Toggle, useTyping } from "../../ui/inputs";

interface AreaProps extends Labelled<string> {
  rows: number;
}

export function TextArea({ label, value, rows, onChange }: AreaProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        rows={rows}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}

interface KeyProps {
  label: string;
  value: unknown;
  placeholder?: string;
  onChange(value: string | number | null): void;
}

/** A field whose text becomes a number if it is one. The lab says what is wrong with any other text. */
export function NumberKey({ label, value, placeholder = "", onChange }: KeyProps): JSX.Element {
  const { text, type, leave } = useTyping(`${value ?? ""}`);
  const change = (typed: string): void => {
    type(typed);
    onChange(numberIn(typed) ?? (typed.trim() || null));
  };
  return (
    <div class="field" onFocusOut={leave}>
      <TextField label={label} value={text} placeholder={placeholder} onChange={change} />
    </div>
  );
}

interface ChecksProps<T extends string> extends Labelled<T[]> {
  options: Record<T, string>;
}

/** A tick box for each of some names. */
export function Checks<T extends string>({
  label,
  value,
  options,
  onChange,
}: ChecksProps<T>): JSX.Element {
  const names = Object.keys(options) as T[];
  const set = (name: T, isOn: boolean): void =>
    onChange(isOn ? [...value, name] : value.filter((other) => other !== name));
  return (
    <fieldset class="checks" aria-label={label}>
      {names.map((name) => (
        <Toggle
          key={name}
          label={options[name]}
          value={value.includes(name)}
          onChange={(isOn) => set(name, isOn)}
        />
      ))}
    </fieldset>
  );
}
