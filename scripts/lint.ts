/** Every formatter, linter and type check. A warning is a failure. */

import { binOf, run } from "./shell";
import { cargoForBrowser } from "./toolchain";
import { buildModules } from "./wasm";

const strictly = ["--", "-D", "warnings"];
const biome = binOf("@biomejs/biome", "biome");
const tsc = binOf("typescript", "tsc");

run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", ...strictly]);
// Only these crates have code that a native build leaves out.
await cargoForBrowser("clippy", "wasm-quick", ["curlscope-render*"], strictly);
run(process.execPath, [biome, "ci", "--error-on-warnings"]);
// The page's types come from the solver module.
await buildModules("wasm-quick");
run(process.execPath, [tsc]);
run(process.execPath, [tsc, "-p", "web/offline"]);
