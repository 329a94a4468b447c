import { studentCopy } from "./homework/sheet";
import { type Lesson, readLesson } from "./schema";

const lessons = import.meta.glob("../../lessons/*.json", { eager: true, import: "default" });
const exercises = import.meta.glob("../../exercises/*.json", { eager: true, import: "default" });
const sheets = import.meta.glob("../../sheets/*.json", { eager: true, import: "default" });

/** Some files as lessons in order, by their names without any leading number. */
function byName(files: Record<string, unknown>): Map<string, Lesson> {
  const paths = Object.keys(files).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  return new Map(
    paths.map((path) => [path.replace(/^.*\/(\d+-)?|\.json$/g, ""), readLesson(files[path])]),
  );
}

/** The lessons that teach. */
export const LECTURES = byName(lessons);
/** The lessons that hold each week's exercises. */
export const WEEKS = byName(exercises);
/** The homework sheets, with their answers. */
export const SHEETS = new Map(
  [...byName(sheets)].map(([name, sheet]) => [`homework-${name}`, sheet]),
);

/** The lessons that a link can name. A sheet's name opens its students' copy. */
export const BUILT_IN_LESSONS = new Map([
  ...LECTURES,
  ...WEEKS,
  ...[...SHEETS].map(([name, sheet]) => [name, studentCopy(sheet)] as const),
]);
