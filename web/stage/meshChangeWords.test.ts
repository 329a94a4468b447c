import { expect, test } from "vitest";
import { compareRuns } from "./meshChangeWords";

const run = (fitted_h: number, l2: number, more = {}) => ({
  status: "ok",
  time: 1,
  fitted_h,
  error: { l2, relative: l2 },
  ...more,
});

test.each([
  [run(0.05, 0.001), "h halved: the error fell 4.0 times, order 2.0."],
  [run(0.2, 0.008), "h doubled: the error rose 2.0 times, order 1.0."],
  [run(0.1 / 3, 0.004 / 27), "h fell 3.0 times: the error fell 27 times, order 3.0."],
  [run(0.1 / 1.04, 0.004 / 1.04 ** 4), "h fell 1.04 times: the error fell 1.2 times, order 4.0."],
  [run(0.05, 0.006), "h halved: the error rose 1.5 times, so these meshes show no convergence."],
  [run(0.05, 0.0039), "h halved: the error hardly changed."],
  [run(0.05, 1e-15), "h halved: an error is down to round-off, so there is no order."],
  [run(0.05, 0, { error: { l2: 0, relative: null } }), /round-off/],
  [run(0.05, 9, { status: "unstable" }), /blows up on the new mesh/],
  [run(0.05, 0, { error: undefined }), /cannot be measured/],
  [run(0.05, 0.001, { time: 1.1 }), /cannot be measured/],
  [run(0.1, 0.004), /^The cells keep their size/],
])("from an error of 0.004 at h = 0.1 to %j: %s", (after, sentence) => {
  expect(compareRuns(run(0.1, 0.004), after).sentence).toMatch(sentence);
});

test("an order from close meshes, or from one that has lost the wave, is called rough", () => {
  expect(compareRuns(run(0.1, 0.004), run(0.05, 0.001)).caveat).toBeUndefined();
  expect(compareRuns(run(0.1, 0.004), run(0.09, 0.003)).caveat).toContain("So small a change");
  expect(compareRuns(run(0.1, 0.8), run(0.05, 0.5)).caveat).toContain("So large an error");
});
