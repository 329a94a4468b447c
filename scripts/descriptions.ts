/** The solver module describes its own types and methods, so the page cannot drift from Rust. */

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { compile } from "json-schema-to-typescript";
import { root } from "./shell";

export const generated = join(root, "web/generated");

/** The module's exports that only the build calls. */
export const DESCRIBING_EXPORTS = [
  "protocolSchema",
  "sceneSchema",
  "methodCatalogue",
  "meshCatalogue",
];

const ANSWERS = `
/** The answer to each request, by the request's name. */
export type Answers = { [A in Answer as A["ask"]]: A["value"] };
`;

/** Only lists of one fixed length should become tuples. */
function loosen(_: string, value: { minItems?: number; maxItems?: number } | null): unknown {
  return value?.minItems === value?.maxItems
    ? value
    : { ...value, minItems: undefined, maxItems: undefined };
}

/** Writes the page's types, the scene's JSON Schema and the catalogues of methods and meshes. */
export async function writeDescriptions(): Promise<void> {
  // The query makes Node load the bindings afresh, if it has met an earlier build of them.
  const bindings = `${pathToFileURL(join(generated, "solver.js"))}?${performance.now()}`;
  const solver = await import(bindings);
  solver.initSync({ module: readFileSync(join(generated, "solver_bg.wasm")) });

  const schema = JSON.parse(JSON.stringify(JSON.parse(solver.protocolSchema(), loosen)));
  const types = await compile(schema, "Protocol", { additionalProperties: false });
  writeFileSync(join(generated, "types.ts"), types + ANSWERS);
  writeFileSync(join(generated, "scene.schema.json"), solver.sceneSchema());
  writeFileSync(
    join(generated, "methods.ts"),
    `import type { MethodEntry } from "./types";\n\nexport const METHODS: MethodEntry[] = ${solver.methodCatalogue()};\n`,
  );
  writeFileSync(
    join(generated, "meshes.ts"),
    `import type { MeshCatalogue } from "./types";\n\nexport const MESHES: MeshCatalogue = ${solver.meshCatalogue()};\n`,
  );
}
