/** Help on writing lessons, doing homework and marking it. */

import type { Topic } from "../topic";

const WRITING = "homework#writing-a-lesson";
const SETTING = "homework#making-it-homework";
const DOING = "homework#doing-it";
const MARKING = "homework#marking";
const IN_EDITOR = ".lesson-editor *";
const IN_LESSONS = "Press Lessons.";

const LISTED: Topic[] = [
  {
    title: "Write a lesson",
    names: [
      "Write a lesson",
      "Go on writing",
      "Edit the open lesson",
      "Edit the lesson",
      "Edit",
      "New lesson",
    ],
    text: "Opens the editor of lessons and homework sheets. It holds one draft, which this browser keeps. Edit starts the draft from another lesson.",
    link: WRITING,
    needs: IN_LESSONS,
  },
  {
    title: "Add this view as a step",
    names: ["Add this view as a step", "Use the present view", "Add a step of text alone"],
    text: "Takes the scene, the figure and the controls on show into a step of your lesson. A paused run is held at its time. A step of text alone has no scene.",
    link: WRITING,
    needs: "Press Lessons, and then Write a lesson.",
  },
  {
    title: "Students' copy of a sheet",
    names: [
      "Students' link",
      "Copy the students' link",
      "Save the students' copy",
      "Try it as a student",
    ],
    text: "The sheet with its questions, goals and hints, but no right numbers and no worked answers. A student can still compute any answer, as that is the exercise.",
    unit: "A link, or a file",
    link: SETTING,
    needs: "In the editor of lessons, give an exercise some marks.",
  },
  {
    title: "Save my hand-in",
    text: "Saves all your answers and scenes as one file, which is what you hand in. Open it on any computer to go on working.",
    link: DOING,
    needs: "It needs the students' copy of a homework sheet.",
  },
  {
    title: "Mark hand-ins",
    names: ["Mark hand-ins", "All marks", "Stop marking", "Save the marks (CSV)"],
    text: "Choose the sheet's own file and the class's hand-ins together. Every number is computed afresh, and the table has a row for each file.",
    link: MARKING,
    needs: IN_LESSONS,
  },
];

const UNLISTED: Topic[] = [
  {
    title: "A step's words",
    names: [
      "Text",
      "Add a picture",
      "Markdown",
      "The lesson's title",
      "Summary",
      "A question for the room",
      "Worked answer, shown by Reveal",
      "A hint",
    ],
    selector: IN_EDITOR,
    text: "A step's texts are Markdown, with TeX between dollar signs. A picture is kept inside the lesson. The worked answer is left out of a students' copy, and the hint is not.",
    unit: "Text",
    link: "lessons#text-and-pictures",
  },
  {
    title: "An exercise",
    names: ["Exercise", "Marks", "Right answer", "Its unit", "Within", "Read from the run"],
    selector: IN_EDITOR,
    text: "A right answer may be a formula in the scene's parameters, and in “reading” if one is taken from the run. Within takes a percentage, or a plain distance. Marks make the lesson a homework sheet.",
    unit: "A number, or a formula",
    link: "exercises#setting-one",
  },
  {
    title: "An exercise's goals",
    names: [
      /^Goal \d$/,
      "Setting",
      "Must be",
      "This value",
      "Remove the goal",
      "+ Goal",
      "Students may change",
    ],
    selector: IN_EDITOR,
    text: "The student's scene must meet every goal, and differ from yours only at the dotted paths that they may change, such as mesh.h or parameters.w. Students see the goals.",
    unit: "The reading's own",
    link: "exercises#setting-one",
  },
  {
    title: "Variants and the time limit",
    names: [/^Draw .* from the ID$/, /^(Lowest|Highest|Spacing|One of|Time limit for)/],
    selector: IN_EDITOR,
    text: "Each student's value is drawn from their ID, and is the same every time. In marking, a scene that runs past the time limit is left for you to mark.",
    unit: "The parameter's own; seconds",
    link: SETTING,
  },
  {
    title: "The sheet's ID",
    text: "The name by which hand-ins know the sheet, and from which variants are drawn. A new title makes a new sheet. To correct only the title, type the old ID here again.",
    unit: "Text",
    link: SETTING,
  },
  {
    title: "Controls and hidden parts",
    selector: ".lesson-editor .checks input",
    text: "The controls that a projector or a phone keeps for this step, and the readouts and tabs that are hidden until its answer is revealed.",
    link: "lessons",
  },
  {
    title: "The lesson's steps",
    selector: ".lesson-editor button, .writing-bar .square",
    names: [
      /^\d+\. /,
      /the step( up| down)?$/,
      "Preview",
      "Save the lesson",
      "Put the lesson away",
    ],
    text: "Choose a step to edit, move or delete it. Preview opens the lesson at that step, and Save the lesson writes its file, with any answers. Putting it away keeps the draft.",
    link: WRITING,
  },
  {
    title: "Your name and ID",
    selector: ".student-form :is(input, button), .homework-bar > button.quiet",
    text: "They go in your hand-in, and nowhere else. If the sheet has variants, your numbers are drawn from the ID, whatever its case and spaces.",
    unit: "Text",
    link: DOING,
  },
  {
    title: "Your written answer",
    names: ["Your written answer", "Go to"],
    text: "Do the exercises in any order. Each answer is kept as you type it, and the lecturer marks those in words.",
    link: DOING,
  },
  {
    title: "A student's marks",
    selector: ".class-marks button, .homework-bar :is(input, button.square)",
    text: "A click opens the student's work on that exercise. You give the mark for a written answer, or for a scene that could not be run in time, and may change any other. This browser keeps them.",
    unit: "Marks",
    link: MARKING,
  },
].map((topic) => ({ ...topic, isUnlisted: true }));

export const TEACHING_TOPICS: Topic[] = [...LISTED, ...UNLISTED];
