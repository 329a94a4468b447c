/** The rule for queueing pictures, against a simulated clock, GPU and browser. */

import { expect, test } from "vitest";
import { Pacing } from "./pacing";

/** Ten seconds at 60 Hz. Each picture takes `cost` ms, and the browser looks every `timer` ms. */
function simulate(cost: number, timer: number) {
  const pacing = new Pacing();
  const ends: number[] = [];
  let lag = 0;
  for (let frame = 0; frame < 600; frame++) {
    const now = (1000 * frame) / 60;
    const looked = timer * Math.floor(now / timer);
    if (!pacing.allows(ends.filter((end) => end > looked).length, now)) continue;
    pacing.countPicture();
    ends.push(Math.max(now, ends.at(-1) ?? 0) + cost);
    lag = Math.max(lag, ends.at(-1) - now);
  }
  return { rate: ends.length / 10, lag };
}

test("a browser that reports on a 100 ms timer costs almost none of the frame rate", () => {
  expect(simulate(3, 1).rate).toBe(60);
  expect(simulate(3, 100).rate).toBeGreaterThan(57);
  expect(simulate(30, 100).rate).toBeGreaterThan(0.95 * (1000 / 30));
});

test("a slow GPU builds up no lag", () => {
  for (const timer of [1, 100])
    for (const cost of [25, 60, 200])
      expect(simulate(cost, timer).lag).toBeLessThan(300 + 2 * cost);
});
