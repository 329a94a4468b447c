import { expect, test } from "vitest";
import { basisOf, LINES, written } from "./grades";

const SOUND = {
  limit: { verdict: "up-to", courant: 1.54 },
  courant: 0.5,
  order: 1.96,
  error: 0.01,
  wave: { status: "ok", speed: 1.0054 },
};
const GROWING = { wave: { status: "unstable", speed: null } };
const SLOWLY = { ...GROWING, limit: { verdict: "grows-slowly" } };

test.each([
  [{}, ["1.96", "1.54", "1.0054"]],
  [{ limit: { verdict: "always-stable" } }, ["1.96", "unlimited", "1.0054"]],
  [GROWING, ["1.96", "1.54", "–"]],
  [SLOWLY, ["1.96", "grows slowly", "grows"]],
  [{ ...SLOWLY, order: -4.33 }, ["diverges", "never stable", "grows"]],
])("the order, limit and speed agree for %j", (changes, expected) => {
  const lines = LINES.filter(({ name }) => ["Order", "CFL limit", "Speed / c"].includes(name));
  expect(lines.map((line) => written(line, { ...SOUND, ...changes }))).toEqual(expected);
});

test("the footnote explains a wave that grows within the mesh's limit, and only that", () => {
  const explains = (changes) => basisOf({ ...SOUND, ...changes }).includes("some wave grows");
  expect([{}, GROWING, SLOWLY].map(explains)).toEqual([false, true, false]);
});
