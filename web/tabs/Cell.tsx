/** The numbers that the method is working with in one cell. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../charts/Figure";
import { NumberTable } from "../charts/NumberTable";
import { PlacingContext } from "../charts/placing";
import { inspection } from "../run/queries";
import { ROUND_OFF } from "../ui/format";
import { SparsityPattern } from "./Sparsity";

/** Where the tables must fill a box, so many are shown at a time. */
const AT_A_TIME = 2;

/** Terms that cancel leave some 10⁻¹⁶ of their size, which would fill a table with noise. */
function withoutRoundOff(rows: { label: string; values: number[] }[]): (string | number)[][] {
  const floor = ROUND_OFF * Math.max(...rows.flatMap(({ values }) => values.map(Math.abs)));
  return rows.map(({ label, values }) => [
    label,
    ...values.map((value) => (Math.abs(value) < floor ? 0 : value)),
  ]);
}

export function Cell(): JSX.Element {
  const { fills, isEnlarged } = useContext(PlacingContext);
  const chosen = useSignal(0);
  const turns = useSignal(0);
  if (!inspection.value)
    return (
      <p class="hint">Click a cell to see the numbers that the method is working with there.</p>
    );

  const { cell, pages, stencil, unknowns } = inspection.value;
  const page = pages[chosen.value] ?? pages[0];
  const all = page?.tables ?? [];
  const groups = fills ? Math.ceil(all.length / AT_A_TIME) : 1;
  const first = AT_A_TIME * (turns.value % groups);
  const tables = fills ? all.slice(first, first + AT_A_TIME) : all;

  const title = (
    <>
      Cell {cell}
      {stencil.length > 0 && (
        <small>
          {" "}
          reads the {stencil.length} cells outlined
          {pages.length > 1 && `, in ${pages.length} stages`}
        </small>
      )}
    </>
  );
  const tools = (pages.length > 1 || groups > 1) && (
    <div class="row">
      {pages.length > 1 &&
        pages.map((own, k) => (
          <button
            key={own.name}
            type="button"
            aria-pressed={own === page}
            onClick={() => {
              chosen.value = k;
            }}
          >
            {own.name}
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
        </div>
        {unknowns.length > 0 && (isEnlarged || !fills) && <SparsityPattern />}
      </div>
    </TextFigure>
  );
}
