/** Choosing a Rust that can build WebAssembly, on machines that are only described. */

import { expect, test, vi } from "vitest";
import { ensureRust } from "../scripts/toolchain";

const machine = vi.hoisted(() => ({ rustcIsRustups: true, hasTarget: false }));

vi.mock("../scripts/shell", () => ({
  root: ".",
  findOnPath: ([name]) => `/opt/homebrew/bin/${name}`,
  output: (program) => (program === "rustc" && machine.hasTarget ? "." : undefined),
  attempt: () => {
    machine.hasTarget = machine.rustcIsRustups;
    return true;
  },
  fail: (message) => {
    throw new Error(message);
  },
}));

test("rustup adds the target to its own Rust", () => {
  Object.assign(machine, { rustcIsRustups: true, hasTarget: false });
  ensureRust();
  expect(machine.hasTarget).toBe(true);
});

test("a Rust that rustup does not manage is named, if it comes first on PATH", () => {
  Object.assign(machine, { rustcIsRustups: false, hasTarget: false });
  expect(ensureRust).toThrow("/opt/homebrew/bin/rustc does not");
});
