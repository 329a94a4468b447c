/** The table of a study's levels. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { TextFigure } from "../charts/Figure";
import { type Cell, NumberTable } from "../charts/NumberTable";
import { PlacingContext } from "../charts/placing";
import type { Level, Tracked } from "../generated/types";
import { type Curve, refine } from "../run/curves";
import { measures } from "../scene/units";
import { brief, toUncertainty, whole } from "../ui/format";
import { errorName } from "./Convergence";
import { showing } from "./Extrapolation";
import { isOfALevel, NoCurves, Notes } from "./StudyNotes";
import {
  featured,
  nameOf,
  oldMark,
  SYMBOLS,
  secondsOf,
  shownError,
  sizeOf,
  trackedBy,
} from "./shownCurves";

/** Where it must fit a screen, only some of a long run of rounds are listed. */
const MAX_ROWS = 8;

interface Column {
  name: string;
  cell(level: Level, k: number): Cell;
}

function unlessBlown(level: Level, cell: Cell): Cell {
  return level.status === "ok" ? cell : "blew up";
}

function ofError(curve: Curve): Column[] {
  const error: Column = {
    name: errorName(curve),
    cell: (level) => unlessBlown(level, shownError(curve, level)),
  };
  if (refine.value === "adapt") {
    const ratio: Column = { name: "÷ true", cell: (level) => level.effectivity?.toFixed(2) };
    return curve.levels.some((level) => level.effectivity) ? [error, ratio] : [error];
  }
  if (curve.refine === "degree")
    return [error, { name: "Gain", cell: (level) => level.factor?.toFixed(1) }];
  return [error, { name: "Order", cell: (level) => level.order?.toFixed(2) }];
}

/** The columns for a studied quantity, with enough digits to show its least change between levels. */
function ofValue(curve: Curve, tracked: Tracked): Column[] {
  const { name, of } = showing(tracked.of);
  const values = tracked.values.map((value) => (value === null ? Number.NaN : of(value)));
  const changes = values.slice(1).map((value, k) => Math.abs(value - (values[k] ?? 0)));
  const least = Math.min(...changes.filter((change) => change > 0));
  const written = (value = Number.NaN): string =>
    toUncertainty(value, Math.min(least / 10, Math.abs(value) / 1000), 12);
  const value: Column = { name, cell: (level, k) => unlessBlown(level, written(values[k])) };
  const order: Column = { name: "Order", cell: (_, k) => tracked.orders[k]?.toFixed(2) };
  return curve.refine === "degree" ? [value] : [value, order];
}

function columnsOf(curve: Curve): Column[] {
  const tracked = trackedBy(curve);
  const countsCells = curve.refine === "h" || curve.refine === "dt";
  return [
    { name: SYMBOLS[curve.refine], cell: (level) => brief(sizeOf(curve, level)) },
    countsCells
      ? { name: "Cells", cell: (level) => whole(level.cells) }
      : { name: "Unknowns", cell: (level) => whole(level.unknowns) },
    ...(tracked ? ofValue(curve, tracked) : ofError(curve)),
    { name: "Time (s)", cell: (level) => secondsOf(level).toFixed(3) },
  ];
}

function Timing({ curve }: { curve: Curve }): JSX.Element | null {
  if (!curve.seconds) return null;
  const { factor, suffix } = measures(curve.scene.unit).time;
  const end = curve.levels[0]?.time;
  const isOfError = !trackedBy(curve);
  const when =
    end && `${isOfError ? "Errors" : "Values"} are at t = ${brief(end * factor)}${suffix}. `;
  return (
    <p class="hint">
      {when || (isOfError && refine.value !== "adapt" && "Errors are absolute. ")}
      The study took <data value={curve.seconds}>{curve.seconds.toFixed(1)}</data> s.
    </p>
  );
}

export function Levels(): JSX.Element | false {
  const { fills } = useContext(PlacingContext);
  const curve = featured.value;
  if (!curve) return fills && <NoCurves />;

  const columns = columnsOf(curve);
  const rows = curve.levels.map((level, k) => columns.map(({ cell }) => cell(level, k)));
  const every = fills && curve.refine === "adapt" ? Math.ceil(rows.length / MAX_ROWS) : 1;
  const notes = trackedBy(curve)?.notes ?? curve.notes;
  return (
    <TextFigure title={`Levels of ${nameOf(curve)}${oldMark(curve)}`}>
      <div class="stack">
        <NumberTable
          digits={3}
          columns={columns.map(({ name }) => name)}
          rows={rows.filter((_, k) => (rows.length - 1 - k) % every === 0)}
        />
        <Notes notes={fills ? notes : notes.filter(isOfALevel)} />
        <Timing curve={curve} />
      </div>
    </TextFigure>
  );
}
