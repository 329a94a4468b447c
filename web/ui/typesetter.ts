import katex from "katex";
import "katex/dist/katex.css";

export function typeset(tex: string, into: HTMLElement): void {
  katex.render(tex, into, { throwOnError: false, strict: "ignore", maxSize: 10 });
}
