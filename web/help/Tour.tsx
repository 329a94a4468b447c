/** Five steps round the page. The page stays live, so that each can be tried. */

import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { Card } from "./Card";
import { bringIntoView } from "./explaining";
import { HandbookLink } from "./HandbookLink";
import { frameOf, shownSubjects, topicOf } from "./subjects";
import { dismissTour, tourStep } from "./touring";

/** `at` is the title of the topic whose control or readout the step points at. */
const STEPS = [
  {
    at: "Error",
    title: "The error",
    text: "The picture is a numerical solution of Maxwell's equations. Where a scene has an exact solution, as the first one does, this is how far apart the two are.",
  },
  {
    at: "Mesh size",
    title: "Refine the mesh",
    text: "Drag this to the left, until h is about half of what it was. Under the field, the page says what that did to the error.",
  },
  {
    at: "Convergence study",
    title: "Find the order",
    text: "This solves on several meshes and plots the error against h. The slope is the order of convergence.",
  },
  {
    at: "Method",
    title: "Change the scheme",
    text: "Choose another method, flux or time stepper, and run the study again. The curves overlay, so you can compare them.",
  },
  {
    at: "Search",
    title: "Find the rest",
    text: "Search finds scenes, lessons and controls. To have a control or a number explained, click or tap its name, or press H.",
  },
];

export function Tour(): JSX.Element | null {
  const index = tourStep.value ?? -1;
  const step = STEPS[index];
  const subject = step && shownSubjects().find((one) => topicOf(one)?.title === step.at);
  useLayoutEffect(() => {
    if (subject) bringIntoView(subject);
  }, [subject]);
  if (!step) return null;

  const isLast = index === STEPS.length - 1;
  const turn = (by: number) => (): void => {
    tourStep.value = STEPS[index + by] && index + by;
  };
  return (
    <Card
      label="Tour"
      title={
        <>
          {step.title}{" "}
          <small>
            {index + 1} of {STEPS.length}
          </small>
        </>
      }
      subject={subject && frameOf(subject)}
      takesFocus
      closeLabel="End the tour"
      onClose={dismissTour}
    >
      <p>{step.text}</p>
      <p class="foot">
        {isLast && <HandbookLink to="start/first-study">Go on in the handbook</HandbookLink>}
        <span class="turns">
          {index > 0 && (
            <button type="button" onClick={turn(-1)}>
              Back
            </button>
          )}
          <button type="button" class="primary" onClick={turn(1)}>
            {isLast ? "Finish" : "Next"}
          </button>
        </span>
      </p>
    </Card>
  );
}
