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
import { namesParameter } from "../scene/formulas";
import { asWritten, inOwnUnit, parameters, valueText } from "../scene/parameters";
import { numberIn, numberInUnit } from "../scene/units";
import { brief } from "../ui/format";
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
  const isUnread = text.trim() !== "" && numberInUnit(text, reading.unit) === undefined;
  const onChange = (typed: string): void => {
    type(typed);
    chooseForSweep({ of: reading.name, target: numberInUnit(typed, reading.unit) });
  };
  return (
    <div class="field" onFocusOut={isUnread ? undefined : leave}>
      <TextField label="Target" value={text} placeholder={reading.unit} onChange={onChange} />
      {isUnread && (
        <small class="fault" role="status">
          Expected {reading.unit ? `a number in ${reading.unit}` : "a plain number"}.
        </small>
      )}
    </div>
  );
}

/** A formula has each parameter in the scene's units, which need saying where they are not the axis's. */
function UnitsInFormula(): JSX.Element | undefined {
  const formula = sweepChoices.value?.formula;
  const converted = parameters.value.filter(
    (one) => inOwnUnit(one, 1) !== 1 && namesParameter(formula, [one]),
  );
  if (converted.length === 0) return undefined;
  const each = converted.map((one) => `${one.name} = ${valueText(one)} is ${brief(one.value, 4)}`);
  return (
    <small class="hint">
      In a formula, parameters are in the scene's units: {each.join(", and ")}.
    </small>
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
      {sweepChoices.value?.formula && <UnitsInFormula />}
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
