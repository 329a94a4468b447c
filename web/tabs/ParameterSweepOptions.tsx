/** The choices for a sweep over a parameter, and the button that runs it. */

import { Activity, Square } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import type { Parameter } from "../generated/types";
import { chooseFigure } from "../run/figures";
import {
  activeCurve,
  cancelParameterSweep,
  isSweepingParameter,
  plottedReading,
  runParameterSweep,
  sweptReadings,
} from "../run/parameterSweep";
import {
  chooseForSweep,
  MAX_PARAMETER_POINTS,
  sweepChoices,
  sweptParameter,
} from "../run/sweepChoices";
import { asWritten, inOwnUnit, parameters } from "../scene/parameters";
import { IconButton } from "../ui/Icon";
import { NumberField, Select, TextField, Toggle, useTyping } from "../ui/inputs";

/** The number of points that the lab takes if none is chosen, unless the parameter goes in whole steps. */
const USUAL_POINTS = 10;

function start(): void {
  chooseFigure("parameter-sweep");
  void runParameterSweep();
}

export function ParameterSweepButton(): JSX.Element {
  if (isSweepingParameter.value)
    return <IconButton worded icon={Square} label="Cancel" onClick={cancelParameterSweep} />;
  return (
    <IconButton
      worded
      icon={Activity}
      label={`Sweep ${sweptParameter.value?.name}`}
      onClick={start}
    />
  );
}

/** A typed number, which may have a decimal comma. Undefined for any other text. */
function numberIn(text: string): number | undefined {
  const number = Number(text.replace(",", ".").replace("−", "-"));
  return text.trim() !== "" && Number.isFinite(number) ? number : undefined;
}

/** One end of the range. Left empty, it is the parameter's own. A plain number is in the parameter's unit. */
function End({ parameter, end }: { parameter: Parameter; end: "from" | "to" }): JSX.Element {
  const { text, type, leave } = useTyping(`${sweepChoices.value?.[end] ?? ""}`);
  const own = end === "from" ? parameter.min : parameter.max;
  const onChange = (typed: string): void => {
    type(typed);
    const number = numberIn(typed);
    chooseForSweep({
      [end]: number === undefined ? typed.trim() || undefined : asWritten(parameter, number),
    });
  };
  return (
    <div class="field" onFocusOut={leave}>
      <TextField
        label={end === "from" ? "First value" : "Last value"}
        value={text}
        placeholder={own === null ? "" : `${asWritten(parameter, inOwnUnit(parameter, own))}`}
        onChange={onChange}
      />
    </div>
  );
}

export function TargetField(): JSX.Element | undefined {
  const reading = plottedReading.value;
  const { text, type, leave } = useTyping(`${sweepChoices.value?.target ?? ""}`);
  if (!reading) return undefined;
  const onChange = (typed: string): void => {
    type(typed);
    // The reading's own unit may follow the number.
    chooseForSweep({ target: numberIn(typed.replace(/ohms?/i, "").replace(reading.unit, "")) });
  };
  return (
    <div class="field" onFocusOut={leave}>
      <TextField label="Target" value={text} placeholder={reading.unit} onChange={onChange} />
    </div>
  );
}

/** The choices that need no new sweep. They are offered once there are readings to choose from. */
function OnTheCurve(): JSX.Element | undefined {
  const reading = plottedReading.value;
  if (!reading) return undefined;
  return (
    <div class="row on-the-curve">
      <Select
        label="Reading"
        value={reading.name}
        options={Object.fromEntries(sweptReadings.value.map(({ name, label }) => [name, label]))}
        onChange={(of) => chooseForSweep({ of, target: undefined, formula: undefined })}
      />
      <TargetField key={reading.name} />
      <TextField
        label="Compare with"
        value={sweepChoices.value?.formula ?? ""}
        placeholder={`A formula in ${activeCurve.value?.parameter.name}`}
        onChange={(typed) => chooseForSweep({ formula: typed || undefined })}
      />
    </div>
  );
}

/** Chooses the parameter, and runs the sweep. It stands above the plot, so that it holds still as that appears. */
export function ParameterSweepStart(): JSX.Element | undefined {
  const parameter = sweptParameter.value;
  if (!parameter) return undefined;
  const log = sweepChoices.value?.log;
  return (
    <div class="parameter-sweep-options">
      <div class="row">
        {parameters.value.length > 1 && (
          <Select
            label="Vary"
            value={parameter.name}
            options={Object.fromEntries(parameters.value.map(({ name }) => [name, name]))}
            onChange={(name) => chooseForSweep({ parameter: name, from: undefined, to: undefined })}
          />
        )}
        <Toggle
          label="By ratio"
          value={!!log}
          onChange={(on) => chooseForSweep({ log: on || undefined })}
        />
        <ParameterSweepButton />
      </div>
    </div>
  );
}

/** `children` share a line with the range, where there is room. */
export function ParameterSweepOptions({
  children,
}: {
  children?: ComponentChildren;
}): JSX.Element | undefined {
  const parameter = sweptParameter.value;
  if (!parameter) return undefined;
  const { points } = sweepChoices.value ?? {};
  const curve = activeCurve.value;
  const lastCount = curve?.parameter.name === parameter.name ? curve.values.length : undefined;
  return (
    <div class="parameter-sweep-options">
      <OnTheCurve />
      <div class="row">
        <End key={`from ${parameter.name}`} parameter={parameter} end="from" />
        <End key={`to ${parameter.name}`} parameter={parameter} end="to" />
        <NumberField
          label="Values"
          value={points ?? lastCount ?? USUAL_POINTS}
          whole
          min={2}
          max={MAX_PARAMETER_POINTS}
          onChange={(count) => chooseForSweep({ points: count })}
        />
      </div>
      {children}
    </div>
  );
}
