/** Every topic of help. Where several fit an element, the first with a selector wins. */

import type { Topic } from "../topic";
import { ANALYSIS_TOPICS } from "./analysis";
import { DRAWING_TOPICS } from "./drawing";
import { FIGURE_TOPICS } from "./figures";
import { MESH_TOPICS } from "./mesh";
import { METHOD_TOPICS } from "./methods";
import { MOMENT_TOPICS } from "./moments";
import { PAGE_TOPICS } from "./page";
import { PARAMETER_TOPICS } from "./parameters";
import { PROBLEM_TOPICS } from "./problem";
import { READOUT_TOPICS } from "./readouts";
import { TEACHING_TOPICS } from "./teaching";
import { VIEW_TOPICS } from "./view";
import { WORKING_TOPICS } from "./working";

export const TOPICS: Topic[] = [
  ...TEACHING_TOPICS,
  ...PARAMETER_TOPICS,
  ...MOMENT_TOPICS,
  ...METHOD_TOPICS,
  ...MESH_TOPICS,
  ...PROBLEM_TOPICS,
  ...VIEW_TOPICS,
  ...READOUT_TOPICS,
  ...FIGURE_TOPICS,
  ...WORKING_TOPICS,
  ...ANALYSIS_TOPICS,
  ...DRAWING_TOPICS,
  ...PAGE_TOPICS,
];
