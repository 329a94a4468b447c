/** Writing a flux and a stepper, as a student would. */

import { fireEvent } from "@testing-library/dom";
import { expect, test } from "vitest";
import {
  alerts,
  all,
  click,
  control,
  controls,
  expectRunning,
  holdRequests,
  reload,
  runningScene,
  set,
  text,
  texts,
  until,
  visit,
  wait,
} from "./page";

const VALUE = "What a cell gives an edge";

/** The student's own grade on one line of the report card, or a built-in scheme's. */
function grade(line: string, column = 0) {
  const row = all(".grades tr").find(
    (element) => element.querySelector("th")?.textContent === line,
  );
  return all("td", row)[column].textContent;
}

test("an edit changes the report card, and the link holds the scheme", async () => {
  await visit("#scene=square&method.flux=godunov");
  await set("Flux", "Write your own…");
  expect(control(VALUE).value).toBe("q");
  expect(grade("Order")).toMatch(/^0\.89/);
  expect(grade("Order", 1)).toBe(grade("Order"));

  await set(VALUE, "q + (2/3)*slope + (qn - q)/6");
  await until(() => expect(grade("Speed / c")).toBe("1.0000"));
  expect(grade("Consistent")).toBe("yes");

  await until(() => expect(location.hash).toContain("slope"));
  sessionStorage.clear();
  await reload();
  await click("Edit your scheme");
  expect(control(VALUE).value).toBe("q + (2/3)*slope + (qn - q)/6");
  expect(grade("Speed / c")).toBe("1.0000");
});

test("a fault is marked as it is typed, while the last good scheme runs on", async () => {
  await visit("#scene=square", { still: false });
  await set("Flux", "Write your own…");
  expect(control(VALUE).value).toBe("q + slope");
  await set(VALUE, "q + slope*qn");
  await until(() => expect(texts(".fault mark")).toEqual(["*"]));
  expect(texts(".fault")[0]).toContain("not linear");
  await expectRunning();
  expect(alerts()).toEqual([]);

  await set(VALUE, "1.1*q + slope");
  await until(() => expect(grade("Consistent")).toBe("no"));
  await until(() => expect(text(".message")).toContain("changes a constant field"));

  // What was written is kept while a built-in flux is tried.
  await set("Flux", "Godunov");
  expect(controls(VALUE)).toEqual([]);
  await set("Flux", "Your own");
  expect(control(VALUE).value).toBe("1.1*q + slope");
});

test("a tableau shows its order, and the condition that it fails", async () => {
  await visit("#scene=square&method.name=dg&mesh.h=0.25");
  await set("Time stepper", "Write your own…");
  expect(text(".editor .finding")).toContain("Order 4");
  expect(texts("h3")).toContain("Stability region");
  await set("a32", "1/3");
  await until(() =>
    expect(text(".editor .finding")).toContain("Σ bᵢ cᵢ is 0.444, and should be 1/2"),
  );
  await until(() => expect(grade("Order in time")).toMatch(/^(1\.0|0\.9)/));
  await set("b1", "1/");
  await until(() => expect(text(".tableau .fault")).toContain("ends too soon"));
});

test("typing in a tableau and at once removing a stage makes both edits", async () => {
  holdRequests("grades");
  await visit("#scene=square&mesh.h=0.25&method.stepper=rk4");
  await set("Time stepper", "Write your own…");
  for (const name of ["a43", "b4", "b1"])
    fireEvent.input(control(name), { target: { value: "1/5" } });
  await click("Remove one");
  await wait();
  expect(alerts()).toEqual([]);
  expect(runningScene().method.tableau).toMatchObject({
    a: { length: 3 },
    b: ["1/5", "1/3", "1/3"],
  });
});
