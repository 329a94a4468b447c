/** The stability limit of every pair of two settings. A click chooses a pair. */

import type { JSX } from "preact";
import type { CflLimit, Pairs } from "../generated/types";
import { pairs } from "../run/stability";
import { hasSettings } from "../scene/methods";
import { paneScene } from "../scene/store";
import { whole } from "../ui/format";
import { changeSettings } from "./choosing";

const WORDS = { "always-stable": "any", "grows-slowly": "weak", "never-stable": "never" };

function cellText(limit: CflLimit | undefined): string {
  if (!limit) return "–";
  return limit.verdict === "up-to" ? limit.courant.toFixed(2) : WORDS[limit.verdict];
}

export function PairGrid({ rows, columns }: Pairs): JSX.Element {
  const table = pairs.value;
  if (!table) return <p class="hint">Working out the CFL limit of every pair…</p>;
  return (
    <table class="pairs">
      <caption>
        Largest stable Courant number, on {whole(table.cells)} cells. A “weak” instability is slow
        growth at any step.
      </caption>
      <thead>
        <tr>
          <td />
          {columns.map((column) => (
            <th key={column.id} scope="col" title={column.label}>
              {column.short_label}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(
          (row, i) =>
            table.limits[i]?.length !== 0 && (
              <tr key={row.id}>
                <th scope="row">{row.label}</th>
                {columns.map((column, j) => (
                  <td key={column.id}>
                    <button
                      type="button"
                      class={table.limits[i]?.[j]?.verdict}
                      aria-pressed={hasSettings(paneScene.value.method, {
                        ...row.set,
                        ...column.set,
                      })}
                      title={`${row.label} with ${column.label}`}
                      onClick={() => changeSettings({ ...row.set, ...column.set })}
                    >
                      {cellText(table.limits[i]?.[j])}
                    </button>
                  </td>
                ))}
              </tr>
            ),
        )}
      </tbody>
    </table>
  );
}
