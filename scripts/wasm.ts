/** Builds the WebAssembly modules and their bindings into `web/generated`. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DESCRIBING_EXPORTS, generated, writeDescriptions } from "./descriptions";
import { root, runAsync } from "./shell";
import { builtModule, cargoForBrowser, ensureRust, type Profile, targetFolder } from "./toolchain";

/** Each module's crate, by the name of its files in `web/generated`. */
const CRATES = {
  solver: "curlscope-wasm-module",
  webgpu: "curlscope-render-webgpu",
  webgl2: "curlscope-render-webgl2",
};

type Module = keyof typeof CRATES;

/**
 * The modules that each Cargo command builds. In one command both renderers get the features of each,
 * which compiles wgpu only once, but puts WebGL2's shader translator in the WebGPU module too.
 */
const BATCHES: Record<Profile, Module[][]> = {
  wasm: [["webgpu"], ["solver", "webgl2"]],
  "wasm-quick": [["solver", "webgpu", "webgl2"]],
};

/** The files besides a module that decide what is made from it. */
const RECIPE = ["scripts/wasm.ts", "scripts/descriptions.ts", "crates/xtask/src/main.rs"];

let xtaskBuild: Promise<void> | undefined;

function buildXtask(): Promise<void> {
  xtaskBuild ??= runAsync("cargo", [
    "build",
    "--locked",
    "-q",
    "--profile",
    "xtask",
    "-p",
    "xtask",
  ]);
  return xtaskBuild;
}

export async function xtask(...args: string[]): Promise<void> {
  await buildXtask();
  await runAsync(join(targetFolder, "xtask/xtask"), args);
}

/** Binds and compresses a module, unless that was done for these very bytes. */
async function finishModule(name: Module, profile: Profile): Promise<void> {
  const built = builtModule(CRATES[name], profile);
  const hash = createHash("sha256").update(readFileSync(built));
  for (const file of RECIPE) hash.update(readFileSync(join(root, file)));
  const digest = hash.digest("hex");
  const stamp = join(generated, `${name}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  // If this is interrupted, the files are of two builds, and must not pass for the earlier one.
  rmSync(stamp, { force: true });
  const isPublished = profile === "wasm";
  const bound = join(generated, `${name}_bg.wasm`);
  await xtask("bind", built, generated, name);
  if (name === "solver") {
    await writeDescriptions();
    if (isPublished) await xtask("drop", bound, ...DESCRIBING_EXPORTS);
  }
  // Every host serves `.bin` as it is. Some refuse other endings, and some unpack `.gz` themselves.
  const packed = gzipSync(readFileSync(bound), { level: isPublished ? 9 : 6 });
  writeFileSync(join(generated, `${name}.bin`), packed);
  writeFileSync(stamp, digest);
}

export async function buildModules(profile: Profile): Promise<void> {
  ensureRust();
  const pending = [buildXtask()];
  for (const batch of BATCHES[profile]) {
    const crates = batch.map((name) => CRATES[name]);
    await cargoForBrowser("build", profile, crates, process.env.TIMINGS ? ["--timings"] : []);
    pending.push(...batch.map((name) => finishModule(name, profile)));
  }
  await Promise.all(pending);
}
