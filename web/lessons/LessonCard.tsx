import { ChevronLeft, ChevronRight, RotateCcw, X } from "lucide";
import type { JSX } from "preact";
import { IconButton } from "../ui/Icon";
import { ExerciseCard } from "./exercises/ExerciseCard";
import { DrawnValues, HomeworkBar } from "./homework/HomeworkBar";
import { ReviewBar } from "./homework/ReviewBar";
import { StudentForm } from "./homework/StudentForm";
import { LessonText } from "./LessonText";
import {
  advance,
  currentStep,
  isEdited,
  isSettingUp,
  leaveLesson,
  lesson,
  needsStudent,
  place,
  restoreStep,
} from "./progress";
import type { Lesson, Step } from "./schema";

function Turning({ content, step }: { content: Lesson; step: Step }): JSX.Element {
  const { step: index, isRevealed } = place.value;
  const hasMore = step.answer && !isRevealed;
  const isLast = index === content.steps.length - 1 && !hasMore;
  // Homework does not finish by turning a page, but by being handed in.
  const isHomework = content.student_copy || !!lesson.value?.review;
  const onward = isLast && !isHomework ? "Finish" : "Next";
  return (
    <>
      {isEdited.value && !lesson.value?.review && (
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
        disabled={isLast && isHomework}
        onClick={() => (isLast ? leaveLesson() : advance(1))}
      />
    </>
  );
}

export function LessonCard({ onShowMarks }: { onShowMarks(): void }): JSX.Element | null {
  const content = lesson.value?.content;
  const step = currentStep.value;
  const { step: index, isRevealed } = place.value;
  if (!content || !step) return null;

  return (
    <section
      class="lesson"
      aria-label="Lesson"
      aria-busy={isSettingUp.value}
      tabindex={content.student_copy ? -1 : undefined}
    >
      <div class="heading">
        <h2>
          {content.title}{" "}
          {!needsStudent.value && (
            <small>
              {index + 1} of {content.steps.length}
            </small>
          )}
        </h2>
        {!needsStudent.value && <Turning content={content} step={step} />}
        <IconButton icon={X} label="Leave the lesson" onClick={leaveLesson} />
      </div>
      {needsStudent.value ? (
        <StudentForm sheet={content} />
      ) : (
        <>
          <div aria-live="polite">
            {!isRevealed && <LessonText lesson={content} text={step.text} />}
            {step.question && <LessonText lesson={content} text={step.question} class="question" />}
            {isRevealed && <LessonText lesson={content} text={step.answer?.text ?? ""} />}
            <DrawnValues />
          </div>
          <ExerciseCard />
          {lesson.value?.review ? (
            <ReviewBar onShowMarks={onShowMarks} />
          ) : (
            <HomeworkBar sheet={content} />
          )}
        </>
      )}
    </section>
  );
}
