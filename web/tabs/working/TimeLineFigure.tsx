/** The time line of each pane's step: E and H at their levels, and the arrows of the present stage lit. */

import { StepForward } from "lucide";
import type { JSX } from "preact";
import { DiagramFigure } from "../../charts/Figure";
import { MathText, widthOf } from "../../charts/MathText";
import type { TimeArrow, TimeLine } from "../../generated/types";
import { isPlaying, loaded } from "../../run/engine";
import { paneNames } from "../../run/panes";
import { reading } from "../../run/records";
import { stageCount, takeStage, timeLines } from "../../run/working";
import { choose, workingChoices } from "../../run/workingChoices";
import { activePane, scene } from "../../scene/store";
import { measures } from "../../scene/units";
import { rem } from "../../ui/appearance";
import { steady, whole } from "../../ui/format";
import { IconButton } from "../../ui/Icon";
import type { Box, Pixel } from "../../view/camera";
import { Choices, Drawing } from "./Drawing";
import { arrowhead, placeLabels } from "./geometry";
import { paints } from "./paints";

/** A level's disc has this radius, in em. */
const RADIUS = 1.2;
/** The height of one time line in a column, in rem. */
const COLUMN_HEIGHT = 15;
/** A stage with more weights than this is a tableau's, whose weights are the same for E and H. Only E's are written. */
const MAX_LABELS = 4;
const TICKS: Record<number, string> = {
  [-1]: "n−1",
  [-0.5]: "n−½",
  0: "n",
  0.5: "n+½",
  1: "n+1",
  1.5: "n+3/2",
};

interface Curve {
  path: string;
  head: string;
  middle: Pixel;
  /** The direction in which the curve bulges, in radians. */
  outwards: number;
}

function towards(from: Pixel, to: Pixel, distance: number): Pixel {
  const share = distance / Math.hypot(to[0] - from[0], to[1] - from[1]);
  return [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])];
}

/** An arrow between two discs, which bulges to its left by `bulge` pixels. `at` places its label. */
function curve(from: Pixel, to: Pixel, bulge: number, em: number, at: number): Curve {
  const left = Math.atan2(to[1] - from[1], to[0] - from[0]) - Math.PI / 2;
  const control: Pixel = [
    (from[0] + to[0]) / 2 + 2 * bulge * Math.cos(left),
    (from[1] + to[1]) / 2 + 2 * bulge * Math.sin(left),
  ];
  const start = towards(from, control, RADIUS * em);
  const tip = towards(to, control, (RADIUS + 0.08) * em);
  const end = towards(to, control, (RADIUS + 0.4) * em);
  const along = (axis: 0 | 1): number =>
    (1 - at) ** 2 * start[axis] + 2 * at * (1 - at) * control[axis] + at ** 2 * tip[axis];
  return {
    path: `M${start}Q${control} ${end}`,
    head: arrowhead(control, tip, 0.6 * em),
    middle: [along(0), along(1)],
    outwards: bulge < 0 ? left + Math.PI : left,
  };
}

/** An arrow from a disc back to itself, on the side that `sign` gives: -1 above and 1 below. */
function loop([x, y]: Pixel, sign: number, em: number): Curve {
  const at = (right: number, out: number): Pixel => [x + right * em, y + sign * out * em];
  return {
    path: `M${at(1.15, 0.35)}C${at(3.2, 1)} ${at(1.4, 3.2)} ${at(0.5, 1.5)}`,
    head: arrowhead(at(1.2, 2.9), at(0.35, 1.2), 0.6 * em),
    middle: at(1.3, 2.9),
    outwards: (sign * Math.PI) / 2,
  };
}

/** For each level, how many earlier ones of its row are too near it to share its place. */
function tiersOf({ levels }: TimeLine): number[] {
  const tiers: number[] = [];
  for (const [k, { row, at }] of levels.entries()) {
    const near = levels
      .slice(0, k)
      .map((other) => other.row === row && Math.abs(other.at - at) < 0.2);
    let tier = 0;
    while (tiers.some((taken, j) => near[j] && taken === tier)) tier++;
    tiers.push(tier);
  }
  return tiers;
}

interface LineProps {
  line: TimeLine;
  heading: string;
  /** The present stage, from 0. Undefined while the run plays, when every stage is taken many times a second. */
  stage: number | undefined;
  /** The first and the last time on the axis, in steps. */
  span: [number, number];
  box: Box;
  font: number;
}

function Line({ line, heading, stage, span: [first, last], box, font }: LineProps): JSX.Element {
  const { ink, paper, lit, litLine, electric, magnetic } = paints();
  const tiers = tiersOf(line);
  const extra = 2.6 * Math.max(...tiers);
  const em = Math.min(font, box.height / (15.5 + 2 * extra), box.width / (6 + 8 * (last - first)));
  const present = stage === undefined ? undefined : Math.min(stage, line.stages.length - 1);
  const isDone = (made: number | null): boolean => (made ?? -1) <= (present ?? Infinity);

  const x = (at: number): number =>
    box.x + 3.4 * em + ((at - first) / (last - first)) * (box.width - 6.6 * em);
  const axis = box.y + box.height - 3.6 * em;
  const rows = [box.y + (4.3 + extra) * em, axis - (2.5 + extra) * em];
  const places = line.levels.map(({ row, at }, k): Pixel => {
    return [x(at), (rows[row] ?? 0) + (row ? 2.6 : -2.6) * em * (tiers[k] ?? 0)];
  });

  const curveOf = ({ from, to }: TimeArrow): Curve => {
    const [start = [0, 0], end = start] = [places[from], places[to]];
    const [source, target] = [line.levels[from], line.levels[to]];
    const sign = target?.row ? 1 : -1;
    if (from === to) return loop(start, sign, em);
    if (source?.row !== target?.row) {
      const isUpright = Math.abs(end[0] - start[0]) < em;
      return curve(start, end, (isUpright ? 1.1 : 0.5) * em, em, 0.3);
    }
    // An arrow along a row goes round the outside of any level that lies between its ends.
    const length = Math.abs(end[0] - start[0]) / (x(1) - x(0));
    const isBlocked = line.levels.some(
      ({ row, at }) => row === source?.row && at > source.at + 0.1 && at < Number(target?.at) - 0.1,
    );
    const raised = 1.3 * ((tiers[from] ?? 0) + (tiers[to] ?? 0));
    const bulge = isBlocked ? (1.7 + extra - raised) * em : 0.5 * em * length;
    return curve(start, end, -sign * bulge, em, 0.5);
  };
  const arrows = line.arrows.map((arrow) => ({ ...arrow, ...curveOf(arrow) }));
  const weighted = arrows.filter(
    ({ stage, label }) => label && stage === (present ?? line.stages.length - 1),
  );
  const labelled = weighted.filter(
    ({ to }) => weighted.length <= MAX_LABELS || line.levels[to]?.row === 0,
  );
  const discs = places.map(([cx, cy]) => ({
    x: cx - em,
    y: cy - em,
    width: 2 * em,
    height: 2 * em,
  }));
  const labels = placeLabels(
    labelled.map(({ label, middle, outwards }) => ({
      anchor: middle,
      width: em * (widthOf(label) + 0.2),
      height: 1.1 * em,
      angle: outwards,
      gap: 0,
    })),
    discs,
    box,
  );

  const shown = line.stages[present ?? line.stages.length - 1];
  const formula = shown?.formula ?? "";
  const ticks = Object.keys(TICKS)
    .map(Number)
    .filter((at) => at >= first && at <= last);
  return (
    <g class="time-line" data-stage={shown?.name}>
      <text x={box.x + 0.2 * em} y={box.y + em} font-size={0.9 * em} font-weight="bold">
        {[heading, present !== undefined && shown?.name].filter(Boolean).join(": ")}
      </text>
      {ticks.map((at) => (
        <g key={at}>
          <path
            d={`M${x(at)} ${box.y + 1.6 * em}V${axis}`}
            stroke={ink}
            stroke-opacity={at % 1 ? 0.14 : 0.3}
            stroke-dasharray={at % 1 ? "4 4" : undefined}
          />
          <MathText
            formula={TICKS[at] ?? ""}
            size={em}
            x={x(at)}
            y={axis + 1.1 * em}
            text-anchor="middle"
          />
        </g>
      ))}
      <path
        d={`M${box.x + em} ${axis}H${box.x + box.width - em}`}
        stroke={ink}
        stroke-width={em / 16}
      />
      <path d={arrowhead([0, axis], [box.x + box.width - 0.6 * em, axis], 0.5 * em)} />
      <MathText formula="t" size={em} x={box.x + box.width - em} y={axis + 1.1 * em} />
      {rows.map((y, row) => (
        <MathText
          key={row}
          formula={line.levels.find((level) => level.row === row)?.label[0]?.toUpperCase() ?? ""}
          size={1.3 * em}
          x={box.x + 0.2 * em}
          y={y + 0.4 * em}
          fill={row ? magnetic : electric}
        />
      ))}
      {arrows.map(({ stage, label, path, head }, k) => {
        const isLit = stage === present;
        const colour = isLit ? litLine : ink;
        const past = present === undefined ? 0.7 : 0.3;
        const unlit = isDone(stage) ? past : 0.09;
        return (
          <g key={k} data-lit={isLit || undefined} opacity={isLit ? 1 : unlit}>
            <path
              d={path}
              fill="none"
              stroke={colour}
              stroke-width={em / (isLit && label ? 6 : 12)}
            />
            <path d={head} fill={colour} />
          </g>
        );
      })}
      {line.levels.map(({ row, label, stage, is_intermediate }, k) => {
        const [cx, cy] = places[k] ?? [0, 0];
        const size = em * Math.min(1, 2.05 / widthOf(label));
        return (
          <g key={k}>
            <circle
              cx={cx}
              cy={cy}
              r={RADIUS * em}
              fill={stage !== null && stage === present ? lit : paper}
            />
            <g opacity={isDone(stage) ? 1 : 0.3}>
              <circle
                cx={cx}
                cy={cy}
                r={RADIUS * em}
                fill="none"
                stroke={row ? magnetic : electric}
                stroke-width={em / 8}
                stroke-dasharray={is_intermediate ? `${em / 3} ${em / 4}` : undefined}
              />
              <MathText
                formula={label}
                size={size}
                x={cx}
                y={cy + 0.36 * size}
                text-anchor="middle"
              />
            </g>
          </g>
        );
      })}
      {labelled.map(({ label }, k) => {
        const [[cx, cy] = [0, 0], width] = [labels[k], em * (widthOf(label) + 0.3)];
        return (
          <g key={k}>
            <rect
              x={cx - width / 2}
              y={cy - 0.6 * em}
              width={width}
              height={1.2 * em}
              rx={0.4 * em}
              fill={paper}
            />
            <MathText formula={label} size={em} x={cx} y={cy + 0.3 * em} text-anchor="middle" />
          </g>
        );
      })}
      <MathText
        formula={formula}
        size={Math.min(1.1 * em, (0.96 * box.width) / widthOf(formula))}
        x={box.x + box.width / 2}
        y={box.y + box.height - 0.6 * em}
        text-anchor="middle"
      />
    </g>
  );
}

/** The present step's number and length, for the caption. */
function stepWords(): string {
  const { time } = measures(scene.value.unit);
  const steps = reading.value.frame?.panes[activePane.value]?.steps ?? 0;
  const dt = loaded.value?.panes[activePane.value]?.dt ?? 0;
  return `Now n = ${whole(steps)}, and Δt = ${steady(dt * time.factor)}${time.suffix}.`;
}

export function TimeLineFigure(): JSX.Element | null {
  const lines = timeLines.value.flatMap((line, pane) => (line ? [{ line, pane }] : []));
  if (lines.length === 0) return null;
  const stage = Math.min(workingChoices.value.stage ?? 1, stageCount.value) - 1;
  const times = lines.flatMap(({ line }) => line.levels.map(({ at }) => at));
  const span: [number, number] = [Math.min(...times), Math.max(...times)];
  const [only] = lines.length === 1 ? lines : [];
  const names = only?.line.stages.map(({ name }) => name);
  const hasIntermediate = lines.some(({ line }) =>
    line.levels.some((level) => level.is_intermediate),
  );

  return (
    <DiagramFigure
      title="One time step"
      caption={`A thick arrow adds a rate, with its weight. ${hasIntermediate ? "A dashed value serves only this step. " : ""}Sources, loss and any carrier are left out. ${stepWords()}`}
      tools={
        <>
          <IconButton
            worded
            icon={StepForward}
            label={stageCount.value > 1 ? "Next stage" : "Take the step"}
            onClick={takeStage}
          />
          <Choices
            label="Stage"
            names={names ?? Array.from({ length: stageCount.value }, (_, k) => `Stage ${k + 1}`)}
            chosen={isPlaying.value ? -1 : stage}
            onChoose={(k) => {
              isPlaying.value = false;
              choose({ stage: k + 1 });
            }}
          />
        </>
      }
    >
      <Drawing label="The time line" heightFor={() => lines.length * COLUMN_HEIGHT * rem.value}>
        {({ box, font, isWide }) => {
          const across = isWide ? Math.min(lines.length, 2) : 1;
          const [width, height] = [
            box.width / across,
            box.height / Math.ceil(lines.length / across),
          ];
          return lines.map(({ line, pane }, k) => (
            <Line
              key={pane}
              line={line}
              heading={only ? "" : (paneNames.value[pane] ?? "")}
              stage={isPlaying.value ? undefined : stage}
              span={span}
              box={{ x: (k % across) * width, y: Math.floor(k / across) * height, width, height }}
              font={font}
            />
          ));
        }}
      </Drawing>
    </DiagramFigure>
  );
}
