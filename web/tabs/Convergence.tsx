import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { Chart } from "../charts/Chart";
import type { Point, Scales, Series } from "../charts/Marks";
import { NumberTable } from "../charts/NumberTable";
import type { Level, Note } from "../generated/types";
import { description } from "../run/engine";
import { type Curve, curves, errorOf, progress, refine } from "../run/studies";
import { isTimed } from "../scene/methods";
import { distinguish } from "../scene/names";
import { changePane, paneScene } from "../scene/store";
import { measures } from "../scene/units";
import { brief, whole } from "../ui/format";
import { Select } from "../ui/inputs";

const across = signal<"size" | "unknowns" | "seconds">("size");

function secondsOf({ seconds }: Level): number {
  // A browser's clock is too coarse to time the smallest levels.
  return Math.max(seconds.mesh + seconds.setup + seconds.solve, 1e-4);
}

function sizeOf(curve: Curve, level: Level): number {
  return curve.refine === "h" ? level.h : (level.dt ?? 0) * measures(curve.scene.unit).time.factor;
}

function pointsOf(curve: Curve): Point[] {
  const x = (level: Level): number =>
    ({ size: sizeOf(curve, level), unknowns: level.unknowns, seconds: secondsOf(level) })[
      across.value
    ];
  return curve.levels.map((level) => [x(level), errorOf(curve, level) ?? null]);
}

/** The key of the scene that a curve varies. */
function variedKey({ scene, refine: varied }: Curve): string {
  if (varied === "dt") return "method.dt";
  return scene.mesh.kind === "file" ? "mesh.refine" : "mesh.h";
}

function load(curve: Curve, level: number): void {
  const { mesh, method } = curve.scene;
  changePane({ mesh, method, [variedKey(curve)]: curve.sizes[level] });
}

interface Triangle {
  from: { x: number; y: number };
  to: { x: number; y: number };
  slope: number;
}

/** The ends of a line of the expected slope, just under the curve's last stretch. */
function slopeTriangle(curve: Curve | undefined): Triangle | undefined {
  if (!curve) return undefined;
  const [coarser, finer] = pointsOf(curve)
    .flatMap(([x, y]) => (y ? [{ x, y }] : []))
    .slice(-2);

  const dimensions = description.value?.solid ? 3 : 2;
  const perUnknown = curve.refine === "h" ? -1 / dimensions : 0;
  const slope =
    (curve.expectedOrder ?? 0) * { size: 1, unknowns: perUnknown, seconds: 0 }[across.value];
  if (!coarser || !finer || !slope) return undefined;

  const rise = (coarser.x / finer.x) ** slope;
  const y = Math.min(finer.y, coarser.y / rise) / 1.8;
  return { from: { x: finer.x, y }, to: { x: coarser.x, y: y * rise }, slope };
}

function drawTriangle({ from, to, slope }: Triangle, { x, y, font, ink }: Scales): JSX.Element {
  const x0 = x(from.x);
  const y0 = y(from.y);
  const x1 = x(to.x);
  const y1 = y(to.y);
  return (
    <g class="slope">
      <path
        d={`M${x0} ${y0}H${x1}V${y1}Z`}
        fill={ink}
        fill-opacity="0.07"
        stroke={ink}
        stroke-opacity="0.7"
      />
      <text
        x={x1 + Math.sign(x1 - x0) * 0.3 * font}
        y={(y0 + y1) / 2 + 0.35 * font}
        text-anchor={x1 > x0 ? "start" : "end"}
      >
        {brief(Math.abs(slope), 2)}
      </text>
    </g>
  );
}

/** What is said of one level alone goes under the table of levels. */
function isOfALevel({ text, warning }: Note): boolean {
  return !warning && /^At (h|Δt) = /.test(text);
}

function classOf(note: Note): string {
  if (isOfALevel(note)) return "hint";
  return note.warning ? "note warning" : "note";
}

function Notes({ notes }: { notes: Note[] }): JSX.Element {
  return (
    <>
      {notes.map((note) => (
        <p key={note.text} class={classOf(note)}>
          {note.text}
        </p>
      ))}
    </>
  );
}

export function ConvergenceTab(): JSX.Element {
  const shown = curves.value.filter((curve) => curve.refine === refine.value);
  const names = distinguish(shown.map((curve) => curve.scene));
  const latest = shown.at(-1);
  const symbol = refine.value === "h" ? "h" : "Δt";
  const series = shown.map(
    (curve, k): Series => ({
      name: `${names[k]}${curve.byHand ? ", by hand" : ""}${curve.order === null ? "" : `: order ${curve.order.toFixed(2)}`}`,
      points: pointsOf(curve),
      style: curve.byHand ? "dashed" : "line",
      pick: {
        label: (i) =>
          `Load ${names[k]} at ${symbol} = ${brief(sizeOf(curve, curve.levels[i] as Level))}`,
        choose: (i) => load(curve, i),
      },
    }),
  );

  const triangle = slopeTriangle(shown.findLast((curve) => !curve.byHand));
  const decorate = triangle && ((scales: Scales) => drawTriangle(triangle, scales));

  const units = measures(paneScene.value.unit)[refine.value === "h" ? "length" : "time"].suffix;
  const xLabel = {
    size: units ? `${symbol} (${units.trim()})` : symbol,
    unknowns: "Unknowns",
    seconds: "Computing time (s)",
  }[across.value];
  const isDifference = latest?.levels.some((level) => level.difference != null);
  return (
    <>
      {latest?.order != null && (
        <p class="finding" role="status">
          Order <data value={latest.order}>{latest.order.toFixed(2)}</data>
          <small>
            {latest.expectedOrder
              ? `fitted; ${latest.expectedOrder} expected`
              : "fitted to your points"}
          </small>
        </p>
      )}
      {latest ? (
        <Chart
          title="Convergence"
          x={{ label: xLabel, log: true }}
          y={{
            label: isDifference ? "Difference" : "Error",
            log: true,
            include: triangle ? [triangle.from.y] : [],
          }}
          series={series}
          height={14}
          decorate={decorate}
        />
      ) : (
        <p class="hint">
          {progress.value
            ? "Running the first level…"
            : "A study solves this problem on four meshes, and fits the slope of error against h. Or move the mesh slider yourself: each place you stop leaves a point here."}
        </p>
      )}
      {latest && <Notes notes={latest.notes.filter((note) => !isOfALevel(note))} />}
      {latest && (
        <NumberTable
          digits={3}
          columns={[symbol, "Cells", isDifference ? "Difference" : "Error", "Order", "Time (s)"]}
          rows={latest.levels.map((level) => [
            brief(sizeOf(latest, level)),
            whole(level.cells),
            level.status === "ok" ? errorOf(latest, level) : "blew up",
            level.order?.toFixed(2),
            secondsOf(level).toFixed(3),
          ])}
        />
      )}
      {latest && <Notes notes={latest.notes.filter(isOfALevel)} />}
      <div class="row">
        {isTimed(paneScene.value.method) && (
          <Select
            label="Refine"
            value={refine.value}
            options={{ h: "The mesh", dt: "Δt alone" }}
            onChange={(value) => {
              refine.value = value;
            }}
          />
        )}
        <Select
          label="Plot against"
          value={across.value}
          options={{ size: symbol, unknowns: "Unknowns", seconds: "Computing time" }}
          onChange={(value) => {
            across.value = value;
          }}
        />
        {latest && (
          <button
            type="button"
            onClick={() => {
              curves.value = [];
            }}
          >
            Clear
          </button>
        )}
      </div>
      {latest?.seconds && (
        <p class="hint">
          Errors are{" "}
          {latest.levels[0]?.time
            ? `at t = ${brief(latest.levels[0].time * measures(latest.scene.unit).time.factor)}${measures(latest.scene.unit).time.suffix}`
            : "absolute"}
          . The study took <data value={latest.seconds}>{latest.seconds.toFixed(1)}</data> s.
        </p>
      )}
    </>
  );
}
