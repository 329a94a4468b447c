import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import type { Span } from "../charts/axes";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Series } from "../charts/Marks";
import { INK } from "../charts/palette";
import { PlacingContext } from "../charts/placing";
import { PairGrid } from "../methods/PairGrid";
import { isHidden } from "../run/hiddenReadings";
import { limit, picture } from "../run/stability";
import { entryOf } from "../scene/methods";
import { paneScene } from "../scene/store";
import { brief, whole } from "../ui/format";

/** An amplification factor up to this is 1 but for round-off in the eigenvalues. */
const MAX_NEUTRAL_GROWTH = 1 + 1e-6;

/** The CFL limit in large type, while the plot is enlarged. */
function Verdict(): JSX.Element | null {
  const { isEnlarged } = useContext(PlacingContext);
  const known = limit.value;
  if (!isEnlarged || known?.verdict !== "up-to" || isHidden("limit")) return null;
  return (
    <p class="finding">
      Stable up to Courant number <data value={known.courant}>{known.courant.toFixed(2)}</data>
    </p>
  );
}

export function Eigenvalues(): JSX.Element {
  if (!picture.value) return <p class="hint">Finding the eigenvalues…</p>;
  const { points: modes, edge, is_amplification, is_lossless, cells } = picture.value;
  const where = (grows: boolean): Point[] =>
    modes
      .filter(({ growth }) => growth > MAX_NEUTRAL_GROWTH === grows)
      .map(({ re, im }) => [re, im]);
  const worst = Math.max(...modes.map(({ growth }) => growth));

  const dots: Series[] = isHidden("limit")
    ? [{ name: "Modes", points: [...where(false), ...where(true)], style: "dots", colour: 0 }]
    : [
        { name: "Bounded", points: where(false), style: "dots", colour: 0 },
        { name: "Growing", points: where(true), style: "dots", colour: 1 },
      ];

  // The view follows the points only a little way out, so that the region stays large.
  const span = (axis: 0 | 1): Span => {
    const low = Math.min(...edge.map((point) => point[axis]));
    const high = Math.max(...edge.map((point) => point[axis]));
    return [low - 0.16 * (high - low), high + 0.1 * (high - low)];
  };
  return (
    <>
      <Verdict />
      <Chart
        title={is_amplification ? "Amplification factors" : "Eigenvalues of Δt L"}
        square
        height={13.5}
        x={{ label: "Real part", span: span(0) }}
        y={{ label: "Imaginary part", span: span(1) }}
        series={[{ name: "Stability region", points: edge, style: "region", colour: INK }, ...dots]}
      />
      {!isHidden("limit") && (
        <p class="hint" role="status">
          On a coarse mesh of {whole(cells)} cells
          {is_lossless && " without loss"},{" "}
          {worst > MAX_NEUTRAL_GROWTH
            ? `the worst mode grows by ${brief(100 * (worst - 1), 2)}% a step`
            : "no mode grows"}
          .
        </p>
      )}
    </>
  );
}

export function Limits(): JSX.Element | null {
  const { pairs } = entryOf(paneScene.value.method);
  return (
    pairs && (
      <TextFigure title="CFL limits">
        <PairGrid {...pairs} />
      </TextFigure>
    )
  );
}
