/** All that the search can find. */

import { METHODS } from "../../generated/methods";
import type { MethodName } from "../../generated/types";
import { BUILT_IN_LESSONS } from "../../lessons/library";
import { builtIn, GROUPS } from "../../scene/library";
import { entryOf } from "../../scene/methods";
import { BOUNDARY_CONDITIONS } from "../../scene/names";
import { valueAt } from "../../scene/paths";
import { HANDBOOK } from "../handbook";
import { hasName } from "../subjects";
import type { Topic } from "../topic";
import { TOPICS } from "../topics";

export type Entry = {
  title: string;
  /** The search result's heading, if not `title`: a section such as "Check" shows its page's title. */
  label?: string;
  /** The line that is shown under the title. */
  summary: string;
  /** More words by which it is found. */
  text: string;
} & (
  | { kind: "Scene" | "Lesson"; name: string }
  | { kind: "Control"; topic: Topic }
  | { kind: "Handbook"; url: string }
);

/** The method and the open boundaries that a built-in scene has, which its description may not name. */
function settingsOf(name: string): string {
  const method = valueAt(builtIn(name), "method.name") as MethodName | undefined;
  const walls = Object.values(valueAt(builtIn(name), "walls") ?? {});
  const open = (["absorbing", "pml"] as const).filter((kind) => walls.includes(kind));
  const label = method ? entryOf({ name: method }).label : "";
  return [label, ...open.map((kind) => BOUNDARY_CONDITIONS[kind])].join(". ");
}

/** The choices that the lab's catalogue lists under a control, such as Godunov under Flux. */
function choicesOf(topic: Topic): string[] {
  if (topic.selector) return [];
  const ofSettings = METHODS.flatMap(({ controls }) => controls).flatMap(({ label, input }) =>
    input.kind === "select" && hasName(topic, label) ? input.choices : [],
  );
  return (topic.title === "Method" ? METHODS : ofSettings).map(({ label }) => label);
}

/** Prose with its formulas as plain letters, for a line that is not typeset. */
function plain(prose: string): string {
  return prose.replace(/\$([^$]+)\$/g, (_, tex: string) =>
    tex.replaceAll("\\times", "×").replace(/[\\{}]|\\,/g, ""),
  );
}

export function pageEntries(): Entry[] {
  const controls = TOPICS.filter(({ isUnlisted }) => !isUnlisted).map(
    (topic): Entry => ({
      kind: "Control",
      topic,
      title: topic.title,
      summary: plain(topic.text),
      text: [
        ...(topic.names ?? []).filter((name) => typeof name === "string"),
        ...choicesOf(topic),
      ].join(". "),
    }),
  );
  const scenes = Object.entries(GROUPS).flatMap(([group, names]) =>
    names.map((name): Entry => {
      const { title, description } = builtIn(name);
      const text = `${group}. ${name}. ${settingsOf(name)}`;
      return { kind: "Scene", name, title, summary: description, text };
    }),
  );
  const lessons = [...BUILT_IN_LESSONS].map(
    ([name, { title, summary, steps }]): Entry => ({
      kind: "Lesson",
      name,
      title,
      summary: summary ?? "",
      text: steps.map(({ text }) => text).join(" "),
    }),
  );
  return [...controls, ...scenes, ...lessons];
}

/** One section of the handbook, as its build lists them. */
interface Section {
  title: string;
  page: string;
  url: string;
  text: string;
}

export async function handbookEntries(): Promise<Entry[]> {
  const response = await fetch(`${HANDBOOK}search.json`);
  if (!response.ok) throw new Error(`The handbook's index is missing (${response.status}).`);
  const sections: Section[] = await response.json();
  const titles = sections.map(({ title }) => title);
  // Many pages have a section called "Check" or "Watch out".
  const isShared = (title: string): boolean => titles.indexOf(title) !== titles.lastIndexOf(title);
  return sections.map(({ title, page, url, text }) => ({
    kind: "Handbook",
    url: HANDBOOK + url,
    title,
    label: isShared(title) ? page : title,
    summary: `${page === title ? "" : `${isShared(title) ? title : page}: `}${text.slice(0, 160)}`,
    text,
  }));
}
