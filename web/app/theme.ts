/** The light or dark theme: the user's last choice, or else their system's. An embed's choice is its own. */

import { effect } from "@preact/signals";
import { frameKey, readStored, writeStored } from "../scene/storage";
import { isDark } from "../ui/appearance";
import { isEmbedded } from "./layout";

const STORAGE_KEY = "curlscope-theme";

/** Reads the stored theme, after writing it if one is given. Null if storage is forbidden, as in some frames. */
function stored(write?: string): string | null {
  try {
    if (write) localStorage.setItem(STORAGE_KEY, write);
    return localStorage.getItem(STORAGE_KEY);
  } catch {
    return null;
  }
}

const embedKey = (): string => `theme:${frameKey()}`;

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  const theme = isDark.value ? "dark" : "light";
  if (isEmbedded) writeStored(embedKey(), theme);
  else stored(theme);
}

export function startTheme(): void {
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  isDark.value = (readStored(embedKey()) ?? stored() ?? preferred) === "dark";
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  });
}
