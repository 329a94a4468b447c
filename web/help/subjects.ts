/**
 * The elements that have help, and the topic of each. A topic is found by the element's label, so a
 * control needs no code of its own, even one that the lab's catalogue makes.
 */

import type { Topic } from "./topic";
import { TOPICS } from "./topics";

const CONTROLS =
  "input:not([type=file]), select, textarea, button, summary, [role=button], [role=slider], [role=application]";
const READOUTS =
  ".readouts > div, .panes, .clock, .round, .colour-bar, .finding, .verdict, .mesh-change, figure";
const SUBJECTS = `${CONTROLS}, ${READOUTS}`;
/** Help's own parts, which have none. */
const EXEMPT = ".help-card, .search";

function labelOf(subject: Element): Element | null | undefined {
  return (subject as HTMLInputElement).labels?.[0] ?? subject.querySelector(":scope > dt");
}

export function nameOf(subject: Element): string {
  return subject.getAttribute("aria-label") ?? (labelOf(subject) ?? subject).textContent.trim();
}

export function hasName({ title, names, selector }: Topic, name: string): boolean {
  if (selector && !names) return true;
  return (names ?? [title]).some((one) =>
    typeof one === "string" ? one === name : one.test(name),
  );
}

export function topicOf(subject: Element): Topic | undefined {
  const name = nameOf(subject);
  const named = TOPICS.filter((topic) => hasName(topic, name));
  return (
    named.find(({ selector }) => selector && subject.matches(selector)) ??
    named.find(({ selector }) => !selector)
  );
}

/** The controls and readouts in the open dialog, or else on the page, in reading order. */
export function allSubjects(): Element[] {
  const within = document.querySelector("dialog[open]") ?? document.querySelector("main");
  return [...(within?.querySelectorAll(SUBJECTS) ?? [])].filter((one) => !one.closest(EXEMPT));
}

export function shownSubjects(): Element[] {
  return allSubjects().filter((subject) => subject.checkVisibility());
}

/** The control or readout that an element is part of, or is the label of. */
export function subjectAt(target: EventTarget | null): Element | undefined {
  if (!(target instanceof Element) || target.closest(EXEMPT)) return undefined;
  // A tableau's entries have no labels, so any part of it stands for them.
  const beside = target.matches("input")
    ? target
    : target.closest(".slider, .tableau")?.querySelector("input");
  return beside ?? target.closest("label")?.control ?? target.closest(SUBJECTS) ?? undefined;
}

/** The element that shows a subject together with its label. */
export function frameOf(subject: Element): Element {
  return subject.closest(".field, .toggle") ?? subject;
}
