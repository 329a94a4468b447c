/** A picture of each basis function of the inspected cell. */

import type { JSX } from "preact";
import { basis } from "../run/queries";
import { GalleryPicture } from "./GalleryPicture";

/** `numbers` are their rows in the global matrix, if there is one. */
export function BasisFunctions({ numbers }: { numbers: number[] }): JSX.Element | null {
  if (!basis.value) return null;
  const gallery = basis.value;
  const { pictures } = gallery;
  return (
    <div class="basis">
      <p class="hint">
        Its <data value={pictures.length}>{pictures.length}</data> basis functions. Each is 1
        {!gallery.is_graphs && " (red)"} at its own node and 0 at the others.
      </p>
      <ol style={{ "--across": Math.ceil(Math.sqrt(2 * pictures.length)) }}>
        {pictures.map((values, k) => {
          const name = `${(numbers[k] ?? k) + 1}`;
          return (
            <li key={k}>
              <GalleryPicture of={gallery} values={values} label={`Basis function ${name}`} />
              <small>{name}</small>
            </li>
          );
        })}
      </ol>
    </div>
  );
}
