/** Keeps the address holding what is on screen, and follows it back and forward. */

import { computed, effect, signal } from "@preact/signals";
import { pageError, report } from "../lab/trouble";
import { fetchLesson, lessonParameters } from "../lessons/links";
import { nearestPlace } from "../lessons/places";
import { type LessonPage, leaveLesson, lesson, openPage, workspaceAt } from "../lessons/progress";
import { chosenBand, setBand } from "../run/band";
import { parameterCurves, runParameterSweep } from "../run/parameterSweep";
import { sweepChoices } from "../run/sweepChoices";
import { tab } from "../run/tab";
import { builtIn, FIRST_SCENE } from "../scene/library";
import { isSame, withLenientChanges } from "../scene/paths";
import { type Draft, draft, fromBuiltIn, newWorkspace, open, recheck } from "../scene/store";
import { decodeFigure, figureParameters, showFigure } from "../share/figureLink";
import {
  type Decoded,
  decodeBand,
  decodeScene,
  decodeSweep,
  encodeBand,
  encodeScene,
  encodeSweep,
  format,
  type Parameter,
  unpack,
} from "../share/link";
import { isEmbedded } from "./layout";
import { loadLater } from "./lazy";
import { showSuitablePlots } from "./opening";
import { checkIn, rememberAddress, workspaceOfAddress, workspaceOfEntry } from "./resuming";

/** A change settles for this many milliseconds before it enters the history. */
const HISTORY_DELAY = 250;

export const address = signal(location.href);
/** Whether the next write only tidies the address that was followed. */
let isFollowing = true;
/** The workspace, lesson and scene of the present entry in the history. A change to any makes a new entry. */
let entry = "";
/** Counts the addresses that have been followed. Work that began at an earlier one must not finish. */
let arrivals = 0;

/** Whether the page is in a frame, which shares its host's history and must not fill it. */
const isGuest = isEmbedded || window.parent !== window;

function record(url: string, workspace: string, isNewEntry: boolean): void {
  try {
    if (isNewEntry && !isGuest) history.pushState({ workspace }, "", url);
    else history.replaceState({ ...history.state, workspace }, "", url);
  } catch {
    // A sandbox may forbid it. The Share dialog has the link all the same.
  }
}

async function sceneParameters(shown: Draft): Promise<Parameter[]> {
  const { source: name } = shown;
  const base = name === undefined ? undefined : { name, scene: (await fromBuiltIn(name)).written };
  return encodeScene((await recheck(shown)).written, base);
}

/** All that the address holds. The draft is there whether or not it can be solved. */
const onScreen = computed(() => ({
  shown: draft.value,
  ofLesson: lessonParameters.value,
  band: chosenBand.value,
  // A lesson's step chooses its own figure and sweep.
  ofFigure: lesson.value ? [] : [...encodeSweep(sweepChoices.value), ...figureParameters.value],
}));

async function write(): Promise<void> {
  const now = onScreen.value;
  const arrival = arrivals;
  const { shown, ofLesson, band, ofFigure } = now;
  const parameters = [...ofLesson, ...(await sceneParameters(shown))];
  if (now !== onScreen.value || arrival !== arrivals) return;

  const before = entry;
  entry = shown.workspace + format(parameters);
  const whole = [...parameters, ...encodeBand(band), ...ofFigure];
  address.value = new URL(`#${format(whole)}`, location.href).href;
  record(address.value, shown.workspace, !isFollowing && entry !== before);
  rememberAddress();
  isFollowing = false;
}

/** The page of a lesson that an address names, if it names one. */
async function lessonPageOf(parameters: URLSearchParams): Promise<LessonPage | undefined> {
  const name = parameters.get("lesson");
  const packed = parameters.get("packed-lesson");
  if (!name && !packed) return undefined;

  const { BUILT_IN_LESSONS, readLesson } = await loadLater();
  const opened = name
    ? { name, content: BUILT_IN_LESSONS.get(name) ?? readLesson(await fetchLesson(name)) }
    : { content: readLesson(unpack(packed ?? "")) };
  const step = (Number.parseInt(parameters.get("step") ?? "", 10) || 1) - 1;
  const isRevealed = parameters.get("reveal") === "true";
  return { opened, place: nearestPlace(opened.content, { step, isRevealed }) };
}

async function draftIn(workspace: string, { source, whole, changes }: Decoded): Promise<Draft> {
  const name = whole === undefined ? (source ?? FIRST_SCENE) : source;
  const base = name === undefined ? undefined : builtIn(name);
  const written = withLenientChanges(whole === undefined ? base : whole, changes);
  return { ...(await checkIn(workspace, written)), source: name, workspace };
}

/** The workspace for an address that has been typed or followed, and so has none of its own. */
function workspaceFor({ source }: Decoded, page: LessonPage | undefined): string {
  const now: Draft | undefined = draft.peek();
  const known = now ? undefined : workspaceOfAddress();
  // A link to a lesson starts it clean. Only a frame comes back to one without its history.
  if (page) return (isGuest && known) || workspaceAt(page.place, newWorkspace());
  // Altering a built-in scene's parameters in the address bar is an edit.
  const isEdit = now && source !== undefined && source === now.source && !lesson.peek();
  return isEdit ? now.workspace : (known ?? newWorkspace());
}

async function follow(parameters: URLSearchParams, isLatest: () => boolean): Promise<void> {
  const ofEntry = workspaceOfEntry();
  const decoded = await decodeScene(parameters);
  const band = decodeBand(parameters);
  const sweep = decodeSweep(parameters);
  const figure = decodeFigure(parameters);
  const page = await lessonPageOf(parameters);
  const id = ofEntry ?? workspaceFor(decoded, page);
  const hasScene = decoded.source !== undefined || decoded.whole !== undefined;
  const scene = hasScene || !page ? await draftIn(id, decoded) : undefined;
  if (!isLatest()) return;

  if (page) await openPage(page, id, { scene, keepsView: true });
  else if (scene) {
    pageError.value = undefined;
    open(scene);
    leaveLesson();
    if (!tab.isSetIn(id)) showSuitablePlots();
  }
  if (!isLatest()) return;
  if (band) setBand(band);
  if (sweep && !page) {
    // Back and a reload find the curve that was there. Only a new address runs its sweep.
    const isNew =
      !isSame(sweep, sweepChoices.value) && (!ofEntry || parameterCurves.value.length === 0);
    sweepChoices.value = sweep;
    if (isNew) void runParameterSweep();
  }
  if (figure && !page) showFigure(figure);
  rememberAddress();
}

/** Shows what the address holds. False if another address has taken its place meanwhile. */
export async function followAddress(): Promise<boolean> {
  const arrival = ++arrivals;
  const isLatest = (): boolean => arrival === arrivals;
  isFollowing = true;
  try {
    await follow(new URLSearchParams(location.hash.slice(1)), isLatest);
  } catch (error) {
    if (!isLatest()) return false;
    report(error);
    // The faulty address stays in the history, where it can still be mended.
    isFollowing = false;
    entry = "";
    if (!draft.peek()) open(await fromBuiltIn(FIRST_SCENE));
  }
  return isLatest();
}

export function startAddress(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const writeAfter = (delay: number): void => {
    clearTimeout(timer);
    timer = setTimeout(() => write().catch(report), delay);
  };
  /** The draft that the last address led to. Undefined while an address is being followed. */
  let followed: Draft | undefined = draft.peek();
  effect(() => {
    const { shown } = onScreen.value;
    if (!followed) return;
    isFollowing &&= shown === followed;
    writeAfter(isFollowing ? 0 : HISTORY_DELAY);
  });
  addEventListener("popstate", async () => {
    clearTimeout(timer);
    followed = undefined;
    if (!(await followAddress())) return;
    followed = draft.peek();
    if (isFollowing) writeAfter(0);
  });
}
