/** Marks over the field: sources, probes, the line cut, the inspected cell and the unknowns. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { colourOf } from "../charts/palette";
import { frame, loaded } from "../run/engine";
import { inspected, inspection } from "../run/queries";
import { tab } from "../run/tab";
import { isTimed } from "../scene/methods";
import { activePane, paneOf, scene } from "../scene/store";
import { rem } from "../ui/appearance";
import type { Pixel } from "../view/camera";
import { along, isSolid, paneBoxes, project, type Vector, viewport } from "../view/camera";
import type { Pair } from "../view/snapping";
import type { Editor } from "./editor";
import { cursor } from "./pointer";
import { Unknowns } from "./Unknowns";

function Arrow({ from, to }: { from: Pixel; to: Pixel }): JSX.Element {
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const head = 0.5 * rem.value;
  const barb = (turn: number): Pixel => [
    to[0] - head * Math.cos(angle + turn),
    to[1] - head * Math.sin(angle + turn),
  ];
  return <Haloed d={`M${from}L${to}M${barb(0.5)}L${to}L${barb(-0.5)}`} />;
}

/** A line that shows against any colour. */
function Haloed({ d, dashed }: { d: string; dashed?: boolean }): JSX.Element {
  return (
    <>
      <path class="halo" d={d} />
      <path class={dashed ? "mark dashed" : "mark"} d={d} />
    </>
  );
}

function ring([x, y]: Pixel, r: number): string {
  return `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

function Sources({ pane }: { pane: number }): JSX.Element {
  const [low = [0, 0], high = [0, 0]] = loaded.value?.panes[pane]?.bounds ?? [];
  const heading = (at: Pixel, angle: number): Pixel => [
    at[0] + 2.4 * rem.value * Math.cos(angle),
    at[1] - 2.4 * rem.value * Math.sin(angle),
  ];
  return (
    <>
      {scene.value.sources.map((source, k) => {
        if (source.kind === "point")
          return <Haloed key={k} d={ring(project(pane, source.at), 0.35 * rem.value)} />;
        if (source.kind === "guide-mode") {
          const a = project(pane, source.from);
          const b = project(pane, source.to);
          const middle: Pixel = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
          return (
            <g key={k}>
              <Haloed d={`M${a}L${b}`} />
              <Arrow
                from={middle}
                to={heading(middle, Math.atan2(b[0] - a[0], b[1] - a[1]) + Math.PI)}
              />
            </g>
          );
        }
        if (source.kind !== "plane-wave") return null;
        const angle = (source.angle * Math.PI) / 180;
        const upstream = (axis: 0 | 1, component: number): number =>
          low[axis] + (high[axis] - low[axis]) * (0.5 - 0.46 * component);
        const start = project(pane, [upstream(0, Math.cos(angle)), upstream(1, Math.sin(angle))]);
        return <Arrow key={k} from={start} to={heading(start, angle)} />;
      })}
    </>
  );
}

function Measuring({ pane }: { pane: number }): JSX.Element {
  const { probes, view } = scene.value;
  const axis = isSolid.value ? "xyz".indexOf(view.cut_axis) : 2;
  const [low = 0, high = 0] = loaded.value?.panes[pane]?.bounds.map((corner) => corner[axis]) ?? [];
  const level = low + view.cut * (high - low);
  // The line's two coordinates follow the cut's axis in the order x, y, z, x, y.
  const inSpace = ([u, v]: Pair): Vector => {
    if (axis === 0) return [level, u, v];
    return axis === 1 ? [v, level, u] : [u, v, level];
  };
  const [from, to] = view.line?.map((end) => project(pane, inSpace(end))) ?? [];
  return (
    <>
      {from && to && tab.value === "measure" && (
        <Haloed dashed d={`M${from}L${to}${ring(from, 0.2 * rem.value)}`} />
      )}
      {probes.map((probe, k) => (
        <g key={k} transform={`translate(${project(pane, probe)})`}>
          <circle class="probe" r={0.42 * rem.value} fill={colourOf(pane * probes.length + k)} />
          <text x={0.7 * rem.value} y={-0.5 * rem.value} text-anchor="start">
            {k + 1}
          </text>
        </g>
      ))}
    </>
  );
}

/** The sides that only one of some cells has. */
function rimOf(cells: Vector[][]): [Vector, Vector][] {
  const sides = cells.flatMap((corners) =>
    corners.map((corner, k): [Vector, Vector] => [corner, corners.at(k - 1) ?? corner]),
  );
  const keys = new Set(sides.map(([from, to]) => `${from} ${to}`));
  return sides.filter(([from, to]) => !keys.has(`${to} ${from}`));
}

function Inspected({ pane }: { pane: number }): JSX.Element | null {
  if (!inspection.value || inspected.value?.pane !== pane) return null;
  const { centre, outline, stencil, marks } = inspection.value;
  const loops = (all: number[][][]): string =>
    all.map((corners) => `M${corners.map((point) => project(pane, point)).join("L")}Z`).join("");
  const [cx, cy] = project(pane, centre);
  return (
    <g>
      <g class="stencil">
        <Haloed
          dashed
          d={rimOf(stencil)
            .map(([from, to]) => `M${project(pane, from)}L${project(pane, to)}`)
            .join("")}
        />
      </g>
      <Haloed d={loops(outline) + ring([cx, cy], 2)} />
      {marks.map(({ label, at, arrow }) => {
        const from = project(pane, at);
        const to = project(pane, along(at, arrow ?? ([0, 0, 0] as Vector), 1));
        const away = (0.9 * rem.value) / (Math.hypot(to[0] - cx, to[1] - cy) || 1);
        return (
          <g key={label}>
            {arrow && <Arrow from={from} to={to} />}
            <text x={to[0] + (to[0] - cx) * away} y={to[1] + (to[1] - cy) * away}>
              {label}
            </text>
          </g>
        );
      })}
    </g>
  );
}

const origins = computed(() => JSON.stringify(frame.value?.panes.map((pane) => pane.origin) ?? []));

function BlowUp({ pane }: { pane: number }): JSX.Element | null {
  const origin: Vector | null | undefined = JSON.parse(origins.value)[pane];
  if (!origin) return null;
  const at = project(pane, origin);
  // The words are kept within the pane.
  const { x = 0, width = 0 } = paneBoxes.value[pane] ?? {};
  const half = 3.6 * rem.value;
  return (
    <g class="origin">
      <Haloed d={ring(at, rem.value)} />
      <text x={Math.min(Math.max(at[0], x + half), x + width - half)} y={at[1] - 1.8 * rem.value}>
        It began here
      </text>
    </g>
  );
}

function KeyboardCursor(): JSX.Element | undefined {
  const at = cursor.value?.byKeys ? cursor.value.at : undefined;
  return at && <Haloed d={`M${at[0] - 9} ${at[1]}h18M${at[0]} ${at[1] - 9}v18`} />;
}

export function Overlay({ editor }: { editor: Editor }): JSX.Element {
  const isDrawing = tab.value === "draw";
  return (
    // biome-ignore lint/a11y/noSvgWithoutTitle: it only decorates the field, which has its own label
    <svg class="overlay" aria-hidden={!isDrawing}>
      {tab.value !== "mesher" &&
        paneBoxes.value.map((_, pane) => {
          const { x, y, width, height } = viewport(pane);
          return (
            <svg
              key={pane}
              x={x}
              y={y}
              width={width}
              height={height}
              viewBox={`${x} ${y} ${width} ${height}`}
              role="presentation"
            >
              {scene.value.view.unknowns && <Unknowns pane={pane} />}
              {isTimed(paneOf(scene.value, pane).method) && <Sources pane={pane} />}
              <Measuring pane={pane} />
              <Inspected pane={pane} />
              <BlowUp pane={pane} />
              {isDrawing && pane === activePane.value && <editor.Handles pane={pane} />}
            </svg>
          );
        })}
      <KeyboardCursor />
    </svg>
  );
}
