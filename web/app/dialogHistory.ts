/**
 * Makes Back close a dialog, and leave the scene behind it alone. While a dialog is open, the
 * history holds a second entry with the same address.
 */

import { effect } from "@preact/signals";
import { address } from "./address";
import { closeDialog, dialog } from "./dialog";

/** Which of the two entries this is, as kept in `history.state`. */
type Mark = "closed" | "open";

const markNow = (): Mark | undefined => history.state?.dialog;

/** The address of the present entry. `address` lags behind it just after Back or Forward. */
let present = location.href;

function addEntry(): void {
  if (!dialog.peek() || markNow() === "open") return;
  const marked = (mark: Mark): unknown => ({ ...history.state, dialog: mark });
  try {
    history.replaceState(marked("closed"), "");
    history.pushState(marked("open"), "");
  } catch {
    // A browser may limit how often the history changes. The dialog has its Close button.
  }
}

function onTraversal(event: PopStateEvent): void {
  const wasOpen = dialog.peek() !== undefined;
  closeDialog();
  const isSameAddress = location.href === present;
  present = location.href;
  if (!markNow() || !isSameAddress) return;

  event.stopImmediatePropagation();
  // If the dialog was closed by other means, this step would show no change, so it goes on to the next.
  if (!wasOpen) history.go(markNow() === "open" ? 1 : -1);
}

/** Call it before anything else listens for `popstate`. */
export function closeDialogsOnBack(): void {
  // A frame shares its host's history, and must not fill it.
  if (window.parent !== window) return;
  addEventListener("popstate", onTraversal);
  effect(() => {
    present = address.value;
  });
  effect(() => {
    // An edit may add its own entry while the dialog is open, just after it changes `address`.
    if (dialog.value && address.value) queueMicrotask(addEntry);
  });
}
