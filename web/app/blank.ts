/** A black screen, to turn the class's eyes to the lecturer. It is a dialog, so it covers any other. */

const cover = document.createElement("dialog");
cover.className = "blank";
cover.ariaLabel = "The screen is blank. Press any key to bring it back.";
cover.onclick = unblankScreen;
cover.onclose = () => cover.open || cover.remove();

export function isBlank(): boolean {
  return cover.open;
}

export function blankScreen(): void {
  document.body.append(cover);
  cover.showModal();
}

export function unblankScreen(): void {
  cover.close();
}
