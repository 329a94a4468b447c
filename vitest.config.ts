import { join } from "node:path";
import { defineConfig } from "vitest/config";

const standIn = (name: string): string => join(import.meta.dirname, "tests/support", name);

export default defineConfig({
  define: { SINGLE_FILE: false },
  resolve: {
    // Node has no Web Worker and no GPU. The solver module itself is the real one.
    alias: [
      { find: /^\.\/worker\?worker&inline$/, replacement: standIn("worker.ts") },
      { find: /^(\.|\.\.\/lab)\/modules$/, replacement: standIn("modules.ts") },
      { find: /^\.\/renderers$/, replacement: standIn("renderers.ts") },
    ],
  },
  test: {
    // The tests keep to a simulated clock, so this only ends one that hangs.
    testTimeout: 120_000,
    setupFiles: [standIn("setup.ts")],
    projects: [
      {
        extends: true,
        test: {
          name: "unit",
          include: ["web/**/*.test.ts", "tests/*.test.ts", "tests/handbook/*.test.ts"],
        },
      },
      {
        extends: true,
        test: {
          name: "dom",
          include: ["tests/dom/*.test.ts"],
          environment: "happy-dom",
          // Each visit loads the page's modules afresh, so the files can share a process.
          isolate: false,
        },
      },
    ],
  },
});
