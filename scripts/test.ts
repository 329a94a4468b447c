/**
 * `npm test`: Rust's tests, the page's logic in Vitest, and the page in Chromium.
 *
 * With `--all` the exhaustive tests follow, on the site as it is published. With `--exhaustive`
 * they run alone.
 */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ensureChromium } from "./browser";
import { attemptAsync, attemptBehind, binOf, fail, runAsync } from "./shell";
import { buildSite } from "./site";
import { ensureRust, targetFolder } from "./toolchain";

const BROWSER_ONLY = ["curlscope-render*", "curlscope-wasm*", "xtask"];
const CARGO_TEST = ["test", "--locked", "--workspace", "--tests", "--no-fail-fast"].concat(
  BROWSER_ONLY.flatMap((crate) => ["--exclude", crate]),
);

/** Matches a browser test's back end, title and tags, which `tests/browser/page.ts` defines. */
const EXHAUSTIVE_IN_BROWSER = "@exhaustive|webgpu.*@mainly-webgl2";
/** The browser tests that depend on how the modules were built and packed. */
const AGAIN_WHEN_PUBLISHED = "(download|rendering|hosting)\\.spec";

interface Outcome {
  name: string;
  hasPassed: boolean;
  seconds: number;
}

const outcomes: Outcome[] = [];

async function timed(name: string, work: Promise<boolean>): Promise<boolean> {
  const started = performance.now();
  const hasPassed = await work;
  outcomes.push({ name, hasPassed, seconds: (performance.now() - started) / 1000 });
  return hasPassed;
}

function runTool(packageName: string, command: string, args: string[]): Promise<boolean> {
  // Vite's build has set this process's NODE_ENV to production.
  return attemptAsync(process.execPath, [binOf(packageName, command), ...args], {
    NODE_ENV: "test",
  });
}

async function runPass(isExhaustive: boolean): Promise<void> {
  const kind = isExhaustive ? ", exhaustive" : "";

  // Building and waiting on the page both leave a core idle at times, so Rust's tests run meanwhile.
  const log = join(targetFolder, "tests.log");
  console.log(`Rust's tests run in the background, and write to ${log}.`);
  const rustArgs = isExhaustive ? [...CARGO_TEST, "--", "--ignored"] : CARGO_TEST;
  const rust = timed(`Rust${kind}`, attemptBehind("cargo", rustArgs, log));

  await buildSite(isExhaustive ? "wasm" : "wasm-quick");
  // These run in both passes, as the published solver module is compiled and trimmed differently.
  await timed(`Vitest${kind}`, runTool("vitest", "vitest", ["run"]));
  const filter = isExhaustive
    ? ["--grep", `${EXHAUSTIVE_IN_BROWSER}|${AGAIN_WHEN_PUBLISHED}`]
    : ["--grep-invert", EXHAUSTIVE_IN_BROWSER];
  await timed(`Browser${kind}`, runTool("@playwright/test", "playwright", ["test", ...filter]));

  // Rust's log is long. Shown when all is well in it, it would bury a failure of the page's.
  if (!(await rust)) console.log(readFileSync(log, "utf8"));
}

ensureRust();
ensureChromium();
await runAsync("cargo", [...CARGO_TEST, "--no-run"]);
if (!process.argv.includes("--exhaustive")) await runPass(false);
if (process.argv.includes("--all") || process.argv.includes("--exhaustive")) await runPass(true);

const summary = outcomes
  .map(
    ({ name, hasPassed, seconds }) =>
      `${name}: ${hasPassed ? "passed" : "FAILED"} in ${seconds.toFixed(0)} s`,
  )
  .join("\n");
if (outcomes.some(({ hasPassed }) => !hasPassed)) fail(summary);
console.log(`\n${summary}`);
