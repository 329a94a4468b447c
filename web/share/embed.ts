/** The HTML that puts a view in another page. */

/** The frame is as wide as the page's column, and never so tall that it fills the screen. */
export function embedCode(link: string, title: string): string {
  const url = new URL(link);
  url.search = "embed";
  const frame = document.createElement("iframe");
  const attributes = {
    src: url.href,
    width: "100%",
    height: "600",
    style: "max-height: 90vh; border: 0",
    title,
    allow: "fullscreen",
  };
  for (const [name, value] of Object.entries(attributes)) frame.setAttribute(name, value);
  return frame.outerHTML;
}
