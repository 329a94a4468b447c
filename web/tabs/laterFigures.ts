/** The figures that the opening page does not show, and that are large enough to be worth fetching later. */

import { Branches } from "./Branches";
import { Cell } from "./Cell";
import { DensityPlot, PatternPlot } from "./Moments";
import { ParameterSweep } from "./ParameterSweep";
import { PmlReflection } from "./PmlReflection";
import { ImpedancePlot, IncidencePlot, SmithChart, SweepPlot } from "./Sweep";
import { Editor, StableRegion } from "./userDefined/Editor";
import { ReportCard } from "./userDefined/ReportCard";
import { AssemblyFigure } from "./working/AssemblyFigure";
import { Stencil, Update } from "./working/BoardFigure";
import { FormulaCard } from "./working/FormulaCard";
import { Matrices, Operators } from "./working/MatrixFigure";
import { TimeLineFigure } from "./working/TimeLineFigure";

export const LATER_FIGURES = {
  pattern: PatternPlot,
  current: DensityPlot,
  impedance: ImpedancePlot,
  branches: Branches,
  "parameter-sweep": ParameterSweep,
  sweep: SweepPlot,
  smith: SmithChart,
  incidence: IncidencePlot,
  pml: PmlReflection,
  update: Update,
  stencil: Stencil,
  cell: Cell,
  "time-line": TimeLineFigure,
  assembly: AssemblyFigure,
  operators: Operators,
  matrix: Matrices,
  formulas: FormulaCard,
  editor: Editor,
  report: ReportCard,
  region: StableRegion,
};

export type LaterFigure = keyof typeof LATER_FIGURES;
