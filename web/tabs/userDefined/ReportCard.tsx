/** A typed scheme's marks, beside those of the built-in ones. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../../charts/Figure";
import { PlacingContext } from "../../charts/placing";
import { description } from "../../run/engine";
import { candidates, grades } from "../../run/userDefined";
import { methodWords } from "../../scene/methods";
import { paneScene } from "../../scene/store";
import { typedLines } from "../../scene/userDefined";
import { download } from "../../ui/download";
import { basisOf, LINES, written } from "./grades";
import { sheetPicture } from "./picture";

/** As many as fit a column of the page. */
const FEW_RIVALS = 2;

export function GradeTable({ rivals }: { rivals: number }): JSX.Element {
  const shown = candidates.value.slice(0, rivals + 1);
  return (
    <table class="grades" aria-busy={shown.some(({ key }) => !grades.value.has(key))}>
      <thead>
        <tr>
          <td />
          {shown.map(({ name }) => (
            <th key={name} scope="col">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {LINES.map((line) => (
          <tr key={line.name}>
            <th scope="row">{line.name}</th>
            {shown.map(({ name, key }) => {
              const own = grades.value.get(key);
              return (
                <td key={name} class={own && line.isBad?.(own) ? "bad" : undefined}>
                  {written(line, own)}
                </td>
              );
            })}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

async function save(): Promise<void> {
  const all = candidates.value.map(({ key }) => grades.value.get(key));
  const picture = await sheetPicture({
    title: `Report card: ${methodWords(paneScene.value).filter(Boolean).join(", ")}`,
    formulas: [...typedLines(paneScene.value.method), `mesh = ${description.value?.kind}`],
    rows: [
      ["", ...candidates.value.map(({ name }) => name)],
      ...LINES.map((line) => [line.name, ...all.map((own) => written(line, own))]),
    ],
    footnote: basisOf(all[0]),
  });
  if (picture) download("report-card.png", picture);
}

export function ReportCard(): JSX.Element {
  const { isEnlarged } = useContext(PlacingContext);
  const all = candidates.value;
  const isDone = all.every(({ key }) => grades.value.has(key));
  return (
    <TextFigure
      title="Report card"
      buttons={
        <button
          type="button"
          class="quiet"
          title="Save it as a picture"
          disabled={!isDone}
          onClick={save}
        >
          PNG
        </button>
      }
    >
      <GradeTable rivals={isEnlarged ? all.length : FEW_RIVALS} />
      <p class="hint">
        {basisOf(grades.value.get(all[0]?.key ?? ""))}
        {!isEnlarged && " Enlarge it for every built-in scheme."}
      </p>
    </TextFigure>
  );
}
