/** What a key press is called, whatever the keyboard's layout. */

/** By `code`, the keys other than letters that have a shortcut. */
const PUNCTUATION: Record<string, string> = { BracketLeft: "[", BracketRight: "]", Period: "." };

/**
 * A Latin layout is taken at its word, so Dvorak and AZERTY keep their own letters. A letter of
 * another script stands for what an English keyboard has in its place.
 */
function latin({ key, code }: KeyboardEvent): string {
  const isOtherScript = /^[\p{L}\p{M}]+$/u.test(key) && !/\p{Script=Latin}/u.test(key);
  if (!isOtherScript) return key;
  return PUNCTUATION[code] ?? /^Key([A-Z])$/.exec(code)?.[1] ?? key;
}

/** In lower case, as in "r", "pagedown" or "ctrl+shift+z". */
export function keyName(event: KeyboardEvent): string {
  // Some layouts need AltGr or Option for the brackets. AltGr arrives as Ctrl and Alt.
  if (event.altKey) return ["[", "]"].includes(event.key) ? event.key : "";

  const name = latin(event).toLowerCase();
  if (!event.ctrlKey && !event.metaKey) return name;
  return event.shiftKey ? `ctrl+shift+${name}` : `ctrl+${name}`;
}
