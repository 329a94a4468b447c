/** A slider for each parameter that has a range. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import type { Parameter } from "../generated/types";
import { pageError, troubleOf } from "../lab/trouble";
import { hasRange, inOwnUnit, parameters, setParameter, valueText } from "../scene/parameters";
import { continueGesture } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { Select, Slider } from "../ui/inputs";

/** A bar has room for so many sliders. With more, a list chooses which one it shows. */
const MAX_IN_BAR = 3;
/** A slider with no step of its own has a round one, and at least so many of them. */
const MIN_STEPS = 100;

const chosen = new WorkspaceSignal("");

function rangeOf(parameter: Parameter): { min: number; max: number; step: number } {
  const min = inOwnUnit(parameter, parameter.min ?? 0);
  const max = inOwnUnit(parameter, parameter.max ?? 0);
  const round = Number(`1e${Math.floor(Math.log10((max - min) / MIN_STEPS))}`);
  return { min, max, step: parameter.step ? inOwnUnit(parameter, parameter.step) : round };
}

function ParameterSlider({ parameter }: { parameter: Parameter }): JSX.Element {
  /** The thumb's place, while the lab has yet to answer for it. */
  const asked = useSignal<number | undefined>(undefined);
  const refusal = useSignal<unknown>(undefined);

  const move = async (place: number, isSameDrag: boolean): Promise<void> => {
    const value = Number(place.toPrecision(12));
    asked.value = value;
    if (isSameDrag) continueGesture();
    try {
      await setParameter(parameter, value);
      if (pageError.peek() === refusal.value) pageError.value = undefined;
    } catch (error) {
      pageError.value = troubleOf(error);
      refusal.value = pageError.value;
    }
    if (asked.value === value) asked.value = undefined;
  };
  return (
    <Slider
      label={parameter.name}
      class="parameter"
      value={asked.value ?? inOwnUnit(parameter, parameter.value)}
      range={rangeOf(parameter)}
      shown={valueText(parameter)}
      onChange={move}
    />
  );
}

export function Parameters({ isInBar = false }: { isInBar?: boolean }): JSX.Element {
  const all = parameters.value.filter(hasRange);
  const one =
    isInBar && all.length > MAX_IN_BAR && (all.find(({ name }) => name === chosen.value) ?? all[0]);
  return (
    <>
      {one && (
        <Select
          label="Slider for"
          value={one.name}
          options={Object.fromEntries(all.map(({ name }) => [name, name]))}
          onChange={(name) => {
            chosen.value = name;
          }}
        />
      )}
      {(one ? [one] : all).map((parameter) => (
        <ParameterSlider key={parameter.name} parameter={parameter} />
      ))}
    </>
  );
}
