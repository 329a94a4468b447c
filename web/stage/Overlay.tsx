/** Marks over the field: sources, probes, the line cut, the axes, the inspected cell, a matrix's row and the unknowns. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { frame, is1d, loaded } from "../run/engine";
import { inspected } from "../run/inspecting";
import { inspection } from "../run/queries";
import { tab } from "../run/tab";
import { matrix } from "../run/working";
import { activePane, scene } from "../scene/store";
import { rem } from "../ui/appearance";
import { along, is3d, paneBoxes, project, type Vector, viewport } from "../view/camera";
import type { Editor } from "./editor";
import {
  arrowPath,
  lineMarks,
  type Mark,
  probeMarks,
  ring,
  sourceMarks,
  triadMarks,
  wireMarks,
} from "./marks";
import { cursor } from "./pointer";
import { Unknowns } from "./Unknowns";

/** A cell with more marks than this shows them only once it is large enough to hold their labels. */
const MAX_CROWDED_MARKS = 6;

/** A line that shows against any colour. */
function Haloed({ d, dashed }: { d: string; dashed?: boolean }): JSX.Element {
  return (
    <>
      <path class="halo" d={d} />
      <path class={dashed ? "mark dashed" : "mark"} d={d} />
    </>
  );
}

function Marks({ of }: { of: Mark[] }): JSX.Element {
  return (
    <>
      {of.map((mark, k) => {
        if (mark.kind === "line") return <Haloed key={k} d={mark.path} dashed={mark.isDashed} />;
        const [x, y] = mark.at;
        if (mark.kind === "dot")
          return <circle key={k} class="probe" cx={x} cy={y} r={mark.radius} fill={mark.colour} />;
        return (
          <text key={k} x={x} y={y}>
            {mark.text}
          </text>
        );
      })}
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
  if (is1d.value || !inspection.value || inspected.value?.pane !== pane) return null;
  const { centre, outline, stencil, marks } = inspection.value;
  const loops = (all: number[][][]): string =>
    all.map((corners) => `M${corners.map((point) => project(pane, point)).join("L")}Z`).join("");
  const [cx, cy] = project(pane, centre);
  const reach = Math.max(
    ...marks.map(({ at }) => project(pane, at)).map(([x, y]) => Math.hypot(x - cx, y - cy)),
  );
  const isCrowded = marks.length > MAX_CROWDED_MARKS && reach < 0.3 * marks.length * rem.value;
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
      {(isCrowded ? [] : marks).map(({ label, at, arrow }, k) => {
        const from = project(pane, at);
        const to = project(pane, along(at, arrow ?? ([0, 0, 0] as Vector), 1));
        const away = (0.9 * rem.value) / (Math.hypot(to[0] - cx, to[1] - cy) || 1);
        return (
          <g key={k}>
            {arrow && <Haloed d={arrowPath(from, to)} />}
            <text x={to[0] + (to[0] - cx) * away} y={to[1] + (to[1] - cy) * away}>
              {label}
            </text>
          </g>
        );
      })}
    </g>
  );
}

/** The DOF of the matrix's chosen row, ringed, and a dot on each that the row multiplies. */
function ChosenRow({ pane }: { pane: number }): JSX.Element | null {
  const row = matrix.value?.state === "ready" && matrix.value.value.row;
  if (!row || pane !== activePane.value) return null;
  const dots = row.marks.map((at) => ring(project(pane, at), 0.12 * rem.value));
  return (
    <g class="chosen-row">
      <Haloed d={dots.join("") + ring(project(pane, row.place), 0.5 * rem.value)} />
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
  const isDrawing = tab.value === "draw" && !is3d.value;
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
              {scene.value.view.unknowns && !loaded.value?.panes[pane]?.moments && (
                <Unknowns pane={pane} />
              )}
              <Marks of={sourceMarks(pane)} />
              {tab.value === "measure" && <Marks of={lineMarks(pane)} />}
              <Marks of={probeMarks(pane)} />
              <Inspected pane={pane} />
              <ChosenRow pane={pane} />
              <BlowUp pane={pane} />
              {tab.value === "draw" && <Marks of={wireMarks(pane)} />}
              {isDrawing && pane === activePane.value && <editor.Handles pane={pane} />}
            </svg>
          );
        })}
      <g class="triad">
        <Marks of={triadMarks()} />
      </g>
      <KeyboardCursor />
    </svg>
  );
}
