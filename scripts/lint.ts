/** Every formatter, linter and type check. A warning is a failure. */

import { binOf, run } from "./shell";
import { cargoForBrowser } from "./toolchain";
import { buildModules, MODULES } from "./wasm";

const strictly = ["--", "-D", "warnings"];
const biome = binOf("@biomejs/biome", "biome");
const tsc = binOf("typescript", "tsc");

run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", ...strictly]);
cargoForBrowser("clippy", ["curlscope-render", ...MODULES.map(({ crate }) => crate)], strictly);
run(process.execPath, [biome, "ci", "--error-on-warnings"]);
// The page's types come from the solver module.
await buildModules();
run(process.execPath, [tsc]);
run(process.execPath, [tsc, "-p", "web/offline"]);
