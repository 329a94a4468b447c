/** `npm run build`. With `--quick` it takes the profile that builds sooner; with `--modules`, it stops at those. */

import { buildSite } from "./site";
import { buildModules } from "./wasm";

const profile = process.argv.includes("--quick") ? "wasm-quick" : "wasm";
await (process.argv.includes("--modules") ? buildModules : buildSite)(profile);
