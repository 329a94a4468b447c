/** The keys that work anywhere on the page. */

import { advance, lesson } from "../lessons/progress";
import { nudgeMeshSize } from "../panel/MeshControls";
import { restart, step, togglePlaying } from "../run/engine";
import { stageNextFigure, toggleStaging } from "../run/figures";
import { cancelStudy, progress } from "../run/studies";
import { redo, undo } from "../scene/store";
import { dialog, opens } from "./dialog";
import { startStudy } from "./layout";
import { toggleProjector } from "./projector";
import { toggleTheme } from "./theme";

export interface KeyHelp {
  shown: string;
  what: string;
}

interface Key extends KeyHelp {
  keys: string[];
  act(): void;
}

export const KEYS: Key[] = [
  { keys: ["pagedown"], shown: "Page Down", what: "Next step of a lesson", act: () => advance(1) },
  { keys: ["pageup"], shown: "Page Up", what: "Previous step of a lesson", act: () => advance(-1) },
  { keys: [" "], shown: "Space", what: "Play or pause", act: togglePlaying },
  { keys: ["s", "."], shown: "S", what: "Take one time step", act: step },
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
  { keys: ["p"], shown: "P", what: "Projector mode", act: toggleProjector },
  { keys: ["t"], shown: "T", what: "Light or dark theme", act: toggleTheme },
  { keys: ["l"], shown: "L", what: "Lessons", act: opens("lessons") },
  { keys: ["q"], shown: "Q", what: "The link and its QR code", act: opens("share") },
  { keys: ["ctrl+z"], shown: "Ctrl Z", what: "Undo", act: undo },
  { keys: ["ctrl+shift+z", "ctrl+y"], shown: "Ctrl Shift Z", what: "Redo", act: redo },
  { keys: ["?"], shown: "?", what: "This list", act: opens("help") },
];

export const FIELD_KEYS: KeyHelp[] = [
  { shown: "Click, Enter", what: "Drop a pulse; while paused, look inside a cell" },
  { shown: "Arrows", what: "Move the cursor; while drawing, the selected thing" },
  { shown: "Drag, Shift Arrows", what: "Pan; in 3D or the height view, orbit" },
  { shown: "Wheel, pinch, + −", what: "Zoom" },
  { shown: "0", what: "Fit the view" },
  { shown: "Delete", what: "While drawing, remove the selected thing" },
];

let isUsingPointer = false;

/** Whether a key is meant for the control that has the focus, and not for the page. */
function isForControl(target: Element, pressed: string, hasModifier: boolean): boolean {
  if (target.matches("textarea, input[type=text], input[type=number]")) return true;
  // Someone who tabbed to a control means the key for it. After a click, the focus is only left over.
  if (isUsingPointer) return false;
  if (pressed === " ") return target.matches("button, summary, select, [type=checkbox]");
  return target.matches(hasModifier ? "dialog" : "select");
}

function onKey(event: KeyboardEvent): void {
  if (event.key === "Tab") isUsingPointer = false;

  const hasModifier = event.ctrlKey || event.metaKey;
  const modifier = event.shiftKey ? "ctrl+shift+" : "ctrl+";
  // Some layouts need AltGr for the brackets, which arrives as Ctrl and Alt.
  const pressed = (hasModifier && !event.altKey ? modifier : "") + event.key.toLowerCase();
  const key = KEYS.find(({ keys }) => keys.includes(pressed));
  if (!key || event.defaultPrevented || dialog.value) return;
  if (event.altKey && !"[]".includes(event.key)) return;

  const target = event.target instanceof Element ? event.target : document.body;
  // A clicker must turn the page even when a slider has the focus.
  const isForPage = pressed.startsWith("page")
    ? lesson.value !== undefined
    : !isForControl(target, pressed, hasModifier);
  if (!isForPage) return;

  event.preventDefault();
  key.act();
}

export function listenForKeys(): void {
  addEventListener("keydown", onKey);
  addEventListener("pointerdown", () => {
    isUsingPointer = true;
  });
}
