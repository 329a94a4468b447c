/** A picture's sheet: the field's clear box, and margins for the title, the time and the colour bars. */

import { frame, hasTime, is1d } from "../run/engine";
import { paneNames } from "../run/panes";
import { tab } from "../run/tab";
import { scene } from "../scene/store";
import { measures } from "../scene/units";
import { type Legend, legends } from "../stage/ColourBar";
import { paintGraphs } from "../stage/graph/paint";
import { lineMarks, probeMarks, sourceMarks, triadMarks } from "../stage/marks";
import { font, isDark, rem } from "../ui/appearance";
import { steady } from "../ui/format";
import { type Box, hasDiagrams, type Pixel, paneBoxes, stage, viewport } from "../view/camera";
import { gradientStops, stageTheme } from "../view/colours";
import { paintMarks } from "./ink";

type Context = CanvasRenderingContext2D;

/** The margins around the field, in rem. */
const MARGINS = { top: 3.2, right: 6.5, bottom: 3, left: 1 };

/** The size of the whole picture, in CSS pixels. */
export function sheetSize(): { width: number; height: number } {
  const { width, height } = stage.value.clear;
  return {
    width: width + (MARGINS.left + MARGINS.right) * rem.value,
    height: height + (MARGINS.top + MARGINS.bottom) * rem.value,
  };
}

interface Writing {
  at: Pixel;
  /** The font's size, in rem. */
  size: number;
  align: CanvasTextAlign;
  /** The width that it is squeezed into, if it is wider. */
  room: number;
}

function write(context: Context, text: string, { at, size, align, room }: Writing): void {
  context.font = font(size);
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillStyle = stageTheme(isDark.value).ink;
  context.fillText(text, at[0], at[1], room);
}

/** Where the sheet's scale is the canvas's own, pixels are copied one for one. */
function drawField(context: Context, field: HTMLCanvasElement, scale: number): void {
  const { clear } = stage.value;
  const from = (length: number): number => Math.round((length * field.width) / stage.value.width);
  const to = (length: number): number => Math.round(length * scale);
  context.drawImage(
    field,
    from(clear.x),
    from(clear.y),
    from(clear.width),
    from(clear.height),
    to(MARGINS.left * rem.value),
    to(MARGINS.top * rem.value),
    to(clear.width),
    to(clear.height),
  );
}

function within(context: Context, { x, y, width, height }: Box, draw: () => void): void {
  const edge = new Path2D();
  edge.rect(x, y, width, height);
  context.save();
  context.clip(edge);
  draw();
  context.restore();
}

/** Draws a pane's marks and name, in the stage's coordinates. */
function drawPane(context: Context, pane: number, { x, y, width }: Box): void {
  if (tab.value !== "mesher")
    paintMarks(context, [...sourceMarks(pane), ...lineMarks(pane), ...probeMarks(pane)]);
  if (paneBoxes.value.length > 1)
    write(context, paneNames.value[pane] ?? "", {
      at: [x + width / 2, y + 1.2 * rem.value],
      size: 1,
      align: "center",
      room: width - rem.value,
    });
}

function drawOverField(context: Context): void {
  const { clear } = stage.value;
  context.save();
  context.translate(MARGINS.left * rem.value - clear.x, MARGINS.top * rem.value - clear.y);
  within(context, clear, () => {
    if (is1d.value) paintGraphs(context);
    for (const [pane, box] of paneBoxes.value.entries())
      within(context, viewport(pane), () => drawPane(context, pane, box));
    paintMarks(context, triadMarks());
  });
  context.restore();
}

function drawTitleAndTime(context: Context): void {
  const { width, height } = sheetSize();
  const left = MARGINS.left * rem.value;
  const room = width - 2 * left;
  write(context, scene.value.title, {
    at: [left, 1.6 * rem.value],
    size: 1.4,
    align: "left",
    room,
  });
  if (!hasTime.value) return;

  const { time } = measures(scene.value.unit);
  const now = (frame.value?.panes[0]?.time ?? 0) * time.factor;
  const at: Pixel = [left, height - 1.5 * rem.value];
  write(context, `t = ${steady(now, 4)}${time.suffix}`, { at, size: 1.1, align: "left", room });
}

/** The bars stand one above another, each with room for its name. */
function drawColourBars(context: Context): void {
  const { height } = stage.value.clear;
  const band = height / legends.value.length;
  const named = 3.2 * rem.value;
  const tall = Math.min(0.5 * height, band - named - 0.5 * rem.value);
  for (const [k, legend] of legends.value.entries()) {
    const top = MARGINS.top * rem.value + k * band + Math.max((band - tall) / 2, named);
    drawColourBar(context, legend, top, tall);
  }
}

function drawColourBar(context: Context, legend: Legend, top: number, tall: number): void {
  const { name, signed, ticks } = legend;
  const left = sheetSize().width - 1.8 * rem.value;

  const gradient = context.createLinearGradient(0, top + tall, 0, top);
  const stops = gradientStops(signed);
  for (const [k, colour] of stops.entries()) gradient.addColorStop(k / (stops.length - 1), colour);
  context.fillStyle = gradient;
  context.fillRect(left, top, rem.value, tall);

  const room = (MARGINS.right - 1) * rem.value;
  for (const [k, text] of ticks.entries()) {
    const at: Pixel = [left - 0.3 * rem.value, top + (tall * k) / (ticks.length - 1)];
    write(context, text, { at, size: 0.9, align: "right", room: room - 1.3 * rem.value });
  }

  // A long name goes on a line for each word, from the bottom up.
  const lines = name.length > 10 ? name.split(" ") : [name];
  for (const [k, line] of lines.toReversed().entries()) {
    const at: Pixel = [left + rem.value, top - (1.4 + 1.1 * k) * rem.value];
    write(context, line, { at, size: 1, align: "right", room });
  }
}

/** `scale` is the pixels of `sheet` for each CSS pixel. */
export function compose(sheet: HTMLCanvasElement, field: HTMLCanvasElement, scale: number): void {
  const context = sheet.getContext("2d");
  if (!context) return;

  context.resetTransform();
  context.fillStyle = stageTheme(isDark.value).background;
  context.fillRect(0, 0, sheet.width, sheet.height);
  drawField(context, field, scale);

  context.scale(scale, scale);
  drawOverField(context);
  drawTitleAndTime(context);
  if (!is1d.value || hasDiagrams.value) drawColourBars(context);
}
