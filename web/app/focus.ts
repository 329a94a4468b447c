/** Keeps a keyboard user's place when the control that has the focus is removed or disabled. */

/** Fields are left out, as they would take the page's keys for typing. */
const CONTROLS = "button, select, summary, [tabindex='0']";

interface Place {
  focused: HTMLElement;
  /** The controls before it in the page, nearest first, and then those after it. */
  neighbours: HTMLElement[];
}

let place: Place | undefined;

/** Notes where a key was pressed, before it acts. */
export function rememberPlace(target: Element): void {
  place = undefined;
  // A dialog gives the focus back itself.
  if (!(target instanceof HTMLElement) || !target.closest("main") || target.closest("dialog"))
    return;
  const all = [...document.querySelectorAll<HTMLElement>(`main :is(${CONTROLS})`)];
  const isBefore = (other: Element): boolean =>
    Boolean(target.compareDocumentPosition(other) & Node.DOCUMENT_POSITION_PRECEDING);
  const neighbours = [...all.filter(isBefore).reverse(), ...all.filter((one) => !isBefore(one))];
  place = { focused: target, neighbours };
}

/** The focus goes to a control with the same `data-focus`, as from Enlarge to Shrink, or else to a neighbour. */
function restore(): void {
  if (!place) return;
  const { focused, neighbours } = place;
  if (focused.isConnected && !focused.matches(":disabled")) return;
  place = undefined;
  if (document.activeElement !== document.body && document.activeElement !== focused) return;

  const twins = [...document.querySelectorAll<HTMLElement>("[data-focus]")].filter(
    ({ dataset }) => dataset.focus === focused.dataset.focus,
  );
  for (const control of [...twins, ...neighbours]) {
    if (control === focused) continue;
    control.focus();
    if (document.activeElement === control) return;
  }
}

export function keepFocus(): void {
  addEventListener("pointerdown", () => {
    place = undefined;
  });
  new MutationObserver(restore).observe(document.querySelector("#app") ?? document.body, {
    subtree: true,
    childList: true,
    attributes: true,
    attributeFilter: ["disabled"],
  });
}
