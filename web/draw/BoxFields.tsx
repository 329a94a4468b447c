/** A rectangle's corners, which may be typed in any order. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { lengthUnit } from "../panel/UnitChoice";
import { isSame } from "../scene/paths";
import { NumberField } from "../ui/inputs";
import type { Pair } from "../view/snapping";
import { edit } from "./actions";
import { type Corners, spanning } from "./primitives";

interface Typed {
  /** The corners as they stand in the fields, in order or not. */
  corners: Corners;
  /** The scene's box when they were typed. Once that changes by other means, they are dropped. */
  box: Corners;
}

/** The scene gets the box that the corners span. The fields are put in order only on leaving them. */
export function BoxFields({ box, path }: { box: Corners; path: string }): JSX.Element {
  const typed = useSignal<Typed | undefined>(undefined);
  const shown = typed.value && isSame(typed.value.box, box) ? typed.value.corners : box;
  const isFlat = !spanning(shown.min, shown.max);

  const type = (corner: keyof Corners, axis: number, value: number): void => {
    const corners = { ...shown, [corner]: shown[corner].with(axis, value) as Pair };
    const next = spanning(corners.min, corners.max);
    typed.value = { corners, box: next ?? box };
    if (next) edit({ [`${path}.min`]: next.min, [`${path}.max`]: next.max });
  };
  const leave = ({ currentTarget, relatedTarget }: FocusEvent): void => {
    const isWithin = (currentTarget as Element).contains(relatedTarget as Node | null);
    if (!isWithin && !isFlat) typed.value = undefined;
  };
  const row = (corner: keyof Corners, label: string): JSX.Element => (
    <div class="row">
      {shown[corner].map((value, axis) => (
        <NumberField
          key={axis}
          label={`${label} ${"xy"[axis]}`}
          value={value}
          unit={lengthUnit.value}
          onChange={(next) => type(corner, axis, next)}
        />
      ))}
    </div>
  );

  return (
    <div class="stack" onFocusOut={leave}>
      {row("min", "Min")}
      {row("max", "Max")}
      {isFlat && (
        <p class="hint" role="status">
          The box will follow once it has a width and a height. For no thickness, add a sheet.
        </p>
      )}
    </div>
  );
}
