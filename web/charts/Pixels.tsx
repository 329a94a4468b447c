import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  side: number;
  values: Float32Array;
  colour(value: number): ArrayLike<number>;
  label: string;
}

/** A square of values, one pixel each. */
export function Pixels({ side, values, colour, label }: Props): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const image = new ImageData(side, side);
    for (const [k, value] of values.entries()) image.data.set(colour(value), 4 * k);
    canvas.current?.getContext("2d")?.putImageData(image, 0, 0);
  }, [side, values, colour]);
  return <canvas ref={canvas} width={side} height={side} role="img" aria-label={label} />;
}
