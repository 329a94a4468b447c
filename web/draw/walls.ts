/** Choosing a wall by clicking beside it. */

import { change } from "../scene/store";
import type { Pair } from "../view/snapping";
import { freshName } from "./actions";
import { items, selectedWall } from "./items";
import { outlineOf, sidesOf } from "./primitives";

/** Selects a wall. If it has no name, the nearest shape is given one. */
export function selectWall(names: string[], [x, y]: Pair): void {
  const gap = ([[ax, ay], [bx, by]]: [Pair, Pair]): number => {
    const share = Math.min(
      Math.max(
        ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / ((bx - ax) ** 2 + (by - ay) ** 2),
        0,
      ),
      1,
    );
    return Math.hypot(ax + share * (bx - ax) - x, ay + share * (by - ay) - y);
  };

  const sides = items.value.flatMap((item) =>
    item.kind === "primitive" && item.role !== "material"
      ? sidesOf(outlineOf(item.primitive)).map((side, k) => ({ item, k, gap: gap(side) }))
      : [],
  );
  const nearest = sides.toSorted((a, b) => a.gap - b.gap)[0];
  if (names.length > 0 || !nearest) {
    selectedWall.value = [...names, "default"];
    return;
  }

  const name = freshName("shape");
  const { primitive, path } = nearest.item;
  change({ [`${path}.name`]: name });
  selectedWall.value = [
    ...(!("centre" in primitive) ? [`${name}.${nearest.k + 1}`] : []),
    name,
    "default",
  ];
}
