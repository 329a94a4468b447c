/** The field as a PNG or a WebM recording, with its title and colour bar. */

import { frame } from "../run/engine";
import { paneNames } from "../run/panes";
import { scene } from "../scene/store";
import { measures } from "../scene/units";
import { legends } from "../stage/ColourBar";
import { isDark, rem } from "../ui/appearance";
import { download } from "../ui/download";
import { steady } from "../ui/format";
import { paneBoxes, stage } from "../view/camera";
import { gradientStops, stageTheme } from "../view/colours";
import { redraw, watchers } from "../view/painter";
import { recorder } from "./StopRecording";

export function fileStem(): string {
  return scene.value.title.slice(0, 60).trim() || "curlscope";
}

function compose(into: HTMLCanvasElement, field: HTMLCanvasElement): void {
  const context = into.getContext("2d");
  if (!context) return;
  const { width, height } = stage.value;
  const { time } = measures(scene.value.unit);
  context.setTransform(into.width / width, 0, 0, into.height / height, 0, 0);
  context.drawImage(field, 0, 0, width, height);

  const write = (
    text: string,
    x: number,
    y: number,
    size: number,
    align: CanvasTextAlign,
  ): void => {
    Object.assign(context, {
      font: `${size * rem.value}px "Inter Variable", sans-serif`,
      textAlign: align,
      textBaseline: "middle",
      fillStyle: stageTheme(isDark.value).ink,
    });
    context.fillText(text, x, y, width - 2 * rem.value);
  };

  write(scene.value.title, rem.value, 1.6 * rem.value, 1.4, "left");
  const now = frame.value?.panes[0]?.time;
  if (now)
    write(
      `t = ${steady(now * time.factor, 4)}${time.suffix}`,
      rem.value,
      height - 1.5 * rem.value,
      1.1,
      "left",
    );
  if (paneBoxes.value.length > 1)
    for (const [k, box] of paneBoxes.value.entries())
      write(paneNames.value[k] ?? "", box.x + box.width / 2, box.y + 1.2 * rem.value, 1, "center");

  const [legend] = legends.value;
  if (!legend) return;
  const { name, signed, ticks } = legend;
  const x = width - 1.8 * rem.value;
  const top = 0.3 * height;
  const tall = 0.4 * height;
  const gradient = context.createLinearGradient(0, top + tall, 0, top);
  for (const [k, colour] of gradientStops(signed).entries()) gradient.addColorStop(k / 40, colour);
  context.fillStyle = gradient;
  context.fillRect(x, top, rem.value, tall);
  for (const [k, text] of ticks.entries())
    write(text, x - 0.3 * rem.value, top + (tall * k) / (ticks.length - 1), 0.9, "right");
  write(name, x + rem.value, top - 1.4 * rem.value, 1, "right");
}

function canvasLike(): HTMLCanvasElement {
  // Video encoders want even sides.
  const even = (side: number): number => 2 * Math.round((side * stage.value.pixelRatio) / 2);
  return Object.assign(document.createElement("canvas"), {
    width: even(stage.value.width),
    height: even(stage.value.height),
  });
}

export function savePicture(): void {
  const once = (field: HTMLCanvasElement): void => {
    watchers.delete(once);
    const picture = canvasLike();
    compose(picture, field);
    picture.toBlob((blob) => blob && download(`${fileStem()}.png`, blob));
  };
  watchers.add(once);
  redraw();
}

export const canRecord = globalThis.MediaRecorder?.isTypeSupported("video/webm") ?? false;

export function startRecorder(): void {
  const film = canvasLike();
  const chunks: Blob[] = [];
  const copy = (field: HTMLCanvasElement): void => compose(film, field);
  film.getContext("2d");

  const recording = new MediaRecorder(film.captureStream(30), {
    mimeType: "video/webm",
    videoBitsPerSecond: 8e6,
  });
  recording.ondataavailable = ({ data }) => chunks.push(data);
  recording.onstop = () => {
    watchers.delete(copy);
    recorder.value = undefined;
    download(`${fileStem()}.webm`, new Blob(chunks, { type: "video/webm" }));
  };

  watchers.add(copy);
  recording.start();
  recorder.value = recording;
  redraw();
}
