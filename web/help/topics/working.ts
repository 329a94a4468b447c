/** Help on the controls in the figures of a method's working. */

import type { Topic } from "../topic";

/** A choice that is a row of buttons, or a list if it is long. */
function choice(label: string, text: string, link: string): Topic[] {
  return [
    { title: label, selector: `.choices[aria-label="${label}"] button`, text, link },
    { title: label, names: [label], selector: ".diagram select", text, link },
  ];
}

const TOPICS: Topic[] = [
  {
    title: "Figures of the working",
    selector: ".choices.figures button",
    text: "Chooses which part of the method's working is drawn. Click the drawing, or press F, to enlarge it.",
    link: "working/cell",
  },
  ...choice("Stage", "Which stage of the next time step is shown.", "working/time"),
  ...choice(
    "Equation",
    "Which sum is written out: that of a component, of a law, or of the mean at a node.",
    "working/cell",
  ),
  ...choice(
    "Place in the cell",
    "Which of the cell's edges, nodes or unknowns the sum is for. A click in the sketch chooses it too.",
    "working/cell",
  ),
  ...choice(
    "Matrix",
    "Which of the method's matrices is shown.",
    "working/assembly#reading-a-matrix",
  ),
  {
    title: "Next stage",
    names: ["Next stage", "Take the step"],
    text: "Lights the next stage of the time step. After the last, the solver takes the step. The key is S.",
    link: "working/time",
  },
  {
    title: "Steps of assembly",
    selector: 'figure[data-name="assembly"] > .tools > button',
    text: "Step adds the next element, then the Dirichlet conditions, and then solves. The key is S. The other two buttons take a step back, and add every element at once.",
    link: "working/assembly",
  },
  {
    title: "Zooming a matrix",
    selector: ".diagram .zoom button",
    text: "Shows fewer or more of the rows, about the chosen one. Enlarged, the wheel zooms too, and a drag moves about.",
    link: "working/assembly#reading-a-matrix",
  },
  {
    title: "Row of the matrix",
    text: "A click, or an arrow key, chooses a row and lights its unknowns on the mesh. In assembly it raises that node's hat function.",
    link: "working/assembly#reading-a-matrix",
  },
  {
    title: "A sketch in three dimensions",
    selector: ".sketch[role=application]",
    text: "A drag or the arrow keys turn it.",
    link: "working/cell",
  },
];

export const WORKING_TOPICS: Topic[] = TOPICS.map((topic) => ({ ...topic, isUnlisted: true }));
