/** Builds the two WebAssembly modules, their bindings, and the types of what they exchange. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compress, init } from "@bokuweb/zstd-wasm";
import { compile } from "json-schema-to-typescript";
import { root, run } from "./shell";
import { builtModule, cargoForBrowser } from "./toolchain";

const generated = join(root, "web/generated");

function xtask(...args: string[]): void {
  run("cargo", ["run", "--locked", "--quiet", "--profile", "xtask", "-p", "xtask", "--", ...args]);
}

/** Binds, finishes and compresses a module, unless that was done for these very bytes. */
async function finishModule(
  crate: string,
  name: string,
  finish?: () => Promise<void>,
): Promise<void> {
  const [module, stamp] = [builtModule(crate), join(generated, `${name}.stamp`)];
  const inputs = [module, import.meta.filename, join(root, "crates/xtask/src/main.rs")];
  const digest = inputs
    .reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256"))
    .digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;
  xtask("bind", module, generated, name);
  await finish?.();
  await init();
  writeFileSync(
    join(generated, `${name}.wasm.zst`),
    compress(readFileSync(join(generated, `${name}_bg.wasm`)), 19),
  );
  writeFileSync(stamp, digest);
}

/** The solver module describes its own types, so the page's cannot drift from Rust's. */
async function writeTypes(): Promise<void> {
  const solver = await import(pathToFileURL(join(generated, "solver.js")).href);
  solver.initSync({ module: readFileSync(join(generated, "solver_bg.wasm")) });
  // Only lists of one fixed length should become tuples.
  const loosen = (_: string, value: { minItems?: number; maxItems?: number } | null): unknown =>
    value?.minItems === value?.maxItems
      ? value
      : { ...value, minItems: undefined, maxItems: undefined };
  const schema = JSON.parse(JSON.stringify(JSON.parse(solver.protocolSchema(), loosen)));
  const types = await compile(schema, "Protocol", { additionalProperties: false });
  writeFileSync(join(generated, "types.ts"), types);
  writeFileSync(join(generated, "scene.schema.json"), solver.sceneSchema());
  xtask("drop", join(generated, "solver_bg.wasm"), "protocolSchema", "sceneSchema");
}

export async function buildModules(): Promise<void> {
  cargoForBrowser("build");
  await finishModule("curlscope-render", "render");
  await finishModule("curlscope-wasm", "solver", writeTypes);
}
