import type { JSX } from "preact";
import { Pixels } from "../charts/Pixels";
import type { Resonance } from "../generated/types";
import { description } from "../run/engine";
import { gallery } from "../run/queries";
import { change, scene } from "../scene/store";
import { measures } from "../scene/units";
import { steady, whole } from "../ui/format";
import { tableColour } from "../view/colours";
import { resonanceText } from "./Readouts";

const signed = (value: number): ArrayLike<number> =>
  Number.isNaN(value) ? [0, 0, 0, 0] : tableColour(true, 0.5 + value / 2);

export function Resonances(): JSX.Element | null {
  const spectrum = description.value?.spectrum;
  if (!spectrum) return null;
  const { frequency } = measures(scene.value.unit);
  const exactText = ({ exact, unmatched }: Resonance): string => {
    if (exact) return steady(exact * frequency.factor, 5);
    return unmatched ? "no match" : "";
  };
  return (
    <>
      <p class="hint">
        {scene.value.unit ? "Frequencies in GHz" : "Wavenumbers k"}
        {spectrum.resonances[0]?.exact ? ", with exact values beneath" : ""}. Left out:{" "}
        {whole(spectrum.zeros)} of zero frequency.
      </p>
      <ol class="resonances">
        {spectrum.resonances.map((resonance, k) => {
          const { wavenumber, unmatched } = resonance;
          const values = gallery.value?.pictures[k];
          return (
            <li key={k}>
              <button
                type="button"
                aria-pressed={scene.value.view.resonance === k + 1}
                onClick={() => change({ "view.resonance": k + 1 })}
              >
                {values ? (
                  <Pixels
                    side={gallery.value?.side ?? 1}
                    values={values}
                    colour={signed}
                    label={`Mode ${k + 1}`}
                  />
                ) : (
                  <span class="blank" />
                )}
                <data value={wavenumber}>{resonanceText(resonance, frequency.factor)}</data>
                <small class={unmatched ? "bad" : ""}>{exactText(resonance)}</small>
              </button>
            </li>
          );
        })}
      </ol>
    </>
  );
}
