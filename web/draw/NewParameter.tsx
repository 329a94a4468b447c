/** Making a parameter: of a field's number, or from nothing. */

import { useSignal } from "@preact/signals";
import { Variable } from "lucide";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { troubleOf } from "../lab/trouble";
import { PLAIN_TEXT } from "../panel/FormulaField";
import type { FieldNumber } from "../panel/fieldAction";
import { parameterNamed } from "../scene/parameters";
import { joinNextChange, rewrite } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";
import { IconButton } from "../ui/Icon";

/** The number that is being given a name. One that is in no field has no `setFormula`. */
type Naming = Pick<FieldNumber, "label" | "text"> & Partial<FieldNumber>;

export const naming = new WorkspaceSignal<Naming | undefined>(undefined);
/** The name of the parameter whose definition is on show. */
export const editedParameter = new WorkspaceSignal("");

/** Tab passes it by, from field to field. By keyboard, "+ Parameter" makes a parameter. */
export function MakeParameterButton(number: FieldNumber): JSX.Element {
  const start = (): void => {
    naming.value = number;
  };
  return <IconButton icon={Variable} label="Make a parameter" tabIndex={-1} onClick={start} />;
}

/** A free name, from the last word of a field's label. */
function suggestedName(label: string): string {
  const word =
    label
      .replace(/\(.*/, "")
      .match(/[a-z]+/gi)
      ?.at(-1)
      ?.toLowerCase() ?? "p";
  const names = Array.from({ length: 99 }, (_, k) => `${word}${k + 1}`);
  // A coordinate's own letter is taken.
  return (
    [...(word.length > 1 ? [word] : []), ...names].find((name) => !parameterNamed(name)) ?? word
  );
}

/** A parameter with the field's number as its value, and a range from half of that to twice it. */
function definitionOf({ text, isWhole, canBeNegative }: Naming): object {
  const [digits, symbol] = text.split(" ");
  const value = Number(digits);
  const aroundZero = [canBeNegative ? -1 : 0, 1];
  const ends = value === 0 ? aroundZero : [value / 2, 2 * value].toSorted((a, b) => a - b);
  const [min = 0, max = 1] = isWhole ? ends.map(Math.ceil) : ends;
  const written = (number: number): number | string => (symbol ? `${number} ${symbol}` : number);
  return {
    value: written(value),
    min: written(min),
    max: written(max),
    ...(isWhole && { step: 1 }),
  };
}

export function NewParameter({ of }: { of: Naming }): JSX.Element {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const name = useSignal(suggestedName(of.label));
  const fault = useSignal("");
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, []);

  const close = (): void => {
    naming.value = undefined;
  };
  const make = async (event: Event): Promise<void> => {
    event.preventDefault();
    const wanted = name.value.trim();
    try {
      if (parameterNamed(wanted)) throw new Error(`There is a parameter ${wanted} already.`);
      // A dot would be taken as a step of the path.
      await rewrite({ [`parameters.${wanted.replaceAll(".", "·")}`]: definitionOf(of) });
    } catch (error) {
      fault.value = troubleOf(error).message;
      return;
    }
    if (of.setFormula) joinNextChange();
    of.setFormula?.(wanted);
    editedParameter.value = wanted;
    close();
  };
  return (
    <form class="new-parameter" onSubmit={make}>
      <div class="row">
        <div class="field">
          <label for={id}>Name of the parameter</label>
          <input
            ref={input}
            id={id}
            {...PLAIN_TEXT}
            value={name.value}
            aria-invalid={!!fault.value}
            aria-describedby={`${id}-hint`}
            onInput={(event) => {
              name.value = event.currentTarget.value;
              fault.value = "";
            }}
            onKeyDown={(event) => {
              if (event.key !== "Escape") return;
              event.stopPropagation();
              close();
            }}
          />
        </div>
        <button type="submit" class="primary">
          Make
        </button>
        <button type="button" onClick={close}>
          Cancel
        </button>
      </div>
      <small id={`${id}-hint`} class={fault.value ? "fault" : "hint"} aria-live="polite">
        {fault.value ||
          (of.setFormula ? `It stands for ${of.label}, and starts at ${of.text}.` : "")}
      </small>
    </form>
  );
}
