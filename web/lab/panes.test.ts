import { expect, test, vi } from "vitest";
import { PaneWorkers } from "./panes";

const DT = 0.001;

/** Two workers with a pane each. The second takes `cost` milliseconds for a unit of time. */
const slow = vi.hoisted(() => ({ cost: 0 }));

vi.mock("./cores", async (original) => ({
  ...(await original()),
  CORES: 2,
  team: () => [fakeWorker(() => 1), fakeWorker(() => slow.cost)],
}));

function fakeWorker(cost: () => number) {
  let time = 0;
  const answers = {
    prepare: () => ({ restarts: true }),
    commit: () => ({ restarted: true, panes: [{ dt: DT }] }),
    frame({ of: { until, budget } }) {
      const span = Math.min(Math.max(until - time, 0), budget / cost());
      time += span;
      return { clock: time, stepping: span * cost(), panes: [{ time }] };
    },
  };
  return { ask: async (request) => answers[request.ask](request) };
}

test("a quick pane keeps to a slow one's time, which uses its whole budget", async () => {
  const panes = new PaneWorkers(() => {});
  await panes.load({ compare: [{}] }, true);
  let clock = 0;
  for (const cost of [100, 300, 30]) {
    slow.cost = cost;
    let frame = { stepping: 0 };
    for (let k = 0; k < 20; k++) {
      frame = await panes.frame({ until: clock + 1, budget: 11 });
      clock = frame.clock;
      expect(Math.abs(frame.panes[0].time - frame.panes[1].time)).toBeLessThan(DT);
    }
    expect(frame.stepping).toBeCloseTo(11, 6);
  }
});
