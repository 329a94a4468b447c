import { expect } from "vitest";
import { all } from "./page";

/** Written apart from the page's own list, so that a kind of control that it overlooks is found. */
const EVERYTHING =
  "main :is(input:not([hidden]), select, textarea, button, summary, [role=button], [role=slider], figure, data), .readouts dd";
const AMOUNTS = "input:not([type=checkbox]), dd, p > data";

/** Checks what is on the page now. An amount's help must give its formula or unit too. */
export async function expectHelp() {
  const { subjectAt, topicOf } = await import("../../web/help/subjects");
  // The value under the pointer cannot be pointed at. The field's own help covers it.
  const found = all(EVERYTHING).filter((element) => !element.closest(".reading"));
  const lacking = found.filter((element) => {
    const subject = subjectAt(element);
    const topic = subject && topicOf(subject);
    // A control in a figure needs more than the figure's help.
    const isOwn = subject?.outerHTML === element.outerHTML || element.matches("dd, data");
    return !topic || !isOwn || (element.matches(AMOUNTS) && !topic.formula && !topic.unit);
  });
  expect(found.length).toBeGreaterThan(10);
  expect(lacking.map((one) => one.labels?.[0]?.textContent ?? one.outerHTML)).toEqual([]);
}
