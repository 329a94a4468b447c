import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

/** The width of whichever element is given the ref, as it changes. */
export function useWidth(): { element: { current: HTMLDivElement | null }; width: number } {
  const element = useRef<HTMLDivElement>(null);
  const width = useSignal(280);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      width.value = entry?.contentRect.width || width.value;
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [width]);
  return { element, width: width.value };
}
