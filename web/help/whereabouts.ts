/** Taking the user to a control, or saying where it is to be had. */

import { METHODS } from "../generated/methods";
import { chooseFigure, offeredFigures } from "../run/figures";
import { tab } from "../run/tab";
import { canDraw } from "../view/camera";
import { bringIntoView, explanation } from "./explaining";
import { hasName, shownSubjects, topicOf } from "./subjects";
import type { Topic } from "./topic";

/** The milliseconds that the page gets to show what has been opened, and to give back a dialog's focus. */
const RENDER_DELAY = 60;

const untilRendered = (): Promise<void> =>
  new Promise((resolve) => setTimeout(resolve, RENDER_DELAY));

/** The names of the methods that have a topic's control among their own settings. */
export function methodsWith(topic: Topic): string[] {
  if (topic.selector) return [];
  return METHODS.filter(({ controls }) => controls.some(({ label }) => hasName(topic, label))).map(
    ({ label }) => label,
  );
}

/** Says what it takes for a control that is not on the page to be there. */
export function whereabouts(topic: Topic): string {
  const methods = new Intl.ListFormat("en-GB").format(methodsWith(topic));
  const isReduced = document.documentElement.matches(".compact, .embedded");
  return [
    "It is not on the page just now.",
    methods && `It belongs to ${methods}, under Method.`,
    topic.needs,
    isReduced && "Projector mode and embedded views show only some of the controls.",
  ]
    .filter(Boolean)
    .join(" ");
}

function unfold(title: string | undefined): void {
  for (const fold of document.querySelectorAll("details"))
    if (fold.querySelector("summary")?.textContent === title) fold.open = true;
}

function openTab({ place }: Topic): void {
  if (place?.figure) {
    if (offeredFigures.value.includes(place.figure)) chooseFigure(place.figure);
  } else if (place?.tab) {
    if (place.tab !== "draw" || canDraw.value) tab.value = place.tab;
  } else if (tab.value === "draw" && !place) {
    // The editor has the place of the readouts and the tabs.
    tab.value = "live";
  }
}

/** Opens whatever hides a topic's control, and explains it there. */
export async function goTo(topic: Topic): Promise<void> {
  const find = (): Element | undefined => shownSubjects().find((one) => topicOf(one) === topic);
  const openings = [
    () => openTab(topic),
    () => unfold("More controls"),
    () => unfold(topic.place?.fold),
  ];
  await untilRendered();
  for (const open of openings) {
    if (find()) break;
    open();
    await untilRendered();
  }
  const subject = find();
  if (subject) bringIntoView(subject);
  explanation.value = { topic, subject, by: "keyboard" };
}
