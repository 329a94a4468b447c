/** Builds the whole static site into `dist/`. */

import { build } from "vite";
import { root } from "./shell";
import { buildModules } from "./wasm";

await buildModules();
process.chdir(root);
await build({ logLevel: "warn" });
await build({ logLevel: "warn", mode: "single" });
console.log("Built the site in dist/, and the single file dist/curlscope.html.");
