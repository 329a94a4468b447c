/** A solver's matrices beside the numbered mesh, and the mimetic method's operators in the same way. */

import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { DiagramFigure, TextFigure } from "../../charts/Figure";
import { PlacingContext } from "../../charts/placing";
import type { MatrixFigure as Data, EigenvalueRange } from "../../generated/types";
import { description } from "../../run/engine";
import { isHidden } from "../../run/hiddenReadings";
import { matrix, operatorName, zoomMatrix } from "../../run/working";
import { choose } from "../../run/workingChoices";
import { rem } from "../../ui/appearance";
import { brief, steady, whole } from "../../ui/format";
import type { Box } from "../../view/camera";
import { DenseMatrixFigure } from "./DenseMatrixFigure";
import { Choices, Drawing, type Room } from "./Drawing";
import { split } from "./geometry";
import { RowPicker, ZoomButtons } from "./MatrixControls";
import { layOutGrid, MatrixGrid } from "./MatrixGrid";
import { paints } from "./paints";
import { SketchView } from "./SketchView";

/** The mesh's share of the figure. */
const MESH_SHARE = 0.42;
/** At most this many of a product's entries are multiplied out. */
const MAX_PRODUCTS = 4;
/** The height of a line of words under the drawing, and of the eigenvalues' axis, in em. */
const LINE = 1.3;
const AXIS = 3.6;

function rowsOf({ title, window: { rows, columns, entries } }: Data): string {
  const shape =
    rows.size === columns.size
      ? `${whole(rows.size)} rows and columns`
      : `${whole(rows.size)} rows and ${whole(columns.size)} column${columns.size > 1 ? "s" : ""}`;
  return `${title} has ${shape}, ${entries ? `with ${steady(entries / rows.size, 2)} entries a row` : "and is all zeros"}.`;
}

function captionOf(data: Data): string {
  const { meaning, row } = data;
  if (!row) return `${meaning} ${rowsOf(data)} Click a row.`;
  const count = `has ${row.entries} entr${row.entries === 1 ? "y that is" : "ies that are"} not zero`;
  return `${meaning} Row ${whole(row.index + 1)} is for ${row.name}, and ${row.entries ? count : "is all zeros"}.`;
}

function Eigenvalues({
  range,
  box,
  em,
}: {
  range: EigenvalueRange;
  box: Box;
  em: number;
}): JSX.Element {
  const { values, is_complete: isComplete, negative } = range;
  const [least = 0, greatest = 1] = [values[0], values.at(-1)];
  const low = Math.min(least, 0);
  const x = (value: number): number =>
    box.x + em + ((value - low) / (greatest - low)) * (box.width - 2 * em);
  const y = box.y + 2.1 * em;
  const { ink, positive } = paints();
  const signs = negative ? `${whole(negative)} are negative` : "All are positive";
  const [from, to] = [least, greatest].map((value) => brief(value, isComplete ? 3 : 2));
  const words = `Eigenvalues: ${signs.toLowerCase()}, from ${isComplete ? "" : "about "}${from} to ${to}`;
  const ticks = values.map((value) => `M${x(value)} ${y - 0.5 * em}v${em}`).join("");
  return (
    <g class="eigenvalues" text-anchor="middle" font-size={em}>
      <text
        x={box.x + box.width / 2}
        y={box.y + em}
        font-size={Math.min(em, box.width / (0.56 * words.length))}
      >
        {words}
      </text>
      <path d={`M${x(low)} ${y}H${x(greatest)}M${x(0)} ${y - 0.3 * em}v${0.6 * em}`} stroke={ink} />
      <path
        d={isComplete ? ticks : `M${x(least)} ${y}H${x(greatest)}`}
        stroke={positive}
        stroke-width={isComplete ? em / 10 : em / 2}
      />
      <text x={x(0)} y={y + 1.35 * em}>
        0
      </text>
    </g>
  );
}

function Contents({
  data,
  room,
  hasMesh,
}: {
  data: Data;
  room: Room;
  hasMesh: boolean;
}): JSX.Element {
  const { window, row, sketch, eigenvalues } = data;
  const { box, font, isWide } = room;
  const em = 0.72 * font;
  const products = row?.products.slice(0, MAX_PRODUCTS) ?? [];
  const across = isWide ? 2 : 1;
  const lines = hasMesh ? Math.ceil(products.length / across) : 0;
  const [above, words] = split(box, 1 - (lines * LINE * em) / box.height || 0, false);
  const [picture, main] = split(above, hasMesh ? MESH_SHARE : 0, isWide);
  const [squares, foot] = split(main, 1 - (eigenvalues ? AXIS * em : 0) / main.height, false);
  const layout = layOutGrid(window, squares, font);
  const onChoose = (index: number): void =>
    choose({ row: index === row?.index ? undefined : index + 1 });
  const longest = Math.max(...products.map(({ length }) => length));
  return (
    <>
      {hasMesh && <SketchView sketch={sketch} box={picture} font={0.9 * font} onPick={onChoose} />}
      <g
        class="products"
        font-size={Math.min(em, words.width / (0.5 * across * longest))}
        text-anchor="middle"
      >
        {hasMesh &&
          products.map((product, k) => (
            <text
              key={product}
              x={words.x + (((k % across) + 0.5) * words.width) / across}
              y={words.y + (Math.floor(k / across) + 0.75) * LINE * em}
            >
              {product}
            </text>
          ))}
      </g>
      <MatrixGrid
        name={`[${data.title}]`}
        window={window}
        layout={layout}
        litRows={row ? [row.index] : []}
      />
      <RowPicker window={window} layout={layout} row={row?.index} onChoose={onChoose} />
      {eigenvalues && <Eigenvalues range={eigenvalues} box={foot} em={em} />}
    </>
  );
}

function meshCaption(): string {
  const dual = description.value?.dimension === 3 ? "" : " The dual mesh is dashed.";
  return `The dots are nodes. Edges are numbered in green, and faces and cells in violet. Each arrow points the way that counts as positive.${dual} Of a large mesh, only a part is drawn.`;
}

function MatrixFigure({ offersMesh }: { offersMesh: boolean }): JSX.Element {
  const { isEnlarged } = useContext(PlacingContext);
  const reading = matrix.value;
  if (reading?.state !== "ready" || isHidden("entries"))
    return (
      <TextFigure title="Matrix">
        <p class="hint">
          {reading?.state === "ready"
            ? "This waits for the answer."
            : (reading?.reason ?? "Building the matrix…")}
        </p>
      </TextFigure>
    );

  const data = reading.value;
  const choices = [...(offersMesh ? [{ name: "mesh", title: "Mesh" }] : []), ...data.choices];
  const isMesh = offersMesh && operatorName.value === "mesh";
  // Beside the field there is little room, and the field itself shows a row's unknowns.
  const hasMesh = isEnlarged || offersMesh;
  const title = isMesh ? "The numbered, oriented mesh" : `The matrix ${data.title}`;
  const onChoose = (k: number): void =>
    batch(() => {
      zoomMatrix(undefined);
      choose({ matrix: choices[k]?.name, row: undefined });
    });
  const shape = Math.min(data.window.rows.count / data.window.columns.count, 1);
  return (
    <DiagramFigure
      title={title}
      caption={isMesh ? meshCaption() : captionOf(data)}
      tools={
        <>
          <Choices
            label="Matrix"
            names={choices.map(({ title }) => title)}
            chosen={isMesh ? 0 : choices.findIndex(({ name }) => name === data.name)}
            onChoose={onChoose}
          />
          {!isMesh && <ZoomButtons window={data.window} row={data.row?.index} />}
        </>
      }
    >
      <Drawing
        label={title}
        heightFor={(width) =>
          isMesh ? width : (0.75 * shape * width + 4 * rem.value) / (hasMesh ? 1 - MESH_SHARE : 1)
        }
      >
        {(room) =>
          isMesh ? (
            <SketchView sketch={data.sketch} box={room.box} font={room.font} />
          ) : (
            <Contents data={data} room={room} hasMesh={hasMesh} />
          )
        }
      </Drawing>
    </DiagramFigure>
  );
}

export function Matrices(): JSX.Element {
  return description.value?.moments ? <DenseMatrixFigure /> : <MatrixFigure offersMesh={false} />;
}

export function Operators(): JSX.Element {
  return <MatrixFigure offersMesh />;
}
