import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../charts/Chart";
import { PlacingContext } from "../charts/placing";
import { report } from "../lab/trouble";
import { replay, showMesherStep } from "../run/replay";
import { tab } from "../run/tab";
import { Slider } from "../ui/inputs";

export function Quality(): JSX.Element {
  const { fills, isEnlarged } = useContext(PlacingContext);
  if (!replay.value) return <p class="hint">Recording the mesher…</p>;
  const { number, count, frame } = replay.value;
  const bins = frame.histogram.length;
  const total = frame.histogram.reduce((sum, cells) => sum + cells);
  const show = (step: number, goesOn: boolean): void =>
    void showMesherStep(step, count, goesOn).catch(report);
  return (
    <>
      {(!fills || isEnlarged) && (
        <p class="hint">
          Each edge is a spring that pushes its nodes apart, and edges flip to keep the mesh
          Delaunay. Quality is twice the inradius over the circumradius.
        </p>
      )}
      <Slider
        label="Iteration"
        value={number}
        range={{ min: 0, max: count - 1, step: 1 }}
        shown={`${number} of ${count - 1}`}
        onChange={(step) => show(step, false)}
      />
      <p class="finding">
        Mean <data value={frame.mean}>{frame.mean.toFixed(3)}</data>
        <small>least {frame.min.toFixed(3)}</small>
      </p>
      <Chart
        isNamedByTitle
        title="Triangle quality"
        x={{ label: "Quality", span: [0, 1] }}
        y={{ label: "Triangles", log: true, span: [0.5, total] }}
        series={[
          {
            name: "Triangles",
            style: "bars",
            points: frame.histogram.map((cells, k) => [(k + 0.5) / bins, cells]),
          },
        ]}
      />
      <div class="row">
        <button type="button" onClick={() => show(0, true)}>
          Watch again
        </button>
        <button
          type="button"
          onClick={() => {
            tab.value = "live";
          }}
        >
          Back to the field
        </button>
      </div>
    </>
  );
}
