import type { JSX } from "preact";
import type { Span } from "../charts/axes";
import { Chart } from "../charts/Chart";
import type { Point } from "../charts/Marks";
import { INK } from "../charts/palette";
import type { Flux, Limit, Stepper } from "../generated/types";
import { pairs, picture } from "../run/stability";
import { FLUXES, STEPPERS } from "../scene/names";
import { changePane, paneScene } from "../scene/store";
import { brief, whole } from "../ui/format";

/** Growth in a step below this is round-off. */
const NEUTRAL = 1 + 1e-6;
const SHORT: Record<Stepper, string> = {
  euler: "Euler",
  "lax-wendroff": "L-W",
  leapfrog: "Leap",
  "ssp-rk3": "RK3",
  rk4: "RK4",
};

function cellText(limit: Limit | undefined): string {
  if (limit?.verdict === "up-to") return limit.courant.toFixed(2);
  return limit?.verdict === "grows-slowly" ? "creeps" : "never";
}

function PairGrid(): JSX.Element {
  const { flux, stepper } = paneScene.value.method;
  const table = pairs.value;
  if (!table) return <p class="hint">Working out the limit of every pair…</p>;
  const steppers = Object.keys(STEPPERS) as Stepper[];
  return (
    <table class="pairs">
      <caption>
        Largest stable Courant number, on {whole(table.cells)} cells. “Creeps” is slow growth at any
        step.
      </caption>
      <thead>
        <tr>
          <td />
          {steppers.map((name) => (
            <th key={name} scope="col" title={STEPPERS[name]}>
              {SHORT[name]}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {(Object.keys(FLUXES) as Flux[]).map((row, i) => (
          <tr key={row}>
            <th scope="row">{FLUXES[row]}</th>
            {steppers.map((column, j) => (
              <td key={column}>
                <button
                  type="button"
                  class={table.limits[i]?.[j]?.verdict}
                  aria-pressed={row === flux && column === stepper}
                  title={`${FLUXES[row]} with ${STEPPERS[column]}`}
                  onClick={() => changePane({ "method.flux": row, "method.stepper": column })}
                >
                  {cellText(table.limits[i]?.[j])}
                </button>
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Spectrum(): JSX.Element {
  if (!picture.value) return <p class="hint">Finding the eigenvalues…</p>;
  const { points: modes, edge, is_amplification, cells } = picture.value;
  const where = (grows: boolean): Point[] =>
    modes.filter(({ growth }) => growth > NEUTRAL === grows).map(({ re, im }) => [re, im]);
  const worst = Math.max(...modes.map(({ growth }) => growth));

  // The view follows the points only a little way out, so that the region stays large.
  const span = (axis: 0 | 1): Span => {
    const low = Math.min(...edge.map((point) => point[axis]));
    const high = Math.max(...edge.map((point) => point[axis]));
    return [low - 0.16 * (high - low), high + 0.1 * (high - low)];
  };
  return (
    <>
      <Chart
        title={is_amplification ? "Amplification factors" : "Eigenvalues of Δt L"}
        square
        height={13.5}
        x={{ label: "Real part", span: span(0) }}
        y={{ label: "Imaginary part", span: span(1) }}
        series={[
          { name: "Stable region", points: edge, style: "region", colour: INK },
          { name: "Bounded", points: where(false), style: "dots", colour: 0 },
          { name: "Growing", points: where(true), style: "dots", colour: 1 },
        ]}
      />
      <p class="hint" role="status">
        On a coarse mesh of {whole(cells)} cells
        {paneScene.value.method.name === "fvtd" ? "" : " without loss"},{" "}
        {worst > NEUTRAL
          ? `the worst mode grows by ${brief(100 * (worst - 1), 2)}% a step`
          : "no mode grows"}
        .
      </p>
    </>
  );
}

export function StabilityTab(): JSX.Element {
  return (
    <>
      <Spectrum />
      {paneScene.value.method.name === "fvtd" && <PairGrid />}
    </>
  );
}
