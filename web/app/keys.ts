/** The keys that work anywhere on the page. */

import { isHelpKeyPending } from "../help/helpKey";
import { dismissTour, hasTour } from "../help/touring";
import { advance, lesson } from "../lessons/progress";
import { nudgeMeshSize } from "../panel/MeshControls";
import { restart, togglePlaying } from "../run/engine";
import { stageNextFigure, toggleFormulaCard, toggleStaging } from "../run/figures";
import { cancelStudy, progress } from "../run/studies";
import { stepOnShow } from "../run/working";
import { redo, undo } from "../scene/store";
import { blankScreen, isBlank, unblankScreen } from "./blank";
import { closeDialog, type DialogName, dialog, opens } from "./dialog";
import { keepFocus, rememberPlace } from "./focus";
import { keyName } from "./keyboard";
import { startStudy } from "./layout";
import { enterFullScreen, isProjector, toggleProjector } from "./projector";
import { toggleTheme } from "./theme";

export interface KeyHelp {
  shown: string;
  what: string;
}

interface Key extends KeyHelp {
  keys: string[];
  act(): void;
  /** The dialog that the key opens, and so also closes. */
  dialog?: DialogName;
}

function opening(name: DialogName): Pick<Key, "act" | "dialog"> {
  return { act: opens(name), dialog: name };
}

function toggleHelp(): void {
  isHelpKeyPending.value = true;
}

export const KEYS: Key[] = [
  { keys: ["pagedown"], shown: "Page Down", what: "Next step of a lesson", act: () => advance(1) },
  { keys: ["pageup"], shown: "Page Up", what: "Previous step of a lesson", act: () => advance(-1) },
  { keys: [" "], shown: "Space", what: "Play or pause", act: togglePlaying },
  { keys: ["s"], shown: "S", what: "Take one time step, stage or element", act: stepOnShow },
  { keys: ["r"], shown: "R", what: "Reset to time zero", act: restart },
  { keys: ["["], shown: "[", what: "Finer mesh", act: () => nudgeMeshSize(-3) },
  { keys: ["]"], shown: "]", what: "Coarser mesh", act: () => nudgeMeshSize(3) },
  {
    keys: ["c"],
    shown: "C",
    what: "Start or cancel a convergence study",
    act: () => (progress.value ? cancelStudy() : startStudy()),
  },
  { keys: ["f"], shown: "F", what: "Enlarge the figure, or the field", act: toggleStaging },
  { keys: ["g"], shown: "G", what: "Enlarge the next figure", act: stageNextFigure },
  { keys: ["m"], shown: "M", what: "The method's formulas and controls", act: toggleFormulaCard },
  { keys: ["p"], shown: "P", what: "Projector mode", act: toggleProjector },
  {
    keys: ["f5"],
    shown: "F5",
    what: "In projector mode, back to full screen",
    act: enterFullScreen,
  },
  { keys: ["b", "."], shown: "B or .", what: "Blank the screen, until any key", act: blankScreen },
  { keys: ["t"], shown: "T", what: "Light or dark theme", act: toggleTheme },
  { keys: ["l"], shown: "L", what: "Lessons", ...opening("lessons") },
  { keys: ["q"], shown: "Q", what: "The link and its QR code", ...opening("share") },
  { keys: ["ctrl+z"], shown: "Ctrl Z", what: "Undo", act: undo },
  { keys: ["ctrl+shift+z", "ctrl+y"], shown: "Ctrl Shift Z", what: "Redo", act: redo },
  { keys: ["/"], shown: "/", what: "Search", ...opening("search") },
  {
    keys: ["h", "f1"],
    shown: "H or F1",
    what: "Explain the control that has the focus",
    act: toggleHelp,
  },
  { keys: ["escape"], shown: "Esc", what: "Close help, or dismiss the tour", act: dismissTour },
  { keys: ["?"], shown: "?", what: "This list", ...opening("help") },
];

export const FIELD_KEYS: KeyHelp[] = [
  { shown: "Click, Enter", what: "Drop a pulse; while paused, look inside a cell" },
  { shown: "Arrows", what: "Move the cursor; while drawing, the selected thing" },
  { shown: "Drag, Shift Arrows", what: "Pan; in 3D or the height view, orbit" },
  { shown: "Wheel, pinch, + −", what: "Zoom; in an embedded view, Ctrl and the wheel" },
  { shown: "0", what: "Fit the view" },
  { shown: "Delete", what: "While drawing, remove the selected thing" },
];

const MODIFIERS = ["Shift", "Control", "Alt", "AltGraph", "Meta"];

let isUsingPointer = false;
/** The number field in which Enter was pressed, until the next typing, click or Tab. */
let finished: Element | undefined;

function isTypedIn(target: Element): boolean {
  return (
    target !== finished &&
    target.matches(":is(textarea, input[type=text], input[type=number]):not([readonly])")
  );
}

/** Whether a key is meant for the control that has the focus, and not for the page. */
function isForControl(target: Element, pressed: string): boolean {
  if (isTypedIn(target)) return true;
  // Someone who tabbed to a control means Space for it. After a click, the focus is only left over.
  return (
    !isUsingPointer && pressed === " " && target.matches("button, summary, select, [type=checkbox]")
  );
}

/** What a key does just now, if anything. */
function actionOf(key: Key, pressed: string, target: Element): (() => void) | undefined {
  // A clicker sends F5 to start a slide show, and must turn the page, whatever has the focus.
  if (pressed === "f5") return isProjector.value ? key.act : undefined;
  if (pressed.startsWith("page")) return lesson.value && !dialog.value ? key.act : undefined;
  if (pressed === "f1") return key.act;
  if (pressed === "escape") return hasTour() && !dialog.value ? key.act : undefined;

  if (isForControl(target, pressed)) return undefined;
  if (!dialog.value || key.act === blankScreen || key.act === toggleHelp) return key.act;
  return key.dialog === dialog.value ? closeDialog : undefined;
}

function onKey(event: KeyboardEvent): void {
  const target = event.target instanceof Element ? event.target : document.body;
  if (event.key === "Tab") {
    isUsingPointer = false;
    finished = undefined;
  }
  if (event.key === "Enter" && target.matches("input[type=number]")) finished = target;

  const pressed = keyName(event);
  const key = KEYS.find(({ keys }) => keys.includes(pressed));
  const action = key && !event.defaultPrevented && actionOf(key, pressed, target);
  if (!action) return;

  event.preventDefault();
  // A key that is held down must not make a dialog or the screen flicker.
  const isToggle = key.dialog !== undefined || action === blankScreen || action === toggleHelp;
  if (!(isToggle && event.repeat)) action();
}

/** The key that brings the screen back does nothing else. */
function wake(event: KeyboardEvent): void {
  if (!isBlank() || MODIFIERS.includes(event.key)) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  if (!event.repeat) unblankScreen();
}

/** After a click the focus is only left over, and is not worth keeping unless Enter is pressed on it. */
function notePlace({ key, target }: KeyboardEvent): void {
  if (target instanceof Element && (!isUsingPointer || key === "Enter")) rememberPlace(target);
}

export function listenForKeys(): void {
  keepFocus();
  addEventListener("keydown", wake, { capture: true });
  addEventListener("keydown", notePlace, { capture: true });
  addEventListener("keydown", onKey);
  addEventListener("pointerdown", () => {
    isUsingPointer = true;
  });
  for (const type of ["input", "pointerdown"])
    addEventListener(type, () => {
      finished = undefined;
    });
}
