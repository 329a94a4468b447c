/** Every formatter, linter and type check. A warning is a failure. */

import { run } from "./shell";
import { cargoForBrowser } from "./toolchain";
import { buildModules } from "./wasm";

const strictly = ["--", "-D", "warnings"];

run("cargo", ["fmt", "--all", "--check"]);
run("cargo", ["clippy", "--locked", "--workspace", "--all-targets", ...strictly]);
cargoForBrowser("clippy", strictly);
run("npx", ["biome", "ci", "--error-on-warnings"]);
// The page's types come from the solver module.
await buildModules();
run("npx", ["tsc"]);
run("npx", ["tsc", "-p", "web/offline"]);
