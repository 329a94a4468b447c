/** The search, and where its results lead. */

import { fireEvent } from "@testing-library/dom";
import { expect, test, vi } from "vitest";
import { all, buttons, control, press, set, text, texts, until, visit, wait } from "./page";

const SECTION = {
  title: "The PML",
  page: "Open boundaries",
  url: "methods/open-boundaries.html#the-pml",
  text: "Berenger's layer.",
};

async function open(answer = () => Response.json([SECTION])) {
  await visit("#scene=square&mesh.h=0.3");
  vi.stubGlobal("fetch", async () => answer());
}

async function search(query: string) {
  if (all("dialog").length === 0) await press("/");
  await vi.dynamicImportSettled();
  await set("Search for", query);
}

async function choose(query: string, ...keys: string[]) {
  await search(query);
  for (const key of [...keys, "Enter"]) {
    fireEvent.keyDown(control("Search for"), { key });
    await wait();
  }
}

const found = () =>
  all("[role=option]").map(
    ({ children: [title, kind] }) => `${kind.textContent}: ${title.textContent}`,
  );

test("the search knows the textbook's synonyms, and forgives a slip", async () => {
  await open();
  for (const [query, wanted] of [
    ["CFL", "Control: Courant number"],
    ["RCS", "Control: Far field"],
    ["RCS", /^Scene: .*cylinder/],
    ["ABC", "Control: Boundary condition"],
    ["ABC", "Lesson: Ending the domain"],
    ["Laplace", /^Scene: .*[Cc]apacitor/],
    ["FDTD", "Control: Method"],
    ["FDTD", /^Lesson: .*([Mm]imetic|Yee)/],
    ["FEM", "Control: Method"],
    ["dielectric constant", "Control: Permittivity"],
    ["permitivity", "Control: Permittivity"],
    ["silver muller", "Control: Boundary condition"],
    ["perfectly matched layer", "Handbook: The PML"],
  ]) {
    await search(query);
    expect.soft(found(), query).toContainEqual(expect.stringMatching(wanted));
  }
  await search("dielectric constant");
  expect(found()[0]).toBe("Control: Permittivity");
  await search("qqqq");
  expect(text("dialog [role=status]")).toBe("Nothing was found.");
});

test("a result opens its scene, its lesson or its page of the handbook", async () => {
  await open();
  const opened = vi.spyOn(window, "open").mockReturnValue(null);
  await choose("berenger");
  expect(opened.mock.lastCall[0]).toBe(`handbook/${SECTION.url}`);
  await choose("disc cavity");
  await until(() => expect(text(".caption h2")).toBe("Disc cavity"));
  await choose("five fluxes");
  await until(() => expect(text(".lesson h2")).toContain("Five fluxes"));
});

test("a control is shown in its section or tab, or the search says which method has it", async () => {
  await open();
  await choose("polarisation");
  expect(text("[data-explained] label")).toBe("Polarisation");
  await press("Escape");
  expect(document.activeElement).toBe(control("Polarisation"));

  await choose("log of the error");
  expect(text("[data-explained]")).toBe("Log of the error");
  expect(buttons("Dispersion")[0].getAttribute("aria-pressed")).toBe("true");

  await choose("newmark beta");
  expect(texts("[data-explained]")).toEqual([]);
  expect(text(".help-card .note")).toMatch(/It belongs to Finite elements.*, under Method/);
});

test("without the handbook, the search says so and finds the rest", async () => {
  await open(() => new Response("", { status: 404 }));
  await search("PML");
  expect(text("dialog [role=status]")).toContain("handbook could not be reached");
  expect(found()).toContain("Control: PML thickness");
});
