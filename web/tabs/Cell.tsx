/** The numbers that the method is working with in one cell. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../charts/Figure";
import { NumberTable } from "../charts/NumberTable";
import { PlacingContext } from "../charts/placing";
import type { Table } from "../generated/types";
import { description } from "../run/engine";
import { currentFigure } from "../run/figures";
import { basis, inspection } from "../run/queries";
import { elementsMatrix } from "../run/working";
import { choose, workingChoices } from "../run/workingChoices";
import { elementName } from "../scene/names";
import { scene } from "../scene/store";
import { inUnit } from "../scene/units";
import { RELATIVE_ROUND_OFF } from "../ui/format";
import { BasisFunctions } from "./BasisFunctions";
import { layOutGrid, MatrixGrid } from "./working/MatrixGrid";
import { paints } from "./working/paints";

/** How many tables are shown at a time where they must fill a box. */
const AT_A_TIME = 2;
/** How many of a table's rows are shown where it must fill a box. */
const MAX_ROWS = 10;

function shortened(table: Table): Table {
  if (table.rows.length <= MAX_ROWS) return table;
  const caption = `${table.caption}: the first ${MAX_ROWS} of ${table.rows.length}`;
  return { ...table, caption, rows: table.rows.slice(0, MAX_ROWS) };
}

/** A table's rows with round-off set to zero. Terms that cancel leave some 10⁻¹⁶ of their size. */
function withoutRoundOff(rows: { label: string; values: number[] }[]): (string | number)[][] {
  const floor =
    RELATIVE_ROUND_OFF * Math.max(...rows.flatMap(({ values }) => values.map(Math.abs)));
  return rows.map(({ label, values }) => [
    label,
    ...values.map((value) => (Math.abs(value) < floor ? 0 : value)),
  ]);
}

/** The whole matrix, small, with rings on the entries that the element adds to. */
function ElementInMatrix({ dofs }: { dofs: number[] }): JSX.Element | null {
  if (elementsMatrix.value?.state !== "ready") return null;
  const { title, window } = elementsMatrix.value.value;
  const box = { x: 0, y: 0, width: 200, height: 215 };
  return (
    <svg
      class="pattern"
      viewBox="0 0 200 215"
      fill={paints().ink}
      role="img"
      aria-label={`The element's entries in ${title}`}
    >
      <MatrixGrid name={title} window={window} layout={layOutGrid(window, box, 15)} ringed={dofs} />
    </svg>
  );
}

export function Cell(): JSX.Element | null {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const turns = useSignal(0);
  if (!inspection.value) return null;

  const { cell, pages, stencil, unknowns } = inspection.value;
  const { unit } = scene.value;
  const page = pages[(workingChoices.value.stage ?? 1) - 1] ?? pages.at(-1);
  const all = page?.tables ?? [];
  const count = basis.value ? 1 : AT_A_TIME;
  // A polynomial's basis functions have the first turn to themselves.
  const before = basis.value ? 1 : 0;
  const groups = fills ? before + Math.ceil(all.length / count) : 1;
  const turn = (turns.value % groups) - before;
  const tables = fills
    ? all.slice(Math.max(count * turn, 0), count * (turn + 1)).map(shortened)
    : all;
  const showsBasis = turn < 0;

  const title = (
    <>
      {elementName(description.value?.moments?.elements)} {cell + 1}
      {stencil.length > 0 && (
        <small>
          {" "}
          reads the {stencil.length} cells outlined
          {pages.length > 1 && `, in ${pages.length} stages`}
        </small>
      )}
    </>
  );
  // Under a drawing of the cell, the drawing's buttons choose the stage.
  const offersStages = pages.length > 1 && currentFigure.value === "cell";
  const tools = (offersStages || groups > 1) && (
    <div class="row">
      {offersStages &&
        pages.map((stage, k) => (
          <button
            key={stage.name}
            type="button"
            aria-pressed={stage === page}
            onClick={() => choose({ stage: k + 1 })}
          >
            {stage.name}
          </button>
        ))}
      {groups > 1 && (
        <button type="button" class="quiet" onClick={() => turns.value++}>
          More tables
        </button>
      )}
    </div>
  );
  return (
    <TextFigure title={title} tools={tools}>
      <div class={isEnlarged ? "beside" : "stack"}>
        <div class="stack">
          {showsBasis && <BasisFunctions numbers={unknowns} />}
          {tables.map(({ caption, columns, rows }, k) => (
            <NumberTable
              key={k}
              isNarrow
              caption={caption}
              columns={columns}
              digits={columns.length > 5 ? 3 : 4}
              rows={withoutRoundOff(rows)}
            />
          ))}
          {unit && tables.length > 0 && <p class="hint">{inUnit(unit)}</p>}
        </div>
        {unknowns.length > 0 && (!fills || (isEnlarged && !showsBasis)) && (
          <ElementInMatrix dofs={unknowns} />
        )}
      </div>
    </TextFigure>
  );
}
