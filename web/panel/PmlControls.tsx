/** The design of the perfectly matched layer, in a scene that has one. */

import type { JSX } from "preact";
import { description } from "../run/engine";
import { writtenAt } from "../scene/parameters";
import { changePane, paneScene } from "../scene/store";
import { brief } from "../ui/format";
import { Slider, Toggle } from "../ui/inputs";

const CELLS = { min: 1, max: 40, step: 1 };
const ORDERS = { min: 0, max: 6, step: 0.5 };
/** The design reflection's slider runs over its exponent. */
const EXPONENTS = { min: -16, max: -1, step: 1 };

/** A number that the scene gives by a formula follows its parameters' sliders, and has none of its own. */
function isFree(key: string): boolean {
  return typeof writtenAt(`method.pml.${key}`) !== "string";
}

export function PmlControls(): JSX.Element | false {
  const built = description.value?.pml;
  if (!built) return false;

  const asked = paneScene.value.method.pml;
  const cells = asked?.cells ?? built.cells;
  const order = asked?.order ?? built.order;
  const reflection = asked?.reflection ?? built.reflection;
  const isDesigned = (asked?.cells ?? asked?.order ?? asked?.reflection) != null;
  const set = (key: string, value: number | true | null): void =>
    changePane({ [`method.pml.${key}`]: value });
  const reset = (): void => changePane({ "method.pml": asked?.measure ? { measure: true } : null });
  return (
    <>
      {isFree("cells") && (
        <Slider
          label="PML thickness"
          value={cells}
          range={CELLS}
          shown={cells === 1 ? "1 cell" : `${cells} cells`}
          onChange={(value) => set("cells", value)}
        />
      )}
      {isFree("order") && (
        <Slider
          label="PML grading"
          value={order}
          range={ORDERS}
          shown={`order ${brief(order)}`}
          onChange={(value) => set("order", value)}
        />
      )}
      {isFree("reflection") && (
        <Slider
          label="Design reflection"
          value={Math.round(Math.log10(reflection))}
          range={EXPONENTS}
          shown={`${brief(20 * Math.log10(reflection))} dB`}
          onChange={(exponent) => set("reflection", Number(`1e${exponent}`))}
        />
      )}
      <Toggle
        label="Measure reflection"
        value={!!asked?.measure}
        onChange={(on) => set("measure", on || null)}
      />
      {isDesigned && ["cells", "order", "reflection"].every(isFree) && (
        <button type="button" onClick={reset}>
          Automatic PML
        </button>
      )}
    </>
  );
}
