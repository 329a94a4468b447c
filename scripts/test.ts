/** Every test: Rust's, then the page's in Chromium. */

import { findChromium } from "./browser";
import { attempt, binOf, installDebian, run } from "./shell";

await import("./build");
const browserOnly = ["curlscope-render*", "curlscope-wasm", "xtask"].flatMap((crate) => [
  "--exclude",
  crate,
]);
run("cargo", ["test", "--locked", "--workspace", ...browserOnly]);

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
