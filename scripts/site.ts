/** Builds the whole static site into `dist/`. The handbook is one of Vite's plugins: `handbook/plugin.ts`. */

import { build } from "vite";
import { root } from "./shell";
import type { Profile } from "./toolchain";
import { buildModules } from "./wasm";

export async function buildSite(profile: Profile): Promise<void> {
  await buildModules(profile);
  process.chdir(root);
  await build({ logLevel: "warn" });
  await build({ logLevel: "warn", mode: "single" });
  console.log("Built the site and its handbook in dist/, and the single file dist/curlscope.html.");
  if (profile === "wasm-quick")
    console.log("This quick build is a larger download. To publish the site, run: npm run build");
}
