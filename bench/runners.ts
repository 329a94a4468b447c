/** Three ways to do the same work: our command line, our WebAssembly in Chromium, and a peer. */

import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser } from "@playwright/test";
import { installDebian, output, root, run } from "../scripts/shell";
import { targetFolder } from "../scripts/toolchain";
import type { Report } from "../web/generated/types";

/** Runs a scene so many times over. */
export type Runner = (scene: object, times: number) => Promise<Report[]>;

const environment = join(targetFolder, "peers");

function json<T>(program: string, args: string[]): T {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
  return JSON.parse(
    execFileSync(program, args, {
      cwd: root,
      encoding: "utf8",
      env,
      stdio: ["ignore", "pipe", "ignore"],
    }),
  );
}

export function prepare(): void {
  run("cargo", ["build", "--locked", "--release", "-p", "curlscope-cli"]);
  run("cargo", ["build", "--locked", "--release", "-p", "curlscope-fvtd", "--example", "stage"]);
  if (output("/usr/bin/python3", ["-c", "import meep"]) === undefined) {
    installDebian(
      ["python3-meep", "python3-matplotlib", "python3-venv"],
      "The benchmark needs Meep.",
      "PyPI's meep is another package.",
    );
  }
  if (!existsSync(join(environment, "ready"))) {
    run("python3", ["-m", "venv", environment]);
    run(join(environment, "bin/pip"), ["install", "--quiet", "distmeshpy", "scikit-fem"]);
    writeFileSync(join(environment, "ready"), "");
  }
}

export function peer(work: "distmesh" | "poisson" | "yee" | "resonance"): Record<string, number> {
  return json(
    work === "yee" || work === "resonance" ? "/usr/bin/python3" : join(environment, "bin/python"),
    ["bench/peers.py", work],
  );
}

export function stageAndStream(): { stage: number; stream: number } {
  return json(join(targetFolder, "release/examples/stage"), []);
}

export const native: Runner = async (scene, times) => {
  const file = join(targetFolder, "bench-scene.json");
  writeFileSync(file, JSON.stringify(scene));
  return Array.from({ length: times }, () =>
    json(join(targetFolder, "release/curlscope"), ["run", file, "--json"]),
  );
};

/** Runs in a fresh instance of the solver module. Also gives how far its memory grew, in bytes. */
export async function inModule(
  browser: Browser,
  site: string,
  scene: object,
  times: number,
): Promise<{ reports: Report[]; bytes: number }> {
  const page = await browser.newPage();
  await page.route("**/bench/**", (route) => {
    const file = route.request().url().split("/bench/")[1];
    return file
      ? route.fulfill({ path: join(root, "web/generated", file) })
      : route.fulfill({ contentType: "text/html", body: "" });
  });
  await page.goto(`${site}bench/`);
  const result = await page.evaluate(
    async ({ request, count, glue }) => {
      const solver = await import(glue);
      const { memory } = await solver.default({ module_or_path: "solver_bg.wasm" });
      const lab = new solver.Lab();
      const before = memory.buffer.byteLength;
      const reports: Report[] = [];
      while (reports.length < count) reports.push(lab.answer(request).ok);
      return { reports, bytes: memory.buffer.byteLength - before };
    },
    { request: { ask: "run", scene }, count: times, glue: `${site}bench/solver.js` },
  );
  await page.close();
  return result;
}
