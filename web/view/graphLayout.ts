/** Where the graphs of a field in one dimension lie on the stage. */

import type { Box } from "./box";

export interface GraphParts {
  /** The whole pane. */
  box: Box;
  /** The frame round the curves. */
  plot: Box;
  /** The frame round the x-t diagram, which is under the plot and as wide. */
  diagram: Box | undefined;
}

/** In rem: the room for the axes' numbers, the legend, a pane's name, and between plot and diagram. */
const MARGINS = { left: 3.6, right: 1, legend: 1.9, bottom: 2, name: 2.3, between: 0.7 };
/** The width over the height that suits a plot alone, and one with its diagram. */
const ASPECTS = { alone: 2.6, withDiagram: 1 };
/** A plot alone is at most this tall for its width, unless it would be under `MIN_HEIGHT` rem. */
const MAX_TALLNESS = 0.62;
const MIN_HEIGHT = 16;
/** The share of the height that a plot keeps above its diagram. */
const PLOT_SHARE = 0.38;

/** Lays out `count` panes, in as many columns as show them largest. */
export function graphLayout(
  clear: Box,
  count: number,
  hasDiagrams: boolean,
  rem: number,
): GraphParts[] {
  const above = (MARGINS.legend + (count > 1 ? MARGINS.name : 0)) * rem;
  const margins = above + MARGINS.bottom * rem;
  const inColumns = (columns: number) => {
    const rows = Math.ceil(count / columns);
    const width = Math.max(clear.width / columns - (MARGINS.left + MARGINS.right) * rem, 1);
    const height = Math.max(clear.height / rows - margins, 1);
    const size = Math.min(width, height * (hasDiagrams ? ASPECTS.withDiagram : ASPECTS.alone));
    return { columns, rows, width, height, size };
  };
  const grid = Array.from({ length: count }, (_, k) => inColumns(k + 1)).reduce((best, next) =>
    next.size > best.size ? next : best,
  );

  const { columns, rows, width } = grid;
  const tallest = Math.max(MAX_TALLNESS * width, MIN_HEIGHT * rem);
  const height = hasDiagrams ? grid.height : Math.min(grid.height, tallest);
  const top = clear.y + (clear.height - rows * (height + margins)) / 2;
  return Array.from({ length: count }, (_, pane) => {
    const box = {
      x: clear.x + ((pane % columns) * clear.width) / columns,
      y: top + Math.floor(pane / columns) * (height + margins),
      width: clear.width / columns,
      height: height + margins,
    };
    const both = { x: box.x + MARGINS.left * rem, y: box.y + above, width, height };
    if (!hasDiagrams) return { box, plot: both, diagram: undefined };
    const plot = { ...both, height: PLOT_SHARE * height };
    const taken = plot.height + MARGINS.between * rem;
    const diagram = { ...both, y: both.y + taken, height: Math.max(height - taken, 1) };
    return { box, plot, diagram };
  });
}
