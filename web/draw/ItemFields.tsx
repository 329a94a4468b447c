/** The selected thing's exact values. */

import type { JSX } from "preact";
import type { Source } from "../generated/types";
import { AmountField } from "../panel/AmountField";
import { FormulaField } from "../panel/FormulaField";
import { BoundaryConditionField } from "../panel/ProblemControls";
import { scene } from "../scene/store";
import { Select, Toggle } from "../ui/inputs";
import type { Pair } from "../view/snapping";
import { edit } from "./actions";
import { BoxFields } from "./BoxFields";
import { type Conductor, conditionsOf, isConductor, ownName, setWall } from "./conductors";
import type { Item } from "./items";
import type { Primitive } from "./primitives";
import { Value } from "./Value";

function Place({ label, path, at }: { label: string; path: string; at: number[] }): JSX.Element {
  return (
    <div class="row">
      {["x", "y"].map((axis, k) => (
        <Value
          key={axis}
          label={`${label} ${axis}`.trim()}
          path={`${path}.${k}`}
          value={at[k] ?? 0}
          isLength
        />
      ))}
    </div>
  );
}

function Conductivity({ path, value }: { path: string; value: number }): JSX.Element {
  const { unit } = scene.value;
  if (!unit) return <Value label="Conductivity" path={path} value={value} min={0} />;
  return (
    <AmountField
      label="Conductivity"
      value={value}
      path={path}
      of="conductivity"
      unit={unit}
      onChange={(next, asTyped) => edit({ [path]: next }, { [path]: asTyped })}
    />
  );
}

export function MaterialFields({ region }: { region: number }): JSX.Element | undefined {
  const material = scene.value.regions[region];
  return (
    material && (
      <div class="row">
        <Value
          label="Permittivity"
          path={`regions.${region}.epsilon`}
          value={material.epsilon}
          positive
        />
        <Value label="Permeability" path={`regions.${region}.mu`} value={material.mu} positive />
        <Conductivity path={`regions.${region}.sigma`} value={material.sigma} />
      </div>
    )
  );
}

function PrimitiveFields({ primitive, path }: { primitive: Primitive; path: string }): JSX.Element {
  if (primitive.shape === "disc") {
    return (
      <>
        <Place label="Centre" path={`${path}.centre`} at={primitive.centre} />
        <Value label="Radius" path={`${path}.radius`} value={primitive.radius} isLength positive />
      </>
    );
  }
  if (primitive.shape === "ellipse") {
    return (
      <>
        <Place label="Centre" path={`${path}.centre`} at={primitive.centre} />
        <div class="row">
          <Value
            label="Radius 1"
            path={`${path}.radii.0`}
            value={primitive.radii[0]}
            isLength
            positive
          />
          <Value
            label="Radius 2"
            path={`${path}.radii.1`}
            value={primitive.radii[1]}
            isLength
            positive
          />
          <Value label="Angle (degrees)" path={`${path}.angle`} value={primitive.angle} />
        </div>
      </>
    );
  }
  if (primitive.shape === "rectangle")
    return <BoxFields box={{ min: primitive.min, max: primitive.max }} path={path} />;
  return <Corners points={primitive.points} path={path} minCorners={3} />;
}

function Corners({
  points,
  path,
  minCorners,
}: {
  points: Pair[];
  path: string;
  minCorners: number;
}): JSX.Element {
  return (
    <>
      {points.slice(0, 40).map((point, k) => (
        <div key={k} class="row end">
          <Place label={`Corner ${k + 1}`} path={`${path}.points.${k}`} at={point} />
          <button
            type="button"
            class="quiet"
            disabled={points.length <= minCorners}
            onClick={() => edit({ [`${path}.points.${k}`]: null })}
          >
            Drop
          </button>
        </div>
      ))}
    </>
  );
}

function SourceFields({ source, path }: { source: Source; path: string }): JSX.Element {
  if (source.kind === "current") {
    const keys = scene.value.polarisation === "tm" ? (["jz"] as const) : (["jx", "jy"] as const);
    return (
      <>
        {keys.map((key) => (
          <FormulaField
            key={key}
            label={`J${key[1]}`}
            path={`${path}.${key}`}
            value={source[key]}
            onChange={(formula) => edit({ [`${path}.${key}`]: formula })}
          />
        ))}
      </>
    );
  }
  return (
    <>
      {source.kind === "point" && (
        <>
          <Place label="At" path={`${path}.at`} at={source.at} />
          <Select
            label="Along"
            value={source.axis}
            options={{ x: "x", y: "y", z: "z" }}
            onChange={(axis) => edit({ [`${path}.axis`]: axis })}
          />
        </>
      )}
      {source.kind === "plane-wave" && (
        <Value label="Angle (degrees)" path={`${path}.angle`} value={source.angle} />
      )}
      {source.kind === "guide-mode" && (
        <>
          <Place label="From" path={`${path}.from`} at={source.from} />
          <Place label="To" path={`${path}.to`} at={source.to} />
          <Value
            label="Half-waves across"
            path={`${path}.mode`}
            value={source.mode}
            whole
            min={0}
          />
        </>
      )}
      {scene.value.unit && (
        <AmountField
          label="Frequency"
          value={source.wavelength}
          path={`${path}.wavelength`}
          writtenPath={`${path}.frequency`}
          of="frequency"
          unit={scene.value.unit}
          onChange={(next, asTyped) =>
            edit({ [`${path}.wavelength`]: next }, { [`${path}.frequency`]: asTyped })
          }
        />
      )}
      <div class="row">
        <Value
          label="Wavelength"
          path={`${path}.wavelength`}
          value={source.wavelength}
          isLength
          positive
        />
        <Value label="Amplitude" path={`${path}.amplitude`} value={source.amplitude} />
        <Value label="Phase (°)" path={`${path}.phase`} value={source.phase} />
      </div>
      <Toggle
        label="A single pulse"
        value={!!source.pulse}
        onChange={(on) => edit({ [`${path}.pulse`]: on ? 1.5 : null })}
      />
      {source.pulse && (
        <Value label="Periods in the pulse" path={`${path}.pulse`} value={source.pulse} positive />
      )}
    </>
  );
}

function ConductorFields({ item }: { item: Conductor }): JSX.Element | undefined {
  const conditions = conditionsOf(item);
  return (
    conditions && (
      <BoundaryConditionField
        label="Its boundary condition"
        potentialLabel="Potential"
        path={`walls.${ownName(item) ?? item.path}`}
        value={conditions.whole}
        onChange={(wall) => setWall(item, wall)}
      />
    )
  );
}

export function ItemFields({ item }: { item: Item }): JSX.Element {
  if (item.kind === "probe") return <Place label="At" path={item.path} at={item.at} />;
  if (item.kind === "sheet")
    return (
      <>
        <ConductorFields item={item} />
        <Corners points={item.sheet.points} path={item.path} minCorners={2} />
      </>
    );
  if (item.kind === "source") return <SourceFields source={item.source} path={item.path} />;
  return (
    <>
      {item.role === "material" && <MaterialFields region={Number(item.path.split(".")[1])} />}
      {isConductor(item) && <ConductorFields item={item} />}
      <PrimitiveFields primitive={item.primitive} path={item.path} />
    </>
  );
}
