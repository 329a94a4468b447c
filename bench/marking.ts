/** Marking a class's hand-ins of the finite-volume sheet, on the command line and in the page. */

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "@playwright/test";
import { root } from "../scripts/shell";
import type { Variant } from "../web/generated/types";
import { answer } from "../web/lab/session";
import { type Changes, withChanges } from "../web/scene/paths";
import { row, short, table } from "./figures";
import { visit } from "./page";

const STUDENTS = 60;
const SHEET = join(root, "sheets/finite-volumes.json");

/** Writes each student's file, with the sheet's worked scenes in their own variant, and returns the paths. */
async function writeHandIns(folder: string): Promise<string[]> {
  const { initSync, Lab } = await import("../web/generated/solver");
  initSync({ module: readFileSync(join(root, "web/generated/solver_bg.wasm")) });
  const lab = new Lab();
  const lesson: { id: string; steps: { answer: { set?: Changes } }[] } = JSON.parse(
    readFileSync(SHEET, "utf8"),
  );
  return Array.from({ length: STUDENTS }, (_, number) => {
    const id = `u${1000 + number}`;
    const request = { ask: "variant", sheet: { lesson, scenes: {} }, student: id } as const;
    const { steps } = (
      answer(lab, { id: 0, request, files: [] }, () => {}).reply as { ok: Variant }
    ).ok;
    const work = lesson.steps.map(({ answer: { set } }, k) => ({
      exercise: k + 1,
      ...(set ? { scene: withChanges(steps[k]?.scene as object, set) } : { answer: "4" }),
    }));
    const path = join(folder, `${id}.json`);
    writeFileSync(path, JSON.stringify({ version: 1, hand_in: lesson.id, name: id, id, work }));
    return path;
  });
}

export async function marking(browser: Browser, site: string, program: string): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "curlscope-class-"));
  const files = [SHEET, ...(await writeHandIns(folder))];
  table(`${STUDENTS} hand-ins`, "Time (s)", "Scenes that meet their goals");

  const started = performance.now();
  const { students }: { students: { marks: number[] }[] } = JSON.parse(
    execFileSync(program, ["mark", ...files, "--json"], { encoding: "utf8" }),
  );
  const seconds = (performance.now() - started) / 1000;
  row(
    "Command line",
    short(seconds),
    `${students.flatMap(({ marks }) => marks.slice(2, 4)).filter(Boolean).length}`,
  );

  const page = await visit(browser, site);
  await page.locator("#files").setInputFiles(files);
  const inPage = await page
    .locator("dialog [data-seconds]")
    .getAttribute("data-seconds", { timeout: 600_000 });
  const met = await page.locator(".class-marks td:is(:nth-child(4), :nth-child(5)) .full").count();
  row("Page, with the field running", short(Number(inPage)), `${met}`);
  await page.close();
  rmSync(folder, { recursive: true });
}
