/** The files that a user picks or drops. */

import { LabClient, reader } from "../lab/client";
import { BadInput } from "../lab/errors";
import type { NamedBytes } from "../lab/messages";
import { report } from "../lab/trouble";
import { isObject } from "../scene/paths";
import { draftOf } from "../scene/store";
import { closeDialog } from "./dialog";
import { loadLater } from "./lazy";
import { openLesson, showAfresh } from "./opening";

/** A larger JSON file is taken for a scene with a mesh in it, and is not parsed twice to find out. */
const MAX_LESSON_BYTES = 16 << 20;

const MAX_BYTES = 256 << 20;

async function asLesson(file: File): Promise<unknown> {
  if (file.size > MAX_LESSON_BYTES || !/\.jsonc?$/i.test(file.name)) return undefined;
  const value = await reader.ask(
    { ask: "parse", text: null },
    { files: [[file.name, await file.arrayBuffer()]] },
  );
  return isObject(value) && "steps" in value ? value : undefined;
}

/** Opens a lesson, a scene or a mesh. Nothing changes unless the files can be read. */
export async function openFiles(files: File[]): Promise<void> {
  // A large mesh leaves a worker's memory large for good, so it gets one of its own.
  const importer = new LabClient("importer");
  try {
    const tooLarge = files.find((file) => file.size > MAX_BYTES);
    if (tooLarge) throw new BadInput(`${tooLarge.name} is larger than the limit of 256 MB.`);

    const lesson = files.length === 1 && files[0] && (await asLesson(files[0]));
    if (lesson) return await openLesson({ content: (await loadLater()).readLesson(lesson) });

    const named = await Promise.all(
      files.map(async (file): Promise<NamedBytes> => [file.name, await file.arrayBuffer()]),
    );
    showAfresh(draftOf(await importer.ask({ ask: "open" }, { files: named })));
  } catch (error) {
    closeDialog();
    report(error);
  } finally {
    importer.stop();
  }
}

export function pickFiles(): void {
  document.querySelector<HTMLInputElement>("#files")?.click();
}

export function acceptDrops(): void {
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0) return;
    event.preventDefault();
    void openFiles(files);
  });
}
