import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";

export function useWidth(): [{ current: HTMLDivElement | null }, number] {
  const [element, width] = [useRef<HTMLDivElement>(null), useSignal(280)];
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      width.value = entry?.contentRect.width || width.value;
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, [width]);
  return [element, width.value];
}
