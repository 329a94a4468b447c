import { expect, test } from "vitest";
import { equalScales, ticksOf } from "./axes";

test("both axes get one scale", () => {
  expect(equalScales([-2, 0], [-2, 2], 300, 200)).toEqual([
    [-4, 2],
    [-2, 2],
  ]);
});

test("in a low plot the data still take a fair share of the width", () => {
  const [[low, high], ys] = equalScales([-2, 0], [-2, 2], 800, 100);
  expect(2 / (high - low)).toBeGreaterThan(0.2);
  expect(ys).toEqual([-2, 2]);
});

test("round-off at an axis's ends loses no tick", () => {
  const ticks = ticksOf({ label: "GHz" }, [8.000000000000002, 11.999999999999998], 4);
  expect(ticks.map(({ text }) => text)).toEqual(["8", "9", "10", "11", "12"]);
});
