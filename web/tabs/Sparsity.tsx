import type { JSX } from "preact";
import { Pixels } from "../charts/Pixels";
import { inspection, pattern } from "../run/queries";
import { steady, whole } from "../ui/format";

const dark = (value: number): number[] => (value ? [22, 32, 44, 255] : [255, 255, 255, 255]);

export function Sparsity(): JSX.Element | null {
  if (!pattern.value?.side) return null;
  const { name, size, entries, side, pixels } = pattern.value;
  const unknowns = inspection.value?.unknowns ?? [];
  const share = (unknown: number): string => `${(100 * (unknown + 0.5)) / size}%`;
  return (
    <figure>
      <figcaption>
        <h3>Where {name} is not zero</h3>
      </figcaption>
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
        {whole(size)} rows and columns, with {steady(entries / size, 2)} entries a row.
      </p>
    </figure>
  );
}
