import { expect, test } from "vitest";
import { reader } from "../lab/client";
import {
  conductivityText,
  frequencyOf,
  frequencyOrWavelengthText,
  frequencyText,
  inUnitShown,
  measures,
  numberInUnit,
  timeText,
} from "./units";

test("a wavelength is written as its frequency, with the prefix that suits it", () => {
  expect(frequencyText(29.9792458, "mm")).toBe("10 GHz");
  expect(frequencyText(1550, "nm")).toBe("193.41 THz");
  expect(frequencyText(1500, "m")).toBe("199.86 kHz");
  // Rounding carries it over to the next prefix.
  expect(frequencyText(0.299793, "m", 3)).toBe("1 GHz");
  expect(frequencyOrWavelengthText(Math.SQRT2, undefined)).toBe("λ = 1.414");
});

test("light goes 299.79 mm in a nanosecond", () => {
  expect(timeText(299.792458, "mm")).toBe("1 ns");
  expect(timeText(0, "mm")).toBe("0 s");
  expect(frequencyOf(299.792458, "mm")).toBeCloseTo(1, 12);
  const { time, frequency } = measures("mm");
  expect(299.792458 * time.factor).toBeCloseTo(1, 12);
  expect(((2 * Math.PI) / 299.792458) * frequency.factor).toBeCloseTo(1, 12);
  expect([time.name, frequency.name]).toEqual(["Time (ns)", "Frequency (GHz)"]);
});

test.each(["m", "cm", "mm", "um", "nm"])(
  "in %s, the lab reads what the page writes",
  async (unit) => {
    for (const [of, write, text] of [
      ["frequency", frequencyText, "2.45 GHz"],
      ["time", timeText, "12.5 µs"],
      ["conductivity", conductivityText, "5.8e7 S/m"],
      ["conductivity", conductivityText, "0.01 S/m"],
    ])
      expect(write(await reader.ask({ ask: "amount", text, of, scene: { unit } }), unit)).toBe(
        text,
      );
  },
);

test.each([
  ["8", "10 GHz", "8 GHz"],
  [" 2.5e2 ", "3µs", "2.5e2 µs"],
  ["6e7", "5.8e7 S/m", "6e7 S/m"],
  ["9 MHz", "10 GHz", "9 MHz"],
  ["8", "1e-3", "8"],
  ["", "10 GHz", ""],
])("%j typed over %j is %j", (typed, shown, amount) => {
  expect(inUnitShown(typed, shown)).toBe(amount);
});

test("a number may be followed by its reading's unit, with any prefix", () => {
  for (const [text, unit, number] of [
    ["2450 MHz", "GHz", 2.45],
    ["2,45", "GHz", 2.45],
    ["300 nH/m", "H/m", 3e-7],
    ["0.05 kohms", "Ω", 50],
    ["−3dB", "dB", -3],
    ["100 pF/m", "", undefined],
    ["5 xΩ", "Ω", undefined],
  ])
    expect(numberInUnit(text, unit), text).toBe(number);
});
