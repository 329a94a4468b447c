/** Keeps a swipe that scrolls the page from moving the slider on which it starts. */

import { useRef } from "preact/hooks";

/** A finger shows which way it is going once it has moved this many pixels. */
const MIN_TRAVEL = 8;

interface Gesture {
  x: number;
  y: number;
  kind?: "slide" | "scroll";
  /** Where the browser has put the thumb, while the kind is not known. */
  held?: number;
}

/**
 * The handlers for a range input at `position`. A browser moves the thumb as soon as a finger lands,
 * so that move is held back until the finger lifts or goes along the track.
 */
export function useTouchGuard(position: number, onMove: (position: number) => void) {
  const gesture = useRef<Gesture | undefined>(undefined);
  return {
    onTouchStart({ changedTouches: [touch] }: TouchEvent): void {
      gesture.current = touch && { x: touch.clientX, y: touch.clientY };
    },
    onTouchMove({ changedTouches: [touch] }: TouchEvent): void {
      const now = gesture.current;
      if (!now || now.kind || !touch) return;
      const across = Math.abs(touch.clientX - now.x);
      const down = Math.abs(touch.clientY - now.y);
      if (Math.hypot(across, down) >= MIN_TRAVEL) now.kind = across > down ? "slide" : "scroll";
    },
    onTouchEnd(): void {
      const { kind, held } = gesture.current ?? {};
      gesture.current = undefined;
      if (kind !== "scroll" && held !== undefined) onMove(held);
    },
    onTouchCancel(): void {
      gesture.current = undefined;
    },
    onInput({ currentTarget: input }: { currentTarget: HTMLInputElement }): void {
      const now = gesture.current;
      if (now && now.kind !== "slide") {
        now.held = input.valueAsNumber;
        input.value = `${position}`;
        return;
      }
      gesture.current = undefined;
      onMove(input.valueAsNumber);
    },
  };
}
