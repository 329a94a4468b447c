/** The definition of one parameter at a time: its value and its range. */

import { useSignal } from "@preact/signals";
import { Trash2 } from "lucide";
import type { JSX } from "preact";
import type { Expression, Parameter } from "../generated/types";
import { report, troubleOf } from "../lab/trouble";
import { FormulaField } from "../panel/FormulaField";
import { keyInWords } from "../scene/keyWords";
import { asWritten, parameterNamed, parameters, writtenAt } from "../scene/parameters";
import { type Changes, isObject, withChanges } from "../scene/paths";
import { check, draft, rewrite, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";
import { Select } from "../ui/inputs";
import { editedParameter, naming } from "./NewParameter";

/** A change waits until the typing has paused for this many milliseconds. */
const TYPING_PAUSE = 350;

const LABELS = { value: "Value", min: "Least", max: "Greatest", step: "In steps of" };

function Part({
  parameter,
  part,
}: {
  parameter: Parameter;
  part: keyof typeof LABELS;
}): JSX.Element {
  const definition = writtenAt(`parameters.${parameter.name}`);
  const parts = isObject(definition) ? definition : { value: definition };
  const path = `parameters.${parameter.name}.${part}`;
  // A plain number is in the unit that the parameter has.
  const changes = (text: string | null): Changes => ({
    [path]:
      text !== null && Number.isFinite(Number(text)) ? asWritten(parameter, Number(text)) : text,
  });
  return (
    <FormulaField
      label={LABELS[part]}
      path={path}
      value={parts[part] as Expression | undefined}
      usual=""
      trial={{
        check: (text) => check(withChanges(draft.value.written, changes(text))),
        rest: TYPING_PAUSE,
      }}
      onChange={(text) => {
        if (text || part !== "value") rewrite(changes(text ? `${text}` : null)).catch(report);
      }}
    />
  );
}

function Definition({ parameter }: { parameter: Parameter }): JSX.Element {
  const refusal = useSignal("");
  const remove = (): Promise<void> =>
    rewrite({ [`parameters.${parameter.name}`]: null }).catch((error) => {
      const user = keyInWords(troubleOf(error).key, scene.value);
      refusal.value = `It cannot be removed while a formula uses it: ${user}.`;
    });
  return (
    <>
      <div class="row end">
        <Select
          label="Parameter"
          value={parameter.name}
          options={Object.fromEntries(parameters.value.map(({ name }) => [name, name]))}
          onChange={(name) => {
            editedParameter.value = name;
            refusal.value = "";
          }}
        />
        <IconButton icon={Trash2} label="Remove the parameter" onClick={remove} />
      </div>
      {refusal.value && (
        <p class="hint fault" role="status">
          {refusal.value}
        </p>
      )}
      <div class="row" key={parameter.name}>
        <Part parameter={parameter} part="value" />
        <Part parameter={parameter} part="step" />
      </div>
      <div class="row" key={`${parameter.name} range`}>
        <Part parameter={parameter} part="min" />
        <Part parameter={parameter} part="max" />
      </div>
    </>
  );
}

export function ParameterFields(): JSX.Element {
  const parameter = parameterNamed(editedParameter.value) ?? parameters.value[0];
  const add = (): void => {
    naming.value = { label: "p", text: "1" };
  };
  return (
    <>
      {parameter && <Definition parameter={parameter} />}
      <button type="button" onClick={add}>
        + Parameter
      </button>
    </>
  );
}
