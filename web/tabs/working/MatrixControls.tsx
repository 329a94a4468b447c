/** Choosing a matrix's row, zooming in on it and moving about it: by pointer, wheel, keys and buttons. */

import { ZoomIn, ZoomOut } from "lucide";
import type { JSX, TargetedMouseEvent, TargetedPointerEvent, TargetedWheelEvent } from "preact";
import { useContext, useRef } from "preact/hooks";
import { PlacingContext } from "../../charts/placing";
import type { MatrixWindow } from "../../generated/types";
import { matrixZoom, zoomMatrix } from "../../run/working";
import { IconButton } from "../../ui/Icon";
import { MAX_CLICK_TRAVEL } from "../../view/camera";
import { type GridLayout, squaresOf } from "./MatrixGrid";

/** A button changes the rows on show by this factor, and a notch of the wheel by `WHEEL_FACTOR`. */
const BUTTON_FACTOR = 3;
const WHEEL_FACTOR = 1.4;
/** Zooming in stops at this many rows, whose numbers can be read from the back of a room. */
const MIN_SPAN = 8;
const KEY_MOVES: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowRight: 1,
};

function spanOf({ rows, columns }: MatrixWindow): number {
  return Math.max(rows.count, columns.count);
}

function show(top: number, left: number, span: number): void {
  const [row, column] = [top, left].map((index) => Math.max(Math.round(index), 0)) as [
    number,
    number,
  ];
  zoomMatrix({ top: row, left: column, span });
}

/** Changes the span by a factor. The entry at `centre` goes to the shares `place` of the way down and across. */
function zoom(
  window: MatrixWindow,
  factor: number,
  centre: [number, number],
  place = [0.5, 0.5],
): void {
  const span = Math.max(Math.round(spanOf(window) * factor), MIN_SPAN);
  const [down = 0, across = 0] = place;
  if (span >= Math.max(window.rows.size, window.columns.size)) zoomMatrix(undefined);
  else show(centre[0] - down * span, centre[1] - across * span, span);
}

/** The strongest entry in the row of squares that is nearest to a row, or to the middle. */
function entryNear(window: MatrixWindow, row: number | undefined): [number, number] {
  const { rows, columns, grouping } = window;
  const wanted = row ?? rows.first + rows.count / 2;
  const distance = (square: number): number =>
    Math.abs(square - Math.floor((wanted - rows.first) / grouping));
  const [nearest] = squaresOf(window).sort(
    (a, b) => distance(a.row) - distance(b.row) || Math.abs(b.value) - Math.abs(a.value),
  );
  const middleOf = (square: number, first: number): number => first + (square + 0.5) * grouping;
  if (!nearest) return [wanted, columns.first + columns.count / 2];
  return [
    distance(nearest.row) ? middleOf(nearest.row, rows.first) : wanted,
    middleOf(nearest.column, columns.first),
  ];
}

interface ZoomButtonsProps {
  window: MatrixWindow;
  /** The row to zoom in on. */
  row: number | undefined;
}

export function ZoomButtons({ window, row }: ZoomButtonsProps): JSX.Element | null {
  const whole = Math.max(window.rows.size, window.columns.size);
  if (whole <= 1.5 * MIN_SPAN) return null;
  const by = (factor: number) => (): void => zoom(window, factor, entryNear(window, row));
  return (
    <span class="zoom">
      <IconButton
        icon={ZoomIn}
        label="Zoom in on the matrix"
        disabled={spanOf(window) <= MIN_SPAN}
        onClick={by(1 / BUTTON_FACTOR)}
      />
      <IconButton
        icon={ZoomOut}
        label="Zoom out of the matrix"
        disabled={spanOf(window) >= whole}
        onClick={by(BUTTON_FACTOR)}
      />
    </span>
  );
}

interface RowPickerProps {
  window: MatrixWindow;
  layout: GridLayout;
  row: number | undefined;
  onChoose(row: number): void;
}

/** A clear sheet over a matrix's squares, which takes the pointer and the keys. */
export function RowPicker({ window, layout, row, onChoose }: RowPickerProps): JSX.Element {
  const { rows, columns } = window;
  const { isEnlarged } = useContext(PlacingContext);
  const press = useRef<
    { x: number; y: number; top: number; left: number; isDrag: boolean } | undefined
  >(undefined);
  const placeOf = (event: TargetedMouseEvent<SVGRectElement>): [number, number] => {
    const { x, y, width, height } = event.currentTarget.getBoundingClientRect();
    return [(event.clientY - y) / height, (event.clientX - x) / width];
  };

  const onPointerMove = (event: TargetedPointerEvent<SVGRectElement>): void => {
    if (!press.current || !event.buttons || !matrixZoom.value) return;
    const { x, y, top, left } = press.current;
    const [dx, dy] = [event.clientX - x, event.clientY - y];
    press.current.isDrag ||= Math.hypot(dx, dy) > MAX_CLICK_TRAVEL;
    if (!press.current.isDrag) return;
    const { width, height } = layout.grid;
    show(top - (dy * rows.count) / height, left - (dx * columns.count) / width, spanOf(window));
  };
  // In a column that scrolls, the wheel is for scrolling.
  const onWheel = (event: TargetedWheelEvent<SVGRectElement>): void => {
    if (!isEnlarged) return;
    event.preventDefault();
    const [down, across] = placeOf(event);
    const centre: [number, number] = [
      rows.first + down * rows.count,
      columns.first + across * columns.count,
    ];
    zoom(window, WHEEL_FACTOR ** Math.sign(event.deltaY), centre, [down, across]);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = KEY_MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    const next = Math.min(Math.max(row === undefined ? rows.first : row + move, 0), rows.size - 1);
    if (next < rows.first || next >= rows.first + rows.count)
      show(rows.first + move, columns.first + move, spanOf(window));
    onChoose(next);
  };

  return (
    <rect
      {...layout.grid}
      class={matrixZoom.value ? "pick turns" : "pick"}
      fill="none"
      pointer-events="all"
      role="slider"
      tabindex={0}
      aria-label="Row of the matrix"
      aria-valuemin={1}
      aria-valuemax={rows.size}
      aria-valuenow={(row ?? 0) + 1}
      onPointerDown={({ clientX: x, clientY: y }) => {
        press.current = { x, y, top: rows.first, left: columns.first, isDrag: false };
      }}
      onPointerMove={onPointerMove}
      onClick={(event) => {
        const index = Math.min(Math.floor(placeOf(event)[0] * rows.count), rows.count - 1);
        if (!press.current?.isDrag) onChoose(rows.first + Math.max(index, 0));
      }}
      onWheel={onWheel}
      onKeyDown={onKeyDown}
    />
  );
}
