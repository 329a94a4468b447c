import { ChevronLeft, ChevronRight, RotateCcw, X } from "lucide";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon";
import { Prose } from "../ui/Maths";
import { ExerciseCard } from "./exercises/ExerciseCard";
import {
  advance,
  currentStep,
  isEdited,
  isSettingUp,
  leaveLesson,
  lesson,
  place,
  restoreStep,
} from "./progress";

export function LessonCard(): JSX.Element | null {
  const content = lesson.value?.content;
  const step = currentStep.value;
  const { step: index, isRevealed } = place.value;
  if (!content || !step) return null;

  const hasMore = step.answer && !isRevealed;
  const isLast = index === content.steps.length - 1 && !hasMore;
  const onward = isLast ? "Finish" : "Next";
  return (
    <section class="lesson" aria-label="Lesson" aria-busy={isSettingUp.value}>
      <div class="heading">
        <h2>
          {content.title}{" "}
          <small>
            {index + 1} of {content.steps.length}
          </small>
        </h2>
        {isEdited.value && (
          <IconButton icon={RotateCcw} label="Restore this step" onClick={restoreStep} />
        )}
        <IconButton
          icon={ChevronLeft}
          label="Back"
          disabled={index === 0 && !isRevealed}
          onClick={() => advance(-1)}
        />
        <IconButton
          worded
          primary
          icon={ChevronRight}
          label={hasMore ? "Reveal" : onward}
          onClick={() => (isLast ? leaveLesson() : advance(1))}
        />
        <IconButton icon={X} label="Leave the lesson" onClick={leaveLesson} />
      </div>
      <div aria-live="polite">
        {!isRevealed && (
          <p>
            <Prose text={step.text} />
          </p>
        )}
        {step.question && (
          <p class="question">
            <Prose text={step.question} />
          </p>
        )}
        {isRevealed && (
          <p>
            <Prose text={step.answer?.text ?? ""} />
          </p>
        )}
      </div>
      <ExerciseCard />
    </section>
  );
}
