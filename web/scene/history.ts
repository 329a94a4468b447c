/** A value with undo and redo, in which a drag or a burst of typing is one change. */

import { batch, signal } from "@preact/signals";

const MAX_UNDOS = 200;
/** Changes to the same keys within this many milliseconds are one gesture. */
const GESTURE_GAP = 700;

export class UndoHistory<T> {
  /** The present value. It is undefined until the first change, which cannot be undone. */
  readonly present = signal<T>(undefined as never);
  readonly past = signal<T[]>([]);
  readonly future = signal<T[]>([]);
  private gesture = { keys: "", time: 0 };
  private joinsNext = false;

  /** Records a change. It joins the one before if both have the same non-empty `keys` and come close together. */
  push(next: T, keys = ""): void {
    const before: T | undefined = this.present.peek();
    const now = performance.now();
    const isSameGesture =
      this.joinsNext ||
      (keys !== "" && keys === this.gesture.keys && now - this.gesture.time < GESTURE_GAP);
    this.joinsNext = false;
    this.gesture = { keys, time: now };
    batch(() => {
      if (before !== undefined && !isSameGesture) this.past.value = this.pastWith(before);
      this.future.value = [];
      this.present.value = next;
    });
  }

  /** Keeps a slow drag one gesture, however long the pointer rests. */
  continueGesture(): void {
    this.gesture.time = performance.now();
  }

  /** Makes the next change part of the last, for two that cannot be made at the same moment. */
  joinNext(): void {
    this.joinsNext = true;
  }

  /** Makes several changes, which one undo takes back. */
  asOneChange(makeChanges: () => void): void {
    const past = this.pastWith(this.present.value);
    batch(() => {
      makeChanges();
      this.past.value = past;
    });
    this.gesture.keys = "";
  }

  undo(): void {
    this.travel(this.past, this.future);
  }

  redo(): void {
    this.travel(this.future, this.past);
  }

  private pastWith(latest: T): T[] {
    return [...this.past.value, latest].slice(-MAX_UNDOS);
  }

  private travel(from: typeof this.past, to: typeof this.past): void {
    const next = from.value.at(-1);
    if (next === undefined) return;
    this.joinsNext = false;
    this.gesture.keys = "";
    batch(() => {
      to.value = [...to.value, this.present.value];
      from.value = from.value.slice(0, -1);
      this.present.value = next;
    });
  }
}
