/** Boxes, arrows and labels on the screen, in pixels. */

import type { Box, Pixel } from "../../view/camera";

/** Cuts a box in two, side by side or one over the other. The first has `share` of it. */
export function split(box: Box, share: number, isSideBySide: boolean): [Box, Box] {
  const { x, y, width, height } = box;
  if (isSideBySide)
    return [
      { ...box, width: share * width },
      { ...box, x: x + share * width, width: (1 - share) * width },
    ];
  return [
    { ...box, height: share * height },
    { ...box, y: y + share * height, height: (1 - share) * height },
  ];
}

export function mean(points: Pixel[]): Pixel {
  const sum = (axis: 0 | 1): number => points.reduce((total, point) => total + point[axis], 0);
  return [sum(0) / points.length, sum(1) / points.length];
}

export function areaOf(corners: Pixel[]): number {
  const twice = corners.reduce((sum, [x, y], k) => {
    const [lastX, lastY] = corners.at(k - 1) ?? [x, y];
    return sum + lastX * y - x * lastY;
  }, 0);
  return Math.abs(twice) / 2;
}

export function pathThrough(points: Pixel[]): string {
  return `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;
}

/** The outline of a filled arrowhead at `tip`, for a line that comes from `from`. */
export function arrowhead(from: Pixel, tip: Pixel, length: number): string {
  const angle = Math.atan2(tip[1] - from[1], tip[0] - from[0]);
  const barb = (turn: number): Pixel => [
    tip[0] - length * Math.cos(angle + turn),
    tip[1] - length * Math.sin(angle + turn),
  ];
  return `${pathThrough([barb(0.42), tip, barb(-0.42)])}Z`;
}

function overlap(a: Box, b: Box): number {
  const across = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const down = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(across, 0) * Math.max(down, 0);
}

export interface LabelRequest {
  anchor: Pixel;
  width: number;
  height: number;
  /** The direction in which the label should stand off its anchor, in radians. */
  angle: number;
  /** The gap between the anchor and the label. With none, the label is best centred on its anchor. */
  gap: number;
}

/** The turns away from a label's own direction that are tried, in order. */
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);

/** Touching a mark, however small, costs as much as having this share of a label covered. */
const TOUCH_COST = 0.1;

/** The centre of each label: the first place near its anchor that covers least of what is there already. */
export function placeLabels(labels: LabelRequest[], obstacles: Box[], within: Box): Pixel[] {
  const taken = [...obstacles];
  return labels.map(({ anchor, width, height, angle, gap }) => {
    const boxAt = ([x, y]: Pixel): Box => ({ x: x - width / 2, y: y - height / 2, width, height });
    const beside = (turn: number, reach: number): Pixel => [
      anchor[0] + Math.cos(angle + turn) * (gap + (reach * width) / 2),
      anchor[1] + Math.sin(angle + turn) * (gap + (reach * height) / 2),
    ];
    const reaches = gap ? [1, 1.9] : [0, 0.7, 1.45];
    const places = reaches.flatMap((reach) => TURNS.map((turn) => beside(turn, reach)));
    const [across, down] = [2 * gap + 3 * width, 2 * gap + 3 * height];
    const reachable = {
      x: anchor[0] - across / 2,
      y: anchor[1] - down / 2,
      width: across,
      height: down,
    };
    const near = taken.filter((other) => overlap(reachable, other) > 0);
    const costs = places.map((place, k) => {
      const box = boxAt(place);
      const overlaps = near.map((other) => overlap(box, other)).filter((area) => area > 0);
      const covered = overlaps.reduce((sum, area) => sum + area, 0);
      const outside = width * height - overlap(box, within);
      return (covered + 2 * outside) / (width * height) + TOUCH_COST * overlaps.length + k / 200;
    });
    const best = places[costs.indexOf(Math.min(...costs))] ?? anchor;
    taken.push(boxAt(best));
    return best;
  });
}
