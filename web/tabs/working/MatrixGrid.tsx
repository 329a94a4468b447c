/** A window on a matrix: its numbers if there is room for them, and its signs and sizes as colours. */

import type { JSX } from "preact";
import { MathText } from "../../charts/MathText";
import type { AssemblyVector, MatrixAxis, MatrixWindow } from "../../generated/types";
import { brief } from "../../ui/format";
import type { Box } from "../../view/camera";
import { entryFormat } from "./entries";
import { colourOfKind, paints, signedFill } from "./paints";

/** Numbers are left out where their type would be under this many pixels. */
const MIN_TYPE = 7;
/** The shades of each sign. Squares of one shade are one path. */
const SHADES = 8;
/** A square is drawn at least this many pixels wide, so that a lone entry shows. */
const MIN_SQUARE = 1.6;
/** The width of a figure, in em. */
const FIGURE = 0.58;
/** A vector's column is this many em wide, with the gap before it. */
const VECTOR_WIDTH = 3.1;

export interface Square {
  row: number;
  column: number;
  value: number;
}

export function squaresOf({ squares }: MatrixWindow): Square[] {
  return Array.from({ length: squares.length / 3 }, (_, k) => {
    const [row = 0, column = 0, value = 0] = squares.subarray(3 * k, 3 * k + 3);
    return { row, column, value };
  });
}

export interface GridLayout {
  /** The box of the squares themselves, and the size of one. */
  grid: Box;
  width: number;
  height: number;
  /** The size of the type round the grid. */
  em: number;
}

/** Fits a window's squares in a box, with room for their labels, for some vectors and for a key. */
export function layOutGrid(
  { rows, columns, grouping }: MatrixWindow,
  box: Box,
  font: number,
  { vectors = 0, hasKey = true } = {},
): GridLayout {
  const em = 0.72 * font;
  const [down, across] = [rows.count, columns.count].map((n) => Math.ceil(n / grouping)) as [
    number,
    number,
  ];
  const digits = `${Math.max(rows.first + rows.count, ...rows.ticks.map(({ number }) => number))}`
    .length;
  const left = em * (0.5 + FIGURE * digits + (rows.blocks.length > 1 ? 1.3 : 0));
  const top = em * (2.7 + (columns.blocks.length > 1 ? 1.2 : 0));
  const roomAcross = box.width - left - em * (0.3 + vectors * VECTOR_WIDTH);
  const roomDown = box.height - top - em * (hasKey ? 2 : 0.3);
  const height = Math.max(Math.min(roomDown / down, (1.25 * roomAcross) / across, 2.6 * em), 0.1);
  const width = Math.max(
    Math.min(roomAcross / across, Math.max(1.7 * height, across > 1 ? 0 : 3 * em)),
    0.1,
  );
  return {
    grid: {
      x: box.x + left + (roomAcross - across * width) / 2,
      y: box.y + top + (roomDown - down * height) / 2,
      width: across * width,
      height: down * height,
    },
    width,
    height,
    em,
  };
}

interface SquaresProps {
  squares: Square[];
  largest: number;
  layout: GridLayout;
  /** Whether each square is one entry, and so has a number to show. */
  hasNumbers: boolean;
}

function Squares({ squares, largest, layout, hasNumbers }: SquaresProps): JSX.Element {
  const { grid, width, height, em } = layout;
  const [w, h] = [width, height].map((size) => Math.max(size, MIN_SQUARE).toFixed(2));
  const paths = new Map<number, string>();
  for (const { row, column, value } of squares.filter(({ value }) => value !== 0)) {
    const shade = (Math.sign(value) * Math.ceil((SHADES * Math.abs(value)) / largest)) / SHADES;
    const corner = `${(grid.x + column * width).toFixed(2)} ${(grid.y + row * height).toFixed(2)}`;
    paths.set(shade, `${paths.get(shade) ?? ""}M${corner}h${w}v${h}h-${w}z`);
  }

  const { write } = entryFormat(largest);
  const numbers = hasNumbers && height >= MIN_TYPE ? squares.map(({ value }) => write(value)) : [];
  const longest = Math.max(
    1.6,
    ...numbers.map((text) => text.length - (text.includes(".") ? 0.5 : 0)),
  );
  const size = Math.min(1.15 * em, 0.72 * height, width / (FIGURE * longest + 0.4));
  const isLegible = hasNumbers && size >= MIN_TYPE;
  const zeros = isLegible ? [] : squares.filter(({ value }) => value === 0);
  const dot = ({ row, column }: Square): string =>
    `M${(grid.x + (column + 0.5) * width).toFixed(2)} ${(grid.y + (row + 0.5) * height).toFixed(2)}h0`;
  return (
    <>
      {[...paths].map(([shade, d]) => (
        // Small squares are given a stronger colour, as they have no number over them.
        <path
          key={shade}
          d={d}
          {...signedFill(shade)}
          {...(!isLegible && { "fill-opacity": 0.3 + 0.7 * Math.abs(shade) })}
        />
      ))}
      <path
        d={zeros.map(dot).join("")}
        stroke={paints().ink}
        stroke-opacity="0.4"
        stroke-linecap="round"
        stroke-width={Math.max(Math.min(width, height) / 4, 1)}
      />
      <g class="entries" font-size={size} text-anchor="middle">
        {isLegible &&
          squares.map(({ row, column }, k) => (
            <text
              key={k}
              x={grid.x + (column + 0.5) * width}
              y={grid.y + (row + 0.5) * height + 0.35 * size}
            >
              {numbers[k]}
            </text>
          ))}
      </g>
      <rect {...grid} fill="none" stroke={paints().ink} stroke-opacity="0.6" />
    </>
  );
}

interface AxisProps {
  axis: MatrixAxis;
  grouping: number;
  layout: GridLayout;
  isRows: boolean;
}

/** The numbers of the rows or the columns, and the names of their blocks with lines between them. */
function Axis({ axis, grouping, layout, isRows }: AxisProps): JSX.Element {
  const { grid, em } = layout;
  const pitch = (isRows ? layout.height : layout.width) / grouping;
  const start = isRows ? grid.y : grid.x;
  const at = (index: number): number =>
    start + pitch * Math.min(Math.max(index - axis.first, 0), axis.count);
  const label = (text: string, along: number, size: number, colour?: string): JSX.Element => (
    <text
      key={along}
      x={isRows ? grid.x - 0.3 * em : along}
      y={isRows ? along + 0.35 * size : grid.y - 0.35 * em}
      font-size={size}
      text-anchor={isRows ? "end" : "middle"}
      fill={colour}
    >
      {text}
    </text>
  );

  const digits = Math.max(1, ...axis.ticks.map(({ number }) => `${number}`.length));
  const size = Math.min(em, isRows ? 0.85 * pitch : pitch / (FIGURE * digits + 0.45));
  const ends = axis.size > 1 ? [axis.first, axis.first + axis.count - 1] : [];
  const numbers =
    axis.ticks.length > 0 && size >= MIN_TYPE
      ? axis.ticks.map(({ number, kind }, k) =>
          label(`${number}`, at(axis.first + k + 0.5), size, colourOfKind(kind)),
        )
      : ends.map((index, k) => {
          const inset = em * (isRows ? 0.6 : (FIGURE * `${index + 1}`.length) / 2);
          return label(`${index + 1}`, at(index + k) + (k ? -inset : inset), 0.9 * em);
        });

  let end = 0;
  const offset = em * (isRows ? 0.9 + FIGURE * `${axis.first + axis.count}`.length : 1.6);
  const blocks = axis.blocks.map(({ label, size }) => {
    const [from, to] = [at(end), at(end + size)];
    end += size;
    const middle = (from + to) / 2;
    const place = isRows
      ? `translate(${grid.x - offset} ${middle}) rotate(-90)`
      : `translate(${middle} ${grid.y - offset})`;
    const line = isRows ? `M${grid.x} ${to}h${grid.width}` : `M${to} ${grid.y}v${grid.height}`;
    // A narrow block keeps just the word before the colon.
    const fits = (text: string): boolean => to - from > 0.52 * 0.8 * em * text.length;
    const words = [label, label.split(":")[0] ?? ""].find(fits);
    return (
      <g key={label}>
        <path d={line} stroke={paints().ink} stroke-width={em / 10} />
        <text
          transform={place}
          text-anchor="middle"
          font-size={Math.min(em, (to - from) / (0.56 * (words?.length ?? 1)))}
        >
          {words}
        </text>
      </g>
    );
  });
  return (
    <>
      {numbers}
      {axis.blocks.length > 1 && blocks}
    </>
  );
}

/** The colour bar, from minus to plus the largest magnitude. */
function Key({
  largest,
  layout: { grid, em },
}: {
  largest: number;
  layout: GridLayout;
}): JSX.Element {
  const step = 0.42 * em;
  const middle = grid.x + grid.width / 2;
  const y = grid.y + grid.height + 0.65 * em;
  const shades = Array.from({ length: SHADES }, (_, k) => k + 1).flatMap((k) => [-k, k]);
  const end = (sign: number): JSX.Element => (
    <text
      x={middle + sign * (SHADES * step + 0.3 * em)}
      y={y + 0.75 * em}
      text-anchor={sign < 0 ? "end" : "start"}
    >
      {brief(sign * largest, 2)}
    </text>
  );
  return (
    <g font-size={0.9 * em}>
      {shades.map((k) => (
        <rect
          key={k}
          x={middle + step * (k < 0 ? k : k - 1)}
          y={y}
          width={step}
          height={0.8 * em}
          {...signedFill(k / SHADES)}
        />
      ))}
      {end(-1)}
      {end(1)}
    </g>
  );
}

interface MatrixGridProps {
  /** The matrix's name, as a formula. */
  name: string;
  window: MatrixWindow;
  layout: GridLayout;
  vectors?: AssemblyVector[];
  /** The rows to light from end to end, and those whose crossings with the same columns are to be ringed. */
  litRows?: number[];
  ringed?: number[];
  hasKey?: boolean;
}

export function MatrixGrid(props: MatrixGridProps): JSX.Element {
  const { name, window, layout, vectors = [], litRows = [], ringed = [], hasKey = true } = props;
  const { rows, columns, grouping, largest } = window;
  const { grid, width, height, em } = layout;
  const { ink, lit, litLine } = paints();
  const inWindow = (indices: number[], { first, count }: MatrixAxis): number[] => {
    const shown = indices.filter((index) => index >= first && index < first + count);
    return [...new Set(shown.map((index) => Math.floor((index - first) / grouping)))];
  };
  const vectorBox = (k: number): Box => ({
    ...grid,
    x: grid.x + grid.width + em * (k * VECTOR_WIDTH + 0.5),
    width: em * (VECTOR_WIDTH - 0.5),
  });
  const right = vectors.length ? vectorBox(vectors.length).x - 0.5 * em : grid.x + grid.width;
  const ring = (x: number, row: number, across: number): string => {
    const [w, h] = [Math.max(across, 5), Math.max(height, 5)];
    return `M${x + (across - w) / 2} ${grid.y + (row + 0.5) * height - h / 2}h${w}v${h}h${-w}z`;
  };
  const rings = inWindow(ringed, rows).flatMap((row) => [
    ...inWindow(ringed, columns).map((column) => ring(grid.x + column * width, row, width)),
    ...vectors.map((_, k) => ring(vectorBox(k).x, row, vectorBox(k).width)),
  ]);
  const lines = (count: number, line: (k: number) => string): string =>
    height > 9 && grouping === 1 ? Array.from({ length: count }, (_, k) => line(k)).join("") : "";
  const top = grid.y - em * (columns.blocks.length > 1 ? 2.8 : 1.6);
  const heading = (formula: string, scale: number, x: number): JSX.Element => (
    <MathText
      formula={`${formula} ${entryFormat(scale).factor}`.trim()}
      size={1.2 * em}
      x={x}
      y={top}
      text-anchor="middle"
    />
  );

  return (
    <g class="matrix" data-rows={rows.count}>
      {heading(name, grouping === 1 && height >= MIN_TYPE ? largest : 1, grid.x + grid.width / 2)}
      <path
        data-lit="rows"
        d={inWindow(litRows, rows)
          .map((row) => ring(grid.x, row, right - grid.x))
          .join("")}
        fill={lit}
        fill-opacity="0.6"
      />
      <path
        d={
          lines(rows.count, (k) => `M${grid.x} ${grid.y + k * height}h${grid.width}`) +
          lines(columns.count, (k) => `M${grid.x + k * width} ${grid.y}v${grid.height}`)
        }
        stroke={ink}
        stroke-opacity="0.1"
      />
      <Squares
        squares={squaresOf(window)}
        largest={largest}
        layout={layout}
        hasNumbers={grouping === 1}
      />
      <Axis axis={rows} grouping={grouping} layout={layout} isRows />
      <Axis axis={columns} grouping={grouping} layout={layout} isRows={false} />
      {vectors.map(({ name, values }, k) => {
        const box = vectorBox(k);
        const most = Math.max(...values.map(Math.abs));
        const { factor } = entryFormat(most);
        return (
          <g key={name} class="vector">
            <MathText
              formula={name}
              size={1.2 * em}
              x={box.x + box.width / 2}
              y={top}
              text-anchor="middle"
            />
            {grouping === 1 && (
              <MathText
                formula={factor}
                size={0.9 * em}
                x={box.x + box.width / 2}
                y={grid.y - 0.35 * em}
                text-anchor="middle"
              />
            )}
            <Squares
              squares={values.map((value, row) => ({ row, column: 0, value }))}
              largest={most}
              layout={{ ...layout, grid: box, width: box.width }}
              hasNumbers={grouping === 1}
            />
          </g>
        );
      })}
      <path
        data-lit="entries"
        d={rings.join("")}
        fill="none"
        stroke={litLine}
        stroke-width={Math.min(em / 6, Math.max(height / 6, 1.2))}
      />
      {hasKey && largest > 0 && <Key largest={largest} layout={layout} />}
    </g>
  );
}
