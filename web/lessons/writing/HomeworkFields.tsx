/** The parts of the editor that only a sheet has: its variants, its time limit, and the students' copy. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useMemo, useRef } from "preact/hooks";
import type { Parameter } from "../../generated/types";
import { inOwnUnit } from "../../scene/parameters";
import { type Changes, isObject, valueAt, withChanges } from "../../scene/paths";
import { numberIn } from "../../scene/units";
import { format, pack } from "../../share/link";
import { forTheRoom, isLocal } from "../../share/room";
import { copyFrom } from "../../ui/clipboard";
import { download } from "../../ui/download";
import { whole } from "../../ui/format";
import { TextField, Toggle, useTyping } from "../../ui/inputs";
import { sheetId, studentCopy } from "../homework/sheet";
import type { Lesson } from "../schema";
import { NumberKey } from "./fields";
import { changeDraft } from "./lessonDraft";

/** Some browsers and mail programs cut a longer link. */
const MAX_LINK_CHARACTERS = 65_536;
/** A range that is first offered has about so many values. */
const USUAL_STEPS = 20;

function changeVariants({ variants = {} }: Lesson, changes: Changes): void {
  const { parameters, seed } = withChanges(variants, changes);
  const hasParameters = isObject(parameters) && Object.keys(parameters).length > 0;
  changeDraft({
    variants:
      hasParameters || seed
        ? withChanges({}, { parameters: hasParameters ? parameters : null, seed })
        : null,
  });
}

/** A parameter's own range, or else a fifth to each side of its value, in round steps. */
function usualRange(parameter: Parameter): Changes {
  const { value, unit } = parameter;
  const spread = Math.abs(value) / 5 || 1;
  const round = (number: number): number => Number(inOwnUnit(parameter, number).toPrecision(3));
  const [min, max] = [
    round(parameter.min ?? value - spread),
    round(parameter.max ?? value + spread),
  ];
  const step = parameter.step
    ? round(parameter.step)
    : Number(((max - min) / USUAL_STEPS).toPrecision(1));
  return { min, max, step, ...(unit && { unit: unit.symbol }) };
}

function Listed({
  values,
  onChange,
}: {
  values: unknown[];
  onChange(values: unknown[]): void;
}): JSX.Element {
  const { text, type } = useTyping(values.join("; "));
  const change = (typed: string): void => {
    type(typed);
    onChange(typed.split(";").flatMap((one) => (one.trim() ? (numberIn(one) ?? one.trim()) : [])));
  };
  return <TextField label="One of" value={text} onChange={change} />;
}

function VariantRow({
  sheet,
  name,
  parameter,
}: {
  sheet: Lesson;
  name: string;
  parameter: Parameter | undefined;
}): JSX.Element {
  const path = `parameters.${name}`;
  const choices = valueAt(sheet.variants, path);
  const set = (value: unknown): void => changeVariants(sheet, { [path]: value });
  const unit = isObject(choices) && choices.unit ? ` (${choices.unit})` : "";
  const part = (label: string, key: string): JSX.Element => (
    <NumberKey
      label={label + unit}
      value={valueAt(choices, key)}
      onChange={(value) => changeVariants(sheet, { [`${path}.${key}`]: value })}
    />
  );
  return (
    <div class="row goal">
      <Toggle
        label={`Draw “${name}” from the ID`}
        value={!!choices}
        onChange={(isOn) => set(isOn && parameter ? usualRange(parameter) : null)}
      />
      {Array.isArray(choices) && <Listed values={choices} onChange={set} />}
      {isObject(choices) && (
        <>
          {part("Lowest", "min")}
          {part("Highest", "max")}
          {part("Spacing", "step")}
        </>
      )}
    </div>
  );
}

/** `parameters` are those of all the steps' scenes. */
export function Variants({
  sheet,
  parameters,
}: {
  sheet: Lesson;
  parameters: Parameter[];
}): JSX.Element {
  const drawn = Object.keys(isObject(sheet.variants?.parameters) ? sheet.variants.parameters : {});
  const names = new Map(
    [...parameters.map(({ name }) => name), ...drawn].map((name) => [name.toLowerCase(), name]),
  );
  return (
    <>
      {[...names].map(([folded, name]) => (
        <VariantRow
          key={folded}
          sheet={sheet}
          name={name}
          parameter={parameters.find((one) => one.name.toLowerCase() === folded)}
        />
      ))}
      {names.size === 0 && (
        <p class="hint">
          To give each student their own numbers, make a parameter in Draw before you add the view.
        </p>
      )}
      <div class="row goal">
        <Toggle
          label="Draw the mesh's seed from the ID"
          value={!!sheet.variants?.seed}
          onChange={(isOn) => changeVariants(sheet, { seed: isOn || null })}
        />
        <NumberKey
          label="Time limit for each exercise (s)"
          value={sheet.time_limit}
          placeholder="30"
          onChange={(seconds) =>
            changeDraft({ time_limit: typeof seconds === "number" ? seconds : null })
          }
        />
      </div>
    </>
  );
}

export function SheetId({ sheet }: { sheet: Lesson }): JSX.Element {
  return (
    <div class="row goal">
      <TextField
        label="The sheet's ID"
        value={sheetId(sheet)}
        onChange={(id) => changeDraft({ id })}
      />
      <p class="hint">
        Hand-ins and variants go by it. It follows the title, so change neither once the sheet is
        out.
      </p>
    </div>
  );
}

function adviceOn(link: string): string {
  if (link.length > MAX_LINK_CHARACTERS)
    return `The link would have ${whole(link.length)} characters, which is too long. Hand out the file.`;
  return isLocal(link)
    ? "This link works only on this computer. Host the page, or hand out the file."
    : "Both have the questions, and the goals with their numbers, but no answers. Keep the lesson's own file to mark with.";
}

export function StudentsCopy({
  sheet,
  onTry,
}: {
  sheet: Lesson;
  onTry(copy: Lesson): void;
}): JSX.Element {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const copy = useMemo(() => studentCopy(sheet), [sheet]);
  const link = useMemo(
    () => forTheRoom(new URL(`#${format([["packed-lesson", pack(copy)]])}`, location.href).href),
    [copy],
  );
  const copied = useSignal("");
  const copyLink = async (): Promise<void> => {
    copied.value = field.current && (await copyFrom(field.current)) ? link : "";
  };
  const fits = link.length <= MAX_LINK_CHARACTERS;
  return (
    <>
      <div class="row goal">
        <div class="field">
          <label for={id}>Students' link</label>
          <input
            ref={field}
            id={id}
            type="text"
            readOnly
            value={fits ? link : ""}
            onFocus={(event) => event.currentTarget.select()}
          />
        </div>
        <button type="button" disabled={!fits} onClick={copyLink}>
          Copy the students' link
        </button>
        <button
          type="button"
          onClick={() =>
            download(`${sheet.title} for students.json`, `${JSON.stringify(copy, null, 2)}\n`)
          }
        >
          Save the students' copy
        </button>
        <button type="button" onClick={() => onTry(copy)}>
          Try it as a student
        </button>
      </div>
      <p class="hint" role="status">
        {copied.value === link && "Copied. "}
        {adviceOn(link)}
      </p>
    </>
  );
}
