/** What a second core gains, on the command line and in the page. */

import { execFileSync } from "node:child_process";
import type { Browser } from "@playwright/test";
import { inTurn, milliseconds, ratio, row, table } from "./figures";
import { study, sweep, visit } from "./page";
import { release } from "./sides";

/** The horn radiates, so each of its frequencies is factored. The filter's share a few factors. */
const HORN = {
  address: "#scene=horn&method.name=helmholtz&mesh.h=0.25",
  flags: ["horn", "--set", "mesh.h=0.25", "--from", "1.25", "--to", "0.833"],
};
const PANES = `#scene=square&mesh.h=0.0068&view.speed=100&compare=${encodeURIComponent('[{"method":{"flux":"muscl"}}]')}`;

function command(args: string[], threads: number): number {
  const started = performance.now();
  execFileSync(release("curlscope"), [...args, "--threads", `${threads}`], { stdio: "ignore" });
  return (performance.now() - started) / 1000;
}

export async function cores(browser: Browser, site: string): Promise<void> {
  table("Work", "One core", "Two", "Gain");
  const compare = async (
    name: string,
    measure: (count: number) => Promise<number> | number,
  ): Promise<void> => {
    const [one, two] = await inTurn(9, [async () => measure(1), async () => measure(2)]);
    row(name, milliseconds(one), milliseconds(two), ratio(one, two));
  };
  await compare("The horn's sweep, command line", (count) =>
    command(["sweep", ...HORN.flags], count),
  );
  await compare("The disc's study, command line", (count) => command(["converge", "disc"], count));

  // Drawing is off, as in software it would take both cores itself.
  const inPage =
    (address: string, still: boolean, work: typeof study) =>
    async (count: number): Promise<number> => {
      const page = await visit(browser, site + address, { still, draws: false, cores: count });
      const seconds = await work(page);
      await page.close();
      return seconds;
    };
  await compare("The horn's sweep, page", inPage(HORN.address, true, sweep));
  await compare("The filter's sweep, page", inPage("#scene=filter", true, sweep));
  await compare("The disc's study, page", inPage("#scene=disc", true, study));
  await compare(
    "Two panes of 50,000 triangles, a unit of time",
    inPage(PANES, false, async (page) => {
      const read = async (): Promise<[number, number]> => {
        await page.waitForTimeout(2000);
        return [
          Number(await page.locator(".clock data").first().getAttribute("value")),
          performance.now(),
        ];
      };
      const [[from, started], [to, ended]] = [await read(), await read()];
      return (ended - started) / 1000 / (to - from);
    }),
  );
}
