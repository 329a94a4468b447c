import type { ComponentChildren, JSX } from "preact";
import { steady } from "../ui/format";

export type Cell = string | number | undefined;

export function NumberTable({
  caption,
  columns,
  rows,
  digits = 4,
}: {
  caption?: string;
  columns: string[];
  rows: Cell[][];
  digits?: number;
}): JSX.Element {
  const cell = (value: Cell): ComponentChildren =>
    typeof value === "number" ? <data value={value}>{steady(value, digits)}</data> : (value ?? "–");
  return (
    <div class="scrolls" tabindex={0}>
      <table>
        {caption && <caption>{caption}</caption>}
        <thead>
          <tr>
            {columns.map((name, k) =>
              name ? (
                <th key={k} scope="col">
                  {name}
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
              <th scope="row">{cell(first)}</th>
              {rest.map((value, k) => (
                <td key={k}>{cell(value)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
