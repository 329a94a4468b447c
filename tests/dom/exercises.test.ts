/** Exercises on the page. The rules of marking, and each built-in answer, are tested in Rust. */

import { readdirSync, readFileSync } from "node:fs";
import { fireEvent } from "@testing-library/dom";
import { expect, test, vi } from "vitest";
import {
  alerts,
  all,
  click,
  control,
  failRequests,
  one,
  openFile,
  press,
  set,
  text,
  texts,
  until,
  visit,
  wait,
} from "./page";

const GOALS = [
  { reading: "error.l2", below: 0.01 },
  { reading: "unknowns", below: 800 },
];

const openStep = (step: object) =>
  openFile(
    "mine.json",
    JSON.stringify({
      title: "Mine",
      steps: [{ scene: "square", text: "Text.", set: { "mesh.h": 0.25, mode: [1, 1] }, ...step }],
    }),
  );

async function handIn(answer: string) {
  await set("Your answer", answer);
  fireEvent.submit(one("form.answer"));
  await wait();
}

async function marked() {
  await wait(400);
  await until(() => expect(all(".mark[aria-busy=false]")).toHaveLength(1));
  return texts(".goals .sign").join("");
}

test("a number is marked, and the work is there on another day", async () => {
  await visit("#lesson=week-1&step=2");
  expect(text(".exercise")).toContain("pF/m to within 0.05%");
  expect(all(".advice")).toEqual([]);
  await click("Hint");
  expect(text(".advice")).toContain("singular");

  await handIn("92");
  expect(text(".mark")).toContain("not within 0.05%");
  await handIn("ninety");
  expect(alerts()[0]).toContain("expected a number in pF/m");
  await handIn("90,6 pF/m");
  expect(text(".mark")).toBe("Right");
  await press("PageUp");
  expect([control("Your answer").value, text(".mark")]).toEqual(["", ""]);

  sessionStorage.clear();
  await visit("#lesson=week-1&step=2");
  expect([control("Your answer").value, text(".mark")]).toEqual(["90,6 pF/m", "Solved before"]);
  await click("Lessons");
  expect(texts(".lessons .solved")).toEqual(["1 of 2 solved"]);
  vi.stubGlobal("confirm", () => true);
  await click("Forget my progress");
  expect(all(".solved")).toEqual([]);
});

test("goals follow the scene on screen, which must still be the problem that was set", async () => {
  await visit();
  await openStep({ exercise: { goals: GOALS } });
  expect(await marked()).toBe("✗✓");
  expect(texts(".goals li")[1]).toMatch(/Unknowns under 800 yours is \d+/);
  await set("Method", "dg");
  await set("Degree", 2);
  expect([await marked(), text(".mark .solved")]).toEqual(["✓✓", "Solved"]);
  await set("Degree", 4);
  expect([await marked(), text(".mark .solved")]).toEqual(["✓✗", "Solved before"]);
  await press("z", { ctrlKey: true });
  expect(await marked()).toBe("✓✓");

  await openStep({ exercise: { goals: GOALS, may_change: ["mesh"] } });
  await set("Method", "dg");
  expect(await marked()).toBe("○○");
  expect(text(".mark")).toContain("`method.name` has changed");
});

test("a revealed answer earns no mark, and shows what the exercise hid", async () => {
  await visit();
  const answer = { text: "So.", set: { "method.name": "dg", "method.degree": 2 } };
  await openStep({ exercise: { goals: GOALS }, answer, hide: ["energy"] });
  expect(texts("dt")).not.toContain("Energy");
  await click("Reveal");
  await wait(1000);
  expect(texts("dt")).toContain("Energy");
  await press("PageUp");
  expect([await marked(), text(".mark .solved")]).toEqual(["✗✓", ""]);
});

test("a mistake in an exercise, and a failure to mark one, are shown", async () => {
  await visit();
  await openStep({ exercise: { goals: [{ reading: "cels", below: 1 }] } });
  expect(alerts()[0]).toMatch(/steps\.0\.exercise\.goals\.0\.reading.*Did you mean "cells"/);
  await failRequests("mark_scene");
  await openStep({ exercise: { goals: GOALS } });
  await until(() => expect(alerts()[0]).toContain("cannot be marked: It went wrong"));
});

test("every week's exercises open unsolved, with their hints typeset", async () => {
  await visit();
  await failRequests("mark_scene");
  await click("Lessons");
  const weeks = texts(".lessons strong").filter((title) => title.startsWith("Week"));
  expect(weeks.map((title) => Number.parseInt(title.slice(5), 10))).toEqual(
    readdirSync("exercises")
      .map((file) => Number.parseInt(file.slice(5), 10))
      .sort((a, b) => a - b),
  );
  const steps = new Map(
    readdirSync("exercises")
      .map((file) => JSON.parse(readFileSync(`exercises/${file}`, "utf8")))
      .map(({ title, steps }) => [title, steps]),
  );
  for (const title of weeks) {
    all(".lessons button")
      .find((element) => element.textContent.includes(title))
      .click();
    const { length } = steps.get(title);
    for (let step = 1; step <= length; step++) {
      await until(() =>
        expect(text(".lesson[aria-busy=false] h2")).toBe(`${title} ${step} of ${length}`),
      );
      await click("Hint");
      expect(all(".katex-error, .message.error, .solved"), title).toEqual([]);
      await press("PageDown");
    }
    await click("Lessons");
  }
});
