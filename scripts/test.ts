/** Every test: Rust's, and the page's in Chromium. */

import { join } from "node:path";
import { findChromium } from "./browser";
import { attempt, binOf, fail, installDebian, run, runBehind } from "./shell";
import { ensureRust, targetFolder } from "./toolchain";

const browserOnly = ["curlscope-render*", "curlscope-wasm", "xtask"].flatMap((crate) => [
  "--exclude",
  crate,
]);
const rustTests = ["test", "--locked", "--workspace", ...browserOnly];
ensureRust();
run("cargo", [...rustTests, "--no-run"]);

// Linking a module and waiting on the page both leave a core idle, so Rust's tests run meanwhile.
console.log("Rust's tests run in the background. Their results come last.");
const rustResults = runBehind("cargo", rustTests, join(targetFolder, "tests.log"));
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
await rustResults;
if (!hasPagePassed) fail("The page's tests failed.");
