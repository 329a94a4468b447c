/** `npm run dev`: serves the page from its source, and reloads it when that or the Rust changes. */

import { createServer, type Plugin } from "vite";
import { attemptAsync, fail, root } from "./shell";

/** Saves that follow each other within this many milliseconds start one build. */
const DEBOUNCE = 100;

/** In a process of its own, so that a compiler's error does not end the server. */
function buildModules(): Promise<boolean> {
  const script = ["--import", "tsx", "scripts/build.ts", "--quick", "--modules"];
  return attemptAsync(process.execPath, script);
}

let isOutdated = false;
let queue = Promise.resolve();

async function rebuild(): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, DEBOUNCE));
  isOutdated = false;
  const started = performance.now();
  if (!(await buildModules())) return console.error("The page keeps the last modules that built.");
  await server.restart();
  console.log(`Rebuilt the modules in ${((performance.now() - started) / 1000).toFixed(1)} s.`);
}

const rust: Plugin = {
  name: "rust",
  watchChange(file) {
    if (isOutdated || !/\.(rs|toml|wgsl)$/.test(file)) return;
    isOutdated = true;
    queue = queue.then(rebuild);
  },
};

process.chdir(root);
if (!(await buildModules())) fail("The modules could not be built.");

const server = await createServer({
  clearScreen: false,
  plugins: [rust],
  server: {
    ...(process.env.PORT && { port: Number(process.env.PORT) }),
    // A module and its bindings must reach the page together, so `rebuild` does their reloading.
    watch: { ignored: ["**/target/**", "**/dist/**", "**/web/generated/**"] },
  },
});
await server.listen();
server.printUrls();
