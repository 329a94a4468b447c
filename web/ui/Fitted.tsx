/** Text or tables, at the largest size at which all of them fit in their box. */

import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

const MIN_ZOOM = 0.4;
/** Each zoom that is tried is this share of the last. */
const ZOOM_STEP = 0.94;

function fit(box: HTMLElement, content: HTMLElement, maxZoom: number): void {
  // Where the styles let the box scroll, only the width must fit, and nothing is magnified.
  const scrolls = getComputedStyle(box).overflowY === "auto";
  const fits = (): boolean =>
    box.scrollWidth <= box.clientWidth && (scrolls || box.scrollHeight <= box.clientHeight);
  let zoom = scrolls ? 1 : maxZoom;
  content.style.zoom = `${zoom}`;
  while (zoom > MIN_ZOOM && !fits()) {
    zoom *= ZOOM_STEP;
    content.style.zoom = `${zoom}`;
  }
}

interface FittedProps {
  /** The most that the content may be magnified. */
  maxZoom?: number;
  children: ComponentChildren;
}

export function Fitted({ maxZoom = 1, children }: FittedProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  const content = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const outer = box.current;
    const inner = content.current;
    if (!outer || !inner) return;
    // An observer may not resize what it watches, so the fitting waits for the next frame.
    const observer = new ResizeObserver(() =>
      requestAnimationFrame(() => fit(outer, inner, maxZoom)),
    );
    observer.observe(outer);
    observer.observe(inner);
    fit(outer, inner, maxZoom);
    return () => observer.disconnect();
  }, [maxZoom]);
  return (
    <div ref={box} class="fitted">
      <div ref={content}>{children}</div>
    </div>
  );
}
