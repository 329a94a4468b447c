/** Addresses in the handbook, which is built beside the page. */

/** The single file has no handbook beside it. */
export const HAS_HANDBOOK = !SINGLE_FILE;

export const HANDBOOK = "handbook/";

/** The address of a topic's link: "glossary#pml" is at "handbook/glossary.html#pml". */
export function handbookUrl(link = "index"): string {
  return HANDBOOK + link.replace(/#|$/, ".html$&");
}
