/** What stands behind a graph's curves: layers, the PML, the ends, the cells and the sources. */

import { colourOf } from "../../charts/palette";
import type { EndKind, Interval, Layer, Scene } from "../../generated/types";
import { inspected } from "../../run/inspecting";
import { inspection } from "../../run/queries";
import { readsPotentials, readsSources } from "../../scene/methods";
import { BOUNDARY_CONDITIONS } from "../../scene/names";
import { conductivityText } from "../../scene/units";
import { rem } from "../../ui/appearance";
import { brief } from "../../ui/format";
import type { Pixel } from "../../view/camera";
import { OPEN_COLOUR, PERIODIC_COLOUR, PMC_COLOUR, TOTAL_FIELD_COLOUR } from "../../view/strokes";
import { faded, type Graph, ink, segments, uprights, widthOf, write } from "./pen";

/** In rem: how far apart the nodes must be to have ticks, and to have lines up the frame. */
const MIN_SPACINGS = { ticks: 0.22, lines: 0.45 };
/** The colour of the inspected cell, as on a mesh. */
const INSPECTED_COLOUR = "#d81b60";

/** A stretch of the frame, in pixels. */
type Span = [left: number, right: number];

function spanOf({ x, plot }: Graph, a: number, b: number): Span {
  const within = (at: number): number => Math.min(Math.max(x(at), plot.x), plot.x + plot.width);
  return [within(Math.min(a, b)), within(Math.max(a, b))];
}

function shade({ context, plot }: Graph, [left, right]: Span, colour: string): void {
  context.fillStyle = colour;
  context.fillRect(left, plot.y, right - left, plot.height);
}

/** Names a stretch at the top of the frame: across it if there is room, and otherwise up it. */
function name({ context, plot }: Graph, [left, right]: Span, text: string): void {
  const x = (left + right) / 2;
  if (widthOf(context, text) + 0.3 * rem.value < right - left)
    write(context, text, [x, plot.y + 0.8 * rem.value]);
  else if (right - left > 0.8 * rem.value && widthOf(context, text) < 0.8 * plot.height)
    write(context, text, [x, plot.y + 0.4 * rem.value], { isTurned: true, align: "right" });
}

function materialText({ epsilon, mu, sigma }: Layer, { unit }: Scene): string {
  return [
    epsilon !== 1 && `ε = ${brief(epsilon)}`,
    mu !== 1 && `μ = ${brief(mu)}`,
    sigma > 0 && `σ = ${unit ? conductivityText(sigma, unit) : brief(sigma)}`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** A denser layer is darker. Its name keeps clear of any PML that it runs into. */
function paintLayers(graph: Graph, { layers, ends: [low, high] }: Interval, scene: Scene): void {
  for (const layer of layers) {
    const density = Math.min(Math.abs(Math.log(layer.epsilon * layer.mu)) / 3, 1);
    const colour = layer.sigma > 0 ? ink(0.13) : faded(colourOf(2), 0.08 + 0.14 * density);
    shade(graph, spanOf(graph, layer.from, layer.to), colour);
    const inside = spanOf(graph, Math.max(layer.from, low.at), Math.min(layer.to, high.at));
    name(graph, inside, materialText(layer, scene));
  }
}

function endText(kind: EndKind, scene: Scene): string {
  if (!readsPotentials(scene.method) || kind === "periodic") return BOUNDARY_CONDITIONS[kind];
  return kind === "pmc" ? "Insulating" : "Conductor";
}

function paintEnds(graph: Graph, { ends }: Interval, scene: Scene): void {
  const { context, plot, x } = graph;
  const colours = {
    pec: ink(),
    pmc: PMC_COLOUR,
    absorbing: OPEN_COLOUR,
    periodic: PERIODIC_COLOUR,
  };
  // The ends' names stand above any probes' numbers.
  const rise = scene.probes.length > 0 ? 1.9 : 1.1;
  for (const [side, { kind, at, outer }] of ends.entries()) {
    if (kind === "pml") {
      shade(graph, spanOf(graph, at, outer), faded(OPEN_COLOUR, 0.17));
      name(graph, spanOf(graph, at, outer), BOUNDARY_CONDITIONS.pml);
      continue;
    }
    uprights(context, plot, [x(at)], { colour: colours[kind], width: 5 });
    const place: Pixel = [
      x(at) + (side ? -0.5 : 0.5) * rem.value,
      plot.y + plot.height - rise * rem.value,
    ];
    const text = endText(kind, scene);
    if (widthOf(context, text) < 0.4 * plot.width)
      write(context, text, place, { align: side ? "right" : "left" });
  }
}

function paintNodes({ context, plot, x }: Graph, { nodes }: Interval, hasLines: boolean): void {
  const spacing = (x(nodes.at(-1) ?? 0) - x(nodes[0] ?? 0)) / (nodes.length - 1);
  if (!(spacing >= MIN_SPACINGS.ticks * rem.value)) return;
  const xs = [...nodes].map(x).filter((at) => at >= plot.x && at <= plot.x + plot.width);
  if (hasLines && spacing >= MIN_SPACINGS.lines * rem.value)
    uprights(context, plot, xs, { colour: ink(0.08), width: 1 });
  const height = 0.35 * rem.value;
  const foot = { ...plot, y: plot.y + plot.height - height, height };
  uprights(context, foot, xs, { colour: ink(0.45), width: 1 });
}

/** Writes beside an upright line, on the side that `towards` gives, in the second row from the top. */
function flag({ context, plot }: Graph, at: number, text: string, towards: number): void {
  const place: Pixel = [at + 0.35 * rem.value * towards, plot.y + 1.9 * rem.value];
  const end = place[0] + towards * widthOf(context, text);
  if (plot.height > 6 * rem.value && end > plot.x && end < plot.x + plot.width)
    write(context, text, place, { align: towards > 0 ? "left" : "right", hasHalo: true });
}

function paintTotalField(graph: Graph, region: (number | null)[], { view }: Scene): void {
  const { context, plot, x } = graph;
  for (const [side, at] of region.entries()) {
    if (at === null) continue;
    uprights(context, plot, [x(at)], {
      colour: TOTAL_FIELD_COLOUR,
      width: 1.5,
      dashes: [0.35, 0.3],
    });
    if (view.scattered) continue;
    const inwards = side ? -1 : 1;
    flag(graph, x(at), "total", inwards);
    flag(graph, x(at), "scattered", -inwards);
  }
}

function paintSources(graph: Graph, { ends, total_field }: Interval, { sources }: Scene): void {
  const { context, plot, x } = graph;
  for (const source of sources) {
    if (source.kind === "point") {
      const at = x([source.at].flat()[0] ?? 0);
      uprights(context, plot, [at], { colour: ink(0.55), width: 1.2, dashes: [0.05, 0.25] });
      flag(graph, at, "source", 1);
    } else if (source.kind === "plane-wave" && !total_field) {
      const isRightwards = Math.cos((source.angle * Math.PI) / 180) > 0;
      if (isRightwards) flag(graph, x(ends[0].at), "incident →", 1);
      else flag(graph, x(ends[1].at), "← incident", -1);
    }
  }
}

function paintInspected(graph: Graph): void {
  if (!inspection.value || inspected.value?.pane !== graph.pane) return;
  const { context, plot } = graph;
  const across = (corners: number[][]): Span => {
    const xs = corners.map(([at = 0]) => at);
    return spanOf(graph, Math.min(...xs), Math.max(...xs));
  };
  for (const cell of inspection.value.stencil)
    shade(graph, across(cell), faded(INSPECTED_COLOUR, 0.07));
  const span = across(inspection.value.outline.flat());
  shade(graph, span, faded(INSPECTED_COLOUR, 0.14));
  uprights(context, plot, span, { colour: faded(INSPECTED_COLOUR, 0.7), width: 1 });
}

/** The line of zero, and the scene's parts. `scene` is the pane's own. */
export function paintBackdrop(graph: Graph, interval: Interval, scene: Scene): void {
  const { context, plot, y } = graph;
  paintLayers(graph, interval, scene);
  paintNodes(graph, interval, scene.view.mesh);
  paintEnds(graph, interval, scene);
  segments(
    context,
    [
      [
        [plot.x, y(0)],
        [plot.x + plot.width, y(0)],
      ],
    ],
    { colour: ink(0.25), width: 1 },
  );
  if (interval.total_field) paintTotalField(graph, interval.total_field, scene);
  if (readsSources(scene.method)) paintSources(graph, interval, scene);
  paintInspected(graph);
}
