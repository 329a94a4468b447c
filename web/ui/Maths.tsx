/** Typeset formulas and text. KaTeX and the Markdown parser are fetched only once the field is moving. */

import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";

const typesetter = signal<typeof import("./typesetter") | undefined>(undefined);

export async function loadTypesetter(): Promise<void> {
  typesetter.value = await import("./typesetter");
}

/** With `isDisplayed`, the formula is set on a line of its own. */
export function Maths({
  tex,
  isDisplayed = false,
}: {
  tex: string;
  isDisplayed?: boolean;
}): JSX.Element {
  const element = useRef<HTMLSpanElement>(null);
  const loaded = typesetter.value;
  useLayoutEffect(() => {
    if (element.current) loaded?.typeset(tex, element.current, isDisplayed);
  }, [tex, isDisplayed, loaded]);
  return <span ref={element} class="maths" />;
}

/** Markdown, with formulas and embedded pictures. It is empty until its renderer has been fetched. */
export function Markdown({
  text,
  pictures,
}: {
  text: string;
  pictures?: Record<string, string> | undefined;
}): JSX.Element {
  const loaded = typesetter.value;
  const html = useMemo(
    () => loaded?.markdownToHtml(text, pictures) ?? "",
    [text, pictures, loaded],
  );
  return <div class="markdown" dangerouslySetInnerHTML={{ __html: html }} />;
}

/** An escaped dollar sign, a display formula with the space around it, an inline formula, or a line break. */
const MARKUP = /(\\\$|\s*\$\$[^$]+\$\$\s*|\$[^$]+\$|\r?\n)/;

function Markup({ text }: { text: string }): JSX.Element {
  const mark = text.trim();
  if (mark === "") return <br />;
  if (mark === "\\$") return <>$</>;
  return <Maths tex={mark.replaceAll("$", "")} isDisplayed={mark.startsWith("$$")} />;
}

/** Plain text in lines, with inline formulas between dollar signs and display formulas between pairs of them. */
export function Prose({ text }: { text: string }): JSX.Element {
  return (
    <>
      {text
        .trim()
        .split(MARKUP)
        .map((part, k) => (k % 2 ? <Markup key={k} text={part} /> : part))}
    </>
  );
}
