/** What is plotted as a scene runs; for a static method, what it found. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import { Pixels } from "../charts/Pixels";
import { description, loaded } from "../run/engine";
import { gallery, inspection, pattern } from "../run/queries";
import { reading, type Sample } from "../run/records";
import { isTimed } from "../scene/edits";
import { distinguish } from "../scene/names";
import { change, paneOf, paneScene, scene } from "../scene/store";
import { measures, steady, whole } from "../ui/format";
import { tableColour } from "../view/colours";
import { Reasons, resonanceText } from "./Readouts";

export const paneNames = computed(() => {
  const running = loaded.value?.scene;
  const names = running
    ? distinguish(
        [0, 1, 2, 3].slice(0, running.compare.length + 1).map((pane) => paneOf(running, pane)),
      )
    : [];
  return names.map((name, k) => (names.length > 1 ? `${k + 1}. ${name}` : name));
});

export const showsDivB = computed(() => {
  const { method, compare, view, polarisation } = scene.value;
  const isMimetic = [method, ...compare.map((pane) => pane.method)].some(
    (own) => own?.name === "mimetic",
  );
  return (
    view.show === "div-b" ||
    (isMimetic && (polarisation === "tm" || (description.value?.solid ?? false)))
  );
});

function Trace({
  title,
  label,
  of,
  log,
}: {
  title: string;
  label: string;
  of: keyof Sample;
  log?: boolean;
}): JSX.Element | null {
  const { time } = measures(scene.value.unit);
  const series = reading.value.traces.map((trace, k) => ({
    name: paneNames.value[k] ?? "",
    points: trace.map((sample): [number, number | null] => [sample.time * time.factor, sample[of]]),
  }));
  const values = series
    .flatMap(({ points }) => points.map((point) => point[1] ?? Number.NaN))
    .filter(Number.isFinite);
  if (values.length === 0) return null;
  const [most, first] = [Math.max(...values), values[0] ?? 0];
  const isLog = most > 0 && (log || (of === "energy" && first > 0 && most > 20 * first));
  const x = { label: time.name, include: [0, (description.value?.end_time ?? 1) * time.factor] };
  const least = Math.max(
    Math.min(...values.filter((value) => value > 0)),
    most * (of === "error" ? 1e-4 : 1e-20),
  );
  const y = isLog
    ? { label, log: true, span: [least / 2, most * 2] as [number, number] }
    : { label, include: [0] };
  return <Chart title={title} x={x} y={y} series={series} height={showsDivB.value ? 7.6 : 10} />;
}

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

const signed = (value: number): ArrayLike<number> =>
  Number.isNaN(value) ? [0, 0, 0, 0] : tableColour(true, 0.5 + value / 2);

function Resonances(): JSX.Element | null {
  const spectrum = description.value?.spectrum;
  if (!spectrum) return null;
  const { frequency } = measures(scene.value.unit);
  const text = (k: number): string => steady(k * frequency.factor, 5);
  return (
    <>
      <p class="hint">
        {scene.value.unit ? "Frequencies in GHz" : "Wavenumbers k"}
        {spectrum.resonances[0]?.exact ? ", with exact values beneath" : ""}. Left out:{" "}
        {whole(spectrum.zeros)} of zero frequency.
      </p>
      <ol class="resonances">
        {spectrum.resonances.map((resonance, k) => {
          const { wavenumber, exact, unmatched } = resonance;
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
                <small class={unmatched ? "bad" : ""}>
                  {exact ? text(exact) : unmatched ? "no match" : ""}
                </small>
              </button>
            </li>
          );
        })}
      </ol>
    </>
  );
}

export function LiveTab(): JSX.Element {
  const { method } = paneScene.value;
  if (method.name === "modes") return <Resonances />;
  if (!isTimed(method))
    return (
      <>
        <Reasons />
        <Sparsity />
      </>
    );
  return (
    <>
      <Reasons />
      <Trace
        title={description.value?.steady ? "Error against the steady state" : "Error"}
        label="Error"
        of="error"
        log={reading.value.traces.length > 1}
      />
      <Trace title="Energy" label="Energy" of="energy" />
      {showsDivB.value && <Trace title="Largest |div B|" label="div B" of="divB" log />}
    </>
  );
}
