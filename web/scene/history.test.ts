import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { UndoHistory } from "./history";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function historyOf(...values: number[]) {
  const history = new UndoHistory<number>();
  for (const value of values) history.push(value);
  return history;
}

/** The present value, and then the value after each undo that is possible. */
function undoAll(history: UndoHistory<number>) {
  const seen = [history.present.value];
  for (let left = history.past.value.length; left > 0; left--) {
    history.undo();
    seen.push(history.present.value);
  }
  return seen;
}

test("undo goes back to the first value and no further, and redo retraces it", () => {
  const history = historyOf(0, 1, 2);
  expect(undoAll(history)).toEqual([2, 1, 0]);
  history.undo();
  expect(history.present.value).toBe(0);
  for (const expected of [1, 2, 2]) {
    history.redo();
    expect(history.present.value).toBe(expected);
  }
});

test("a change after an undo ends the redos", () => {
  const history = historyOf(0, 1, 2);
  history.undo();
  history.push(3);
  history.redo();
  expect(undoAll(history)).toEqual([3, 1, 0]);
});

test("a drag is one change, until it pauses or moves to another control", () => {
  const history = historyOf(0);
  for (const [value, keys, pause] of [
    [1, "mesh.h", 0],
    [2, "mesh.h", 600],
    [3, "mesh.h", 600],
    [4, "mesh.h", 800],
    [5, "method.courant", 10],
  ]) {
    vi.advanceTimersByTime(pause);
    history.push(value, keys);
  }
  expect(undoAll(history)).toEqual([5, 4, 3, 0]);
});

test("a drag that is still held stays one change however long it rests", () => {
  const history = historyOf(0);
  history.push(1, "centre");
  vi.advanceTimersByTime(5000);
  history.continueGesture();
  history.push(2, "centre");
  expect(undoAll(history)).toEqual([2, 0]);
});

test("a change straight after an undo does not join the gesture before it", () => {
  const history = historyOf(0, 1);
  history.push(2, "mesh.h");
  history.undo();
  history.push(3, "mesh.h");
  expect(undoAll(history)).toEqual([3, 1, 0]);
});

test("several changes can be made one", () => {
  const history = historyOf(0);
  history.asOneChange(() => {
    history.push(1, "walls");
    history.push(2, "method");
  });
  history.push(3, "method");
  expect(undoAll(history)).toEqual([3, 2, 0]);
});

test("only the last 200 changes can be undone", () => {
  const seen = undoAll(historyOf(...Array(300).keys()));
  expect([seen.length, seen.at(-1)]).toEqual([201, 99]);
});
