/** Chromium's own profiler, on the page and its solver while 50,000 triangles run. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import type { Browser, Page } from "@playwright/test";
import { builtModule, targetFolder } from "../scripts/toolchain";
import { xtask } from "../scripts/wasm";
import { row, short, table } from "./figures";
import { inChromium } from "./sides";
import { POISSON } from "./works";

const SHOWN = 8;
const IDLE = ["(idle)", "(program)", "(root)"];

interface ProfileNode {
  id: number;
  parent?: number;
  callFrame: { functionName: string };
}

interface TraceEvent {
  name: string;
  pid: number;
  id?: string;
  args: { data?: { cpuProfile?: { nodes?: ProfileNode[]; samples?: number[] } } };
}

/** For each thread, each sample's stack, from the function that was running outwards. */
async function stacksDuring(
  browser: Browser,
  page: Page,
  work: () => Promise<unknown>,
): Promise<string[][][]> {
  await browser.startTracing(page, { categories: ["disabled-by-default-v8.cpu_profiler"] });
  await work();
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const threads = new Map<string, { nodes: Map<number, ProfileNode>; samples: number[] }>();
  for (const { pid, id, args } of events.filter(({ name }) => name === "ProfileChunk")) {
    const thread = threads.get(`${pid} ${id}`) ?? { nodes: new Map(), samples: [] as number[] };
    threads.set(`${pid} ${id}`, thread);
    for (const node of args.data?.cpuProfile?.nodes ?? []) thread.nodes.set(node.id, node);
    thread.samples.push(...(args.data?.cpuProfile?.samples ?? []));
  }
  return [...threads.values()].map(({ nodes, samples }) => {
    const stackOf = (id: number | undefined): string[] => {
      const node = nodes.get(id ?? -1);
      return node
        ? [node.callFrame.functionName.replace(/\[\w+\]|::h\w{16}$/g, ""), ...stackOf(node.parent)]
        : [];
    };
    return samples.map(stackOf).filter(([running = ""]) => !IDLE.includes(running));
  });
}

function busiest(title: string, stacks: string[][]): void {
  const counts = new Map<string, number>();
  for (const [name = ""] of stacks) counts.set(name, (counts.get(name) ?? 0) + 1);
  table(title, "Share");
  for (const [name, count] of [...counts].sort((a, b) => b[1] - a[1]).slice(0, SHOWN))
    row(`\`${name.slice(0, 110)}\``, `${short((100 * count) / stacks.length)}%`);
}

export async function profile(browser: Browser, site: string): Promise<void> {
  const named = join(targetFolder, "named");
  await xtask("bind-named", builtModule("curlscope-wasm-module", "wasm"), named, "solver");
  const body = gzipSync(readFileSync(join(named, "solver_bg.wasm")));

  const page = await browser.newPage({
    viewport: { width: 1280, height: 720 },
    serviceWorkers: "block",
  });
  await page.route("**/solver-*.bin", (route) => route.fulfill({ body }));
  // Drawing in software would hold the frames to a few a second, and each would be nearly all stepping.
  await page.addInitScript(
    "WebGL2RenderingContext.prototype.drawArrays = WebGL2RenderingContext.prototype.drawArraysInstanced = () => {}",
  );
  await page.goto(`${site}#scene=square&mesh.h=0.0068`);
  await page.waitForSelector("#boot", { state: "detached" });
  await page.waitForTimeout(8000);
  const threads = await stacksDuring(browser, page, () => page.waitForTimeout(6000));
  await page.close();

  const isStepping = (stack: string[]): boolean =>
    stack.some((name) => /Simulation>?::step$|TimeIntegrator>?::step$/.test(name));
  const solver = threads.find((stacks) => stacks.some(isStepping)) ?? [];
  const all = threads.flat();
  const share = (stacks: string[][]): string =>
    `${short((100 * stacks.filter((stack) => !isStepping(stack)).length) / stacks.length)}%`;
  table("A frame at 50,000 triangles", "Not stepping");
  row("The solver's worker", share(solver));
  row("With the page's own scripts", share(all));
  busiest("Those frames", all);

  const module = await inChromium(browser, site, named);
  await module.side({ scene: POISSON });
  const stacks = (
    await stacksDuring(browser, module.page, () => module.side({ scene: POISSON }))
  ).flat();
  busiest(
    "Poisson, 100,000 nodes",
    stacks.filter((stack) => !stack.some((name) => /estimate/.test(name))),
  );
  await module.page.close();
}
