/** How the page is arranged just now. None of it belongs to the scene. */

import { computed, effect, signal } from "@preact/signals";

export const isProjector = signal(false);
export const isEmbedded = new URLSearchParams(location.search).has("embed");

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
