import { readLesson } from "./schema";

const files = import.meta.glob("../../lessons/*.json", { eager: true, import: "default" });

/** By file name less its number, in the order of those numbers. */
export const BUILT_IN_LESSONS = new Map(
  Object.entries(files).map(([path, value]) => [
    path.replace(/^.*\/\d+-|\.json$/g, ""),
    readLesson(value),
  ]),
);
