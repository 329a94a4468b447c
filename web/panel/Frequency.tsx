/** The frequency of every source. */

import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { namesParameter } from "../scene/formulas";
import { can, readsSources } from "../scene/methods";
import { hasRange, parameters, writtenAt } from "../scene/parameters";
import { inEverySource, wavelengthOf, withWavelength } from "../scene/sources";
import { change, openings, paneScene, scene } from "../scene/store";
import { frequencyOf, frequencyOrWavelengthText } from "../scene/units";
import { Slider } from "../ui/inputs";
import { AmountField } from "./AmountField";

function tune(wavelength: number): void {
  change(withWavelength(scene.value, wavelength));
}

/** From half of a frequency to twice it, in round steps of a few parts in a thousand. */
function around(frequency: number): { min: number; max: number; step: number } {
  const decade = 10 ** Math.floor(Math.log10(frequency / 199));
  const step = Number((decade * (frequency / decade >= 995 ? 5 : 1)).toPrecision(1));
  const stop = (value: number): number => Number((Math.round(value / step) * step).toPrecision(6));
  return { min: stop(frequency / 2), max: stop(2 * frequency), step };
}

/** Whether a parameter's own slider sets the frequency. */
function followsSlider(): boolean {
  const withRange = parameters.value.filter(hasRange);
  return ["frequency", "wavelength"].some((key) =>
    namesParameter(writtenAt(`sources.0.${key}`), withRange),
  );
}

/** The frequency slider of a frequency-domain method, which solves again as it is dragged. */
export function Frequency(): JSX.Element | false {
  const { method, unit } = paneScene.value;
  const wavelength = wavelengthOf(scene.value);
  const held = useRef({ opening: -1, range: around(1) });
  if (!can(method, "phasors") || wavelength === undefined || followsSlider()) return false;

  // The track holds still while the value is on it.
  const frequency = frequencyOf(wavelength, unit);
  const { min, max } = held.current.range;
  if (held.current.opening !== openings.value || frequency < 0.999 * min || frequency > 1.001 * max)
    held.current = { opening: openings.value, range: around(frequency) };
  return (
    <Slider
      label="Frequency"
      value={frequency}
      range={held.current.range}
      shown={frequencyOrWavelengthText(wavelength, unit)}
      onChange={(value) => tune(frequencyOf(value, unit))}
    />
  );
}

export function FrequencyField(): JSX.Element | false {
  const { method, unit } = paneScene.value;
  const wavelength = wavelengthOf(scene.value);
  if (!unit || !readsSources(method) || wavelength === undefined) return false;
  return (
    <AmountField
      label="Sources' frequency"
      path="sources"
      writtenPath="sources.0.frequency"
      value={wavelength}
      of="frequency"
      unit={unit}
      onChange={(next, asTyped) =>
        change(withWavelength(scene.value, next), inEverySource(scene.value, "frequency", asTyped))
      }
    />
  );
}
