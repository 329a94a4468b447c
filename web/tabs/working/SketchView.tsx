/** One of the lab's sketches: a few cells with their marks. In 3D it turns by a drag or by the arrow keys. */

import { signal } from "@preact/signals";
import type { JSX, TargetedPointerEvent } from "preact";
import { useRef } from "preact/hooks";
import { MathText, widthOf } from "../../charts/MathText";
import type { Sketch, SketchItem, SketchRole } from "../../generated/types";
import { weight } from "../../ui/appearance";
import { type Box, MAX_CLICK_TRAVEL, type Pixel } from "../../view/camera";
import { areaOf, arrowhead, type LabelRequest, mean, pathThrough, placeLabels } from "./geometry";
import { colourOfKind, paints, signedFill } from "./paints";
import { FIRST_ORIENTATION, projectionOf } from "./projection";

/** The radians that a drag of one pixel, and a press of an arrow key, turn a sketch by. */
const TURN_PER_PIXEL = 0.01;
const TURN_PER_KEY = 0.15;

/** The type of a number in a cell is at most this share of the square root of the cell's area. */
const CELL_LABEL_SIZE = 0.33;

const orientation = signal(FIRST_ORIENTATION);

function turn(yaw: number, pitch: number): void {
  const now = orientation.value;
  const tilt = Math.min(Math.max(now.pitch + pitch, -Math.PI / 2), Math.PI / 2);
  orientation.value = { yaw: now.yaw + yaw, pitch: tilt };
}

const KEY_TURNS: Record<string, [number, number]> = {
  ArrowLeft: [-TURN_PER_KEY, 0],
  ArrowRight: [TURN_PER_KEY, 0],
  ArrowUp: [0, -TURN_PER_KEY],
  ArrowDown: [0, TURN_PER_KEY],
};

function onKeyDown(event: KeyboardEvent): void {
  const by = KEY_TURNS[event.key];
  if (!by) return;
  event.preventDefault();
  turn(...by);
}

interface Style {
  colour: string;
  /** The width of a line, in units of the thinnest. */
  line: number;
  opacity?: number;
  isDashed?: boolean;
}

function styleOf(role: SketchRole): Style {
  const { ink, litLine, electric, magnetic, dual } = paints();
  const styles: Record<SketchRole, Style> = {
    chosen: { colour: litLine, line: 4.5 },
    context: { colour: ink, line: 1, opacity: 0.45 },
    ghost: { colour: ink, line: 1.3, isDashed: true },
    done: { colour: ink, line: 1, opacity: 0.55 },
    side: { colour: ink, line: 1.8 },
    construction: { colour: ink, line: 1.6 },
    gradient: { colour: electric, line: 2.6 },
    dirichlet: { colour: colourOfKind("face"), line: 1.6 },
    dual: { colour: dual, line: 1.6, isDashed: true },
    electric: { colour: electric, line: 2.6 },
    magnetic: { colour: magnetic, line: 2.6 },
    weighted: { colour: ink, line: 1, opacity: 0.55 },
    node: { colour: colourOfKind("node"), line: 1.5 },
    edge: { colour: colourOfKind("edge"), line: 1.6 },
    face: { colour: colourOfKind("face"), line: 1.6 },
  };
  return styles[role];
}

interface ShapeProps {
  item: SketchItem;
  points: Pixel[];
  isLit: boolean;
  /** The width of the thinnest line. */
  pen: number;
}

function fillOf({ role, weight }: SketchItem): { fill: string; "fill-opacity"?: number } {
  const { tint, lit } = paints();
  if (weight !== null) return signedFill(weight);
  if (role === "chosen") return { fill: lit, "fill-opacity": 0.5 };
  if (role === "done") return { fill: tint };
  return role === "side" ? { fill: tint, "fill-opacity": 0.3 } : { fill: "none" };
}

function dotRadius({ role }: SketchItem, pen: number): number {
  const radii: Partial<Record<SketchRole, number>> = {
    side: 3,
    construction: 3.6,
    node: 3.4,
    chosen: 6,
    weighted: 8,
  };
  return pen * (radii[role] ?? 5);
}

function Shape({ item, points, isLit, pen }: ShapeProps): JSX.Element | null {
  const { lit, litLine, paper, positive, negative } = paints();
  const { colour, line, opacity = 1, isDashed } = styleOf(item.role);
  const dashes = isDashed ? `${5 * pen} ${3.5 * pen}` : undefined;
  const [first = [0, 0], last = first] = [points[0], points.at(-1)];
  const path = pathThrough(points);

  switch (item.form) {
    case "polygon":
      return (
        <path
          d={`${path}Z`}
          {...(isLit && item.weight === null ? { fill: lit, "fill-opacity": 0.8 } : fillOf(item))}
          stroke={isLit ? litLine : colour}
          stroke-width={pen * (isLit ? 3.5 : Math.min(line, 2))}
          stroke-opacity={isLit ? 1 : opacity}
          stroke-dasharray={dashes}
          pointer-events={item.parts.length || item.pick !== null ? "all" : "none"}
        />
      );
    case "dot": {
      const at = { cx: first[0], cy: first[1] };
      const r = dotRadius(item, pen);
      return (
        <>
          <circle {...at} r={r + 5 * pen} fill={isLit ? lit : "none"} pointer-events="all" />
          <circle {...at} r={r} fill={item.weight === null ? colour : paper} />
          {item.weight !== null && (
            <circle {...at} r={r} {...fillOf(item)} stroke={colour} stroke-width={pen} />
          )}
        </>
      );
    }
    case "text":
      return <circle cx={first[0]} cy={first[1]} r={12 * pen} fill="none" pointer-events="all" />;
    default: {
      const isWeighted = item.weight !== null;
      const ofSign = Number(item.weight) < 0 ? negative : positive;
      const stroke = item.weight ? ofSign : colour;
      return (
        <g fill="none">
          <path
            d={path}
            stroke={isLit ? lit : "none"}
            stroke-width={12 * pen}
            pointer-events="stroke"
          />
          <path
            d={path}
            stroke={stroke}
            stroke-width={pen * (isWeighted ? 7 : line)}
            stroke-opacity={isWeighted ? 0.5 : 1}
            stroke-dasharray={dashes}
          />
          {item.form === "arrow" && (
            <path
              d={arrowhead(first, last, pen * (5 + 2.4 * line))}
              fill={stroke}
              stroke={stroke}
            />
          )}
        </g>
      );
    }
  }
}

function labelOf({ label, value }: SketchItem): string {
  if (value === null) return label ?? "";
  const number = Number.isInteger(value)
    ? `${value}`
    : value.toFixed(Math.abs(value) < 0.01 ? 3 : 2);
  return [label, number.replace("-", "−")].filter(Boolean).join(" ");
}

function isLabelledCell({ form, value }: SketchItem): boolean {
  return form === "polygon" && value !== null;
}

function labelRequest(
  item: SketchItem,
  points: Pixel[],
  { centre, size, pen }: { centre: Pixel; size: number; pen: number },
): LabelRequest {
  const [first = centre, last = first] = [points[0], points.at(-1)];
  const room = { width: size * (widthOf(labelOf(item)) + 0.15), height: 0.95 * size };
  const heading = Math.atan2(last[1] - first[1], last[0] - first[0]);
  if (item.form === "dot") {
    const outwards = Math.atan2(first[1] - centre[1] + 1, first[0] - centre[0]);
    return { ...room, anchor: first, angle: outwards, gap: dotRadius(item, pen) + 2 * pen };
  }
  if (item.form === "arrow" && item.role !== "edge")
    return { ...room, anchor: last, angle: heading, gap: 3 * pen };
  const isBeside = item.form === "line" || item.form === "arrow";
  return {
    ...room,
    anchor: mean(points),
    angle: heading - Math.PI / 2,
    gap: isBeside ? 3 * pen : 0,
  };
}

/** The boxes that labels keep clear of: dots, arrowheads, and points along the lines of a construction. */
function obstaclesOf(item: SketchItem, points: Pixel[], pen: number): Box[] {
  const [first = [0, 0], last = first] = [points[0], points.at(-1)];
  const boxAt = (share: number, r: number): Box => ({
    x: first[0] + share * (last[0] - first[0]) - r,
    y: first[1] + share * (last[1] - first[1]) - r,
    width: 2 * r,
    height: 2 * r,
  });
  const hasEnd = item.form === "dot" || item.form === "arrow";
  const isShaft = item.form === "arrow" || (item.form === "line" && item.role === "construction");
  return [
    ...(hasEnd ? [boxAt(1, dotRadius(item, pen))] : []),
    ...(isShaft ? [0.25, 0.5, 0.75].map((share) => boxAt(share, pen)) : []),
  ];
}

interface SketchViewProps {
  sketch: Sketch;
  box: Box;
  /** The size of the labels' type. It is less where they are many. */
  font: number;
  /** The part that is being pointed at. */
  lit?: string | undefined;
  onPick?: ((pick: number) => void) | undefined;
}

export function SketchView({ sketch, box, font, lit, onPick }: SketchViewProps): JSX.Element {
  const labelCount = sketch.items.filter((item) => labelOf(item)).length;
  const roomy = Math.min(font, Math.sqrt((box.width * box.height) / (labelCount + 1)) / 3.7);
  const hasLabelledCells = sketch.items.some(isLabelledCell);
  const view = projectionOf(
    sketch,
    orientation.value,
    box,
    (hasLabelledCells ? 0.5 : 1.25) * roomy,
  );

  const drawn = sketch.items.map((item, key) => ({
    item,
    key,
    points: item.points.map(view.pixel),
  }));
  const cells = drawn.filter(({ item }) => isLabelledCell(item));
  const cellSize = Math.sqrt(
    cells.reduce((sum, { points }) => sum + areaOf(points), 0) / cells.length,
  );
  const size = hasLabelledCells ? Math.min(roomy, CELL_LABEL_SIZE * cellSize) : roomy;
  const pen = Math.max(size / 17, 0.75 * weight.value);
  if (sketch.is_3d) {
    // Faces go from back to front, and all other marks over them.
    const depth = ({ form, points, role }: SketchItem): number => {
      if (form !== "polygon") return Number.MAX_VALUE;
      const isBehind = role === "context" || role === "done";
      return isBehind
        ? -Number.MAX_VALUE
        : points.reduce((sum, p) => sum + view.nearness(p) / points.length, 0);
    };
    drawn.sort((a, b) => Math.sign(depth(a.item) - depth(b.item)));
  }

  const centre: Pixel = [box.x + box.width / 2, box.y + box.height / 2];
  const labelled = drawn.filter(({ item }) => labelOf(item));
  const marks = drawn.flatMap(({ item, points }) => obstaclesOf(item, points, pen));
  const requests = labelled.map(({ item, points }) =>
    labelRequest(item, points, { centre, size, pen }),
  );
  const places = placeLabels(requests, marks, box);

  const press = useRef<{ at: Pixel; travel: number } | undefined>(undefined);
  const onPointerMove = (event: TargetedPointerEvent<SVGGElement>): void => {
    if (!press.current || !event.buttons || !sketch.is_3d) return;
    const [dx, dy] = [event.clientX - press.current.at[0], event.clientY - press.current.at[1]];
    const travel = press.current.travel + Math.hypot(dx, dy);
    press.current = { at: [event.clientX, event.clientY], travel };
    turn(TURN_PER_PIXEL * dx, TURN_PER_PIXEL * dy);
  };
  const onClick = ({ target }: MouseEvent): void => {
    const pick = (target as Element).closest("[data-pick]")?.getAttribute("data-pick");
    if (pick && (press.current?.travel ?? 0) < MAX_CLICK_TRAVEL) onPick?.(Number(pick));
  };
  const linking = (item: SketchItem) => ({
    "data-part": item.parts[0],
    "data-pick": onPick ? (item.pick ?? undefined) : undefined,
    class: onPick && item.pick !== null ? "pick" : undefined,
  });
  const turning = sketch.is_3d && {
    role: "application" as const,
    tabindex: 0,
    "aria-label": "The sketch. A drag or the arrow keys turn it.",
    onKeyDown,
  };

  return (
    <svg {...box} viewBox={`${box.x} ${box.y} ${box.width} ${box.height}`} role="presentation">
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the figure's own controls make the same choices */}
      <g
        class={sketch.is_3d ? "sketch pick turns" : "sketch"}
        stroke-linejoin="round"
        stroke-linecap="round"
        {...turning}
        onPointerDown={({ clientX, clientY }) => {
          press.current = { at: [clientX, clientY], travel: 0 };
        }}
        onPointerMove={onPointerMove}
        onClick={onClick}
      >
        <rect {...box} fill="none" pointer-events="all" />
        {drawn.map(({ item, key, points }) => {
          const isLit = lit !== undefined && item.parts.includes(lit);
          return (
            <g key={key} {...linking(item)} data-lit={isLit || undefined}>
              <Shape item={item} points={points} isLit={isLit} pen={pen} />
            </g>
          );
        })}
        {labelled.map(({ item, key }, k) => {
          const [x, y] = places[k] ?? centre;
          const isFilled = item.form === "polygon";
          return (
            <MathText
              key={key}
              {...linking(item)}
              formula={labelOf(item)}
              size={size}
              x={x}
              y={y + 0.3 * size}
              text-anchor="middle"
              fill={item.role === "chosen" ? paints().ink : styleOf(item.role).colour}
              stroke={isFilled ? undefined : paints().paper}
              stroke-width={0.2 * size}
              stroke-opacity="0.8"
              paint-order="stroke"
            />
          );
        })}
      </g>
    </svg>
  );
}
