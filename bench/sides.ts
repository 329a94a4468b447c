/** Three ways to do the same work: natively, as WebAssembly in Chromium, and by a peer. Each stays warm. */

import { spawn } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Browser, Page } from "@playwright/test";
import { installDebian, output, root, run } from "../scripts/shell";
import { targetFolder } from "../scripts/toolchain";
import type { FinishedRun } from "../web/generated/types";

/** What the command line and the page both report of a run. */
export type Report = Omit<FinishedRun, "fitted_h">;

export interface Timed<T> {
  seconds: number;
  /** Null if the work was refused. */
  answer: T | null;
}

/** Ours take `{ scene }` to run it, and `{ scene, wavelengths }` to sweep it. */
export type Side = <T = Report>(work: object) => Promise<Timed<T>>;

const environment = join(targetFolder, "peers");
const PACKAGES = ["distmeshpy", "scikit-fem", "ngsolve", "scipy"];

export const release = (name: string): string => join(targetFolder, "release", name);

export function prepare(): void {
  const build = ["build", "--locked", "--release", "--bins", "--examples"];
  run("cargo", [
    ...build,
    ...["cli", "analysis", "dg", "fvtd"].flatMap((crate) => ["-p", `curlscope-${crate}`]),
  ]);
  if (output("/usr/bin/python3", ["-c", "import meep"]) === undefined) {
    installDebian(
      ["python3-meep", "python3-matplotlib", "python3-venv"],
      "The benchmark needs Meep.",
      "PyPI's meep is another package.",
    );
  }
  const stamp = join(environment, PACKAGES.join("+"));
  if (!existsSync(stamp)) {
    run("python3", ["-m", "venv", environment]);
    run(join(environment, "bin/pip"), ["install", "--quiet", ...PACKAGES]);
    writeFileSync(stamp, "");
  }
}

/** A program that answers a line with a line. It ends when this one does. */
export function served(program: string, args: string[] = []): Side {
  const env = {
    ...process.env,
    OMP_NUM_THREADS: "1",
    OPENBLAS_NUM_THREADS: "1",
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
    PYTHONDONTWRITEBYTECODE: "1",
  };
  const child = spawn(program, args, { cwd: root, env, stdio: ["pipe", "pipe", "ignore"] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return async (work) => {
    child.stdin.write(`${JSON.stringify(work)}\n`);
    const { done, value } = await lines.next();
    if (done) throw new Error(`${[program, ...args].join(" ")} stopped on ${JSON.stringify(work)}`);
    return JSON.parse(value);
  };
}

export const native = (): Side => served(release("examples/timed"));
export const fromPyPI = (script: string): Side =>
  served(join(environment, "bin/python"), [`bench/${script}`]);
export const meep = (): Side => served("/usr/bin/python3", ["bench/peers.py"]);

export interface Module {
  side: Side;
  page: Page;
  /** How far its memory has grown. It never shrinks. */
  bytes(): Promise<number>;
}

/** A fresh instance of the solver module, from a folder that holds it and its bindings. */
export async function inChromium(
  browser: Browser,
  site: string,
  folder = join(root, "web/generated"),
): Promise<Module> {
  const page = await browser.newPage();
  await page.route("**/bench/**", (route) => {
    const file = route.request().url().split("/bench/")[1];
    return file
      ? route.fulfill({ path: join(folder, file) })
      : route.fulfill({ contentType: "text/html", body: "" });
  });
  await page.goto(`${site}bench/`);
  // tsx wraps each named function in a call to this, which the page must then have too.
  await page.evaluate("globalThis.__name = (named) => named");
  const held = await page.evaluateHandle(async (glue) => {
    const solver = await import(glue);
    const { memory } = await solver.default({ module_or_path: "solver_bg.wasm" });
    return { lab: new solver.Lab(), memory, before: memory.buffer.byteLength as number };
  }, `${site}bench/solver.js`);

  const side: Side = (work) =>
    held.evaluate(
      ({ lab }, { scene, wavelengths }) => {
        const ask = (request: object) => {
          // An answer that has a flattened part comes as a Map.
          const { ok } = lab.answer(request, () => {});
          return ok instanceof Map ? Object.fromEntries(ok) : ok;
        };
        const started = performance.now();
        let answer = null;
        if (wavelengths) {
          const [from, to] = [`${wavelengths[0]}`, `${wavelengths.at(-1)}`];
          const plan = ask({ ask: "sweep", scene, from, to, points: wavelengths.length });
          answer = plan?.wavelengths.map((_: number, place: number) =>
            ask({ ask: "sweep_point", place }),
          );
        } else {
          answer = ask({ ask: "run", scene });
        }
        return { seconds: (performance.now() - started) / 1000, answer: answer ?? null };
      },
      work as { scene: object; wavelengths?: number[] },
    );
  const bytes = (): Promise<number> =>
    held.evaluate(({ memory, before }) => memory.buffer.byteLength - before);
  return { side, page, bytes };
}
