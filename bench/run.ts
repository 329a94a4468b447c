/** Measures us natively and in Chromium, beside the peers, and prints Markdown. */

import { cpus } from "node:os";
import { launch } from "../scripts/browser";
import { serveSite } from "../scripts/served";
import { besideMeep, besidePeers, growth, kernels } from "./beside";
import { cores } from "./cores";
import { marking } from "./marking";
import { besideNec, followingASlider } from "./moments";
import { defaultStudies, onThePage } from "./page";
import { profile } from "./profile";
import { races } from "./race";
import { inChromium, native, prepare, release } from "./sides";

prepare();
const [site, browser] = [await serveSite(), await launch()];
const [here, { side: there }] = [native(), await inChromium(browser, site)];

async function peakOf(scene: object): Promise<{ bytes: number; unknowns: number }> {
  const fresh = await inChromium(browser, site);
  const { answer } = await fresh.side({ scene });
  const bytes = await fresh.bytes();
  await fresh.page.close();
  return { bytes, unknowns: answer?.unknowns ?? Number.NaN };
}

const parts = {
  race: () => races(here, there),
  peers: () => besidePeers(here, there),
  fdtd: () => besideMeep(here, there),
  moments: () => besideNec(here, there).then(() => followingASlider(browser, site)),
  kernels: () => kernels(here, there),
  cores: () => cores(browser, site),
  growth: () => growth(here, peakOf),
  page: () => onThePage(browser, site),
  studies: () => defaultStudies(browser, site),
  marking: () => marking(browser, site, release("curlscope")),
  profile: () => profile(browser, site),
};

console.log(`${cpus()[0]?.model}, ${cpus().length} cores; Chromium ${browser.version()}`);
const asked = process.argv.slice(2);
for (const [name, part] of Object.entries(parts))
  if (asked.length === 0 || asked.includes(name)) await part();
await browser.close();
// The sides that are programs wait for more input until this one ends.
process.exit();
