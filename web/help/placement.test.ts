import { expect, test } from "vitest";
import { placeCard } from "./placement";

const box = (x, y, width, height) => ({ x, y, width, height });
const CARD = { width: 300, height: 200 };
const DESK = { width: 1280, height: 720 };
const PHONE = { width: 390, height: 844 };

test.each([
  ["right of the left column", box(10, 100, 100, 50), box(0, 0, 240, 720), DESK, [250, 100]],
  ["left of the right column", box(1100, 50, 80, 50), box(960, 0, 320, 720), DESK, [650, 50]],
  ["up from the screen's foot", box(10, 680, 100, 30), box(0, 0, 240, 720), DESK, [250, 510]],
  ["above, on a phone", box(10, 600, 180, 50), box(0, 550, 390, 250), PHONE, [10, 390]],
  ["beneath, at a phone's top", box(340, 5, 40, 40), box(0, 0, 390, 50), PHONE, [80, 55]],
  [
    "over a subject that fills the screen",
    box(0, 0, 390, 800),
    box(0, 0, 390, 800),
    PHONE,
    [45, 634],
  ],
])("a card goes %s", (_, subject, column, screen, corner) => {
  expect(placeCard(CARD, subject, column, screen)).toEqual(corner);
});
