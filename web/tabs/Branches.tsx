/** Frequency against wavenumber for every mode of the active pane's scheme. */

import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import type { Series } from "../charts/Marks";
import { INK } from "../charts/palette";
import { branches, isOfAnotherScheme, showsBranches, wantsBranches } from "../run/dispersion";
import { is1d } from "../run/engine";
import { brief } from "../ui/format";

export function Branches(): JSX.Element {
  if (!showsBranches.value) {
    const show = (): void => {
      wantsBranches.value = true;
    };
    return (
      <button type="button" onClick={show}>
        Show every branch
      </button>
    );
  }
  const answer = branches.value;
  if (!answer) return <p class="hint">Finding every branch…</p>;
  if (answer.found.state !== "ready") return <p class="hint">{answer.found.reason}</p>;

  const { physical, lasting, fading, growing } = answer.found.value;
  const most = Math.max(...[physical, lasting, fading, growing].flat().map(([k]) => k));
  const isUnstable = physical.length === 0;
  const all: Series[] = [
    { name: isUnstable ? "Lasting" : "Other branches", points: lasting, style: "dots", colour: 1 },
    { name: "Soon damped", points: fading, style: "dots", colour: 4, isFaint: true },
    { name: "Growing", points: growing, style: "dots", colour: 3 },
    { name: "The wave", points: physical, colour: 0 },
    { name: "Exact", points: [0, most].map((k) => [k, k]), style: "dashed", colour: INK },
  ];
  return (
    <div class={isOfAnotherScheme(answer) ? "stack-holder unsettled" : "stack-holder"}>
      <Chart
        title={`Branches${is1d.value ? "" : ` at ${brief(answer.angle)}°`}: ${answer.name}`}
        x={{ label: "Wavenumber, k h", span: [0, most] }}
        y={{ label: "Frequency, ω h / c", include: [0] }}
        series={all.filter(({ points }) => points.length > 0)}
        height={14}
      />
      <p class="hint">
        {isUnstable
          ? "This step is unstable, so no branch is drawn as the wave."
          : "The others are spurious modes, a field that stands still, or shorter waves that the lattice folds back."}
      </p>
    </div>
  );
}
