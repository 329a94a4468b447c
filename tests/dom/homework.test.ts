/** Homework on the page, from writing a sheet to its marks. The rules of marking are tested in Rust. */

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { inflateRawSync } from "node:zlib";
import { fireEvent } from "@testing-library/dom";
import { expect, onTestFinished, test, vi } from "vitest";
import { native } from "../support/native";
import { expectHelp } from "./helpCoverage";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  fixture,
  holdRequests,
  one,
  openFile,
  openFiles,
  readout,
  reload,
  runningScene,
  saved,
  set,
  text,
  texts,
  toggle,
  until,
  visit,
  wait,
} from "./page";

const CAVITY = {
  title: "A cavity",
  parameters: { a: 1.5 },
  domain: { shape: "rectangle", min: [0, 0], max: ["a", 1] },
  mesh: { h: 0.3 },
  method: { name: "dg", degree: 1 },
  mode: [1, 1],
  end_time: 0.5,
};

const checked = () => until(() => one(".lesson-editor[aria-busy=false]"));
const arrived = () => until(() => one(".lesson[aria-busy=false]"));

async function onAnotherComputer(address = "") {
  localStorage.clear();
  sessionStorage.clear();
  await visit(address);
}

async function begin(name: string, id: string) {
  await set("Your name", name);
  await set("Your ID", id);
  fireEvent.submit(one(".student-form"));
  await until(() => one(".homework-bar"));
  await arrived();
}

async function goTo(exercise: number) {
  await set("Go to", exercise - 1);
  await arrived();
}

const width = () => Number(text(".drawn").match(/a = ([\d.]+)/)[1]);

/** Writes a sheet of three exercises with the editor alone. */
async function writeSheet() {
  await visit();
  await openFile("cavity.json", JSON.stringify(CAVITY));
  await click("Lessons");
  await click("Write a lesson");
  await set("The lesson's title", "Cavities");
  const addView = async () => {
    fireEvent.click(buttons("Add this view as a step").at(-1));
    await wait();
  };

  await addView();
  await set("Text", "Make the error small.");
  await set("Exercise", "goals");
  await set("Goal 1", "error.relative");
  await set("This value", 0.9);
  await until(() => expect(text(".trial")).toContain("already meets the goals"));
  await set("This value", "0,002");
  await set("Marks", 3);
  await set("Worked answer, shown by Reveal", "Raise the degree to three.");
  await checked();
  // The editor's own ID is random, and the variants follow from it.
  await set("The sheet's ID", "cavities");
  await toggle("Draw “a” from the ID");
  await expectHelp();

  await addView();
  await set("Text", "What is $\\omega$?");
  await set("Exercise", "value");
  await set("Right answer", "pi * sqrt(1 + 1/b^2)");
  await checked();
  expect(text(".editor-foot")).toContain("There is a mistake: in step 2, exercise: unknown name");
  await set("Right answer", "pi * sqrt(1 + 1/a^2)");
  await until(() =>
    expect(text(".trial")).toMatch(/^In one variant, the right answer is [34]\.\d+\.$/),
  );
  await set("Within", "0.5%");
  await set("Marks", 2);
  await expectHelp();
  await click("Move the step up");

  await click("Add a step of text alone");
  await set("Text", "Why?");
  await set("Exercise", "written");
  await set("Marks", 4);

  await reload();
  await click("Edit the lesson");
  await checked();
  expect(texts(".draft-steps strong")).toEqual([
    "1. What is omega?",
    "2. Make the error small.",
    "3. Why?",
  ]);
  return {
    sheet: await saved("Save the lesson"),
    copy: await saved("Save the students' copy"),
    link: new URL(control("Students' link").value).hash,
  };
}

/** Marks with the command line, and gives its CSV. */
function markedNatively(files: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), "curlscope-marks-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  native(`mark ${join(folder, "sheet.json")} ${folder} --out ${join(folder, "marks.csv")}`);
  return readFileSync(join(folder, "marks.csv"), "utf8");
}

const cells = (row: number) => texts(`.class-marks tbody tr:nth-child(${row}) td`);

test("a sheet is written, done and marked, and the command line gives the same marks", async () => {
  const { sheet, copy, link } = await writeSheet();
  const packed = new URLSearchParams(link.slice(1)).get("packed-lesson");
  const unpacked = inflateRawSync(Buffer.from(packed, "base64url")).toString();
  expect(JSON.parse(unpacked)).toEqual(JSON.parse(copy));
  for (const secret of ["sqrt", "Raise the degree"])
    expect([sheet.includes(secret), unpacked.includes(secret)]).toEqual([true, false]);

  await onAnotherComputer(link);
  await expectHelp();
  await begin("李雷", "u1");
  const a = width();
  expect(runningScene().domain.max[0]).toBe(a);
  await set("Your answer", (Math.PI * Math.hypot(1, 1 / a)).toFixed(3));
  expect(buttons(/Check|Reveal/)).toEqual([]);
  await goTo(2);
  await set("Degree", 3);
  await expectHelp();
  const unfinished = await saved("Save my hand-in");

  await onAnotherComputer();
  await openFile("mine.json", unfinished);
  await goTo(2);
  expect([width(), control("Degree").value]).toEqual([a, "3"]);
  await goTo(3);
  await set("Your written answer", "Because.");
  await onAnotherDay(link);
  await goTo(3);
  expect(control("Your written answer").value).toBe("Because.");
  const right = await saved("Save my hand-in");

  await onAnotherComputer();
  await openFile("copy.json", copy);
  await begin("=1+1", "u2");
  expect(width()).not.toBe(a);
  await set("Your answer", (Math.PI * Math.hypot(1, 1 / a)).toFixed(3));
  await goTo(2);
  await set("Degree", 0);
  const wrong = await saved("Save my hand-in");

  await onAnotherComputer(link);
  await begin("Zoë", "u3");
  const blank = await saved("Save my hand-in");
  const forged = JSON.parse(right);
  Object.assign(forged, { id: "u4", total: 9, marks: [2, 3, 4] });

  const files = {
    "1.json": right,
    "2.json": wrong,
    "3.json": blank,
    "4.json": JSON.stringify(forged),
    "5.json": right.slice(0, 200),
    "6.json": unfinished,
    "7.json": fixture("version-1/lesson.json").toString(),
    "sheet.json": sheet,
  };
  await onAnotherComputer();
  await openFiles(files);
  await until(() => one("[data-seconds]"));
  await expectHelp();
  expect([1, 2, 3].map(cells)).toEqual([
    ["2", "3", "Mark", "5", "Another file has the same ID."],
    ["0", "0", "0", "0", ""],
    ["0", "0", "0", "0", ""],
  ]);
  expect(cells(4)).toEqual([
    "0",
    "0",
    "Mark",
    "0",
    expect.stringMatching(/^Flagged.*`a` has changed/),
  ]);
  expect([...cells(5), ...cells(6)]).toEqual([
    expect.stringContaining("damaged"),
    expect.stringContaining("second hand-in"),
  ]);
  // Reading a file as text drops its byte order mark.
  const withoutMark = (csv: string) => csv.replace("\ufeff", "");
  expect(withoutMark(await saved("Save the marks (CSV)"))).toBe(withoutMark(markedNatively(files)));

  fireEvent.click(buttons("Mark")[0]);
  await until(() => expect(control("Your written answer").value).toBe("Because."));
  await set("Mark", 5);
  expect(text(".homework-bar .fault")).toContain("from 0 to 4");
  await set("Mark", "2,5");
  await expectHelp();
  await goTo(2);
  expect([width(), control("Degree").value]).toEqual([a, "3"]);
  await click("All marks");
  expect(await saved("Save the marks (CSV)")).toMatch(
    /\n李雷,u1,2,3,2.5,7.5,,Another.*,1.json\r\n'=1\+1,u2,0,0,0,0,/,
  );

  // A computed mark can be changed, and a late hand-in joins the table.
  fireEvent.click(one(".class-marks tbody tr:nth-child(2) td:nth-child(2) button"));
  await until(() => expect(text(".homework-bar .student")).toContain("u2"));
  await set("Mark", 1);
  await openFile("8.json", JSON.stringify({ ...JSON.parse(blank), id: "u8" }));
  await until(() => one("[data-seconds]"));
  expect([cells(1)[3], cells(2)[3], cells(8)[3]]).toEqual(["7.5", "1", "0"]);
  expect(alerts()).toEqual([]);
});

async function onAnotherDay(address: string) {
  sessionStorage.clear();
  await visit(address);
  await arrived();
}

test("on the page too, an exercise that runs past the time limit is left to the lecturer", async () => {
  await visit();
  const sheet = { ...JSON.parse(fixture("version-1/sheet.json").toString()), time_limit: 2 };
  holdRequests("mark_work");
  await openFiles({
    "sheet.json": JSON.stringify(sheet),
    "one.json": fixture("version-1/hand-in.json"),
  });
  await until(() => one("[data-seconds]"));
  expect(cells(1).at(-1)).toContain("Exercise 1: The scene ran past the time limit of 2 s.");
});

test("a hand-in of version 1 opens whole, and does not replace newer work unasked", async () => {
  await visit();
  await openFile("one.json", fixture("version-1/hand-in.json"));
  await goTo(3);
  expect([width(), control("Degree").value]).toEqual([1.2, "3"]);
  await goTo(4);
  expect(control("Your written answer").value).toBe("Its phase drifts.");

  await set("Your written answer", "Newer.");
  vi.stubGlobal("confirm", () => false);
  await openFile("one.json", fixture("version-1/hand-in.json"));
  await goTo(4);
  expect(control("Your written answer").value).toBe("Newer.");

  const later = {
    ...JSON.parse(fixture("version-1/hand-in.json").toString()),
    changed: "2999",
    work: [],
  };
  await openFile("later.json", JSON.stringify(later));
  await goTo(4);
  expect(control("Your written answer").value).toBe("Newer.");
});

test("a corrected ID keeps a student's scenes, and the next student starts clean", async () => {
  await visit();
  await openFile("one.json", fixture("version-1/hand-in.json"));
  await goTo(3);
  const before = width();
  await click("Change");
  await begin("Zoë", "u44");
  expect(width()).not.toBe(before);
  expect([runningScene().domain.max[0], control("Degree").value]).toEqual([width(), "3"]);
  await until(() => expect(texts(".goals .sign")).toEqual(["✓"]));
  await click("Change");
  await begin("Bea", "u7");
  expect(JSON.parse(await saved("Save my hand-in")).work).toEqual([]);
});

test("answers follow their steps when a sheet is reordered", async () => {
  const steps = [1, 2].map((value) => ({
    id: `q${value}`,
    text: "",
    exercise: { value, marks: value },
  }));
  const [sheet, reordered] = [steps, steps.toReversed()].map((steps) => ({ title: "Two", steps }));
  await visit();
  await openFile("copy.json", JSON.stringify({ ...sheet, student_copy: true }));
  await begin("Ada", "u1");
  await set("Your answer", 1);
  const before = await saved("Save my hand-in");
  await openFile("copy.json", JSON.stringify({ ...reordered, student_copy: true }));
  await until(() => expect(control("Your answer").value).toBe(""));
  await set("Your answer", 2);
  await goTo(2);
  expect(control("Your answer").value).toBe("1");
  const after = await saved("Save my hand-in");
  const marks = (handIn: string) =>
    markedNatively({ "sheet.json": JSON.stringify(reordered), "a.json": handIn });
  expect([marks(before), marks(after)]).toEqual([
    expect.stringContaining("Ada,u1,0,1,1,,"),
    expect.stringContaining("Ada,u1,2,1,3,,"),
  ]);
});

test("a sheet that is made from another is not taken for it", async () => {
  await visit();
  await openFile("sheet.json", fixture("version-1/sheet.json"));
  await click("Lessons");
  await click("Edit the open lesson");
  expect(control("The sheet's ID").value).toBe("cavities");
  await set("The lesson's title", "Week 2");
  expect(JSON.parse(await saved("Save the lesson")).id).toMatch(/^Week 2 #\w+$/);
});

test.each(["finite-volumes", "finite-elements"])(
  "the students' copy of the sheet on %s has no answer, and every step opens",
  async (name) => {
    await visit(`#lesson=homework-${name}`);
    await begin("Ada", "u1");
    const { steps } = JSON.parse(readFileSync(`sheets/${name}.json`, "utf8"));
    holdRequests("mark_scene");
    for (const k of steps.keys()) {
      await goTo(k + 1);
      await until(() => one(".exercise"));
      expect(all(".katex-error, .message.error")).toEqual([]);
    }
    const handIn = await saved("Save my hand-in");
    const secrets = steps.flatMap(({ answer, exercise }) =>
      [answer.text, exercise.value ?? []].flat(),
    );
    expect(secrets.filter((secret) => handIn.includes(JSON.stringify(secret)))).toEqual([]);
    expect(JSON.parse(handIn).work).toEqual([]);
  },
);

test("the command line runs the scene of any link that the page makes", async () => {
  await visit("#scene=coaxial-line&mesh.h=0.2");
  const expectSame = () =>
    expect(native(`run http://localhost/${location.hash}`).unknowns).toBe(readout("Unknowns"));
  await set("Degree", 2);
  expectSame();
  await openFile("cavity.json", JSON.stringify({ ...CAVITY, title: "Größe + 1 & 100%" }));
  expectSame();
  await openFile(
    "lesson.json",
    JSON.stringify({
      title: "Mine",
      steps: [{ text: "", scene: CAVITY, set: { "method.degree": 2 } }],
    }),
  );
  expectSame();
  await set("Degree", 3);
  expectSame();
});
