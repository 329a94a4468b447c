/** Making files, and handing them to the user. */

export function download(name: string, contents: BlobPart): void {
  const link = document.createElement("a");
  link.download = name
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/^[-.]+/, "")
    .toLowerCase();
  link.href = URL.createObjectURL(
    contents instanceof Blob
      ? contents
      : new Blob([contents], { type: "application/octet-stream" }),
  );
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Text that a spreadsheet would run as a formula gets an apostrophe, which keeps it text. */
export function csv(rows: (string | number | undefined)[][]): string {
  const field = (value: string | number | undefined): string =>
    typeof value === "string"
      ? `"${value.replace(/^[=+\-@\t\r]/, "'$&").replaceAll('"', '""')}"`
      : `${value ?? ""}`;
  return `\ufeff${rows.map((row) => row.map(field).join(",")).join("\r\n")}\r\n`;
}

/** A plot as a file of its own, with its title and key. The DOM does the escaping. */
export function standaloneSvg(
  drawing: SVGSVGElement,
  title: string,
  legend: { name: string; paint: string }[],
): string {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const [width, height, line] = [
    drawing.width.baseVal.value,
    drawing.height.baseVal.value,
    1.5 * Number(drawing.getAttribute("font-size")),
  ];
  const add = (tag: string, attributes: Record<string, string | number>, text = ""): Element => {
    const element = document.createElementNS(copy.namespaceURI, tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
    element.textContent = text;
    return element;
  };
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
