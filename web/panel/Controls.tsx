/** The left-hand column. */

import { Columns2, PencilRuler } from "lucide";
import type { ComponentChildren, JSX } from "preact";
import type { Slot } from "../generated/types";
import { Courant } from "../methods/Courant";
import { MethodChoice, MethodSlot } from "../methods/MethodControls";
import { description } from "../run/engine";
import { isTabHidden } from "../run/hiddenReadings";
import { tab, toggleDraw } from "../run/tab";
import { clonePane } from "../scene/edits";
import { defaultsToGrid, layoutOf } from "../scene/methods";
import { activePane, paneScene, scene } from "../scene/store";
import { IconButton } from "../ui/Icon";
import { Fold } from "../ui/inputs";
import { canDraw } from "../view/camera";
import { Adapting } from "./Adapting";
import { Frequency } from "./Frequency";
import { MeshDetails, MeshKindChoice, MeshSize } from "./MeshControls";
import type { ControlName } from "./names";
import { Parameters } from "./Parameters";
import { PmlControls } from "./PmlControls";
import { Charge, ModeNumbers, PolarisationChoice, ProblemDetails, Walls } from "./ProblemControls";
import { CuttingPlane, Layers, SpaceTimeToggle, ViewDetails } from "./ViewControls";

/** The fixed controls, by the names that lessons use. The other names are slots, which each method fills. */
const CONTROLS: Record<Exclude<ControlName, Slot>, () => JSX.Element | false> = {
  method: MethodChoice,
  "mesh-size": MeshSize,
  "mesh-kind": MeshKindChoice,
  adapt: Adapting,
  courant: Courant,
  frequency: Frequency,
  charge: Charge,
  mode: ModeNumbers,
  polarisation: PolarisationChoice,
  walls: Walls,
  cut: CuttingPlane,
  // The bar under the field always has this one.
  show: () => false,
  layers: Layers,
  "space-time": SpaceTimeToggle,
  pml: PmlControls,
};

/** The controls that are shown where there is room for only a few. */
export const ESSENTIAL: ControlName[] = [
  "method",
  "mesh-size",
  "degree",
  "frequency",
  "adapt",
  "flux",
  "stepper",
  "beta",
  "courant",
  "basis",
  "equation",
  "cut",
  "space-time",
];

/** Every control that belongs to a method, in the order of the column. */
export const OF_THE_METHOD: ControlName[] = [
  "degree",
  "curved",
  "frequency",
  "adapt",
  "upwinding",
  "flux",
  "reconstruction",
  "stepper",
  "alphas",
  "beta",
  "courant",
  "carrier",
  "diagonal",
  "averaging",
  "basis",
  "equation",
  "testing",
];

function isSlot(name: ControlName): name is Slot {
  return !(name in CONTROLS);
}

export function CompareButton(): JSX.Element {
  const isFull = scene.value.compare.length === 3;
  return (
    <IconButton worded icon={Columns2} label="Compare" disabled={isFull} onClick={clonePane} />
  );
}

export function Some({ names }: { names: ControlName[] }): JSX.Element {
  return (
    <>
      {names.map((name) => {
        if (isSlot(name)) return <MethodSlot key={name} slot={name} />;
        const Control = CONTROLS[name];
        return <Control key={name} />;
      })}
    </>
  );
}

interface ControlsProps {
  /** What heads the column. */
  sceneChoice: ComponentChildren;
  /** The only controls to show, in a bar; by default, all of them in a column. */
  only?: ControlName[];
  /** Controls to leave out of the column, as a bar has them. It then has the parameters' sliders too. */
  except?: ControlName[] | undefined;
}

export function Controls({ sceneChoice, only, except }: ControlsProps): JSX.Element {
  const panes = scene.value.compare.length + 1;
  const paneNote = panes > 1 && (
    <p class="pane-note">These controls act on pane {activePane.value + 1}.</p>
  );
  if (only) {
    return (
      <section class="controls bar" aria-label="Controls">
        {sceneChoice}
        {panes > 1 && <p class="pane-note">Pane {activePane.value + 1}</p>}
        <Parameters isInBar />
        <Some names={only} />
      </section>
    );
  }

  const isGrid = defaultsToGrid(layoutOf(paneScene.value.method));
  const names: ControlName[] = [
    "method",
    "mesh-size",
    ...(isGrid ? ["mesh-kind" as const] : []),
    ...OF_THE_METHOD,
    "charge",
    "mode",
    "cut",
    "space-time",
    "layers",
  ];
  return (
    <section class="controls stack" aria-label={except ? "More controls" : "Controls"}>
      {sceneChoice}
      {!except && <Parameters />}
      {paneNote}
      <Some names={names.filter((name) => !except?.includes(name))} />
      <div class="row">
        <CompareButton />
        {canDraw.value && !isTabHidden("draw") && (
          <IconButton
            worded
            icon={PencilRuler}
            label="Draw"
            pressed={tab.value === "draw"}
            onClick={toggleDraw}
          />
        )}
      </div>
      <div>
        <Fold title="Mesh">
          {!isGrid && <MeshKindChoice />}
          <MeshDetails />
        </Fold>
        {description.value?.pml && !except?.includes("pml") && (
          <Fold title="PML">
            <PmlControls />
          </Fold>
        )}
        <Fold title="Problem">
          <ProblemDetails />
        </Fold>
        <Fold title="View">
          <ViewDetails />
        </Fold>
      </div>
    </section>
  );
}
