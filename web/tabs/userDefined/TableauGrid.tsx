/** A Butcher tableau to type in, with its order. */

import type { JSX } from "preact";
import type { Expression, Tableau } from "../../generated/types";
import { changeSettings } from "../../methods/choosing";
import { FaultText, useFormula } from "../../panel/FormulaField";
import { examination } from "../../run/userDefined";
import { withChanges } from "../../scene/paths";
import { paneScene } from "../../scene/store";
import { brief } from "../../ui/format";
import { trialOf } from "./trial";

const MAX_STAGES = 8;

/** The tableau cut or padded to so many stages, with a weight in each row for every earlier stage. */
function withStages({ a, b }: Tableau, stages: number): Tableau {
  const rows = a.length < b.length ? [[], ...a] : a;
  const padded = (row: Expression[] | undefined, length: number): Expression[] =>
    Array.from({ length }, (_, k) => row?.[k] ?? "0");
  return { a: Array.from({ length: stages }, (_, k) => padded(rows[k], k)), b: padded(b, stages) };
}

function present(): Tableau {
  const tableau = paneScene.value.method.tableau ?? { a: [[]], b: ["1"] };
  return withStages(tableau, tableau.b.length);
}

function Entry({
  name,
  path,
  value,
  length,
}: {
  name: string;
  path: string;
  value: Expression;
  /** The most characters in any entry of its column. */
  length: number;
}): JSX.Element {
  // The entry's stage may have been removed by the time that the typing has rested.
  const settings = (text: string | null): { tableau: Tableau } => {
    const typedIn = withChanges(withStages(present(), MAX_STAGES), { [path]: text ?? "0" });
    return { tableau: withStages(typedIn, present().b.length) };
  };
  const { fault, attributes } = useFormula(
    value,
    (text) => changeSettings(settings(text)),
    trialOf(settings),
    { label: name, path: `method.tableau.${path}` },
  );
  return (
    <td class="formula" style={{ "--length": length }}>
      <input aria-label={name} placeholder="0" size={1} {...attributes} />
      {fault && (
        <small class="fault" role="status">
          <FaultText fault={fault} />
        </small>
      )}
    </td>
  );
}

export function TableauGrid(): JSX.Element {
  const { a, b } = present();
  const lengthOf = (column: number): number =>
    Math.max(...[...a, b].map((row) => `${row[column] ?? ""}`.length));
  const facts = examination.value?.tableau;
  const resize = (stages: number): void =>
    changeSettings({ tableau: withStages(present(), stages) });
  return (
    <div class="stack">
      <table class="tableau" aria-label="Butcher tableau">
        <tbody>
          {a.map((row, i) => (
            <tr key={i}>
              <th scope="row">{facts?.times[i] === undefined ? "" : brief(facts.times[i])}</th>
              {row.map((value, j) => (
                <Entry
                  key={j}
                  name={`a${i + 1}${j + 1}`}
                  path={`a.${i}.${j}`}
                  value={value}
                  length={lengthOf(j)}
                />
              ))}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">b</th>
            {b.map((value, j) => (
              <Entry
                key={j}
                name={`b${j + 1}`}
                path={`b.${j}`}
                value={value}
                length={lengthOf(j)}
              />
            ))}
          </tr>
        </tfoot>
      </table>
      <div class="row">
        <button
          type="button"
          disabled={b.length === MAX_STAGES}
          onClick={() => resize(b.length + 1)}
        >
          Add a stage
        </button>
        <button type="button" disabled={b.length === 1} onClick={() => resize(b.length - 1)}>
          Remove one
        </button>
      </div>
      {facts && (
        <p class="finding" role="status">
          Order <data value={facts.order}>{facts.order}</data>
          <small>{facts.failure}</small>
        </p>
      )}
    </div>
  );
}
