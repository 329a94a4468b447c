/** A thumbnail of a resonance or a basis function: a map of its values, or in 1D their graph. */

import type { JSX } from "preact";
import { Pixels } from "../charts/Pixels";
import { colourOf } from "../charts/palette";
import type { Gallery } from "../generated/types";
import { signedColour } from "../view/colours";

interface Props {
  of: Gallery;
  values: Float32Array;
  label: string;
}

export function GalleryPicture({ of, values, label }: Props): JSX.Element {
  if (!of.is_graphs)
    return <Pixels side={of.side} values={values} colour={signedColour} label={label} />;
  const peak = Math.max(1, ...values.map(Math.abs));
  const points = [...values].map(
    (value, k) =>
      `${(4 + (92 * k) / (of.side - 1)).toFixed(1)},${(50 - (42 * value) / peak).toFixed(1)}`,
  );
  return (
    <svg class="sparkline" viewBox="0 0 100 100" fill="none" role="img" aria-label={label}>
      <path d="M4 50H96" stroke="currentColor" stroke-opacity="0.3" />
      <polyline
        points={points.join(" ")}
        stroke={colourOf(0)}
        stroke-width="2.5"
        stroke-linejoin="round"
      />
    </svg>
  );
}
