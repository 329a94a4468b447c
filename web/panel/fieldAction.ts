/** A button that the editor puts in each field for a number, to make that number a parameter. */

import { type ComponentChildren, createContext } from "preact";

/** A field's number, and how to put a formula in its place. */
export interface FieldNumber {
  label: string;
  path: string;
  /** The number as the field shows it, with any unit: "2.5", or "10 GHz". */
  text: string;
  isWhole?: boolean | undefined;
  canBeNegative?: boolean;
  setFormula(formula: string): void;
}

/** Outside the editor, fields have no such button. */
export const FieldAction = createContext<(number: FieldNumber) => ComponentChildren>(() => null);
