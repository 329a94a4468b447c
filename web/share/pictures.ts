/** The field as a PNG or a recording. */

import { BadInput } from "../lab/errors";
import { scene } from "../scene/store";
import { download } from "../ui/download";
import { stage } from "../view/camera";
import { enlarge, noGraphics, redraw, watchers } from "../view/painter";
import { compose, sheetSize } from "./composing";
import { recordingFormat } from "./formats";
import { recorder } from "./StopRecording";

/** A picture has this many pixels for each of the screen's, each way. */
const ENLARGEMENT = 2;

export function fileStem(): string {
  return scene.value.title.slice(0, 60).trim() || "curlscope";
}

/** `scale` is its pixels for each CSS pixel. */
function blankCanvas(scale: number): HTMLCanvasElement {
  const { width, height } = sheetSize();
  // Video encoders want even sides.
  const even = (side: number): number => 2 * Math.ceil((side * scale) / 2);
  return Object.assign(document.createElement("canvas"), {
    width: even(width),
    height: even(height),
  });
}

export function savePicture(): void {
  if (noGraphics.value) throw new BadInput("There is no picture to save, as nothing can be drawn.");
  enlarge(ENLARGEMENT, (field) => {
    const scale = field.width / stage.value.width;
    const picture = blankCanvas(scale);
    compose(picture, field, scale);
    picture.toBlob((blob) => blob && download(`${fileStem()}.png`, blob));
  });
}

export function startRecorder(): void {
  if (!recordingFormat) return;
  const { type, extension } = recordingFormat;
  const film = blankCanvas(stage.value.pixelRatio);
  const chunks: Blob[] = [];
  // The film keeps its size, though the stage may not.
  const copy = (field: HTMLCanvasElement): void => {
    const { width, height } = sheetSize();
    compose(film, field, Math.min(film.width / width, film.height / height));
  };
  film.getContext("2d");

  const recording = new MediaRecorder(film.captureStream(30), {
    mimeType: type,
    videoBitsPerSecond: 8e6,
  });
  recording.ondataavailable = ({ data }) => chunks.push(data);
  recording.onstop = () => {
    watchers.delete(copy);
    recorder.value = undefined;
    download(`${fileStem()}.${extension}`, new Blob(chunks, { type }));
  };

  watchers.add(copy);
  recording.start();
  recorder.value = recording;
  redraw();
}
