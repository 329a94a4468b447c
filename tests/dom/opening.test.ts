/** Opening links, files, lessons and built-in scenes. */

import { readdirSync, readFileSync } from "node:fs";
import { deflateSync } from "fflate";
import { expect, test } from "vitest";
import {
  alerts,
  all,
  buttons,
  click,
  control,
  expectRunning,
  fixture,
  one,
  openFile,
  press,
  reload,
  runningScene,
  set,
  text,
  texts,
  time,
  until,
  visit,
  wait,
} from "./page";

test("a link names only what differs from its built-in scene, and undo and redo follow it", async () => {
  await visit();
  expect(location.hash).toBe("#version=1&scene=square");
  await set("Flux", "truly-upwind");
  await set("Time stepper", "rk4");
  const link = "#version=1&scene=square&method.flux=truly-upwind&method.stepper=rk4";
  expect(location.hash).toBe(link);
  await press("z", { ctrlKey: true });
  expect(location.hash).toBe("#version=1&scene=square&method.flux=truly-upwind");
  await press("y", { ctrlKey: true });
  await reload();
  expect([location.hash, control("Time stepper").value]).toEqual([link, "rk4"]);
});

test("a bad link says what is wrong, and the page still runs", async () => {
  const bomb = Buffer.from(deflateSync(Buffer.alloc(40 << 20, " "))).toString("base64url");
  for (const [hash, words] of [
    ["scene=nowhere", "no built-in scene"],
    ["packed=AAAA", "damaged"],
    [`packed=${bomb}`, "16 MB"],
    ["version=9", "version 9"],
    ["scene=disc&method.flx=1", 'Did you mean "flux"'],
  ]) {
    await visit(`#${hash}`, { still: false });
    expect(alerts()[0]).toContain(words);
    expect(all("[role=alert]")[0].dataset.kind).toBe("bad-input");
    await expectRunning();
  }
  await visit("#scene=disc&mesh.h=0.00001");
  expect(alerts()[0]).toContain("limit of 2000000");
});

test("the first version's scene file, links and lesson still open whole", async () => {
  const scene = JSON.parse(fixture("version-1/scene.json").toString());
  const [named, packed] = fixture("version-1/links.txt").toString().trim().split("\n");
  await visit(packed);
  expect(runningScene()).toMatchObject(scene);
  await visit(named);
  expect(runningScene()).toMatchObject({
    title: "Disc cavity",
    mesh: { h: 0.125 },
    method: { flux: "geometric" },
    mode: [3, 1],
    probes: [[0.5, 0]],
  });
  await openFile("scene.json", fixture("version-1/scene.json"));
  expect(text(".caption h2")).toBe(scene.title);
  expect(runningScene()).toMatchObject(scene);
  await openFile("lesson.json", fixture("version-1/lesson.json"));
  await click("Reveal");
  expect(control("Flux").value).toBe("godunov");
  expect(location.hash).toMatch(/packed-lesson.*godunov/);
  await reload();
  expect(text(".lesson")).toContain("A lesson of our own");
});

test("every lesson opens from the list", async () => {
  await visit();
  for (const file of readdirSync("lessons")) {
    const { title, steps } = JSON.parse(readFileSync(`lessons/${file}`, "utf8"));
    await click("Lessons");
    all("dialog button")
      .find((element) => element.textContent.includes(title))
      .click();
    await wait();
    expect(location.hash).toContain(`lesson=${file.replace(/^\d+-|\.json$/g, "")}&step=1&`);
    expect(text(".lesson")).toContain(steps[0].text.split("$")[0]);
    expect(all(".katex-error, [role=alert]")).toEqual([]);
  }
});

test("a lesson of one's own can hide, run ahead and name a figure", async () => {
  const step = {
    scene: "square",
    text: "Godunov's flux.",
    set: { "method.flux": "godunov" },
    question: "How much energy is left at t = 0.5?",
    hide: ["energy"],
    answer: { text: "Not much.", figure: "energy", until: 0.5 },
  };
  const lesson = (changes) => JSON.stringify({ title: "Mine", steps: [{ ...step, ...changes }] });
  await visit();
  await openFile("mine.json", lesson({}));
  expect(text(".lesson")).toContain("How much energy");
  expect(texts("dt, h3")).not.toContain("Energy");
  await press("PageDown");
  expect(one(".showcase").dataset.figure).toBe("energy");
  await until(() => expect(buttons("Play")).toHaveLength(1));
  await wait();
  expect(time()).toBeCloseTo(0.5, 2);

  for (const [key, value] of Object.entries({ figure: "plot", until: -1, hide: ["all"] })) {
    await openFile("mine.json", lesson({ [key]: value }));
    expect(alerts()[0]).toContain(`steps.0.${key}`);
  }
});

test("every built-in scene is in the gallery with its picture", async () => {
  await visit();
  await click("Gallery");
  expect(all(".cards img[src*='.webp']")).toHaveLength(readdirSync("scenes").length);
  await click(/^Double slit/);
  expect(text(".caption h2")).toBe("Double slit");
});
