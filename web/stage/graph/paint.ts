/** Paints each pane's graph, with its frame and axes, for the screen and for pictures alike. */

import { type Span, ticksOf } from "../../charts/axes";
import { frame, loaded } from "../../run/engine";
import { GRAPH_HEADROOM, scaleOf } from "../../run/scale";
import { paneOf } from "../../scene/panes";
import { measures } from "../../scene/units";
import { rem } from "../../ui/appearance";
import { type Box, graphs, type Pixel, pixelsPerUnit, project, unproject } from "../../view/camera";
import type { GraphParts } from "../../view/graphLayout";
import { paintBackdrop } from "./backdrop";
import { paintCurves } from "./curves";
import { paintDiagram, timesOf } from "./diagram";
import {
  type Context,
  clipped,
  type Graph,
  ink,
  paper,
  segments,
  stroke,
  widthOf,
  write,
} from "./pen";

/** In rem: a tick's length, and about how far apart ticks are along x and up the side. */
const TICKS = { length: 0.3, alongX: 5, upSide: 3.2 };

function fill(context: Context, { x, y, width, height }: Box): void {
  context.fillStyle = paper();
  context.fillRect(x, y, width, height);
}

function outline(context: Context, { x, y, width, height }: Box): void {
  context.beginPath();
  context.rect(x, y, width, height);
  stroke(context, { colour: ink(0.35), width: 1 });
}

function tick(context: Context, from: Pixel, to: Pixel): void {
  segments(context, [[from, to]], { colour: ink(0.5), width: 1 });
}

/** Numbers the left side of a box, whose foot and top are at the ends of `span`. */
function paintSideAxis(context: Context, box: Box, span: Span): void {
  const count = Math.max(box.height / (TICKS.upSide * rem.value), 2);
  for (const { value, text } of ticksOf({ label: "" }, span, count)) {
    const y = box.y + (box.height * (span[1] - value)) / (span[1] - span[0]);
    const end = box.x - TICKS.length * rem.value;
    tick(context, [box.x, y], [end, y]);
    // A long number is squeezed into the margin.
    const squeeze = Math.min((3.1 * rem.value) / widthOf(context, text), 1);
    context.save();
    context.translate(end - 0.2 * rem.value, y);
    context.scale(squeeze, 1);
    write(context, text, [0, 0], { align: "right" });
    context.restore();
  }
}

/** Numbers the foot of a box. The axis's name stands at its right end, in place of any number there. */
function paintXAxis({ context, pane, x }: Graph, box: Box, name: string): void {
  const [foot, right] = [box.y + box.height, box.x + box.width];
  const span: Span = [unproject(pane, [box.x, foot])[0], unproject(pane, [right, foot])[0]];
  const y = foot + rem.value;
  const end = right + 0.8 * rem.value;
  write(context, name, [end, y], { align: "right", colour: ink() });
  const free = end - widthOf(context, name) - 0.3 * rem.value;
  const count = Math.max(box.width / (TICKS.alongX * rem.value), 2);
  for (const { value, text } of ticksOf({ label: name }, span, count)) {
    tick(context, [x(value), foot], [x(value), foot + TICKS.length * rem.value]);
    if (x(value) + widthOf(context, text) / 2 < free) write(context, text, [x(value), y]);
  }
}

/** A pane's scale, with room above and below it. */
function valuesOf(pane: number): Span {
  const { low, high } = scaleOf(pane);
  const room = ((GRAPH_HEADROOM - 1) * (high - low)) / 2;
  return [low - room, high + room];
}

function withUnit(symbol: string, { suffix }: { suffix: string }): string {
  return suffix ? `${symbol} (${suffix.trim()})` : symbol;
}

function paintPane(context: Context, pane: number, { plot, diagram: lower }: GraphParts): void {
  const now = loaded.value;
  const interval = now?.panes[pane]?.interval;
  const curves = frame.value?.panes[pane]?.curves;
  if (!now || !interval || !curves) return;

  const [low, high] = valuesOf(pane);
  const [start] = project(pane, [interval.ends[0].at]);
  const pixels = pixelsPerUnit.value;
  const graph: Graph = {
    context,
    pane,
    plot,
    x: (at) => start + pixels * (at - interval.ends[0].at),
    y: (value) => plot.y + (plot.height * (high - value)) / (high - low),
  };
  fill(context, plot);
  clipped(context, plot, () => paintBackdrop(graph, interval, paneOf(now.scene, pane)));
  outline(context, plot);
  paintCurves(graph, curves);
  paintSideAxis(context, plot, [low, high]);

  const { length, time } = measures(now.scene.unit);
  const { diagram } = curves;
  paintXAxis(graph, (diagram && lower) || plot, withUnit("x", length));
  if (!diagram || !lower) return;
  fill(context, lower);
  paintDiagram(graph, lower, diagram, interval);
  outline(context, lower);
  const [first, last] = timesOf(diagram);
  paintSideAxis(context, lower, [first * time.factor, last * time.factor]);
  const place: Pixel = [lower.x - 3.05 * rem.value, lower.y + lower.height / 2];
  write(context, withUnit("t", time), place, { isTurned: !!time.suffix, colour: ink() });
}

/** Paints every pane, in the stage's coordinates. */
export function paintGraphs(context: Context): void {
  context.save();
  context.lineCap = "round";
  context.lineJoin = "round";
  for (const [pane, parts] of graphs.value.entries()) paintPane(context, pane, parts);
  context.restore();
}
