/** The frame of a figure's drawing, and the buttons that make its choices. */

import type { ComponentChildren, JSX } from "preact";
import { useContext } from "preact/hooks";
import { PlacingContext, useRoom } from "../../charts/placing";
import { rem } from "../../ui/appearance";
import { Select } from "../../ui/inputs";
import type { Box } from "../../view/camera";
import { paints } from "./paints";

/** Up to this many choices are buttons in a row. More are a list. */
const MAX_BUTTONS = 6;
/** A box is filled side by side if it is wider than this many times its height. */
const SIDE_BY_SIDE = 1.1;

export interface Room {
  box: Box;
  /** The largest type that suits the box. */
  font: number;
  isWide: boolean;
}

interface DrawingProps {
  label: string;
  /** The drawing's height in a column that scrolls, given its width. */
  heightFor(width: number): number;
  /** Called with the part that is pointed at or has the focus. */
  onLight?: (part: string | undefined) => void;
  children(room: Room): ComponentChildren;
}

export function Drawing({ label, heightFor, onLight, children }: DrawingProps): JSX.Element {
  const { fills } = useContext(PlacingContext);
  const { element, width, height: given } = useRoom(0);
  const height = fills ? given : heightFor(width);
  const font = fills ? Math.max(Math.min(width / 26, height / 13), rem.value) : rem.value;
  const light = ({ target }: Event): void =>
    onLight?.((target as Element).closest("[data-part]")?.getAttribute("data-part") ?? undefined);
  return (
    <div ref={element} class="plot">
      {/* biome-ignore lint/a11y/useSemanticElements: a drawing cannot be a fieldset */}
      <svg
        class="chart"
        width={width}
        height={height}
        font-size={font}
        text-rendering="geometricPrecision"
        fill={paints().ink}
        role="group"
        aria-label={label}
        onPointerOver={light}
        onFocusIn={light}
        onPointerLeave={({ pointerType }) => pointerType !== "touch" && onLight?.(undefined)}
      >
        {children({
          box: { x: 0, y: 0, width, height },
          font,
          isWide: width > SIDE_BY_SIDE * height,
        })}
      </svg>
    </div>
  );
}

interface ChoicesProps {
  label: string;
  names: string[];
  chosen: number;
  onChoose(index: number): void;
}

/** One choice from a few. With fewer than two, there is nothing to show. */
export function Choices({ label, names, chosen, onChoose }: ChoicesProps): JSX.Element | null {
  if (names.length < 2) return null;
  if (names.length > MAX_BUTTONS)
    return (
      <Select
        label={label}
        value={`${chosen}`}
        options={{ ...names } as unknown as Record<string, string>}
        onChange={(index) => onChoose(Number(index))}
      />
    );
  return (
    <fieldset class="choices" aria-label={label}>
      {names.map((name, k) => (
        <button key={name} type="button" aria-pressed={k === chosen} onClick={() => onChoose(k)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}
