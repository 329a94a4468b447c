/** Keeps the address holding the running scene and the lesson's step, and follows it back and forward. */

import { effect, signal } from "@preact/signals";
import { report } from "../lab/trouble";
import { fetchLesson, lessonParameters } from "../lessons/links";
import { leaveLesson, restage, showStep } from "../lessons/progress";
import { accepted } from "../run/engine";
import { builtIn, FIRST_SCENE } from "../scene/library";
import { withLenientChanges } from "../scene/paths";
import { check, draft, fromBuiltIn, open } from "../scene/store";
import { decodeScene, encodeScene, format, unpack } from "../share/link";
import { isEmbedded } from "./layout";
import { loadLater } from "./lazy";
import { openLesson, showSuitablePlots } from "./opening";

/** A change settles for this many milliseconds before it enters the history. */
const HISTORY_DELAY = 250;

export const address = signal(location.href);
/** Whether the next write only tidies the address that was followed. */
let isFollowing = true;

/** Whether the page is in a frame, which shares its host's history and must not fill it. */
const isGuest = isEmbedded || window.parent !== window;

function record(url: string): void {
  try {
    if (isFollowing || isGuest) history.replaceState(null, "", url);
    else history.pushState(null, "", url);
  } catch {
    // A sandbox may forbid it. The Share dialog has the link all the same.
  }
}

async function write(): Promise<void> {
  const now = accepted.value;
  if (!now || now !== draft.value) return;

  const base =
    now.source === undefined
      ? undefined
      : { name: now.source, scene: (await fromBuiltIn(now.source)).written };
  const ofLesson = lessonParameters.value;
  const ofScene = await encodeScene((await check(now.written)).written, base);
  const hash = `#${format([...ofLesson, ...ofScene])}`;
  if (now !== draft.value) return;

  address.value = new URL(hash, location.href).href;
  if (hash !== location.hash) record(address.value);
  isFollowing = false;
}

/** Opens the lesson that an address names, if it names one; with its scene, unless the address has its own. */
async function resumeLesson(parameters: URLSearchParams, withScene: boolean): Promise<boolean> {
  const name = parameters.get("lesson");
  const packed = parameters.get("packed-lesson");
  if (!name && !packed) {
    leaveLesson();
    return false;
  }

  const { BUILT_IN_LESSONS, readLesson } = await loadLater();
  const opened = name
    ? { name, content: BUILT_IN_LESSONS.get(name) ?? readLesson(await fetchLesson(name)) }
    : { content: readLesson(unpack(packed ?? "")) };

  const number = Number.parseInt(parameters.get("step") ?? "", 10) || 1;
  const step = Math.min(Math.max(number, 1), opened.content.steps.length) - 1;
  if (withScene) await openLesson(opened, step);
  else showStep(opened, step);
  return true;
}

export async function followAddress(): Promise<void> {
  const isFirst = !draft.peek();
  isFollowing = true;
  const parameters = new URLSearchParams(location.hash.slice(1));
  try {
    const { source, whole, changes } = await decodeScene(parameters);
    const hasScene = source !== undefined || whole !== undefined;
    const isLesson = await resumeLesson(parameters, !hasScene);

    if (whole !== undefined)
      open({
        ...(await check(withLenientChanges(whole, changes))),
        source: source && builtIn(source) && source,
      });
    else if (hasScene || !isLesson) open(await fromBuiltIn(source ?? FIRST_SCENE, changes));

    if (isLesson && hasScene) restage();
    else if (!isLesson && isFirst) showSuitablePlots();
  } catch (error) {
    report(error);
    // The faulty address stays in the history, where it can still be mended.
    isFollowing = false;
    leaveLesson();
    if (!draft.peek()) open(await fromBuiltIn(FIRST_SCENE));
  }
}

export function startAddress(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let followed = draft.peek();
  effect(() => {
    // Reading these is what makes a change to either rewrite the address.
    accepted.value;
    lessonParameters.value;
    clearTimeout(timer);
    isFollowing &&= draft.peek() === followed;
    timer = setTimeout(() => write().catch(report), isFollowing ? 0 : HISTORY_DELAY);
  });
  addEventListener("popstate", async () => {
    clearTimeout(timer);
    await followAddress();
    followed = draft.peek();
  });
}
