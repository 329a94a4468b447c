/** A rectangle's corners, which may be typed in any order. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { NumberOrFormula } from "../panel/NumberOrFormula";
import { lengthUnit } from "../panel/UnitChoice";
import { writtenAt } from "../scene/parameters";
import { isSame } from "../scene/paths";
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

  const type = (
    corner: keyof Corners,
    axis: number,
    value: number,
    asTyped: string | number,
  ): void => {
    // A formula stays in the field that it was typed in, so corners that have one are not reordered.
    const onAxis = [asTyped, ...["min", "max"].map((end) => writtenAt(`${path}.${end}.${axis}`))];
    if (onAxis.some((written) => typeof written === "string")) {
      const place = `${path}.${corner}.${axis}`;
      typed.value = undefined;
      edit({ [place]: value }, { [place]: asTyped });
      return;
    }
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
        <NumberOrFormula
          key={axis}
          label={`${label} ${"xy"[axis]}`}
          path={`${path}.${corner}.${axis}`}
          value={value}
          of="length"
          unit={lengthUnit.value}
          onChange={(next, asTyped) => type(corner, axis, next, asTyped)}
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
