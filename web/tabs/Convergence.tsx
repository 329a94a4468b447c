/** The convergence plot, and the table of its levels. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { Chart } from "../charts/Chart";
import { TextFigure } from "../charts/Figure";
import type { Point, Scales, Series } from "../charts/Marks";
import { NumberTable } from "../charts/NumberTable";
import { PlacingContext } from "../charts/placing";
import type { Level, Note, Refine } from "../generated/types";
import {
  across,
  areComparable,
  type Curve,
  curves,
  errorOf,
  isOfThisProblem,
  paneOfCurve,
  refine,
} from "../run/curves";
import { description } from "../run/engine";
import { canRefine, progress } from "../run/studies";
import { distinguish } from "../scene/names";
import { activePane, change, inPane, paneOf, paneScene, scene } from "../scene/store";
import { measures } from "../scene/units";
import { Fitted } from "../ui/Fitted";
import { brief, whole } from "../ui/format";
import { Select } from "../ui/inputs";

const SYMBOLS: Record<Refine, string> = { h: "h", dt: "Δt", degree: "Degree", adapt: "Round" };

function secondsOf({ seconds }: Level): number {
  // A browser's clock is too coarse to time the smallest levels.
  return Math.max(seconds.mesh + seconds.setup + seconds.solve, 1e-4);
}

function sizeOf(curve: Curve, level: Level): number {
  if (curve.refine === "degree") return level.degree ?? 0;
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
  if (varied !== "h") return `method.${varied}`;
  return scene.mesh.kind === "file" ? "mesh.refine" : "mesh.h";
}

/** Puts a point's mesh and method in the pane that its curve is of, or else in the active one. */
function load(curve: Curve, level: number): void {
  const { mesh, method, walls } = curve.scene;
  const pane = paneOfCurve(curve);
  const gmsh = mesh.gmsh ? scene.value.mesh.gmsh : null;
  const changes = {
    mesh,
    "mesh.gmsh": gmsh,
    method,
    walls,
    [variedKey(curve)]: curve.sizes[level],
  };
  change(inPane(pane < 0 ? activePane.value : pane, changes));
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
  return !warning && /^At (h =|Δt =|degree) /.test(text);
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

const shown = computed(() =>
  curves.value.filter((curve) =>
    across.value === "size"
      ? curve.refine === refine.value
      : areComparable(curve.refine, refine.value),
  ),
);

/** The curve to speak of: the active pane's, or else the newest. */
const featured = computed(
  () =>
    shown.value.findLast((curve) => paneOfCurve(curve) === activePane.value) ?? shown.value.at(-1),
);

/** What a curve's slope is, in a few words. */
function slopeWords({ order, factor }: Curve): string {
  if (factor !== null) return `: ÷ ${brief(factor, 2)} a degree`;
  return order === null ? "" : `: order ${order.toFixed(2)}`;
}

/** Empty for a curve of what is running. */
function oldMark(curve: Curve): string {
  if (paneOfCurve(curve) >= 0) return "";
  return isOfThisProblem(curve) ? " (old)" : " (old: another problem)";
}

function namesOf(all: Curve[]): string[] {
  const names = distinguish(all.map((curve) => curve.scene));
  return all.map((curve, k) => `${names[k]}${curve.byHand ? ", by hand" : ""}`);
}

function errorName(curve: Curve): string {
  return curve.levels.some((level) => level.difference != null) ? "Difference" : "Error";
}

function seriesOf(curve: Curve, name: string): Series {
  const pick = {
    label: (k: number) =>
      `Load ${name} at ${SYMBOLS[curve.refine]} = ${brief(sizeOf(curve, curve.levels[k] as Level))}`,
    choose: (k: number) => load(curve, k),
  };
  return {
    name: `${name}${slopeWords(curve)}${oldMark(curve)}`,
    points: pointsOf(curve),
    colour: curve.colour,
    style: curve.byHand ? "dashed" : "line",
    isFaint: paneOfCurve(curve) < 0,
    // Another problem's mesh would not give that point here.
    ...(isOfThisProblem(curve) && { pick }),
  };
}

function Finding({ curve }: { curve: Curve }): JSX.Element | null {
  const slope = curve.order ?? curve.factor;
  if (slope === null) return null;
  const pane = paneOfCurve(curve);
  const name = namesOf(shown.value)[shown.value.indexOf(curve)];
  const isPartial = !curve.byHand && curve.levels.length < curve.sizes.length;
  const fitted = isPartial
    ? `so far, from ${curve.levels.length} of ${curve.sizes.length} levels`
    : "fitted";
  const expected = curve.expectedOrder ? `; ${brief(curve.expectedOrder)} expected` : "";
  const how = curve.byHand ? "fitted to your points" : fitted + expected;
  const whose = scene.value.compare.length ? `, in pane ${pane + 1}` : "";
  return (
    <p class={pane < 0 ? "finding unsettled" : "finding"} role="status">
      {curve.factor === null ? "Order " : "Error ÷ "}
      <data value={slope}>{curve.factor === null ? slope.toFixed(2) : brief(slope, 2)}</data>
      {curve.factor !== null && " a degree"}
      <small>{pane < 0 ? `for ${name}${oldMark(curve)}` : how + whose}</small>
    </p>
  );
}

function NoCurves(): JSX.Element {
  return (
    <p class="hint">
      {progress.value
        ? "Running the first level…"
        : "A study solves this problem on four meshes, and fits the slope of error against h. Or move the mesh slider yourself: each place you stop leaves a point here."}
    </p>
  );
}

export function Convergence(): JSX.Element {
  const curve = featured.value;
  if (!curve) return <NoCurves />;

  const names = namesOf(shown.value);
  const triangle = slopeTriangle(curve.byHand ? shown.value.findLast((own) => !own.byHand) : curve);
  const { length, time } = measures(paneScene.value.unit);
  const units = { h: length.suffix, dt: time.suffix, degree: "", adapt: "" }[refine.value];
  const symbol = SYMBOLS[refine.value];
  // Exponential convergence is then a straight line.
  const isByDegree = refine.value === "degree" && across.value === "size";
  const xLabel = {
    size: units ? `${symbol} (${units.trim()})` : symbol,
    unknowns: "Unknowns",
    seconds: "Computing time (s)",
  }[across.value];
  const yLabel = [...new Set(shown.value.map(errorName))].join(" or ");

  const notes = paneOfCurve(curve) < 0 ? [] : curve.notes.filter((note) => !isOfALevel(note));
  return (
    <>
      <Finding curve={curve} />
      <Chart
        title="Convergence"
        x={{ label: xLabel, log: !isByDegree, isWhole: isByDegree }}
        y={{ label: yLabel, log: true, include: triangle ? [triangle.from.y] : [] }}
        series={shown.value.map((own, k) => seriesOf(own, names[k] ?? ""))}
        height={14}
        decorate={triangle && ((scales) => drawTriangle(triangle, scales))}
      />
      {notes.length > 0 && (
        <div class="remarks">
          <Fitted>
            <div class="stack">
              <Notes notes={notes} />
            </div>
          </Fitted>
        </div>
      )}
    </>
  );
}

function Timing({ curve }: { curve: Curve }): JSX.Element | null {
  if (!curve.seconds) return null;
  const { factor, suffix } = measures(curve.scene.unit).time;
  const end = curve.levels[0]?.time;
  return (
    <p class="hint">
      Errors are {end ? `at t = ${brief(end * factor)}${suffix}` : "absolute"}. The study took{" "}
      <data value={curve.seconds}>{curve.seconds.toFixed(1)}</data> s.
    </p>
  );
}

export function Levels(): JSX.Element | false {
  const { fills } = useContext(PlacingContext);
  const curve = featured.value;
  if (!curve) return fills && <NoCurves />;

  const name = namesOf(shown.value)[shown.value.indexOf(curve)];
  const isByDegree = curve.refine === "degree";
  return (
    <TextFigure title={`Levels of ${name}${oldMark(curve)}`}>
      <div class="stack">
        <NumberTable
          digits={3}
          columns={[
            SYMBOLS[curve.refine],
            isByDegree ? "Unknowns" : "Cells",
            errorName(curve),
            isByDegree ? "Gain" : "Order",
            "Time (s)",
          ]}
          rows={curve.levels.map((level) => [
            brief(sizeOf(curve, level)),
            whole(isByDegree ? level.unknowns : level.cells),
            level.status === "ok" ? errorOf(curve, level) : "blew up",
            level.order?.toFixed(2) ?? level.factor?.toFixed(1),
            secondsOf(level).toFixed(3),
          ])}
        />
        <Notes notes={fills ? curve.notes : curve.notes.filter(isOfALevel)} />
        <Timing curve={curve} />
      </div>
    </TextFigure>
  );
}

const REFINED: Record<Refine, string> = {
  h: "The mesh",
  dt: "Δt alone",
  degree: "The degree",
  adapt: "Adaptively",
};

export function StudyOptions(): JSX.Element {
  const panes = Array.from({ length: scene.value.compare.length + 1 }, (_, pane) =>
    paneOf(scene.value, pane),
  );
  const isOffered = (varied: Refine): boolean =>
    varied === refine.value || panes.some((pane) => canRefine(varied, pane));
  const offered = Object.entries(REFINED).filter(([varied]) => isOffered(varied as Refine));
  return (
    <div class="row">
      {" "}
      {offered.length > 1 && (
        <Select
          label="Refine"
          value={refine.value}
          options={Object.fromEntries(offered)}
          onChange={(value) => {
            refine.value = value;
          }}
        />
      )}
      <Select
        label="Plot against"
        value={across.value}
        options={{ size: SYMBOLS[refine.value], unknowns: "Unknowns", seconds: "Computing time" }}
        onChange={(value) => {
          across.value = value;
        }}
      />
      {featured.value && (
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
  );
}
