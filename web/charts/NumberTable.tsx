import type { ComponentChildren, JSX } from "preact";
import { steady } from "../ui/format";

import { type Column, columnOf } from "./columns";

export type Cell = string | number | undefined;

interface TableProps {
  caption?: string;
  columns: string[];
  rows: Cell[][];
  digits?: number;
  /** Takes each column's power of ten into its heading. */
  isNarrow?: boolean;
}

export function Table({ caption, columns, rows, digits = 4, isNarrow }: TableProps): JSX.Element {
  const formats = columns.map((_, k): Column => {
    if (!isNarrow) return { factor: "", write: (value) => steady(value, digits) };
    return columnOf(
      rows.map((row) => row[k]).filter((value) => typeof value === "number"),
      digits,
    );
  });
  const cell = (value: Cell, k: number): ComponentChildren =>
    typeof value === "number" ? (
      <data value={value}>{formats[k]?.write(value)}</data>
    ) : (
      (value ?? "–")
    );
  return (
    <table>
      {caption && <caption>{caption}</caption>}
      <thead>
        <tr>
          {columns.map((name, k) =>
            name ? (
              <th key={k} scope="col">
                {name}
                {formats[k]?.factor && <small>{formats[k].factor}</small>}
              </th>
            ) : (
              <td key={k} />
            ),
          )}
        </tr>
      </thead>
      <tbody>
        {rows.map(([first, ...rest], i) => (
          <tr key={i}>
            <th scope="row">{cell(first, 0)}</th>
            {rest.map((value, k) => (
              <td key={k}>{cell(value, k + 1)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** A table that scrolls where it has too little room. */
export function NumberTable(props: TableProps): JSX.Element {
  return (
    <div class="scrolls" tabindex={0}>
      <Table {...props} />
    </div>
  );
}
