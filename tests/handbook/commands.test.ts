/** The handbook's scenes, commands and Python scripts run, and give the numbers that it quotes. */

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { targetsOf } from "../../scripts/handbook/links";
import { flatten, namedBlocks, type Page, parse } from "../../scripts/handbook/markdown";
import { readSources } from "../../scripts/handbook/sources";
import { targetFolder } from "../../scripts/toolchain";
import { firstMissing, numbersIn, roundsTo, transcriptsOf } from "./transcripts";

/** The exit code of a run that blows up, as one page shows on purpose. */
const BLEW_UP = 3;

const pages = readSources().map(parse);
const files = pages.flatMap((page) => [...namedBlocks(page)]);
const folder = mkdtempSync(join(tmpdir(), "curlscope-handbook-"));
for (const [name, text] of files) writeFileSync(join(folder, name), text);
afterAll(() => rmSync(folder, { recursive: true }));

/** Runs a command as a reader would: in a shell, in a folder with the handbook's files. */
function shell(command: string) {
  const PATH = join(targetFolder, "debug") + delimiter + process.env.PATH;
  const env = { ...process.env, PATH };
  return spawnSync(command, { shell: true, cwd: folder, env, encoding: "utf8" });
}

/** A number in bold is quoted from the output of one of the page's commands. */
function boldNumbers({ tokens }: Page): string[] {
  return flatten(tokens)
    .filter((_, at, all) => all[at - 1]?.type === "strong_open")
    .map(({ content }) => content.replace("−", "-"))
    .filter((text) => text !== "" && Number.isFinite(Number(text)));
}

const withCommands = pages.filter((page) => transcriptsOf(page).length > 0);

test.each(withCommands)("the commands of $path print what it shows and quotes", (page) => {
  const printed: number[] = [];
  for (const { command, shown } of transcriptsOf(page)) {
    const { status, stdout, stderr } = shell(command);
    const context = `${command}\n${stdout}${stderr}`;
    expect(status, context).toBe(shown.join().includes("unstable") ? BLEW_UP : 0);
    expect(shown, command).not.toEqual([]);
    expect(firstMissing(shown, stdout), context).toBeUndefined();
    printed.push(...numbersIn(stdout));
  }
  const isPrinted = (quoted: string) => printed.some((value) => roundsTo(value, quoted));
  expect(boldNumbers(page).filter((quoted) => !isPrinted(quoted))).toEqual([]);
});

test("every method and worked problem has a command", () => {
  const expected = pages.filter(({ path, sections }) => {
    return path.startsWith("how-to/") || sections.some(({ title }) => title === "Discretisation");
  });
  expect(expected.length).toBeGreaterThanOrEqual(25);
  expect(expected.filter((page) => !withCommands.includes(page)).map(({ path }) => path)).toEqual(
    [],
  );
});

test("no two code blocks share a name, each scene is accepted, and each script compiles", () => {
  const names = files.map(([name]) => name);
  expect(new Set(names).size).toBe(names.length);
  const scripts = names.filter((name) => name.endsWith(".py"));
  const commands = names
    .filter((name) => name.endsWith(".json"))
    .map((name) => `curlscope mesh ${name}`)
    .concat(`python3 -m py_compile ${scripts.join(" ")}`);
  for (const command of commands) {
    const { status, stderr } = shell(command);
    expect(status, `${command}\n${stderr}`).toBe(0);
  }
});

test("every link to a built-in scene, with its changes, is accepted", () => {
  const hashes = pages.flatMap(targetsOf).map(({ hash }) => hash);
  const links = new Set(hashes.filter((hash) => hash.startsWith("#scene=")));
  expect(links.size).toBeGreaterThan(30);
  for (const link of links) {
    const [[, scene], ...changes] = new URLSearchParams(link.slice(1));
    const ofScene = changes.filter(
      ([key]) => !["figure", "inspect", "working", "sweep"].includes(key),
    );
    const flags = ofScene.map(([path, value]) => `--set "${path}=${value}"`);
    const { status, stderr } = shell(`curlscope mesh ${scene} ${flags.join(" ")}`);
    expect(status, `${link}\n${stderr}`).toBe(0);
  }
});

test("a changed number, word or order of lines is noticed, but not round-off or a cut column", () => {
  const output = "h  error  seconds\n0.1  4.9e-2  0.3\ndiv B 3.1e-14";
  expect(firstMissing(["h error", "0.1 4.9e-2", "div B 8e-15"], output)).toBeUndefined();
  expect(firstMissing(["0.1 4.8e-2"], output)).toBe("0.1 4.8e-2");
  expect(firstMissing(["h order"], output)).toBe("h order");
  expect(firstMissing(["0.1", "h error"], output)).toBe("h error");
  expect([roundsTo(0.0955, "9.6e-2"), roundsTo(0.0955, "0.097")]).toEqual([true, false]);
});
