/** The resonances that were found, each with its picture. */

import type { JSX } from "preact";
import { TextFigure } from "../charts/Figure";
import type { Resonance } from "../generated/types";
import { description } from "../run/engine";
import { isHidden } from "../run/hiddenReadings";
import { gallery } from "../run/queries";
import { change, scene } from "../scene/store";
import { whole } from "../ui/format";
import { Toggle } from "../ui/inputs";
import { GalleryPicture } from "./GalleryPicture";
import { exactText, resonanceMeasure, resonanceText } from "./resonance";

export function Resonances(): JSX.Element | null {
  const spectrum = description.value?.spectrum;
  if (!spectrum) return null;
  const { unit, view } = scene.value;
  const measure = resonanceMeasure(unit, view.squared);
  const shown = spectrum.resonances.slice(
    0,
    isHidden("later-resonances") ? view.resonance : undefined,
  );
  const beneath = (resonance: Resonance): string =>
    resonance.unmatched ? "no match" : exactText(resonance, measure);
  return (
    <>
      <TextFigure title={measure.title}>
        <ol class="resonances">
          {shown.map((resonance, k) => {
            const values = gallery.value?.pictures[k];
            return (
              <li key={k}>
                <button
                  type="button"
                  aria-pressed={view.resonance === k + 1}
                  onClick={() => change({ "view.resonance": k + 1 })}
                >
                  {gallery.value && values ? (
                    <GalleryPicture of={gallery.value} values={values} label={`Mode ${k + 1}`} />
                  ) : (
                    <span class="blank" />
                  )}
                  <data value={resonance.wavenumber}>{resonanceText(resonance, measure)}</data>
                  <small class={resonance.unmatched ? "bad" : ""}>{beneath(resonance)}</small>
                </button>
              </li>
            );
          })}
        </ol>
      </TextFigure>
      <div class="row">
        <p class="hint">
          {spectrum.resonances.some(({ exact }) => exact) && "Exact values are beneath. "}
          Left out: {whole(spectrum.zeros)} of zero frequency.
        </p>
        {!unit && (
          <Toggle
            label="As k²"
            value={view.squared}
            onChange={(on) => change({ "view.squared": on })}
          />
        )}
      </div>
    </>
  );
}
