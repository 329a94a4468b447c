/** Says why a worker gave no result, in the place where the result would have been. */

import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../charts/Figure";
import { PlacingContext } from "../charts/placing";
import type { Trouble } from "../lab/trouble";
import { branches, paneCurves } from "../run/dispersion";
import { FIGURES, type FigureName, offeredFigures } from "../run/figures";
import type { Outcome } from "../run/outcomes";
import { pmlReflections } from "../run/pmlReflection";
import { basis, gallery, inspection, measurements, scales } from "../run/queries";
import { pairs, picture } from "../run/stability";
import {
  assembly,
  denseMatrix,
  elementsMatrix,
  matrix,
  stencil,
  timeLines,
  update,
} from "../run/working";

/** `of` says what is missing, as the start of a sentence. */
export function Failure({
  of,
  trouble,
}: {
  of: string;
  trouble: Trouble | undefined;
}): JSX.Element | undefined {
  return (
    trouble && (
      <p class="hint fault" role="alert" data-kind={trouble.kind}>
        {of}: {trouble.message}
      </p>
    )
  );
}

/** The answers that each figure is drawn from, besides the running field's own. */
const SOURCES: Partial<Record<FigureName, Outcome<unknown>[]>> = {
  resonances: [gallery],
  eigenvalues: [picture],
  limits: [pairs],
  speed: [scales, paneCurves],
  damping: [scales, paneCurves],
  directions: [scales, paneCurves],
  branches: [scales, branches],
  reflection: [measurements],
  "far-field": [measurements],
  pml: [pmlReflections],
  line: [measurements],
  probes: [measurements],
  spectrum: [measurements],
  components: [measurements],
  update: [update],
  stencil: [stencil],
  cell: [inspection, basis, elementsMatrix],
  "time-line": [timeLines],
  assembly: [assembly],
  operators: [matrix],
  matrix: [matrix, denseMatrix],
};

function failedSource(name: FigureName): Outcome<unknown> | undefined {
  return SOURCES[name]?.find(({ failure }) => failure);
}

/** A figure, or else the failure that leaves it with nothing to draw. */
export function UnlessFailed({
  name,
  children,
}: {
  name: FigureName;
  children: ComponentChildren;
}): ComponentChildren {
  const { fills } = useContext(PlacingContext);
  const failed = failedSource(name);
  if (!failed) return children;
  // Of the figures that share a tab, only the first says it.
  const first = offeredFigures.value.find(
    (other) => FIGURES[other].tab === FIGURES[name].tab && failedSource(other) === failed,
  );
  return (
    (fills || first === name) && (
      <TextFigure title={FIGURES[name].title}>
        <Failure of="There is nothing to show" trouble={failed.failure} />
      </TextFigure>
    )
  );
}
