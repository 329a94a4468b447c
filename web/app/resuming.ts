/** Finding again, after a reload or Back, the workspace that an address was last shown in. */

import { effect, untracked } from "@preact/signals";
import type { CheckedScene } from "../generated/types";
import { accepted, fallBackOn, refusal } from "../run/engine";
import { digestOf } from "../scene/problem";
import { frameKey } from "../scene/storage";
import { check, type Draft, draft, recheck } from "../scene/store";
import { storedWorkspaces, WorkspaceSignal } from "../scene/workspace";

/** The addresses at which the workspace was opened and last shown, each with its frame, as digests. */
const addresses = new WorkspaceSignal<string[]>([], "addresses");

/** While the draft is refused: itself, and the last draft that ran. */
const refused = new WorkspaceSignal<{ draft: CheckedScene; ran?: CheckedScene } | undefined>(
  undefined,
  "refused",
);

function addressNow(): string {
  return digestOf(frameKey() + location.hash);
}

/** The workspace that the present entry in the browser's history names. */
export function workspaceOfEntry(): string | undefined {
  const id: unknown = history.state?.workspace;
  return typeof id === "string" ? id : undefined;
}

/** The last workspace to have had this address in this frame. A host's reload gives its frames new entries. */
export function workspaceOfAddress(): string | undefined {
  const now = addressNow();
  return storedWorkspaces().find((id) => addresses.in(id).includes(now));
}

export function rememberAddress(): void {
  const now = addressNow();
  const [first = now] = addresses.value;
  addresses.value = [first, now];
}

/**
 * Checks the address's scene. If the workspace was left at this address with a refused draft, that is the
 * scene, even if the lab cannot read it.
 */
export function checkIn(id: string, written: unknown): Promise<CheckedScene> {
  const left = refused.in(id)?.draft;
  return check(written).catch((error) => {
    if (left && addresses.in(id).at(-1) === addressNow()) return left;
    throw error;
  });
}

/** Keeps what it takes to show a refused drawing again: over the last field that could be solved. */
export async function keepRefusedDrafts(): Promise<void> {
  const ran = refused.value?.ran;
  if (ran) fallBackOn({ ...draft.value, ...(await recheck(ran)) });

  const forms = ({ source, workspace, ...checked }: Draft): CheckedScene => checked;
  effect(() => {
    const now = draft.value;
    const last = accepted.value;
    const isRefused = !!refusal.value;
    untracked(() => {
      if (last === now) refused.value = undefined;
      else if (isRefused) {
        const ran = last?.workspace === now.workspace ? forms(last) : refused.value?.ran;
        refused.value = { draft: forms(now), ...(ran && { ran }) };
      }
    });
  });
}
