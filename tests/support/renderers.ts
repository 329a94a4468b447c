/** Stands in for `web/view/renderers.ts`. */

/** A renderer that draws nothing. Browser tests send this function's text to the page. */
export function blankRenderer() {
  return {
    failure() {},
    unfinished: () => 0,
    largestSide: () => 4096,
    setSurface() {},
    setValues() {},
    setStrokes() {},
    draw() {},
  };
}

export const hasWebGpu = async () => false;
export const loadRenderer = async () => blankRenderer;
