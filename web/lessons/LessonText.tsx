import type { JSX } from "preact";
import { Markdown, Prose } from "../ui/Maths";
import type { Lesson } from "./schema";

interface Props {
  lesson: Pick<Lesson, "markdown" | "pictures">;
  text: string;
  class?: string;
}

/** A lesson's text: Markdown if the lesson turns that on, and otherwise plain text with formulas. */
export function LessonText({ lesson, text, class: kind }: Props): JSX.Element {
  if (lesson.markdown)
    return (
      <div class={kind}>
        <Markdown text={text} pictures={lesson.pictures} />
      </div>
    );
  return (
    <p class={kind}>
      <Prose text={text} />
    </p>
  );
}
