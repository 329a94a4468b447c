/** The light or dark theme: the user's last choice, or else their system's. */

import { effect } from "@preact/signals";
import { isDark } from "../ui/appearance";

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

export function toggleTheme(): void {
  isDark.value = !isDark.value;
  stored(isDark.value ? "dark" : "light");
}

export function startTheme(): void {
  const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  isDark.value = (stored() ?? preferred) === "dark";
  effect(() => {
    document.documentElement.dataset.theme = isDark.value ? "dark" : "light";
  });
}
