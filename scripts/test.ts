/** Every test: Rust's, then the page's in Chromium. */

import { join } from "node:path";
import { findChromium } from "./browser";
import { attempt, binOf, installDebian, run, runBehind } from "./shell";
import { ensureRust, targetFolder } from "./toolchain";

const browserOnly = ["curlscope-render*", "curlscope-wasm", "xtask"].flatMap((crate) => [
  "--exclude",
  crate,
]);
const rustTests = ["test", "--locked", "--workspace", ...browserOnly];
ensureRust();
run("cargo", [...rustTests, "--no-run"]);

// Linking a module takes minutes on one core, so Rust's tests run meanwhile.
console.log("Running Rust's tests while the site is built. Their results come at their end.");
await Promise.all([
  runBehind("cargo", rustTests, join(targetFolder, "tests.log")),
  import("./build"),
]);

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
run(process.execPath, [playwright, "test"]);
