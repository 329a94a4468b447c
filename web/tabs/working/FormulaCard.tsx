import type { JSX } from "preact";
import { TextFigure } from "../../charts/Figure";
import { SchemeCard } from "../../methods/SchemeCard";
import { isHidden } from "../../run/hiddenReadings";
import { entryOf } from "../../scene/methods";
import { paneScene } from "../../scene/store";

/** The scheme's formulas, as a figure that can take the stage. */
export function FormulaCard(): JSX.Element {
  return (
    <TextFigure title={entryOf(paneScene.value.method).label}>
      {isHidden("card") ? <p class="hint">The formulas wait for the answer.</p> : <SchemeCard />}
    </TextFigure>
  );
}
