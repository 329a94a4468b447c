import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { MESHES } from "../generated/meshes";
import type { DistortionRange, MeshKind, Scene } from "../generated/types";
import { description, loaded } from "../run/engine";
import { isTabHidden } from "../run/hiddenReadings";
import { moveMeshSize } from "../run/meshChange";
import { tab } from "../run/tab";
import { can, hasOnlyUniformGrid, layoutOf } from "../scene/methods";
import { MESH_KINDS } from "../scene/names";
import type { Changes } from "../scene/paths";
import {
  activePane,
  change,
  changePane,
  inPane,
  paneScene,
  scene,
  workspace,
} from "../scene/store";
import { measures } from "../scene/units";
import { brief } from "../ui/format";
import { NumberField, nearestStop, roundStops, Select, Slider, Toggle } from "../ui/inputs";
import { FormulaField } from "./FormulaField";

/** The most cells across the domain that the slider offers, in each dimension. */
const MAX_ACROSS = { mesh: { 1: 2000, 2: 320, 3: 32 }, grid: { 1: 2000, 2: 1000, 3: 128 } };

/** The most elements across a mesh of boundaries or wires that the slider offers. A dense matrix allows only a few thousand in all. */
const MAX_ELEMENTS_ACROSS = { contour: 1000, wires: 400, panels: 48 };

const sizesAreLinked = signal(true);
/** The end of the slider's track in each workspace where that has had to be extended. */
const finestStop = new Map<string, number>();

function setSize(changes: Changes, isSameDrag = false): void {
  const panes = [0, ...scene.value.compare.map((_, k) => k + 1)];
  const changesIn = (pane: number): Changes => {
    if (sizesAreLinked.value || pane === activePane.value) return changes;
    if (pane === 0) return {};
    // A pane with no mesh of its own would follow the first, so it is given the one that it has.
    return { "mesh.seed": scene.value.compare[pane - 1]?.mesh?.seed ?? scene.value.mesh.seed };
  };
  const all = Object.assign({}, ...panes.map((pane) => inPane(pane, changesIn(pane))));
  moveMeshSize(() => change(all), isSameDrag);
}

function stops(): number[] {
  const size = loaded.value?.scale ?? 1;
  const elements = description.value?.moments?.elements;
  if (elements) {
    // The thin-wire model fails well before a segment is as short as its radius.
    const radii = paneScene.value.wires?.map(({ radius }) => radius) ?? [];
    const finest = Math.max(size / MAX_ELEMENTS_ACROSS[elements], ...radii);
    return roundStops(Math.min(finest, size / 10), elements === "panels" ? size : size / 2);
  }
  const most = hasOnlyUniformGrid(paneScene.value.method) ? MAX_ACROSS.grid : MAX_ACROSS.mesh;
  const usual = size / most[description.value?.dimension ?? 2];
  // A mesh that is graded towards an edge may have a far smaller h, which the track must reach.
  const { h, size: grading } = paneScene.value.mesh;
  const least = Math.min(usual, finestStop.get(workspace.value) ?? usual);
  if (grading && h && h < 0.999 * least) finestStop.set(workspace.value, h / 4);
  return roundStops(
    Math.min(usual, (grading && finestStop.get(workspace.value)) || usual),
    0.4 * size,
  );
}

/** Moves Mesh size so many notches, up for coarser. Six about double it. */
export function nudgeMeshSize(notches: number): void {
  const { mesh } = paneScene.value;
  if (mesh.kind === "file") {
    setSize({ "mesh.refine": Math.min(Math.max((mesh.refine ?? 0) - Math.sign(notches), 0), 4) });
    return;
  }
  const all = stops();
  const now = nearestStop(all, mesh.h ?? description.value?.h ?? 1);
  setSize({ "mesh.h": all[Math.min(Math.max(now + notches, 0), all.length - 1)] });
}

export function MeshSize(): JSX.Element {
  const { mesh, unit } = paneScene.value;
  const h = (mesh.kind === "file" ? undefined : mesh.h) ?? description.value?.h ?? 1;
  const shown = `h = ${brief(h)}${measures(unit).length.suffix}`;
  return (
    <>
      {mesh.kind === "file" ? (
        <Slider
          label="Mesh size"
          value={-(mesh.refine ?? 0)}
          range={{ min: -4, max: 0, step: 1 }}
          shown={shown}
          onChange={(value, isSameDrag) => setSize({ "mesh.refine": Math.abs(value) }, isSameDrag)}
        />
      ) : (
        <Slider
          label="Mesh size"
          value={h}
          range={stops()}
          shown={shown}
          onChange={(value, isSameDrag) => setSize({ "mesh.h": value }, isSameDrag)}
        />
      )}
      {scene.value.compare.length > 0 && (
        <Toggle
          label="Same h in every pane"
          value={sizesAreLinked.value}
          onChange={(on) => {
            sizesAreLinked.value = on;
          }}
        />
      )}
    </>
  );
}

function kinds(): MeshKind[] {
  const { method, mesh } = paneScene.value;
  if (mesh.kind === "file") return ["file"];
  const { meshes } = layoutOf(method);
  const choices = meshes.find(({ dimension }) => dimension === description.value?.dimension);
  return (choices ?? meshes[0])?.kinds ?? [];
}

/** How far this kind of mesh may displace its nodes. A mesh that is not distorted has no range. */
function distortionRange(
  kind: MeshKind,
  { distortion }: Scene["mesh"],
): DistortionRange | undefined {
  return MESHES.distortions.find(
    (range) =>
      range.kind === kind &&
      range.dimension === (description.value?.dimension ?? 2) &&
      (range.distortion == null || range.distortion === distortion),
  );
}

export function MeshKindChoice(): JSX.Element | false {
  const { mesh, method } = paneScene.value;
  if (can(method, "moments")) return false;
  if (hasOnlyUniformGrid(method) && (mesh.kind ?? "staircase") === "staircase") return false;
  const kind = mesh.kind ?? kinds()[0] ?? "distmesh";
  const range = distortionRange(kind, mesh);
  const options = Object.fromEntries(
    [...kinds(), kind].map((offered) => [offered, MESH_KINDS[offered]]),
  );
  return (
    <>
      <div class="row">
        <Select
          label="Kind of mesh"
          value={kind}
          options={options}
          onChange={(value) => changePane({ "mesh.kind": value, "mesh.amount": null })}
        />
        {kind === "grid" && (
          <Select
            label="Shape"
            value={mesh.distortion ?? "none"}
            options={{ none: "Regular", sine: "Sine", random: "Random" }}
            onChange={(value) => changePane({ "mesh.distortion": value, "mesh.amount": null })}
          />
        )}
      </div>
      {range && (
        <Slider
          label={kind === "grid" ? "Distortion" : "Jitter"}
          value={mesh.amount ?? range.default}
          range={{ min: 0, max: range.max, step: 0.01 }}
          shown={`${mesh.amount ?? range.default}`}
          onChange={(value) => changePane({ "mesh.amount": value })}
        />
      )}
    </>
  );
}

export function MeshDetails(): JSX.Element {
  const { mesh } = paneScene.value;
  const about = description.value;
  return (
    <>
      {about && about.kind !== "file" && (
        <NumberField
          label="Edge length h"
          value={mesh.h ?? about.h}
          positive
          onChange={(h) => setSize({ "mesh.h": h })}
        />
      )}
      {!about?.moments && (about?.kind === "jittered" || mesh.distortion === "random") && (
        <NumberField
          label="Seed"
          value={mesh.seed ?? 1}
          whole
          min={0}
          max={1e9}
          onChange={(seed) => changePane({ "mesh.seed": seed })}
        />
      )}
      {about?.kind === "distmesh" && !about.moments && (
        <>
          <FormulaField
            label="Relative edge length"
            path="mesh.size"
            value={mesh.size ?? 1}
            onChange={(size) => changePane({ "mesh.size": size })}
          />
          <button
            type="button"
            disabled={isTabHidden("mesher")}
            onClick={() => {
              tab.value = "mesher";
            }}
          >
            Watch the mesher
          </button>
        </>
      )}
      {about && about.dimension !== 1 && !about.moments && (
        <p class="hint">
          Cell quality: {about.mesh.quality.min.toFixed(2)} at worst,{" "}
          {about.mesh.quality.mean.toFixed(3)} on average.
        </p>
      )}
    </>
  );
}
