/** A field for one number of the problem that is being drawn. */

import type { JSX } from "preact";
import { type Limits, NumberOrFormula } from "../panel/NumberOrFormula";
import { lengthUnit } from "../panel/UnitChoice";
import { edit } from "./actions";

interface ValueProps extends Limits {
  label: string;
  path: string;
  value: number;
  isLength?: boolean;
}

export function Value({ isLength, ...field }: ValueProps): JSX.Element {
  return (
    <NumberOrFormula
      {...field}
      {...(isLength && { of: "length", unit: lengthUnit.value })}
      onChange={(next, asTyped) => edit({ [field.path]: next }, { [field.path]: asTyped })}
    />
  );
}
