/** The parts of the page that the first picture does not need. `lazy.ts` fetches them. */

export { DrawTab } from "../draw/DrawTab";
export { listenForHelp } from "../help/gestures";
export { HelpCard } from "../help/HelpCard";
export { Tour } from "../help/Tour";
export { LessonCard } from "../lessons/LessonCard";
export { BUILT_IN_LESSONS } from "../lessons/library";
export { readLesson } from "../lessons/schema";
export { WritingBar } from "../lessons/writing/WritingBar";
export { LATER_FIGURES } from "../tabs/laterFigures";
export { openCoursework } from "./coursework";
export { Dialogs } from "./Dialogs";
