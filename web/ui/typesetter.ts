import katex from "katex";
import "katex/dist/katex.css";

export function typeset(tex: string, into: HTMLElement, displayMode: boolean): void {
  katex.render(tex, into, { displayMode, throwOnError: false, strict: "ignore", maxSize: 10 });
}

export { markdownToHtml } from "./markdown";
