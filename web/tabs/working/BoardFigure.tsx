/** One cell with its update, and one edge with its stencil: sketches beside sums, which light up together. */

import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { DiagramFigure } from "../../charts/Figure";
import { MathText } from "../../charts/MathText";
import type { Board } from "../../generated/types";
import { description } from "../../run/engine";
import { stencil, update } from "../../run/working";
import { choose } from "../../run/workingChoices";
import { hasOnlyUniformGrid } from "../../scene/methods";
import { paneScene, scene } from "../../scene/store";
import { inUnit } from "../../scene/units";
import { rem } from "../../ui/appearance";
import type { Box } from "../../view/camera";
import { Choices, Drawing, type Room } from "./Drawing";
import { split } from "./geometry";
import { paints } from "./paints";
import { SketchView } from "./SketchView";
import { LINE_HEIGHT, layOut, type SumsLayout } from "./sums";

/** The most of the figure's width and height that a panel's sums may take, by the panels and the figure's shape. */
const MAX_SHARES = {
  single: { wide: [0.6, 1], tall: [1, 0.62] },
  pair: { wide: [0.49, 0.34], tall: [1, 0.42] },
} as const;
/** Two panels stand side by side in a figure that is at least this many times as wide as it is tall. */
const PAIR_ASPECT = 0.8;
/** In a wide figure the sums go under their sketch if that makes their type this many times larger. */
const STACKING_GAIN = 1.2;
/** In a column, a sketch is this many times as tall as it is wide. */
const SKETCH_ASPECT = 0.75;
/** A figure that is wider than this, in rem, has room for numbers of four figures. */
const FOUR_FIGURES_WIDTH = 48;

interface SumsProps {
  layout: SumsLayout;
  /** The sums are centred in this box. */
  box: Box;
  size: number;
  lit: string | undefined;
}

function Sums({ layout, box, size, lit }: SumsProps): JSX.Element {
  const left = box.x + (box.width - size * layout.width) / 2;
  const top = box.y + (box.height - size * layout.height) / 2;
  const { ink, lit: highlight } = paints();
  return (
    <g class="sums" transform={`translate(${left} ${top})`}>
      {layout.patches.map(({ part, x, y, width, height }, k) => (
        <rect
          key={k}
          data-part={part}
          data-lit={part === lit || undefined}
          tabindex={0}
          x={size * x}
          y={size * y}
          width={size * width}
          height={size * height}
          rx={0.2 * size}
          fill={part === lit ? highlight : "none"}
          pointer-events="all"
        />
      ))}
      {layout.rules.map(({ from, to, y }) => (
        <path
          key={y}
          d={`M${size * from} ${size * y}H${size * to}`}
          stroke={ink}
          stroke-width={size / 16}
        />
      ))}
      {layout.pieces.map(({ formula, x, y, anchor, isTotal }, k) => (
        <MathText
          key={k}
          formula={formula}
          size={size}
          x={size * x}
          y={size * (y + 0.7 * LINE_HEIGHT)}
          text-anchor={anchor}
          font-weight={isTotal ? "bold" : "normal"}
          pointer-events="none"
        />
      ))}
    </g>
  );
}

function layoutsOf({ panels, conclusions }: Board, width: number, lit?: string) {
  const digits = panels.length === 1 && width > FOUR_FIGURES_WIDTH * rem.value ? 4 : 3;
  const ofPanels = panels.map(({ sums }) => layOut(sums, digits, lit));
  return {
    ofPanels,
    conclusion: layOut(conclusions, digits),
    width: Math.max(...ofPanels.map(({ width }) => width)),
    height: Math.max(...ofPanels.map(({ height }) => height)),
  };
}

function heightInColumn(board: Board, width: number): number {
  const found = layoutsOf(board, width);
  const size = Math.min(rem.value, width / Math.max(found.width, found.conclusion.width));
  const panel = SKETCH_ASPECT * width + size * found.height;
  return board.panels.length * panel + size * found.conclusion.height;
}

/** The 18 samples of a Yee cell in 3D need the figure's whole height. */
function isYeeCube(): boolean {
  return description.value?.dimension === 3 && hasOnlyUniformGrid(paneScene.value.method);
}

interface PanelsProps {
  board: Board;
  room: Room;
  lit: string | undefined;
}

function Panels({ board, room, lit }: PanelsProps): JSX.Element {
  const { box, font } = room;
  const { ofPanels, conclusion, width, height } = layoutsOf(board, box.width, lit);
  const isPair = board.panels.length > 1;
  const sizeIf = (shape: "wide" | "tall"): number => {
    const [across, down] = MAX_SHARES[isPair ? "pair" : "single"][shape];
    const lines = (isPair && shape === "tall" ? 2 : 1) * height + conclusion.height;
    const limits = [(across * box.width) / width, (down * box.height) / lines];
    return Math.min(font, ...limits, box.width / conclusion.width);
  };
  const isWide = isPair
    ? box.width > PAIR_ASPECT * box.height
    : room.isWide && (isYeeCube() || sizeIf("tall") < STACKING_GAIN * sizeIf("wide"));
  const isBeside = isWide && !isPair;
  const size = sizeIf(isWide ? "wide" : "tall");

  const [above, foot] = split(box, 1 - (size * conclusion.height) / box.height, false);
  const boxes = isPair ? split(above, 0.5, isWide) : [above];
  return (
    <>
      {board.panels.map(({ heading, sketch }, k) => {
        const [own = above, layout = conclusion] = [boxes[k], ofPanels[k]];
        const share = isBeside ? (size * width) / own.width : (size * height) / own.height;
        const [picture, words] = split(own, 1 - share, isBeside);
        const [gap, top] = [0.3 * size, heading ? 1.1 * size : 0];
        return (
          <g key={k}>
            <SketchView
              sketch={sketch}
              box={{
                x: picture.x + gap,
                y: picture.y + top,
                width: picture.width - 2 * gap,
                height: picture.height - top,
              }}
              font={isPair ? font : Math.max(size, 0.85 * font)}
              lit={lit}
              onPick={(side) => choose({ side: side + 1 })}
            />
            {heading && (
              <text
                x={own.x + own.width / 2}
                text-anchor="middle"
                y={own.y + 0.9 * size}
                font-size={0.85 * size}
                font-weight="bold"
              >
                {heading}
              </text>
            )}
            <Sums
              layout={layout}
              box={{ ...words, height: isBeside ? words.height : size * layout.height }}
              size={size}
              lit={lit}
            />
          </g>
        );
      })}
      <Sums layout={conclusion} box={foot} size={size} lit={lit} />
    </>
  );
}

function BoardFigure({ board }: { board: Board | null }): JSX.Element | null {
  const lit = useSignal<string | undefined>(undefined);
  if (!board) return null;
  const { title, stages, views, sides, selection } = board;
  const { unit } = scene.value;
  const choices = (key: "stage" | "view" | "side", label: string, names: string[]) => (
    <Choices
      label={label}
      names={names}
      chosen={selection[key]}
      onChoose={(k) => choose({ [key]: k + 1 })}
    />
  );
  return (
    <DiagramFigure
      title={title}
      caption={unit ? `${board.caption} ${inUnit(unit)}` : board.caption}
      tools={
        <>
          {choices("stage", "Stage", stages)}
          {choices("view", "Equation", views)}
          {choices("side", "Place in the cell", sides)}
        </>
      }
    >
      <Drawing
        label={`${title}, with its sums`}
        heightFor={(width) => heightInColumn(board, width)}
        onLight={(part) => {
          lit.value = part;
        }}
      >
        {(room) => <Panels board={board} room={room} lit={lit.value} />}
      </Drawing>
    </DiagramFigure>
  );
}

export function Update(): JSX.Element {
  return <BoardFigure board={update.value} />;
}

export function Stencil(): JSX.Element {
  return <BoardFigure board={stencil.value} />;
}
