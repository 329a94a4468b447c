import { signal } from "@preact/signals";
import type { Draft } from "../scene/store";

/** The formula that kept something from being dragged. It is shown for as long as `of` is the present draft. */
export const heldFormula = signal<{ of: Draft; text: string } | undefined>(undefined);
