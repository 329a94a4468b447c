/** What the page can say about one of its controls or readouts. */

import type { FigureName } from "../run/figures";
import type { Tab } from "../run/tab";

/** What must be opened for a control to be on the page. */
export interface Place {
  /** The title of a folded section of the controls. */
  fold?: string;
  tab?: Tab;
  figure?: FigureName;
}

export interface Topic {
  title: string;
  /** The labels that it explains. With neither these nor a `selector`, its label is its title. */
  names?: (string | RegExp)[];
  /** What its element must match, where a label varies or is shared with another topic. */
  selector?: string;
  /** What it is, with inline formulas between dollar signs. */
  text: string;
  /** Its formula, in TeX. */
  formula?: string;
  unit?: string;
  /** A page of the handbook, as its file's path in docs/ without ".md", with any anchor. */
  link: string;
  place?: Place;
  /** What it takes for it to be on the page. The catalogue gives this for a method's own settings. */
  needs?: string;
  /** Whether the search leaves it out, as nobody would look for a Close button. */
  isUnlisted?: boolean;
}

export const UNITS = {
  length: "The scene's unit of length",
  time: "The time that light takes to cross one unit of length; ns once the scene has a unit",
  none: "None, as it is a ratio",
};

/** Gives topics a place, and says what they need, unless they have their own. */
export function sharing(common: Pick<Topic, "place" | "needs">, topics: Topic[]): Topic[] {
  return topics.map((topic) => ({ ...common, ...topic }));
}
