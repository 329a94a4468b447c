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
 * which compiles wgpu only once, but makes them one and the same module, with WebGL2's shader translator.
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

/** Writes a module's bindings, and the module as they load it, into `web/generated`. */
type Binder = (name: Module, profile: Profile) => Promise<void>;

const bind: Binder = async (name, profile) => {
  await xtask("bind", builtModule(CRATES[name], profile), generated, name);
  if (name !== "solver") return;
  await writeDescriptions();
  if (profile === "wasm")
    await xtask("drop", join(generated, "solver_bg.wasm"), ...DESCRIBING_EXPORTS);
};

/**
 * Where the renderers are one module, binding it again would take seconds and change only its name.
 * The two names have the same length, so the module's sections keep theirs.
 */
const renameWebGl2: Binder = async () => {
  for (const ending of [".js", ".d.ts", "_bg.wasm"]) {
    const text = readFileSync(join(generated, `webgl2${ending}`), "latin1");
    const renamed = text.replace(/webgl2(?=_bg\.|\.d\.ts)/g, "webgpu");
    writeFileSync(join(generated, `webgpu${ending}`), renamed, "latin1");
  }
};

/** Binds and compresses a module, unless that was done for these very bytes. */
async function finishModule(name: Module, profile: Profile, binder: Binder): Promise<void> {
  const hash = createHash("sha256").update(readFileSync(builtModule(CRATES[name], profile)));
  for (const file of RECIPE) hash.update(readFileSync(join(root, file)));
  const digest = hash.digest("hex");
  const stamp = join(generated, `${name}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  // If this is interrupted, the files are of two builds, and must not pass for the earlier one.
  rmSync(stamp, { force: true });
  await binder(name, profile);
  // Every host serves `.bin` as it is. Some refuse other endings, and some unpack `.gz` themselves.
  const [bound, packed] = [join(generated, `${name}_bg.wasm`), join(generated, `${name}.bin`)];
  if (profile === "wasm") await xtask("gzip", bound, packed);
  else writeFileSync(packed, gzipSync(readFileSync(bound)));
  writeFileSync(stamp, digest);
}

export async function buildModules(profile: Profile): Promise<void> {
  ensureRust();
  const pending = [buildXtask()];
  const isOneRenderer = profile === "wasm-quick";
  for (const batch of BATCHES[profile]) {
    const crates = batch.map((name) => CRATES[name]);
    await cargoForBrowser("build", profile, crates, process.env.TIMINGS ? ["--timings"] : []);
    const distinct = batch.filter((name) => !(isOneRenderer && name === "webgpu"));
    pending.push(...distinct.map((name) => finishModule(name, profile, bind)));
  }
  await Promise.all(pending);
  if (isOneRenderer) await finishModule("webgpu", profile, renameWebGl2);
}
