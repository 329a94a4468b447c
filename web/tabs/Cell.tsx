import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { NumberTable } from "../charts/NumberTable";
import { inspection } from "../run/queries";
import { ROUND_OFF } from "../ui/format";
import { Sparsity } from "./Sparsity";

/** Terms that cancel leave some 10⁻¹⁶ of their size, which would fill a table with noise. */
function withoutRoundOff(rows: { label: string; values: number[] }[]): (string | number)[][] {
  const floor = ROUND_OFF * Math.max(...rows.flatMap(({ values }) => values.map(Math.abs)));
  return rows.map(({ label, values }) => [
    label,
    ...values.map((value) => (Math.abs(value) < floor ? 0 : value)),
  ]);
}

export function CellTab(): JSX.Element {
  const chosen = useSignal(0);
  if (!inspection.value)
    return (
      <p class="hint">Click a cell to see the numbers that the method is working with there.</p>
    );
  const { cell, pages, stencil, unknowns } = inspection.value;
  const page = pages[chosen.value] ?? pages[0];
  return (
    <>
      <h3>
        Cell {cell}
        {stencil.length > 0 && <small> reads the {stencil.length} cells outlined</small>}
      </h3>
      {pages.length > 1 && (
        <div class="row">
          {pages.map((own, k) => (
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
        </div>
      )}
      {page?.tables.map(({ caption, columns, rows }, k) => (
        <NumberTable
          key={k}
          caption={caption}
          columns={columns}
          digits={columns.length > 5 ? 3 : 4}
          rows={withoutRoundOff(rows)}
        />
      ))}
      {unknowns.length > 0 && <Sparsity />}
    </>
  );
}
