/** The canvas on which a field in one dimension is graphed. */

import { computed, useSignalEffect } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import { frame } from "../../run/engine";
import { hasDiagrams, stage } from "../../view/camera";
import { legendOf } from "./curves";
import { paintGraphs } from "./paint";

const inWords = computed(() => {
  const panes = frame.value?.panes.flatMap(({ curves }, pane) =>
    curves
      ? [
          legendOf(curves, pane)
            .map(({ name }) => name)
            .join("; "),
        ]
      : [],
  );
  const diagram = hasDiagrams.value ? ", with an x-t diagram" : "";
  return `Graph against x${diagram}: ${panes?.join(". ")}`;
});

export function Graphs(): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useSignalEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context) return;
    const { width, height, pixelRatio } = stage.value;
    const [across, down] = [Math.round(width * pixelRatio), Math.round(height * pixelRatio)];
    if (context.canvas.width !== across) context.canvas.width = across;
    if (context.canvas.height !== down) context.canvas.height = down;
    context.setTransform(across / width, 0, 0, down / height, 0, 0);
    context.clearRect(0, 0, width, height);
    paintGraphs(context);
  });
  return <canvas ref={canvas} class="graphs" role="img" aria-label={inWords.value} />;
}
