/** Which control or readout is being explained. */

import { signal } from "@preact/signals";
import { frameOf, shownSubjects, topicOf } from "./subjects";
import type { Topic } from "./topic";

export interface Explanation {
  topic: Topic;
  /** Undefined if the topic's control is not on the page. */
  subject: Element | undefined;
  /** A hover's card goes when the pointer does. The keyboard's takes the focus. */
  by: "hover" | "press" | "keyboard";
}

export const explanation = signal<Explanation | undefined>(undefined);

/** Shows an element's help. False if it has none. */
export function explain(subject: Element | undefined, by: Explanation["by"]): boolean {
  const topic = subject && topicOf(subject);
  if (topic) explanation.value = { topic, subject, by };
  return !!topic;
}

export function bringIntoView(subject: Element): void {
  frameOf(subject).scrollIntoView({ block: "nearest" });
}

/** Puts the card away. If it has the focus, that goes to the control that it explained. */
export function stopExplaining(): void {
  const subject = explanation.value?.subject;
  const hasFocus = !!document.activeElement?.closest(".help-card");
  explanation.value = undefined;
  if (hasFocus && (subject instanceof HTMLElement || subject instanceof SVGElement))
    subject.focus();
}

/** Moves on to the next subject that has another topic, or back. So the keyboard reaches the readouts. */
export function explainNext(direction: 1 | -1): void {
  const now = explanation.value;
  const all = direction > 0 ? shownSubjects() : shownSubjects().reverse();
  const after = now?.subject ? all.indexOf(now.subject) + 1 : 0;
  const next = [...all.slice(after), ...all.slice(0, after)].find(
    (subject) => ![undefined, now?.topic].includes(topicOf(subject)),
  );
  if (next) bringIntoView(next);
  explain(next, "keyboard");
}
