/** Every test: Rust's, and the page's in Chromium. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { findChromium } from "./browser";
import { attempt, attemptBehind, binOf, fail, installDebian, run } from "./shell";
import { ensureRust, targetFolder } from "./toolchain";

const browserOnly = ["curlscope-render*", "curlscope-wasm", "xtask"].flatMap((crate) => [
  "--exclude",
  crate,
]);
const rustTests = ["test", "--locked", "--workspace", ...browserOnly];
ensureRust();
run("cargo", [...rustTests, "--no-run"]);

// Linking a module and waiting on the page both leave a core idle, so Rust's tests run meanwhile.
const rustLog = join(targetFolder, "tests.log");
console.log(`Rust's tests run in the background, and write to ${rustLog}.`);
const rustOutcome = attemptBehind("cargo", rustTests, rustLog);
await import("./build");

const playwright = binOf("@playwright/test", "playwright");
if (
  !findChromium() &&
  (process.getuid?.() === 0 ||
    !attempt(process.execPath, [playwright, "install", "chromium", "--no-shell"]))
) {
  installDebian(
    ["chromium"],
    "The browser tests need Chromium.",
    "Install it, or set CHROMIUM to its path.",
  );
}
const hasPagePassed = attempt(process.execPath, [playwright, "test"]);
const hasRustPassed = await rustOutcome;

// Rust's log is long. Shown when all is well in it, it would bury a failure of the page's.
if (!hasRustPassed) console.log(readFileSync(rustLog, "utf8"));
const outcome = (hasPassed: boolean): string => (hasPassed ? "passed" : "failed");
const summary = `Rust's tests ${outcome(hasRustPassed)}. The page's tests ${outcome(hasPagePassed)}.`;
if (!hasRustPassed || !hasPagePassed) fail(summary);
console.log(summary);
