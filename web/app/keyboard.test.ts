import { expect, test } from "vitest";
import { keyName } from "./keyboard";

test.each([
  ["Cyrillic", { key: "д", code: "KeyL" }, "l"],
  ["Cyrillic", { key: "ъ", code: "BracketRight" }, "]"],
  ["Cyrillic", { key: "я", code: "KeyZ", ctrlKey: true }, "ctrl+z"],
  ["Dvorak", { key: "l", code: "KeyP" }, "l"],
  ["AZERTY", { key: "a", code: "KeyQ" }, "a"],
  ["German", { key: "ü", code: "BracketLeft" }, "ü"],
  ["German", { key: "[", code: "Digit8", ctrlKey: true, altKey: true }, "["],
  ["Mac", { key: "Z", code: "KeyZ", metaKey: true, shiftKey: true }, "ctrl+shift+z"],
  ["English", { key: "r", code: "KeyR", altKey: true }, ""],
])("on a %s keyboard, %j is %j", (_, event, name) => {
  expect(keyName(event)).toBe(name);
});
