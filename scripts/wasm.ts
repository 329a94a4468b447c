/** Builds the WebAssembly modules, their bindings, and the types of what they exchange. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { compile } from "json-schema-to-typescript";
import { root, run } from "./shell";
import { builtModule, cargoForBrowser } from "./toolchain";

interface Module {
  crate: string;
  /** Of its files in `web/generated`. */
  name: string;
  /** What to do once it has bindings. */
  finish?: () => Promise<void>;
}

const MODULES: Module[] = [
  { crate: "curlscope-render-webgpu", name: "webgpu" },
  { crate: "curlscope-render-webgl2", name: "webgl2" },
  { crate: "curlscope-wasm", name: "solver", finish: writeDescriptions },
];

const generated = join(root, "web/generated");

export function xtask(...args: string[]): void {
  run("cargo", ["run", "--locked", "--quiet", "--profile", "xtask", "-p", "xtask", "--", ...args]);
}

/** Binds, finishes and compresses a module, unless that was done for these very bytes. */
async function finishModule({ crate, name, finish }: Module): Promise<void> {
  const module = builtModule(crate);
  const hash = createHash("sha256");
  for (const input of [module, import.meta.filename, join(root, "crates/xtask/src/main.rs")])
    hash.update(readFileSync(input));
  const digest = hash.digest("hex");
  const stamp = join(generated, `${name}.stamp`);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === digest) return;

  xtask("bind", module, generated, name);
  await finish?.();
  // Every host serves `.bin` as it is. Some refuse other endings, and some unpack `.gz` themselves.
  const packed = gzipSync(readFileSync(join(generated, `${name}_bg.wasm`)), { level: 9 });
  writeFileSync(join(generated, `${name}.bin`), packed);
  writeFileSync(stamp, digest);
}

/** The solver module describes its own types and methods, so the page cannot drift from Rust. */
async function writeDescriptions(): Promise<void> {
  const module = join(generated, "solver_bg.wasm");
  const solver = await import(pathToFileURL(join(generated, "solver.js")).href);
  solver.initSync({ module: readFileSync(module) });

  // Only lists of one fixed length should become tuples.
  const loosen = (_: string, value: { minItems?: number; maxItems?: number } | null): unknown =>
    value?.minItems === value?.maxItems
      ? value
      : { ...value, minItems: undefined, maxItems: undefined };
  const schema = JSON.parse(JSON.stringify(JSON.parse(solver.protocolSchema(), loosen)));
  const types = await compile(schema, "Protocol", { additionalProperties: false });
  writeFileSync(join(generated, "types.ts"), `${types}\nexport type Answers = { [A in Answer as A["ask"]]: A["value"] };\n`);
  writeFileSync(join(generated, "scene.schema.json"), solver.sceneSchema());
  writeFileSync(
    join(generated, "methods.ts"),
    `import type { MethodEntry } from "./types";\n\nexport const METHODS: MethodEntry[] = ${solver.methodCatalogue()};\n`,
  );
  xtask("drop", module, "protocolSchema", "sceneSchema", "methodCatalogue");
}

export async function buildModules(): Promise<void> {
  for (const module of MODULES) {
    // In one command, Cargo would give both renderers the features of each.
    cargoForBrowser("build", [module.crate]);
    await finishModule(module);
  }
}
