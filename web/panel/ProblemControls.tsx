/** What is being solved: mode numbers, polarisation, walls and formulas. */

import type { JSX } from "preact";
import type { BoundaryKind, BoundarySpec, FieldSpec, Scene } from "../generated/types";
import { description, is1d, isWiresOrPanels } from "../run/engine";
import { forgetExact, setPolarisation } from "../scene/edits";
import { can, readsPotentials } from "../scene/methods";
import { BOUNDARY_CONDITIONS, QUANTITIES } from "../scene/names";
import { writtenAt } from "../scene/parameters";
import { valueAt } from "../scene/paths";
import { hasWires } from "../scene/sources";
import { change, changePane, paneScene, scene } from "../scene/store";
import { type Labelled, NumberField, Select, TextField } from "../ui/inputs";
import { AmountField } from "./AmountField";
import { FormulaField } from "./FormulaField";
import { FrequencyField } from "./Frequency";
import { NumberOrFormula } from "./NumberOrFormula";
import { UnitChoice } from "./UnitChoice";

export function ModeNumbers(): JSX.Element | false {
  const { mode, method } = paneScene.value;
  return (
    !!mode &&
    can(method, "time_stepping") && (
      <div class="row">
        {mode.map((number, k) => (
          <NumberField
            key={k}
            label={`Mode ${"mnp"[k]}`}
            value={number}
            whole
            min={0}
            max={50}
            onChange={(value) => change({ [`mode.${k}`]: value })}
          />
        ))}
      </div>
    )
  );
}

export function PolarisationChoice(): JSX.Element | false {
  const { polarisation, method } = paneScene.value;
  return (
    !readsPotentials(method) &&
    !is1d.value &&
    description.value?.dimension !== 3 && (
      <Select
        label="Polarisation"
        value={polarisation}
        options={{ tm: "TM (Ez, Hx, Hy)", te: "TE (Hz, Ex, Ey)" }}
        onChange={setPolarisation}
      />
    )
  );
}

function wallLabel(name: string, all: string[]): string {
  if (name !== "default") return `Wall “${name}”`;
  return all.some((other) => other !== name) ? "Other walls" : "Boundary condition";
}

interface BoundaryConditionProps extends Omit<Labelled<BoundarySpec>, "value"> {
  /** Undefined if there is none. */
  value: BoundarySpec | undefined;
  potentialLabel: string;
  /** The dotted path of the condition in the scene. */
  path: string;
  canBePeriodic?: boolean;
  /** If given, having no condition is one of the choices. */
  unset?: { label: string; choose(): void } | undefined;
}

/** The kind that stands for a condition in the list. Electrostatics has only three. */
function listedKind(value: BoundarySpec, isStatic: boolean, isOpenSpace: boolean): BoundaryKind {
  if (isStatic && isOpenSpace && (value === "pml" || value === "absorbing")) return "pml";
  if (isStatic) return value === "pmc" || value === "floating" ? value : "pec";
  return typeof value === "string" && value !== "floating" ? value : "pec";
}

/** Chooses a boundary condition: in electrostatics, Dirichlet with its potential, floating, or Neumann. */
export function BoundaryConditionField({
  label,
  potentialLabel,
  path,
  value,
  onChange,
  canBePeriodic = false,
  unset,
}: BoundaryConditionProps): JSX.Element {
  const isStatic = readsPotentials(paneScene.value.method);
  const { floating, periodic, ...common } = BOUNDARY_CONDITIONS;
  const isOpenSpace = can(paneScene.value.method, "moments");
  const noConductor = isOpenSpace ? { pml: "Open space" } : { pmc: "Neumann (insulating)" };
  const kinds = isStatic
    ? { pec: "Dirichlet (conductor)", floating, ...noConductor }
    : { ...common, ...((canBePeriodic || value === "periodic") && { periodic }) };
  const kind = value ? listedKind(value, isStatic, isOpenSpace) : "unset";
  const choice = (
    <Select<BoundaryKind | "unset">
      label={label}
      value={kind}
      options={{ ...kinds, ...(unset && { unset: unset.label }) }}
      onChange={(chosen) => (chosen === "unset" ? unset?.choose() : onChange(chosen))}
    />
  );
  if (!isStatic) return choice;
  return (
    <div class="row">
      {choice}
      {kind === "pec" && (
        <FormulaField
          label={potentialLabel}
          path={path}
          value={typeof value === "object" ? value.potential : 0}
          onChange={(potential) => onChange({ potential: potential ?? 0 })}
        />
      )}
    </div>
  );
}

/** The sides that can be periodic, each with the one that it is joined to. */
const PARTNERS = new Map([
  ["left", "right"],
  ["right", "left"],
  ["bottom", "top"],
  ["top", "bottom"],
]);

/**
 * Sets one entry of `walls`. `inherited` is the boundary condition that applies while there is none, or
 * null if no one condition does. An inner curve's entry can be removed, which leaves it no boundary.
 */
export function WallChoice({
  name,
  inherited = "pec",
  potentialLabel = "Potential",
}: {
  name: string;
  inherited?: BoundarySpec | null | undefined;
  potentialLabel?: string;
}): JSX.Element {
  const { walls } = paneScene.value;
  const wall = (valueAt(paneScene.value, `walls.${name}`) as BoundarySpec | undefined) ?? inherited;
  const partner = PARTNERS.get(name);
  const choose = (value: BoundarySpec | null): void => {
    const isPaired = partner && (value === "periodic" || wall === "periodic");
    changePane({
      ...forgetExact(scene.value),
      [`walls.${name}`]: value,
      ...(isPaired && { [`walls.${partner}`]: value }),
    });
  };
  const isInner = description.value?.imported?.inner_curves.includes(name);
  const unset = { label: isInner ? "No boundary" : "Mixed", choose: () => choose(null) };
  return (
    <BoundaryConditionField
      label={wallLabel(name, Object.keys(walls))}
      potentialLabel={potentialLabel}
      path={`walls.${name}`}
      value={wall ?? undefined}
      canBePeriodic={(name === "default" || !!partner) && description.value?.dimension !== 3}
      onChange={choose}
      unset={isInner || !wall ? unset : undefined}
    />
  );
}

export function Walls(): JSX.Element | false {
  if (hasWires(scene.value)) return false;
  const named = Object.keys(paneScene.value.walls).filter((name) => name !== "default");
  return (
    <>
      {[...named, "default"].map((name) => (
        <WallChoice key={name} name={name} />
      ))}
    </>
  );
}

/** A component that a scene can give a formula for. */
type FieldComponent = keyof FieldSpec;

export function components(): FieldComponent[] {
  if (is1d.value) return ["ez", "hy"];
  if (description.value?.dimension === 3) return ["ex", "ey", "ez", "hx", "hy", "hz"];
  return scene.value.polarisation === "tm" ? ["ez", "hx", "hy"] : ["hz", "ex", "ey"];
}

export function Charge(): JSX.Element | false {
  return (
    readsPotentials(paneScene.value.method) &&
    !can(paneScene.value.method, "moments") && (
      <FormulaField
        label="Charge"
        path="charge"
        value={scene.value.charge}
        onChange={(charge) => change({ charge, exact: null })}
      />
    )
  );
}

function Formulas({
  part,
  label,
  of,
}: {
  part: "initial" | "exact";
  label: string;
  of: FieldComponent[];
}): JSX.Element {
  const set = (component: FieldComponent, formula: unknown): void => {
    const isLast =
      formula === null && Object.keys(scene.value[part] ?? {}).every((key) => key === component);
    change({
      ...(part === "initial" && forgetExact(scene.value)),
      ...(isLast ? { [part]: null } : { [`${part}.${component}`]: formula }),
      mode: null,
    });
  };
  const shown = writtenAt(scene.value[part] || part === "exact" ? part : "exact") as Scene["exact"];
  return (
    <>
      {of.map((component) => (
        <FormulaField
          key={component}
          label={`${label} ${QUANTITIES[component]}`}
          path={`${part}.${component}`}
          value={shown?.[component]}
          onChange={(formula) => set(component, formula)}
        />
      ))}
    </>
  );
}

/** Edits the title, and drops the description, which was written for the old one. */
export function TitleField(): JSX.Element {
  return (
    <TextField
      label="Title"
      value={scene.value.title}
      onChange={(title) => change({ title, description: "" })}
    />
  );
}

function EndTime(): JSX.Element {
  const { end_time, unit } = scene.value;
  const field = {
    label: "Time at which studies compare",
    value: end_time ?? description.value?.end_time ?? 1,
    onChange: (value: number, asTyped: string | number = value): void =>
      change({ end_time: value }, { end_time: asTyped }),
  };
  return unit ? (
    <AmountField {...field} path="end_time" of="time" unit={unit} />
  ) : (
    <NumberOrFormula {...field} path="end_time" positive />
  );
}

export function ProblemDetails(): JSX.Element {
  const { method } = paneScene.value;
  return (
    <>
      <FrequencyField />
      <PolarisationChoice />
      <Walls />
      {can(method, "time_stepping") && (
        <>
          <Formulas part="initial" label="Initial" of={components()} />
          <Formulas part="exact" label="Exact" of={components()} />
          <EndTime />
        </>
      )}
      {readsPotentials(method) && !isWiresOrPanels.value && (
        <Formulas part="exact" label="Exact" of={["u"]} />
      )}
      <UnitChoice />
      <TitleField />
    </>
  );
}
