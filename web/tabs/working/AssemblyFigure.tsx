/** Finite element assembly, a step at a time: the mesh, the element's matrix, and the matrix that grows. */

import { SkipForward, StepBack, StepForward } from "lucide";
import type { JSX } from "preact";
import { DiagramFigure, TextFigure } from "../../charts/Figure";
import type { AssemblyFigure as Data, ElementBlock, MatrixWindow } from "../../generated/types";
import { isHidden } from "../../run/hiddenReadings";
import { assemble, assembly } from "../../run/working";
import { choose, workingChoices } from "../../run/workingChoices";
import { IconButton } from "../../ui/Icon";
import { Choices, Drawing, type Room } from "./Drawing";
import { split } from "./geometry";
import { RowPicker, ZoomButtons } from "./MatrixControls";
import { layOutGrid, MatrixGrid } from "./MatrixGrid";
import { SketchView } from "./SketchView";

/** The share of the figure that the mesh and the element take, and the mesh's share of that. */
const SIDE_SHARE = 0.35;
const MESH_SHARE = 0.6;
/** The share of the figure that a raised hat function takes, where there is no element to show. */
const HAT_SHARE = 0.52;

/** An element's matrix as a window of its own, labelled by the rows that it lands in. */
function windowOf({ dofs, rows }: ElementBlock): MatrixWindow {
  const ticks = dofs.map((dof) => ({ number: dof + 1, kind: "node" as const }));
  const axis = { size: dofs.length, blocks: [], first: 0, count: dofs.length, ticks };
  const largest = Math.max(...rows.flat().map(Math.abs));
  const tidy = (value: number): number => (Math.abs(value) < 1e-13 * largest ? 0 : value);
  const squares = rows.flatMap((row, i) => row.flatMap((value, j) => [i, j, tidy(value)]));
  return {
    rows: axis,
    columns: axis,
    grouping: 1,
    squares: Float64Array.from(squares),
    largest,
    entries: squares.length / 3,
  };
}

function Contents({ data, room: { box, font, isWide } }: { data: Data; room: Room }): JSX.Element {
  const { name, window, vectors, element, fixed, sketch } = data;
  const { node } = workingChoices.value;
  const hat = node === undefined ? undefined : node - 1;
  const raise = (dof: number): void => choose({ node: dof === hat ? undefined : dof + 1 });

  const isAssembling = data.stage <= data.elements && (element || hat === undefined);
  const [side, main] = split(
    box,
    isAssembling || hat === undefined ? SIDE_SHARE : HAT_SHARE,
    isWide,
  );
  const [picture, corner] = split(
    side,
    isAssembling ? MESH_SHARE - (isWide ? 0 : 0.1) : 1,
    !isWide,
  );
  const layout = layOutGrid(window, main, font, { vectors: vectors.length });
  const own = element && windowOf(element);
  const load = element?.load.length ? [{ name: "F^{e}", values: element.load }] : [];
  return (
    <>
      <SketchView
        sketch={sketch}
        box={picture}
        font={0.9 * font}
        lit={`dof ${hat}`}
        onPick={raise}
      />
      {own && (
        <MatrixGrid
          name={`${name}^{e}`}
          window={own}
          layout={layOutGrid(own, corner, font, { vectors: load.length, hasKey: false })}
          vectors={load}
          hasKey={false}
        />
      )}
      <MatrixGrid
        name={name}
        window={window}
        layout={layout}
        vectors={vectors}
        litRows={hat === undefined ? fixed : [hat]}
        ringed={element?.dofs ?? []}
      />
      <RowPicker window={window} layout={layout} row={hat} onChoose={raise} />
    </>
  );
}

export function AssemblyFigure(): JSX.Element | null {
  const reading = assembly.value;
  if (!reading) return null;
  if (reading.state !== "ready" || isHidden("entries"))
    return (
      <TextFigure title="Assembly">
        <p class="hint">
          {reading.state === "ready" ? "This waits for the answer." : reading.reason}
        </p>
      </TextFigure>
    );

  const data = reading.value;
  const { stage, last, elements, names, name } = data;
  return (
    <DiagramFigure
      title={data.title}
      caption={`${data.caption}${stage === 0 ? " Press Step, or click a node for its hat function." : ""}`}
      tools={
        <>
          <IconButton
            icon={StepBack}
            label="Take back a step of assembly"
            disabled={stage === 0}
            onClick={() => assemble(-1)}
          />
          <IconButton
            worded
            primary
            icon={StepForward}
            label="Step"
            disabled={stage === last}
            onClick={() => assemble(1)}
          />
          <IconButton
            icon={SkipForward}
            label="Add all the elements"
            disabled={stage >= elements}
            onClick={() => choose({ assembled: elements })}
          />
          <Choices
            label="Matrix"
            names={names}
            chosen={names.indexOf(name)}
            onChoose={(k) => choose({ matrix: names[k] })}
          />
          <ZoomButtons window={data.window} row={data.element?.dofs[0]} />
        </>
      }
    >
      <Drawing label={`Assembly. ${data.title}`} heightFor={(width) => 1.5 * width}>
        {(room) => <Contents data={data} room={room} />}
      </Drawing>
    </DiagramFigure>
  );
}
