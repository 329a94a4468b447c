/** The Rust's imports run one way: between the crates, and between each crate's top-level modules. */

import { readdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { expect, test } from "vitest";

/** From the bottom up. A crate may depend only on earlier layers, or within the first on its neighbours. */
const LAYERS = [
  "core/",
  "methods/",
  "lab/scene",
  "lab/model",
  "lab/solvers",
  "lab/simulation",
  "lab/diagnostics",
  "lab/analysis",
];
/** The format names no method, and the model asks none: only the solvers may use a method's crate. */
const USERS_OF_METHODS = ["lab/solvers", "lab/tests"];

const files = readdirSync("crates", { recursive: true }).map((file) => file.replaceAll("\\", "/"));
const read = (file) => readFileSync(`crates/${file}`, "utf8");
const crates = files.filter((file) => file.endsWith("Cargo.toml")).map(dirname);
const sourcesOf = (crate) =>
  files.filter((file) => file.startsWith(`${crate}/`) && file.endsWith(".rs"));

/** The front ends and the lab's tests are above every layer. */
function layerOf(crate) {
  const layer = LAYERS.findIndex((prefix) => crate.startsWith(prefix));
  return layer < 0 ? LAYERS.length : layer;
}

test("a crate depends only on the layers below it", () => {
  const byName = new Map(
    crates.map((crate) => [/^name = "(.*)"/m.exec(read(`${crate}/Cargo.toml`))[1], crate]),
  );
  const edges = crates.flatMap((crate) =>
    [...read(`${crate}/Cargo.toml`).matchAll(/^(curlscope-[\w-]+)\.workspace/gm)].map(
      ([, name]) => [crate, byName.get(name)],
    ),
  );
  expect(edges).toContainEqual(["lab/solvers", "methods/fvtd"]);
  const isAllowed = ([from, to]) =>
    to.startsWith("methods/") ? USERS_OF_METHODS.includes(from) : layerOf(to) <= layerOf(from);
  expect(edges.filter((edge) => !isAllowed(edge))).toEqual([]);
});

test("no crate has over a quarter of the Rust", () => {
  const lines = crates.map((crate) => sourcesOf(crate).map(read).join("").split("\n").length);
  expect(Math.max(...lines)).toBeLessThan(lines.reduce((sum, count) => sum + count) / 4);
});

/** The code of a file, without its comments and its tests. */
const codeOf = (file) =>
  read(file)
    .replace(/#\[cfg\(test\)\]\s*mod \w+ \{[\s\S]*/, "")
    .replace(/\/\/.*/g, "");

/** The first name of each path that follows a prefix: `a` and `c` in `crate::{a::b, c}`. */
function namesAfter(prefix, code) {
  const paths = code.matchAll(new RegExp(String.raw`(?<![\w:$])${prefix}(\w+|\{[^;]*\})`, "g"));
  const withoutSubpaths = (list) => list.replace(/::(\{[^{}]*\}|\w+)/g, "");
  return [...paths].flatMap(([, path]) => withoutSubpaths(path).match(/\w+/g));
}

/** Each top-level module's imports. Whatever the crate's root defines itself counts as the module `root`. */
function moduleGraph(crate) {
  const sources = sourcesOf(`${crate}/src`).filter((file) => !/\btests\b/.test(file));
  const root = sources.find((file) => /\/src\/(lib|main)\.rs$/.test(file));
  const pathOf = (file) =>
    file
      .slice(`${crate}/src/`.length, -3)
      .replace(/\/mod$/, "")
      .split("/");
  const graph = new Map(sources.map((file) => [file === root ? "root" : pathOf(file)[0], []]));

  const homes = new Map([...graph.keys()].map((module) => [module, module]));
  const reExport = /^pub(?:\(crate\))? use (?:self::|crate::)?(\w+)::([^;]*);/gm;
  for (const [, module, names] of codeOf(root).matchAll(reExport))
    for (const name of names.match(/\w+/g)) if (!homes.has(name)) homes.set(name, module);

  const rootCode = codeOf(root)
    .replace(reExport, "")
    .replace(/mod \w+;/g, "");
  const usedByRoot = [...rootCode.matchAll(/\b([A-Z]\w+|\w+(?=::|\())/g)];
  graph.set(
    "root",
    usedByRoot.flatMap(([name]) => homes.get(name) ?? []),
  );
  for (const file of sources.filter((source) => source !== root)) {
    const path = pathOf(file);
    const names = namesAfter(`(?:crate::|${"super::".repeat(path.length)})`, codeOf(file));
    graph.get(path[0]).push(...names.map((name) => homes.get(name) ?? "root"));
  }
  return graph;
}

function findCycle(graph) {
  const cleared = new Set();
  const visit = (module, trail) => {
    if (trail.includes(module)) return [...trail.slice(trail.indexOf(module)), module];
    if (cleared.has(module)) return undefined;
    for (const next of graph.get(module) ?? []) {
      const cycle = next !== module && visit(next, [...trail, module]);
      if (cycle) return cycle;
    }
    cleared.add(module);
  };
  return [...graph.keys()].map((module) => visit(module, [])).find(Boolean);
}

test("the search for cycles follows re-exports, and finds a cycle that is there", () => {
  const graph = moduleGraph("lab/solvers");
  expect(graph.get("catalogue")).toContain("registry");
  graph.get("method").push("catalogue");
  expect(findCycle(graph)).toContain("catalogue");
});

test.each(crates.filter((crate) => crate !== "lab/tests"))(
  "the modules of %s form no cycle",
  (crate) => expect(findCycle(moduleGraph(crate))).toBeUndefined(),
);
