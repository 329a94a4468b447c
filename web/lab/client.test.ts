/** Requests and answers as they cross into the real solver module and back. */

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Cancelled, LabClient, Refusal } from "./client";

const SQUARE = {
  domain: { shape: "rectangle", min: [0, 0], max: [1, 1] },
  mesh: { kind: "structured", h: 0.5 },
};

test("long lists arrive as typed arrays, and maps as plain objects", async () => {
  const lab = new LabClient("test");
  const { drawn } = await lab.ask({ ask: "prepare", scene: SQUARE, restart: true, panes: [0] });
  const loaded = await lab.ask({ ask: "commit", drawn });
  expect(loaded).toMatchObject({ centre: [0.5, 0.5, 0], scene: { mesh: SQUARE.mesh } });

  const { vertices, lines, remainders } = loaded.panes[0].drawing;
  expect([vertices.constructor, vertices.length]).toEqual([Float32Array, 8 * 3 * 8]);
  expect(lines[0].ends).toBeInstanceOf(Float64Array);
  expect(new Set(lines[0].ends)).toEqual(new Set([-0.5, 0, 0.5]));
  expect(remainders).toBeNull();
});

test("a refusal names its key, and the worker goes on", async () => {
  const lab = new LabClient("test");
  const refused = lab.ask({ ask: "check", scene: { ...SQUARE, mesh: { h: -1 } } });
  await expect(refused).rejects.toThrow(Refusal);
  await expect(refused).rejects.toThrow(/^mesh\.h: expected a positive number/);
  expect((await lab.ask({ ask: "check", scene: SQUARE })).scene.mesh.h).toBe(0.5);
});

test("a scene that nests too deeply is refused before it can overflow the stack", async () => {
  const scene = Array.from({ length: 100_000 }).reduce((inner) => [inner], []);
  await expect(new LabClient("test").ask({ ask: "check", scene })).rejects.toThrow("nests deeper");
});

test("stopping a worker cancels its requests, and the next one starts another", async () => {
  const lab = new LabClient("test");
  const waiting = lab.ask({ ask: "check", scene: SQUARE });
  lab.stop();
  await expect(waiting).rejects.toThrow(Cancelled);
  expect(await lab.ask({ ask: "parse", text: "[1,]" })).toEqual([1]);
});

test("the solver module uses SIMD for doubles", () => {
  const module = readFileSync("web/generated/solver_bg.wasm").toString("latin1");
  // Libraries account for some 250 of f64x2.mul. The rest come only if our kernels were vectorised.
  expect(module.split("\xfd\xf2\x01").length).toBeGreaterThan(1000);
});

test("a run reports its progress to its own listener, before it is answered", async () => {
  const lab = new LabClient("test");
  const heard = [];
  const scene = { ...SQUARE, mode: [1, 1] };
  const unheard = lab.ask({ ask: "run", scene: { ...scene, end_time: 9 } });
  const { steps } = await lab.ask({ ask: "run", scene }, { onProgress: (one) => heard.push(one) });
  await unheard;
  expect(heard[0]).toEqual({ done: 1, total: steps, of: "time-steps" });
  expect(heard.at(-1)).toEqual({ done: steps, total: steps, of: "time-steps" });
});
