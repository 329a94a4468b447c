/** Where a figure stands, and so how large it and its type are. */

import { useSignal } from "@preact/signals";
import { createContext } from "preact";
import { useContext, useLayoutEffect, useRef } from "preact/hooks";
import { rem } from "../ui/appearance";

export interface Placing {
  /** Whether the figure fills its box, or keeps to a height of its own. */
  fills: boolean;
  isEnlarged: boolean;
  /** The figure's name, which is the same wherever it stands. */
  name?: string;
  /** Enlarges the figure, or puts it back. */
  toggle?: () => void;
}

export const PLAIN: Placing = { fills: false, isEnlarged: false };

export const PlacingContext = createContext(PLAIN);

/** The size of a figure and of its type, in CSS pixels. */
interface Room {
  element: { current: HTMLDivElement | null };
  width: number;
  height: number;
  font: number;
}

/** The room in whichever element is given the ref. `ownHeight` is in rem. */
export function useRoom(ownHeight: number): Room {
  const { fills } = useContext(PlacingContext);
  const element = useRef<HTMLDivElement>(null);
  const size = useSignal({ width: 280, height: 160 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      if (entry?.contentRect.width) size.value = entry.contentRect;
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [size]);

  const { width, height } = size.value;
  const least = 0.86 * rem.value;
  if (!fills) return { element, width, height: ownHeight * rem.value, font: least };
  return { element, width, height, font: Math.max(least, Math.min(width / 30, height / 18)) };
}
