/** The strokes and lettering that a graph is made of. */

import { color } from "d3-color";
import { font, isDark, rem, weight } from "../../ui/appearance";
import type { Box, Pixel } from "../../view/camera";
import { stageTheme } from "../../view/colours";

export type Context = CanvasRenderingContext2D;

/** One pane's frame, with the pixel of each x and of each value. */
export interface Graph {
  context: Context;
  pane: number;
  plot: Box;
  x(at: number): number;
  y(value: number): number;
}

export interface Stroke {
  colour: string;
  /** In pixels at the usual size of type. */
  width: number;
  /** The lengths of a dash and a gap, in rem. */
  dashes?: number[];
}

/** The size of a graph's lettering, in rem. */
export const TYPE_SIZE = 0.9;

export function faded(colour: string, opacity: number): string {
  return color(colour)?.copy({ opacity }).formatRgb() ?? colour;
}

export function ink(opacity = 1): string {
  return faded(stageTheme(isDark.value).ink, opacity);
}

export function paper(): string {
  return isDark.value ? "#171e27" : "#ffffff";
}

/** Strokes the present path. */
export function stroke(context: Context, { colour, width, dashes = [] }: Stroke): void {
  context.strokeStyle = colour;
  context.lineWidth = (width * weight.value * rem.value) / 14;
  context.setLineDash(dashes.map((length) => length * rem.value));
  context.stroke();
}

export function segments(context: Context, all: [Pixel, Pixel][], style: Stroke): void {
  context.beginPath();
  for (const [from, to] of all) {
    context.moveTo(...from);
    context.lineTo(...to);
  }
  stroke(context, style);
}

/** Upright lines through a box. */
export function uprights(context: Context, box: Box, xs: number[], style: Stroke): void {
  const line = (x: number): [Pixel, Pixel] => [
    [x, box.y],
    [x, box.y + box.height],
  ];
  segments(context, xs.map(line), style);
}

export function widthOf(context: Context, text: string): number {
  context.font = font(TYPE_SIZE, 500);
  return context.measureText(text).width;
}

export interface Lettering {
  align?: CanvasTextAlign;
  colour?: string;
  /** Whether it reads upwards. */
  isTurned?: boolean;
  /** Whether it is set off from the lines behind it. */
  hasHalo?: boolean;
}

export function write(context: Context, text: string, at: Pixel, style: Lettering = {}): void {
  context.save();
  context.translate(...at);
  if (style.isTurned) context.rotate(-Math.PI / 2);
  context.font = font(TYPE_SIZE, 500);
  context.textAlign = style.align ?? "center";
  context.textBaseline = "middle";
  if (style.hasHalo) {
    context.setLineDash([]);
    context.lineWidth = 0.25 * rem.value;
    context.strokeStyle = faded(paper(), 0.7);
    context.strokeText(text, 0, 0);
  }
  context.fillStyle = style.colour ?? ink(0.8);
  context.fillText(text, 0, 0);
  context.restore();
}

export function clipped(context: Context, { x, y, width, height }: Box, draw: () => void): void {
  context.save();
  context.beginPath();
  context.rect(x, y, width, height);
  context.clip();
  draw();
  context.restore();
}
