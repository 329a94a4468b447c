/** Lets one of a plot's many points be chosen: by a click near it, or by the arrow keys. */

import type { JSX, TargetedMouseEvent } from "preact";
import type { Scales } from "./Marks";

export interface Picking {
  label: string;
  /** The point that is chosen now, or the nearest to what is. */
  current: number;
  currentText: string;
  choose(k: number): void;
}

interface PickerProps extends Picking {
  box: Scales["box"];
  /** How far each point is from a pixel. */
  distances(x: number, y: number): number[];
  count: number;
}

const KEYS: Record<string, number> = { ArrowLeft: -1, ArrowRight: 1 };

export function Picker(props: PickerProps): JSX.Element {
  const { box, distances, count, label, current, currentText, choose } = props;
  const onClick = (event: TargetedMouseEvent<SVGRectElement>): void => {
    const { x, y } = event.currentTarget.getBoundingClientRect();
    const gaps = distances(box.left + event.clientX - x, box.top + event.clientY - y);
    choose(gaps.indexOf(Math.min(...gaps)));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = KEYS[event.key];
    if (!move) return;
    event.preventDefault();
    event.stopPropagation();
    choose(Math.min(Math.max(current + move, 0), count - 1));
  };
  return (
    <rect
      class="pick"
      x={box.left}
      y={box.top}
      width={Math.max(box.right - box.left, 0)}
      height={Math.max(box.bottom - box.top, 0)}
      fill="none"
      pointer-events="all"
      role="slider"
      tabindex={0}
      aria-label={label}
      aria-valuemin={0}
      aria-valuemax={count - 1}
      aria-valuenow={current}
      aria-valuetext={currentText}
      onClick={onClick}
      onKeyDown={onKeyDown}
    />
  );
}
