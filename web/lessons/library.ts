import { readLesson } from "./schema";

const files = import.meta.glob("../../lessons/*.json", { eager: true, import: "default" });

/** The built-in lessons in order, by their file names without the leading numbers. */
export const BUILT_IN_LESSONS = new Map(
  Object.entries(files).map(([path, value]) => [
    path.replace(/^.*\/\d+-|\.json$/g, ""),
    readLesson(value),
  ]),
);
