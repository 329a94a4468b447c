/** The ways to ask for help: resting the pointer, a tap on a name, a long press, and a key. */

import { explain, explainNext, explanation, stopExplaining } from "./explaining";
import { isHelpKeyPending } from "./helpKey";
import { subjectAt } from "./subjects";
import { tourStep } from "./touring";

/** In milliseconds. A hover is slow, so that no card appears on the way to a click. */
const DELAYS = { hover: 800, leave: 300, longPress: 500 };
/** A finger that moves further than this many pixels is scrolling. */
const MAX_PRESS_TRAVEL = 8;

/** Names and numbers, on which a click has no other use. */
const NAMES = ".field > label, .readouts > div, .panes, .clock, .round, .colour-bar, .mesh-change";
/** What is dragged, typed in or read at length. A pointer or finger that rests there is not asking. */
const WORKED =
  ".surface, .track, .plot, .fitted, .scrolls, .cards, .lessons, select, textarea, input:not([type=checkbox])";

function isWithin(target: EventTarget | null, selector: string): boolean {
  return target instanceof Element && target.closest(selector) !== null;
}

/** The subject that a pointer asks about by resting on an element. */
function subjectRestedOn(target: EventTarget | null): Element | undefined {
  const isWorked =
    isWithin(target, WORKED) && !isWithin(target, "figure :is(label, button, .finding, .tableau)");
  return isWorked ? undefined : subjectAt(target);
}

function listenForHovers(isWanted: () => boolean): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let under: Element | undefined;
  const isFree = (): boolean => (explanation.value?.by ?? "hover") === "hover";
  const settle = (): void => {
    if (isFree() && !(under?.isConnected && explain(under, "hover"))) stopExplaining();
  };
  addEventListener("pointermove", ({ target, pointerType, buttons }) => {
    if (pointerType === "touch" || buttons) return;
    const isOnCard = isWithin(target, ".help-card");
    const subject = isOnCard ? explanation.value?.subject : subjectRestedOn(target);
    if (subject === under) return;
    under = subject;
    clearTimeout(timer);
    if (!subject) timer = setTimeout(settle, DELAYS.leave);
    else if (!isOnCard && isWanted() && tourStep.value === undefined)
      timer = setTimeout(settle, DELAYS.hover);
  });
  // Someone who is using a control is not asking about it, until the pointer leaves and comes back.
  for (const type of ["pointerdown", "keydown"])
    addEventListener(type, () => clearTimeout(timer), { capture: true });
}

function listenForPresses(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let press = { x: 0, y: 0, isTouch: false, isLong: false };
  const cancel = (): void => clearTimeout(timer);
  addEventListener("pointerdown", ({ target, pointerType, clientX: x, clientY: y }) => {
    cancel();
    press = { x, y, isTouch: pointerType === "touch", isLong: false };
    if (!isWithin(target, ".help-card")) explanation.value = undefined;
    // A list has no use for a long press, and on a phone one has no label.
    const subject = isWithin(target, "select") ? subjectAt(target) : subjectRestedOn(target);
    if (!press.isTouch || !subject) return;
    timer = setTimeout(() => {
      press.isLong = explain(subject, "press");
    }, DELAYS.longPress);
  });
  addEventListener("pointermove", ({ clientX, clientY }) => {
    if (Math.hypot(clientX - press.x, clientY - press.y) > MAX_PRESS_TRAVEL) cancel();
  });
  for (const type of ["pointerup", "pointercancel"]) addEventListener(type, cancel);
  // A long press neither works the control nor opens the browser's menu.
  addEventListener("contextmenu", (event) => press.isLong && event.preventDefault());
  addEventListener("touchend", (event) => {
    if (press.isLong && event.cancelable) event.preventDefault();
    press.isLong = false;
  });
  addEventListener("click", (event) => {
    const isSelecting = getSelection()?.isCollapsed === false;
    if (!isWithin(event.target, NAMES) || isSelecting) return;
    // A tap on a label would open its list, or the keyboard, over the card.
    if (explain(subjectAt(event.target), "press") && press.isTouch) event.preventDefault();
  });
}

function onKeyWhileExplaining(event: KeyboardEvent): void {
  const now = explanation.value;
  if (!now) return;
  const direction = ({ ArrowRight: 1, ArrowLeft: -1 } as const)[event.key];
  if (event.key === "Escape") stopExplaining();
  else if (direction && isWithin(event.target, ".help-card")) explainNext(direction);
  else return;
  // Esc must not also close the dialog or the tour that is under the card.
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** Explains the control that has the focus, or else the first; or puts the keyboard's card away. */
function toggleHelp(): void {
  if (explanation.value?.by === "keyboard") stopExplaining();
  else if (!explain(explanation.value?.subject ?? subjectAt(document.activeElement), "keyboard"))
    explainNext(1);
}

/** `wantsHovers` is false where a resting pointer must not cover anything, as on a projector. */
export function listenForHelp(wantsHovers: () => boolean): void {
  listenForHovers(wantsHovers);
  listenForPresses();
  isHelpKeyPending.subscribe((isPending) => {
    if (!isPending) return;
    isHelpKeyPending.value = false;
    toggleHelp();
  });
  addEventListener("keydown", onKeyWhileExplaining, { capture: true });
  addEventListener("input", () => {
    explanation.value = undefined;
  });
  addEventListener("focusin", ({ target }) => {
    if (explanation.value?.by === "keyboard" && !isWithin(target, ".help-card"))
      explanation.value = undefined;
  });
}
