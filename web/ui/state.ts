/** How the page is arranged just now. None of it belongs to the scene. */

import { computed, effect, signal } from "@preact/signals";
import type { Fix } from "../generated/types";
import { Cancelled, Refusal } from "../lab/client";

export const TABS = [
  "live",
  "convergence",
  "stability",
  "measure",
  "cell",
  "mesher",
  "draw",
] as const;
export type Tab = (typeof TABS)[number];
export const tab = signal<Tab>("live");

export type Tool = "pulse" | "probe" | "line";
export const tool = signal<Tool>("pulse");

export const dialog = signal<"gallery" | "lessons" | "share" | "help" | "json" | undefined>(
  undefined,
);

export const isProjector = signal(false);
export const isEmbedded = new URLSearchParams(location.search).has("embed");
export const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)").matches;

/** Storage can be forbidden, as in a framed page. */
function stored(write?: string): string | null {
  try {
    if (write) localStorage.setItem("curlscope-theme", write);
    return localStorage.getItem("curlscope-theme");
  } catch {
    return null;
  }
}

export const isDark = signal(
  (stored() ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "")) === "dark",
);

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  stored(isDark.value ? "dark" : "light");
}

/** How much thicker than usual lines are drawn. */
export const weight = computed(() => (isProjector.value ? 1.35 : 1));

const narrowScreen = matchMedia("(width < 960px)");
const isNarrow = signal(narrowScreen.matches);
narrowScreen.onchange = ({ matches }) => {
  isNarrow.value = matches;
};

effect(() => {
  document.documentElement.classList.toggle(
    "narrow",
    isNarrow.value || isProjector.value || isEmbedded,
  );
  document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  document.documentElement.classList.toggle("projector", isProjector.value);
  document.documentElement.classList.toggle("embedded", isEmbedded);
});

export interface Trouble {
  message: string;
  fixes: Fix[];
}

/** Something that went wrong without changing the scene, such as a bad file. */
export const mishap = signal<Trouble | undefined>(undefined);

export function troubleOf(error: unknown): Trouble {
  const message = error instanceof Error ? error.message : String(error);
  return { message, fixes: error instanceof Refusal ? error.cause.fixes : [] };
}

export function report(error: unknown): void {
  if (!(error instanceof Cancelled)) mishap.value = { ...troubleOf(error), fixes: [] };
}

export function whenVisible(): Promise<void> {
  return new Promise((resolve) => {
    if (document.hidden)
      document.addEventListener("visibilitychange", () => resolve(), { once: true });
    else resolve();
  });
}
