/** The right-hand column where nothing may scroll: readouts, and one figure in the room that is left. */

import type { ComponentChildren, JSX } from "preact";
import {
  currentFigure,
  FIGURES,
  type FigureName,
  offeredFigures,
  stagedFigure,
} from "../run/figures";
import { tab } from "../run/tab";
import { hasWires } from "../scene/sources";
import { scene } from "../scene/store";
import { Fitted } from "../ui/Fitted";
import { Select } from "../ui/inputs";
import { Placed } from "./Placed";
import { Readouts, Reasons } from "./Readouts";

interface FigureChoiceProps {
  onChoose(name: FigureName): void;
  /** Buttons that stand beside the list. */
  children: ComponentChildren;
}

export function FigureChoice({ onChoose, children }: FigureChoiceProps): JSX.Element {
  const name = currentFigure.value;
  const options = Object.fromEntries(
    offeredFigures.value.map((figure) => [figure, FIGURES[figure].title]),
  );
  return (
    <div class="row chooser">
      {name && <Select label="Figure" value={name} options={options} onChange={onChoose} />}
      {children}
    </div>
  );
}

interface CompactLabProps {
  drawTab: ComponentChildren;
  /** Stands beside the choice of figure. */
  button: ComponentChildren;
  onChoose(name: FigureName): void;
}

export function CompactLab({ drawTab, button, onChoose }: CompactLabProps): JSX.Element {
  if (tab.value === "draw")
    return (
      <section class="lab" aria-label="Drawing">
        {hasWires(scene.value) ? (
          // A table of wires may be of any length, so it scrolls where other tools shrink to fit.
          <div class="tab">{drawTab}</div>
        ) : (
          <Fitted>
            <div class="tab">{drawTab}</div>
          </Fitted>
        )}
      </section>
    );

  const name = currentFigure.value;
  return (
    <section class="lab" aria-label="Results">
      <h2 class="unseen">Results</h2>
      <Readouts />
      <FigureChoice onChoose={onChoose}>{button}</FigureChoice>
      {name && !stagedFigure.value && (
        <div class="tab filled" data-figure={name}>
          {FIGURES[name].tab === "live" && name !== "error" && <Reasons />}
          <Placed name={name} fills />
        </div>
      )}
    </section>
  );
}
