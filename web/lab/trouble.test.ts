import { expect, test } from "vitest";
import { reader } from "./client";
import { kindOfCrash } from "./session";
import { troubleOf } from "./trouble";

test.each([
  ["a refused scene", () => reader.ask({ ask: "check", scene: { mesh: { h: -1 } } }), "bad-input"],
  ["a malformed request", () => reader.ask({ ask: "pattern", pane: "first" }), "bug"],
  ["a request out of turn", () => reader.ask({ ask: "refine" }), "bug"],
  ["an unforeseen exception", () => JSON.parse("{"), "bug"],
])("%s has its kind", async (_, fail, kind) => {
  expect(await Promise.resolve().then(fail).catch(troubleOf)).toMatchObject({ kind });
});

test("a trap is a lack of memory, and a panic is a bug", () => {
  expect(kindOfCrash(new WebAssembly.RuntimeError("unreachable"))).toBe("out-of-memory");
  expect(kindOfCrash(new Error("panicked at src/lib.rs"))).toBe("bug");
});
