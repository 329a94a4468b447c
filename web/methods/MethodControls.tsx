/** The choice of method, and the controls that the lab's catalogue gives each. */

import type { ComponentChildren, JSX } from "preact";
import { METHODS } from "../generated/methods";
import type { Control, Slot } from "../generated/types";
import { description } from "../run/engine";
import { applying, entryOf, hasSettings, problemKindOf, setting } from "../scene/methods";
import { paneScene } from "../scene/store";
import { writableChoices } from "../scene/userDefined";
import { NumberField, Select, Slider, Toggle } from "../ui/inputs";
import { changeSettings, setMethod } from "./choosing";
import { WritableChoice } from "./WritableChoice";

export function MethodChoice(): JSX.Element {
  const dimension = description.value?.dimension ?? 2;
  const offered = METHODS.filter(({ variants }) =>
    variants.some(({ layout }) => layout.dimensions.includes(dimension)),
  );
  return (
    <Select
      label="Method"
      value={paneScene.value.method.name}
      options={Object.fromEntries(offered.map(({ name, label }) => [name, label]))}
      groupOf={(name) => problemKindOf({ name })}
      onChange={(name) => setMethod(name, dimension)}
    />
  );
}

function Setting({ control: { slot, label, input } }: { control: Control }): JSX.Element {
  const { method } = paneScene.value;
  const writable = writableChoices(method, slot);
  if (writable) return <WritableChoice label={label} slot={slot} choices={writable} />;
  if (input.kind === "select") {
    const chosen = input.choices.find(({ set }) => hasSettings(method, set));
    const options = Object.fromEntries(input.choices.map(({ id, label }) => [id, label]));
    if (!chosen && input.other) options[input.other] = input.other;
    const choose = (id: string): void =>
      changeSettings(input.choices.find((choice) => choice.id === id)?.set ?? {});
    return (
      <Select
        label={label}
        value={chosen?.id ?? input.other ?? ""}
        options={options}
        onChange={choose}
      />
    );
  }

  const value = setting(method, input.setting);
  const change = (next: unknown): void => changeSettings({ [input.setting]: next });
  switch (input.kind) {
    case "toggle":
      return (
        <Toggle
          label={label}
          value={value !== input.off}
          onChange={(on) => change(on ? input.on : input.off)}
        />
      );
    case "slider":
      return (
        <Slider
          label={label}
          value={Number(value)}
          range={input}
          shown={`${value}`}
          onChange={change}
        />
      );
    case "number":
      return (
        <NumberField
          label={label}
          value={Number(value)}
          whole={input.is_whole}
          min={input.min}
          max={input.max ?? undefined}
          onChange={change}
        />
      );
  }
}

/** Whatever the method puts in one place of the column. Two sliders stand side by side. */
export function MethodSlot({ slot }: { slot: Slot }): ComponentChildren {
  const { method } = paneScene.value;
  const inSlot = entryOf(method).controls.filter((control) => control.slot === slot);
  const controls = applying(inSlot, method, description.value);
  const settings = controls.map((control) => (
    <Setting key={`${method.name} ${control.label}`} control={control} />
  ));
  const isRow = controls.length > 1 && controls.every(({ input }) => input.kind === "slider");
  return isRow ? <div class="row">{settings}</div> : settings;
}
