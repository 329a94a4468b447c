/** A rectangle in CSS pixels, from the canvas's top left. */
export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}
