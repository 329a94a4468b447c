/** Native controls, each with its label. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { useTouchGuard } from "./touchGuard";

/** A new value within this many milliseconds of typing is taken to come from that typing. */
const ECHO_WINDOW = 1000;

export interface Labelled<T> {
  label: string;
  value: T;
  onChange(value: T): void;
}

interface SelectProps<T extends string> extends Labelled<T> {
  options: Partial<Record<T, string>>;
  /** The heading under which an option is listed. Headings come in the order of their first options. */
  groupOf?(option: T): string;
}

export function Select<T extends string>({
  label,
  value,
  options,
  groupOf,
  onChange,
}: SelectProps<T>): JSX.Element {
  const id = useId();
  const keys = Object.keys(options) as T[];
  const listed = (some: T[]): JSX.Element[] =>
    some.map((key) => (
      <option key={key} value={key}>
        {options[key]}
      </option>
    ));
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <span
        class="choice"
        data-shown={options[value]}
        style={{ "--length": options[value]?.length }}
      >
        <select
          id={id}
          value={value}
          onChange={(event) => onChange(event.currentTarget.value as T)}
        >
          {groupOf
            ? [...new Set(keys.map(groupOf))].map((group) => (
                <optgroup key={group} label={group}>
                  {listed(keys.filter((key) => groupOf(key) === group))}
                </optgroup>
              ))
            : listed(keys)}
        </select>
      </span>
    </div>
  );
}

export function Toggle({ label, value, onChange }: Labelled<boolean>): JSX.Element {
  return (
    <label class="toggle">
      <input
        type="checkbox"
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
      {label}
    </label>
  );
}

/** Round numbers between two limits, about evenly spaced in their logarithm. */
export function roundStops(least: number, most: number): number[] {
  const mantissas = [
    1, 1.1, 1.25, 1.4, 1.6, 1.8, 2, 2.25, 2.5, 2.8, 3, 3.5, 4, 4.5, 5, 5.5, 6.25, 7, 8, 9,
  ];
  const first = Math.floor(Math.log10(least));
  const decades = Array.from(
    { length: Math.ceil(Math.log10(most)) - first + 1 },
    (_, k) => first + k,
  );
  const all = decades.flatMap((decade) =>
    mantissas.map((mantissa) => Number(`${mantissa}e${decade}`)),
  );
  return all.filter((stop) => stop >= least * 0.999 && stop <= most * 1.001);
}

export function nearestStop(stops: number[], value: number): number {
  const gaps = stops.map((stop) => Math.abs(Math.log(stop / value)));
  return gaps.indexOf(Math.min(...gaps));
}

interface SliderProps extends Omit<Labelled<number>, "onChange"> {
  /** Either the least value, the most and the step, or every value that it can take. */
  range: { min: number; max: number; step: number } | number[];
  shown: string;
  class?: string;
  /** A value to mark on the track, past which the track is tinted. */
  limit?: number | undefined;
  /** `isSameDrag` is true if the thumb has been held since the last change. */
  onChange(value: number, isSameDrag: boolean): void;
  children?: ComponentChildren;
}

export function Slider({
  label,
  value,
  range,
  shown,
  class: kind = "",
  limit,
  onChange,
  children,
}: SliderProps): JSX.Element {
  const id = useId();
  const stops = Array.isArray(range) ? range : undefined;
  const { min, max, step } = Array.isArray(range)
    ? { min: 0, max: range.length - 1, step: 1 }
    : range;
  const place = (of: number): number => (stops ? nearestStop(stops, of) : of);
  const share = limit === undefined ? 2 : (place(limit) - min) / (max - min);
  const isHeld = useRef(false);
  const events = useTouchGuard(place(value), (moved) => {
    onChange(stops?.[moved] ?? moved, isHeld.current);
    isHeld.current = true;
  });
  const letGo = (): void => {
    isHeld.current = false;
  };
  return (
    <div class={`field slider ${kind}`}>
      <label for={id}>{label}</label>
      <span class="shown">{shown}</span>
      <div class="track">
        {share < 1 && <span class="limit" style={{ "--at": Math.max(share, 0) }} />}
        <input
          id={id}
          type="range"
          min={min}
          max={max}
          step={step}
          value={place(value)}
          aria-valuetext={shown}
          // A range sends "change" when its thumb is let go, and after each key.
          onChange={letGo}
          onPointerDown={letGo}
          onKeyDown={letGo}
          {...events}
        />
      </div>
      {children && <small>{children}</small>}
    </div>
  );
}

interface Typing {
  text: string;
  type(text: string): void;
  /** Goes back to following the value. */
  leave(): void;
}

/** Text that follows `value`, except while it is being typed in. */
export function useTyping(value: string): Typing {
  const typed = useSignal<string | undefined>(undefined);
  const sent = useRef(0);
  useEffect(() => {
    if (performance.now() - sent.current > ECHO_WINDOW) typed.value = undefined;
  }, [value, typed]);

  const type = (text: string): void => {
    sent.current = performance.now();
    typed.value = text;
  };
  const leave = (): void => {
    typed.value = undefined;
  };
  return { text: typed.value ?? value, type, leave };
}

interface NumberProps extends Labelled<number> {
  min?: number;
  max?: number;
  /** Whole numbers only. */
  whole?: boolean;
  positive?: boolean;
  /** The unit's symbol, which is shown after the label. */
  unit?: string | undefined;
}

export function NumberField({
  label,
  value,
  min,
  max,
  whole,
  positive,
  unit,
  onChange,
}: NumberProps): JSX.Element {
  const id = useId();
  const { text, type, leave } = useTyping(`${Number(value.toPrecision(10))}`);
  const onInput = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    type(input.value);
    input.setCustomValidity(
      positive && input.valueAsNumber <= 0 ? "Expected a positive number." : "",
    );
    if (input.validity.valid) onChange(input.valueAsNumber);
  };
  return (
    <div class="field">
      <label for={id} data-unit={unit || undefined}>
        {label}
      </label>
      <input
        id={id}
        type="number"
        required
        step={whole ? 1 : "any"}
        min={min}
        max={max}
        value={text}
        onInput={onInput}
        onBlur={leave}
        onKeyDown={({ key, currentTarget }) =>
          key === "Enter" && currentTarget.validity.valid && leave()
        }
      />
    </div>
  );
}

interface TextProps extends Labelled<string> {
  placeholder?: string;
}

export function TextField({ label, value, placeholder, onChange }: TextProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type="text"
        placeholder={placeholder}
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
      />
    </div>
  );
}

/** Rarer settings, which exist only while unfolded. */
export function Fold({
  title,
  children,
}: {
  title: string;
  children: ComponentChildren;
}): JSX.Element {
  const isOpen = useSignal(false);
  return (
    <details
      onToggle={(event) => {
        isOpen.value = event.currentTarget.open;
      }}
    >
      <summary>{title}</summary>
      {isOpen.value && <div class="stack">{children}</div>}
    </details>
  );
}
