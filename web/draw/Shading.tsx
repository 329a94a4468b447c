/** A tint over each material while drawing. Regions of the same material share a colour. */

import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { colourOf } from "../charts/palette";
import type { Region, ShapeSpec } from "../generated/types";
import { scene } from "../scene/store";
import { pixelsPerUnit, project, viewport } from "../view/camera";
import { areasOf } from "./areas";
import { filledGroups } from "./groups";
import { materialLabel } from "./labels";
import { isPrimitive, outlineOf } from "./primitives";

interface Painted {
  shape: ShapeSpec;
  pane: number;
  fill: string;
}

/** Lets through what is inside a shape, or else what is outside it. */
function Masked({
  by,
  keeps,
  pane,
  children,
}: {
  by: ShapeSpec;
  keeps: "inside" | "outside";
  pane: number;
  children: JSX.Element | JSX.Element[];
}): JSX.Element {
  const id = useId();
  const box = viewport(pane);
  return (
    <>
      <mask id={id} maskUnits="userSpaceOnUse" {...box}>
        <rect {...box} fill={keeps === "inside" ? "black" : "white"} />
        <Filled shape={by} pane={pane} fill={keeps === "inside" ? "white" : "black"} />
      </mask>
      <g mask={`url(#${id})`}>{children}</g>
    </>
  );
}

function Filled({ shape, pane, fill }: Painted): JSX.Element | null {
  if (isPrimitive(shape)) {
    const points = outlineOf(shape).map((point) => project(pane, point));
    return <polygon points={points.join(" ")} fill={fill} />;
  }
  if (!("of" in shape)) return null;

  const filled = (part: ShapeSpec, k = 0): JSX.Element => (
    <Filled key={k} shape={part} pane={pane} fill={fill} />
  );
  const [first, ...rest] = shape.of;
  if (shape.shape === "union" || !first || rest.length === 0) return <>{shape.of.map(filled)}</>;
  return shape.shape === "difference" ? (
    <Masked by={{ shape: "union", of: rest }} keeps="outside" pane={pane}>
      {filled(first)}
    </Masked>
  ) : (
    <Masked by={{ shape: "intersection", of: rest }} keeps="inside" pane={pane}>
      {filled(first)}
    </Masked>
  );
}

/**
 * Tints each region. The fills are opaque and their group is not, so a later region hides an earlier,
 * as in the lab.
 */
export function Shading({ pane }: { pane: number }): JSX.Element | null {
  const { domain, mesh } = scene.value;
  const areas = areasOf(scene.value);
  const groups = filledGroups.value;
  if (areas.length + groups.length === 0) return null;

  const materials = [...new Set([...areas, ...groups].map(({ region }) => materialLabel(region)))];
  // The palette's first two colours are too like the field's own blue and red.
  const fillOf = (region: Region): string => colourOf(2 + materials.indexOf(materialLabel(region)));
  const fills = areas.map(({ region, shape }, k) => (
    <Filled key={k} shape={shape} pane={pane} fill={fillOf(region)} />
  ));
  const toPixels = `translate(${project(pane, [0, 0])}) scale(${pixelsPerUnit.value} ${-pixelsPerUnit.value})`;
  // Chromium misses a change to a mask within a mask, so any change makes them all afresh.
  const key = JSON.stringify([domain, areas, project(pane, [0, 0]), pixelsPerUnit.value]);
  return (
    <g key={key} class="shading">
      {domain && mesh.kind !== "file" ? (
        <Masked by={domain} keeps="inside" pane={pane}>
          {fills}
        </Masked>
      ) : (
        fills
      )}
      {groups.map(({ region, path }, k) => (
        <path key={k} d={path} transform={toPixels} fill={fillOf(region)} />
      ))}
    </g>
  );
}
