import { signal, useSignalEffect } from "@preact/signals";
import { Circle, Ellipse, Redo2, Square, Trash2, Triangle, Undo2 } from "lucide";
import type { JSX } from "preact";
import { FieldAction } from "../panel/fieldAction";
import { TitleField, WallChoice } from "../panel/ProblemControls";
import { UnitChoice } from "../panel/UnitChoice";
import { accepted, description } from "../run/engine";
import { tab, toggleDraw } from "../run/tab";
import { can, hasProbeValues, readsSources } from "../scene/methods";
import { hasWires } from "../scene/sources";
import { draft, future, paneScene, past, redo, scene, undo } from "../scene/store";
import { IconButton } from "../ui/Icon";
import { Select, Toggle } from "../ui/inputs";
import { canDraw, is3d } from "../view/camera";
import { addProbe, edit } from "./actions";
import { addPrimitive, addSheet, addSource, freeSpot, type Purpose } from "./adding";
import { geometry } from "./geometry";
import { ItemFields, MaterialFields } from "./ItemFields";
import { items, selected, selectedPath, selectedWall } from "./items";
import { KINDS, kindOf, setKind } from "./kinds";
import { MakeParameterButton, NewParameter, naming } from "./NewParameter";
import { ParameterFields } from "./ParameterFields";
import { canRemove, remove } from "./removing";
import { WireTable } from "./WireTable";

const purpose = signal<Purpose>("conductor");

/** An imported mesh's named groups, each of which can be given a material. */
function Groups(): JSX.Element {
  const { regions } = scene.value;
  return (
    <>
      {description.value?.groups.slice(0, 50).map((name) => {
        const region = regions.findIndex(({ where }) => where === name);
        const fill = (on: boolean): void =>
          edit(
            on
              ? { [`regions.${regions.length}`]: { where: name, epsilon: 4, mu: 1, sigma: 0 } }
              : { [`regions.${region}`]: null },
          );
        return (
          <div key={name} class="stack">
            <Toggle label={`Fill “${name}”`} value={region >= 0} onChange={fill} />
            <MaterialFields region={region} />
          </div>
        );
      })}
    </>
  );
}

function WallFields(): JSX.Element {
  const names = [
    ...new Set([
      "default",
      ...(description.value?.wall_names.slice(0, 200) ?? []),
      ...selectedWall.value,
    ]),
  ];
  const [name = "default"] = selectedWall.value;
  // A click finds all of a wall's names, down to the default. The list gives one, and only the mesh knows the rest.
  const isClicked = (selectedWall.value.at(-1) ?? "default") === "default";
  const inUse = isClicked ? undefined : description.value?.imported?.wall_conditions[name];
  // An inner curve that is no boundary has no condition, and a wall whose parts differ has several.
  const inherited = inUse?.length === 1 ? inUse[0] : null;
  return (
    <>
      <Select
        label="Wall to set"
        value={name}
        options={Object.fromEntries(
          names.map((wall) => [wall, wall === "default" ? "All the others" : wall]),
        )}
        onChange={(wall) => {
          selectedWall.value = [wall, wall.replace(/\.\d+$/, "")];
        }}
      />
      <WallChoice
        key={name}
        name={name}
        potentialLabel="Wall potential"
        inherited={inUse ? inherited : geometry.value?.wall}
      />
    </>
  );
}

/** The tools that draw a 2D scene, and the fields of what is selected. */
function ShapeTools({ onNewProblem }: { onNewProblem(): void }): JSX.Element {
  const item = selected.value;
  const isImported = scene.value.mesh.kind === "file";
  const as = isImported ? "material" : purpose.value;
  const purposes = isImported
    ? { material: "Material" }
    : { conductor: "Conductor", material: "Material", hole: "Hole", domain: "More domain" };
  return (
    <>
      <div class="row end">
        <Select
          label="Kind of problem"
          value={kindOf(paneScene.value)}
          options={KINDS}
          onChange={setKind}
        />
        <button type="button" onClick={onNewProblem}>
          New problem
        </button>
      </div>
      <div class="row end">
        <Select<Purpose>
          label="Add a shape as"
          value={as}
          options={purposes}
          onChange={(value) => {
            purpose.value = value;
          }}
        />
        <IconButton
          icon={Square}
          label="Add a rectangle"
          onClick={() => addPrimitive("rectangle", as)}
        />
        <IconButton icon={Circle} label="Add a disc" onClick={() => addPrimitive("disc", as)} />
        <IconButton
          icon={Triangle}
          label="Add a polygon"
          onClick={() => addPrimitive("polygon", as)}
        />
        <IconButton
          icon={Ellipse}
          label="Add an ellipse"
          onClick={() => addPrimitive("ellipse", as)}
        />
      </div>
      <div class="savers">
        <button type="button" onClick={addSheet}>
          + Sheet
        </button>
        {readsSources(scene.value.method) && (
          <>
            <button type="button" onClick={() => addSource("point")}>
              + Point source
            </button>
            <button type="button" onClick={() => addSource("plane-wave")}>
              + Plane wave
            </button>
            {!can(paneScene.value.method, "moments") && (
              <button type="button" onClick={() => addSource("guide-mode")}>
                + Port
              </button>
            )}
            {can(scene.value.method, "time_stepping") && (
              <button type="button" onClick={() => addSource("current")}>
                + Current
              </button>
            )}
          </>
        )}
        {hasProbeValues(scene.value.method) && (
          <button type="button" onClick={() => addProbe(freeSpot())}>
            + Probe
          </button>
        )}
      </div>
      <p class="hint">
        Drag things to move them, and their handles to reshape them. Click a wall to set its
        boundary condition.
      </p>
      <div class="row end">
        <Select
          label="Selected"
          value={item?.path ?? ""}
          options={{
            "": "Nothing",
            ...Object.fromEntries(items.value.map(({ path, name }) => [path, name])),
          }}
          onChange={(path) => {
            selectedPath.value = path;
          }}
        />
        <IconButton
          icon={Trash2}
          label="Delete"
          disabled={!item || !canRemove(item)}
          onClick={() => item && remove(item)}
        />
      </div>
      <FieldAction value={MakeParameterButton}>
        {item && <ItemFields key={item.path} item={item} />}
        <Groups />
        <hr />
        <WallFields />
      </FieldAction>
    </>
  );
}

/** The tools that suit the scene. */
function Tools({ onNewProblem }: { onNewProblem(): void }): JSX.Element {
  if (hasWires(scene.value))
    return (
      <FieldAction value={MakeParameterButton}>
        <WireTable />
      </FieldAction>
    );
  if (is3d.value) return <p class="hint">Press JSON to change the solids and the plates.</p>;
  return <ShapeTools onNewProblem={onNewProblem} />;
}

interface DrawTabProps {
  onEditJson(): void;
  onNewProblem(): void;
}

export function DrawTab({ onEditJson, onNewProblem }: DrawTabProps): JSX.Element {
  // Undo can lead back to a scene in 1D, or of a volume in 3D, which cannot be drawn on.
  useSignalEffect(() => {
    if (!canDraw.value && accepted.value === draft.value) tab.value = "live";
  });

  // The field that a name is being chosen for goes when something else is selected.
  useSignalEffect(() => {
    selectedPath.value;
    return () => {
      naming.value = undefined;
    };
  });

  return (
    <>
      <div class="heading">
        <h2>Draw</h2>
        <IconButton icon={Undo2} label="Undo" disabled={past.value.length === 0} onClick={undo} />
        <IconButton icon={Redo2} label="Redo" disabled={future.value.length === 0} onClick={redo} />
        <button type="button" onClick={onEditJson}>
          JSON
        </button>
        <button type="button" class="primary" onClick={toggleDraw}>
          Done
        </button>
      </div>
      <div class="row naming">
        <TitleField />
        <UnitChoice />
      </div>
      <Tools onNewProblem={onNewProblem} />
      <hr />
      <ParameterFields />
      {naming.value && <NewParameter key={naming.value.path} of={naming.value} />}
    </>
  );
}
