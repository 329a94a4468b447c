/** A user-defined scheme's grades, beside those of the built-in ones. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../../charts/Figure";
import { PlacingContext } from "../../charts/placing";
import { report } from "../../lab/trouble";
import { description } from "../../run/engine";
import { candidates, failureOf, gradesOf } from "../../run/userDefined";
import { methodWords } from "../../scene/methods";
import { paneScene } from "../../scene/store";
import { userDefinedLines } from "../../scene/userDefined";
import { download } from "../../ui/download";
import { Failure } from "../Failure";
import { basisOf, LINES, written } from "./grades";
import { sheetPicture } from "./picture";

/** How many built-in schemes fit beside the user's in a column of the page. */
const MAX_BUILT_IN_COLUMNS = 2;

export function GradeTable({ builtIns }: { builtIns: number }): JSX.Element {
  const shown = candidates.value.slice(0, builtIns + 1);
  return (
    <table class="grades" aria-busy={shown.map(gradesOf).includes(undefined)}>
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
            {shown.map((candidate) => {
              const marks = gradesOf(candidate);
              return (
                <td key={candidate.name} class={marks && line.isBad?.(marks) ? "bad" : undefined}>
                  {written(line, marks)}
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
  const all = candidates.value.map(gradesOf);
  const picture = await sheetPicture({
    title: `Report card: ${methodWords(paneScene.value).filter(Boolean).join(", ")}`,
    formulas: [...userDefinedLines(paneScene.value.method), `mesh = ${description.value?.kind}`],
    rows: [
      ["", ...candidates.value.map(({ name }) => name)],
      ...LINES.map((line) => [line.name, ...all.map((marks) => written(line, marks))]),
    ],
    footnote: basisOf(all[0]),
  });
  if (picture) download("report-card.png", picture);
}

export function ReportCard(): JSX.Element {
  const { isEnlarged } = useContext(PlacingContext);
  const all = candidates.value;
  const isDone = !all.map(gradesOf).includes(undefined);
  return (
    <TextFigure
      title="Report card"
      buttons={
        <button
          type="button"
          class="quiet"
          title="Save it as a picture"
          disabled={!isDone}
          onClick={() => save().catch(report)}
        >
          PNG
        </button>
      }
    >
      <GradeTable builtIns={isEnlarged ? all.length : MAX_BUILT_IN_COLUMNS} />
      {all.map((candidate) => (
        <Failure
          key={candidate.name}
          of={`${candidate.name} could not be graded`}
          trouble={failureOf(candidate)}
        />
      ))}
      <p class="hint">
        {basisOf(all.map(gradesOf)[0])}
        {!isEnlarged && " Enlarge it for every built-in scheme."}
      </p>
    </TextFigure>
  );
}
