/** A plot as a file of its own, with its title and key. The DOM does the escaping. */
export function standaloneSvg(
  drawing: SVGSVGElement,
  title: string,
  legend: { name: string; paint: string }[],
): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const width = drawing.width.baseVal.value;
  const height = drawing.height.baseVal.value;
  const line = 1.5 * Number(drawing.getAttribute("font-size"));
  const add = (tag: string, attributes: Record<string, string | number>, text = ""): Element => {
    const element = document.createElementNS(copy.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    element.textContent = text;
    return element;
  };

  // Another machine's fonts may be wider, so each formula is held to the width that it has here.
  const formulas = (svg: SVGSVGElement) =>
    svg.querySelectorAll<SVGTextElement>("text[font-family]");
  const copies = formulas(copy);
  for (const [k, formula] of formulas(drawing).entries()) {
    copies[k]?.setAttribute("textLength", formula.getComputedTextLength().toFixed(1));
    copies[k]?.setAttribute("lengthAdjust", "spacingAndGlyphs");
  }

  const total = height + line * (legend.length + 2);
  copy.setAttribute("viewBox", `0 ${-1.5 * line} ${width} ${total}`);
  copy.setAttribute("height", `${total}`);
  copy.setAttribute("font-family", "Inter, sans-serif");

  copy.prepend(
    add("rect", {
      y: -1.5 * line,
      width,
      height: total,
      fill: getComputedStyle(document.body).backgroundColor,
    }),
  );
  copy.append(
    add("text", { x: 4, y: -0.5 * line, "font-weight": "bold", "text-anchor": "start" }, title),
    ...legend.map(({ name, paint }, k) =>
      add(
        "text",
        { x: 4, y: height + line * (k + 1), fill: paint, "text-anchor": "start" },
        `● ${name}`,
      ),
    ),
  );
  return new XMLSerializer().serializeToString(copy);
}
