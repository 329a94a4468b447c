import { expect, test } from "vitest";
import { brief, percent, roundUp, steady, toUncertainty, whole, withErrorBar } from "./format";

test.each([
  [0, "0.00", "0"],
  [1.5, "1.50", "1.5"],
  [-0.00123456, "−0.00123", "−0.00123"],
  [0.0001, "1.00×10⁻⁴", "10⁻⁴"],
  [-2.5e-12, "−2.50×10⁻¹²", "−2.5×10⁻¹²"],
  [9.996, "10.0", "10"],
  [1200, "1200", "1200"],
  [99_960, "1.00×10⁵", "10⁵"],
  [Number.NaN, "–", "–"],
  [Number.POSITIVE_INFINITY, "–", "–"],
])("%d is %s in a readout, and %s in a sentence", (value, inReadout, inSentence) => {
  expect([steady(value), brief(value)]).toEqual([inReadout, inSentence]);
});

test("a value is shown down to the first digit that its uncertainty reaches", () => {
  expect([0.02, 3e-4, 50, 0].map((uncertainty) => toUncertainty(Math.PI, uncertainty))).toEqual([
    "3.14",
    "3.1416",
    "3.1",
    "3.1416",
  ]);
});

test("a printed error bar covers the true bar and the rounding of the value", () => {
  expect(withErrorBar(9.639723, 0.00121)).toBe("9.6397 ± 0.0013");
  for (let k = 1; k < 500; k++) {
    const [value, uncertainty] = [5 + Math.sin(k), 10 ** (-1.7 + Math.cos(3 * k))];
    const [shown, bar] = withErrorBar(value, uncertainty).split(" ± ").map(Number);
    expect(bar).toBeGreaterThanOrEqual(uncertainty + Math.abs(shown - value));
    expect(bar).toBeLessThan(1.2 * uncertainty);
  }
});

test("shares and counts", () => {
  expect([0.0123, 1, 1e-7].map(percent)).toEqual(["1.2%", "100%", "10⁻⁷"]);
  expect(whole(2_000_000)).toBe("2,000,000");
});

test("a scale's end is the next round number, unless the value only just passes one", () => {
  expect([0.0737, 1.01, 1.03, 85].map((value) => roundUp(value))).toEqual([0.08, 1, 1.2, 100]);
  expect(roundUp(2.3, [1, 2, 5])).toBe(5);
});
