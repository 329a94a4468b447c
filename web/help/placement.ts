/** Where a card stands, so that it is on screen and clear of what it explains. */

interface Size {
  width: number;
  height: number;
}

interface Box extends Size {
  x: number;
  y: number;
}

/** In CSS pixels, from the subject and from the screen's edge. */
const GAP = 10;

/**
 * The card's top left corner. It goes beside the subject's column, where it covers no neighbouring
 * control; failing that, above or beneath the subject; and failing that, at the foot of the screen.
 */
export function placeCard(card: Size, subject: Box, column: Box, screen: Size): [number, number] {
  const within = (at: number, side: keyof Size): number =>
    Math.max(Math.min(at, screen[side] - card[side] - GAP), GAP);
  const fits = (at: number, side: keyof Size): boolean => at === within(at, side);

  const sides = [column.x + column.width + GAP, column.x - card.width - GAP];
  const x = sides.find((at) => fits(at, "width"));
  if (x !== undefined) return [x, within(subject.y, "height")];

  const ends = [subject.y - card.height - GAP, subject.y + subject.height + GAP];
  const y = ends.find((at) => fits(at, "height")) ?? within(screen.height, "height");
  return [within(subject.x + (subject.width - card.width) / 2, "width"), y];
}
