import type { JSX } from "preact";
import { TextFigure } from "../charts/Figure";
import { Pixels } from "../charts/Pixels";
import { isHidden } from "../run/hiddenReadings";
import { inspection, pattern } from "../run/queries";
import { steady, whole } from "../ui/format";

const dark = (value: number): number[] => (value ? [22, 32, 44, 255] : [255, 255, 255, 255]);

/** The matrix's sparsity pattern, with rings on the entries that the inspected element adds to. */
export function SparsityPattern(): JSX.Element | null {
  if (!pattern.value?.side) return null;
  const { name, size, entries, side, pixels } = pattern.value;
  const unknowns = inspection.value?.unknowns ?? [];
  const share = (unknown: number): string => `${(100 * (unknown + 0.5)) / size}%`;
  return (
    <div class="pattern">
      <div class="sparsity">
        <Pixels
          side={side}
          values={pixels}
          colour={dark}
          label={`The sparsity pattern of ${name}`}
        />
        {unknowns.flatMap((i) =>
          unknowns.map((j) => <span key={`${i} ${j}`} style={{ top: share(i), left: share(j) }} />),
        )}
      </div>
      <p class="hint">
        {name} has {whole(size)} rows and columns, with {steady(entries / size, 2)} entries a row.
      </p>
    </div>
  );
}

export function Sparsity(): JSX.Element | null {
  if (!pattern.value?.side) return null;
  return (
    <TextFigure title={`Where ${pattern.value.name} is not zero`}>
      {isHidden("entries") ? <p class="hint">This waits for the answer.</p> : <SparsityPattern />}
    </TextFigure>
  );
}
