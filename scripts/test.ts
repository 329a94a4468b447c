/** Every test: Rust's, then the page's in Chromium. */

import { findChromium } from "./browser";
import { attempt, installDebian, run } from "./shell";

await import("./build");
const browserOnly = ["curlscope-render", "curlscope-wasm", "xtask"].flatMap((crate) => [
  "--exclude",
  crate,
]);
run("cargo", ["test", "--locked", "--workspace", ...browserOnly]);

if (
  !findChromium() &&
  (process.getuid?.() === 0 || !attempt("npx", ["playwright", "install", "chromium", "--no-shell"]))
) {
  installDebian(
    ["chromium"],
    "The browser tests need Chromium.",
    "Install it, or set CHROMIUM to its path.",
  );
}
run("npx", ["playwright", "test"]);
