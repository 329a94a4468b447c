/** The files that a user picks or drops. */

import { Cancelled, LabClient } from "../lab/client";
import { BadInput } from "../lab/errors";
import type { NamedBytes } from "../lab/messages";
import { report } from "../lab/trouble";
import { draftOf } from "../scene/store";
import { closeDialog } from "./dialog";
import { loadLater } from "./lazy";
import { showAfresh } from "./opening";

const MAX_BYTES = 256 << 20;

/** Opens a course's files, a scene or a mesh. Nothing changes unless the files can be read. */
export async function openFiles(files: File[]): Promise<void> {
  // A large mesh leaves a worker's memory large for good, so it gets one of its own.
  const importer = new LabClient("importer");
  try {
    if (await (await loadLater()).openCoursework(files)) return;
    const tooLarge = files.find((file) => file.size > MAX_BYTES);
    if (tooLarge) throw new BadInput(`${tooLarge.name} is larger than the limit of 256 MB.`);

    const named = await Promise.all(
      files.map(async (file): Promise<NamedBytes> => [file.name, await file.arrayBuffer()]),
    );
    showAfresh(draftOf(await importer.ask({ ask: "open" }, { files: named })));
  } catch (error) {
    if (error instanceof Cancelled) return;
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
