/** Turns a picture's file into a data URL that is small enough to keep in a lesson. */

import { BadInput } from "../../lab/errors";

/** A file of up to this many bytes is kept as it is. A larger one is drawn again, within `MAX_PIXELS` each way. */
const MAX_UNCHANGED_BYTES = 200_000;
const MAX_PIXELS = 1400;
const KEPT_TYPES = /^image\/(png|jpeg|gif|webp|svg\+xml)$/;

function dataUrlOf(file: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}

export async function embedded(file: File): Promise<string> {
  if (file.size <= MAX_UNCHANGED_BYTES && KEPT_TYPES.test(file.type)) return dataUrlOf(file);
  const picture = new Image();
  picture.src = URL.createObjectURL(file);
  try {
    await picture.decode();
  } catch {
    throw new BadInput(`${file.name} is not a picture that this browser can read.`);
  } finally {
    URL.revokeObjectURL(picture.src);
  }
  const scale = Math.min(MAX_PIXELS / Math.max(picture.width, picture.height), 1);
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(scale * picture.width);
  canvas.height = Math.ceil(scale * picture.height);
  const context = canvas.getContext("2d");
  if (!context)
    throw new BadInput(`${file.name} is too large to keep, and this browser cannot shrink it.`);
  // JPEG has no transparency, and would make it black.
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg", 0.85);
}
