import { expect, test } from "vitest";
import { entryFormat } from "./entries";

test("entries near 1 are written as they are, to two figures", () => {
  const { factor, write } = entryFormat(4);
  expect([factor, ...[4, -0.5, 1 / 6, Math.PI, 0].map(write)]).toEqual([
    "",
    "4",
    "−0.5",
    "0.17",
    "3.1",
    "0",
  ]);
});

test("small or large entries share a power of ten", () => {
  expect([entryFormat(0.0052).factor, entryFormat(0.0052).write(-0.0026)]).toEqual([
    "×10⁻³",
    "−2.6",
  ]);
  expect([entryFormat(412).factor, entryFormat(412).write(41)]).toEqual(["×10²", "0.41"]);
});

test("an entry too small to write is told from a zero", () => {
  expect([1e-4, -1e-4, 0].map(entryFormat(4).write)).toEqual(["0.00", "−0.00", "0"]);
});
