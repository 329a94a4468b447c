/** Writing a flux or a time stepper, and the region in which that stepper is stable. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../../charts/Chart";
import { TextFigure } from "../../charts/Figure";
import { PlacingContext } from "../../charts/placing";
import type { CustomFlux } from "../../generated/types";
import { changeSettings } from "../../methods/choosing";
import { FormulaField } from "../../panel/FormulaField";
import { examination } from "../../run/userDefined";
import { paneScene } from "../../scene/store";
import { isUserDefined } from "../../scene/userDefined";
import { Failure } from "../Failure";
import { GradeTable } from "./ReportCard";
import { TableauGrid } from "./TableauGrid";
import { TwoTriangles } from "./TwoTriangles";
import { trialOf } from "./trial";

const FORMULAS: { name: keyof CustomFlux; label: string; usual: string }[] = [
  { name: "value", label: "What a cell gives an edge", usual: "q" },
  { name: "e_star", label: "E* on the edge", usual: "upwind" },
  { name: "t_star", label: "T* on the edge", usual: "upwind" },
];

function FluxFields(): JSX.Element {
  const formulas = paneScene.value.method.custom;
  return (
    <div class="stack">
      <TwoTriangles />
      {FORMULAS.map(({ name, label, usual }) => (
        <FormulaField
          key={name}
          label={label}
          path={`method.custom.${name}`}
          usual={usual}
          value={formulas?.[name]}
          trial={trialOf((text) => ({ [`custom.${name}`]: text }))}
          onChange={(text) => changeSettings({ [`custom.${name}`]: text })}
        />
      ))}
      <p class="hint">
        e is Ez (Hz in TE), t is the other field along the edge, and y is the admittance.
      </p>
    </div>
  );
}

export function Editor(): JSX.Element {
  const { method } = paneScene.value;
  const { isEnlarged } = useContext(PlacingContext);
  return (
    <TextFigure title="Your scheme">
      <div class="editor">
        {isUserDefined(method, "flux") && <FluxFields />}
        {isUserDefined(method, "stepper") && <TableauGrid />}
        <Failure of="The scheme could not be examined" trouble={examination.failure} />
        {isEnlarged && <GradeTable builtIns={0} />}
      </div>
    </TextFigure>
  );
}

export function StableRegion(): JSX.Element {
  const edge = examination.value?.tableau?.edge;
  if (!edge?.length)
    return <p class="hint">{edge && "This stepper has no stability region to draw."}</p>;
  return (
    <Chart
      title="Stability region"
      square
      isNamedByTitle
      height={13.5}
      x={{ label: "Real part of λ Δt", include: [0.3] }}
      y={{ label: "Imaginary part" }}
      series={[{ name: "Its edge", points: edge, style: "region" }]}
    />
  );
}
