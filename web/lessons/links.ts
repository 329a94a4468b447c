/** A lesson as part of an address. */

import { computed } from "@preact/signals";
import { reader } from "../lab/client";
import { BadInput } from "../lab/errors";
import type { Parameter } from "../share/link";
import { pack } from "../share/link";
import { lesson, place } from "./progress";

/** The most characters of a packed lesson that an address is given. Browsers refuse much more. */
export const MAX_PACKED_LESSON = 1_000_000;

const content = computed(() => lesson.value?.content);
const packed = computed(() => pack(content.value));

export const lessonParameters = computed((): Parameter[] => {
  const name = lesson.value?.name;
  if (!lesson.value || (!name && packed.value.length > MAX_PACKED_LESSON)) return [];
  return [
    name ? ["lesson", name] : ["packed-lesson", packed.value],
    ["step", `${place.value.step + 1}`],
    ...(place.value.isRevealed ? [["reveal", "true"] satisfies Parameter] : []),
  ];
});

export async function fetchLesson(path: string): Promise<unknown> {
  const url = new URL(path, location.href);
  if (url.origin !== location.origin)
    throw new BadInput("A lesson's file must be on the same site as the page.");
  const response = path.endsWith(".json") ? await fetch(url).catch(() => undefined) : undefined;
  if (!response?.ok) throw new BadInput(`There is no lesson at "${path.slice(0, 80)}".`);
  return reader.ask(
    { ask: "parse", text: null },
    { files: [[path, await response.arrayBuffer()]] },
  );
}
