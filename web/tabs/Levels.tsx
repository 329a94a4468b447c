/** The table of a study's levels. */

import type { JSX } from "preact";
import { useContext } from "preact/hooks";
import { CsvButton, TextFigure } from "../charts/Figure";
import { type Cell, NumberTable } from "../charts/NumberTable";
import { PlacingContext } from "../charts/placing";
import type { Level, Tracked } from "../generated/types";
import { type Curve, refine } from "../run/curves";
import { description } from "../run/engine";
import { can } from "../scene/methods";
import { elementName } from "../scene/names";
import { measures } from "../scene/units";
import { brief, signed, toUncertainty, whole } from "../ui/format";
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
  value(level: Level, k: number): number | null | undefined;
  /** Writes a value for the screen. The file has every digit. */
  write?(value: number): string;
  /** Whether the value means nothing once the level has blown up. */
  isResult?: boolean;
}

function cellOf({ value, write, isResult }: Column, level: Level, k: number): Cell {
  if (isResult && level.status !== "ok") return "blew up";
  const number = value(level, k) ?? undefined;
  return number === undefined || !write ? number : write(number);
}

const toDecimals =
  (decimals: number) =>
  (value: number): string =>
    signed(value, decimals);

function ofError(curve: Curve): Column[] {
  const error: Column = {
    name: errorName(curve),
    value: (level) => shownError(curve, level),
    isResult: true,
  };
  if (refine.value === "adapt") {
    const ratio: Column = {
      name: "÷ true",
      value: (level) => level.effectivity,
      write: toDecimals(2),
    };
    return curve.levels.some((level) => level.effectivity) ? [error, ratio] : [error];
  }
  if (curve.refine === "degree")
    return [error, { name: "Gain", value: (level) => level.factor, write: toDecimals(1) }];
  return [error, { name: "Order", value: (level) => level.order, write: toDecimals(2) }];
}

/** The columns for a studied quantity, with enough digits to show its least change between levels. */
function ofValue(curve: Curve, tracked: Tracked): Column[] {
  const { name, of } = showing(tracked.of);
  const values = tracked.values.map((value) => (value === null ? Number.NaN : of(value)));
  const changes = values.slice(1).map((value, k) => Math.abs(value - (values[k] ?? 0)));
  const least = Math.min(...changes.filter((change) => change > 0));
  const write = (value: number): string =>
    toUncertainty(value, Math.min(least / 10, Math.abs(value) / 1000), 12);
  const value: Column = {
    name,
    value: (_, k) => (Number.isNaN(values[k]) ? undefined : values[k]),
    write,
    isResult: true,
  };
  const order: Column = { name: "Order", value: (_, k) => tracked.orders[k], write: toDecimals(2) };
  return curve.refine === "degree" ? [value] : [value, order];
}

/** The name of the elements in a study's meshes. The study may be by another method than the pane on show. */
function elementsOf({ scene }: Curve): string {
  if (!can(scene.method, "moments")) return "Cells";
  return `${elementName(description.value?.moments?.elements ?? "contour")}s`;
}

function columnsOf(curve: Curve): Column[] {
  const tracked = trackedBy(curve);
  const countsCells = curve.refine === "h" || curve.refine === "dt";
  return [
    { name: SYMBOLS[curve.refine], value: (level) => sizeOf(curve, level), write: brief },
    countsCells
      ? {
          name: elementsOf(curve),
          value: (level) => level.cells,
          write: whole,
        }
      : { name: "Unknowns", value: (level) => level.unknowns, write: whole },
    ...(tracked ? ofValue(curve, tracked) : ofError(curve)),
    { name: "Time (s)", value: secondsOf, write: toDecimals(3) },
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
  const names = columns.map(({ name }) => name);
  const rowsOf = (some: Column[]): Cell[][] =>
    curve.levels.map((level, k) => some.map((column) => cellOf(column, level, k)));
  const rows = rowsOf(columns);
  const inFull = (): Cell[][] => [
    names,
    ...rowsOf(columns.map(({ write: _, ...column }) => column)),
  ];
  const every = fills && curve.refine === "adapt" ? Math.ceil(rows.length / MAX_ROWS) : 1;
  const notes = trackedBy(curve)?.notes ?? curve.notes;
  return (
    <TextFigure
      title={`Levels of ${nameOf(curve)}${oldMark(curve)}`}
      buttons={<CsvButton name="Levels" rows={inFull} />}
    >
      <div class="stack">
        <NumberTable
          digits={3}
          columns={names}
          rows={rows.filter((_, k) => (rows.length - 1 - k) % every === 0)}
        />
        <Notes notes={fills ? notes : notes.filter(isOfALevel)} />
        <Timing curve={curve} />
      </div>
    </TextFigure>
  );
}
