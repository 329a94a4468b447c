/** What every plot and table has around it: a title, a key, and ways to enlarge and save it. */

import { useSignal } from "@preact/signals";
import { Maximize2, Minimize2 } from "lucide";
import type { ComponentChildren, JSX, RefObject } from "preact";
import { useContext, useRef } from "preact/hooks";
import { csv, download } from "../ui/download";
import { Fitted } from "../ui/Fitted";
import { IconButton } from "../ui/Icon";
import type { Cell } from "./NumberTable";
import { Table } from "./NumberTable";
import { PlacingContext } from "./placing";
import { standaloneSvg } from "./standalone";

/** A long trace is thinned to this many rows on screen. Its file has them all. */
const MAX_ROWS = 120;
/** How far a table's type may grow when it has the room. */
const MAX_ZOOM = { enlarged: 2, filling: 1.2 };

function Caption({
  title,
  children,
}: {
  title: ComponentChildren;
  children?: ComponentChildren;
}): JSX.Element {
  const { name, isEnlarged, toggle } = useContext(PlacingContext);
  return (
    <figcaption>
      <h3>{title}</h3>
      {children}
      {toggle && (
        <IconButton
          icon={isEnlarged ? Minimize2 : Maximize2}
          label={isEnlarged ? "Shrink" : "Enlarge"}
          focusKey={name}
          onClick={toggle}
        />
      )}
    </figcaption>
  );
}

/** A click on a small figure enlarges it, unless it is on something that has a use of its own. */
function useEnlarging(): (event: MouseEvent) => void {
  const { isEnlarged, toggle } = useContext(PlacingContext);
  return ({ target }) => {
    const isControl =
      target instanceof Element &&
      target.closest("button, .pick, select, .editor, .series-tables, .tools");
    const isSelecting = getSelection()?.isCollapsed === false;
    if (!isEnlarged && !isControl && !isSelecting) toggle?.();
  };
}

export function CsvButton({ name, rows }: { name: string; rows(): Cell[][] }): JSX.Element {
  return (
    <button
      type="button"
      class="quiet"
      title="Save its numbers"
      onClick={() => download(`${name}.csv`, csv(rows()))}
    >
      CSV
    </button>
  );
}

/** A plot's numbers. Each series has a table under its name, which as a column would leave the numbers no room. */
function SeriesTables({ columns, rows }: { columns: string[]; rows: Cell[][] }): JSX.Element {
  const every = Math.ceil(rows.length / MAX_ROWS);
  const shown = rows.filter((_, k) => k % every === 0);
  const names = [...new Set(shown.map(([name]) => name))];
  return (
    <div class="series-tables scrolls" tabindex={0}>
      {names.map((name) => (
        <Table
          key={name}
          caption={`${name}`}
          columns={columns.slice(1)}
          rows={shown.filter(([of]) => of === name).map((row) => row.slice(1))}
        />
      ))}
    </div>
  );
}

export interface Key {
  name: string;
  paint: string;
  isFaint?: boolean | undefined;
  style?: string | undefined;
}

interface SvgButtonProps {
  figure: RefObject<HTMLElement | null>;
  title: string;
  legend: Key[];
}

function SvgButton({ figure, title, legend }: SvgButtonProps): JSX.Element {
  const save = (): void => {
    const drawing = figure.current?.querySelector<SVGSVGElement>("svg.chart");
    if (drawing) download(`${title}.svg`, standaloneSvg(drawing, title, legend));
  };
  return (
    <button type="button" class="quiet" title="Save the picture" onClick={save}>
      SVG
    </button>
  );
}

interface PlotFigureProps {
  title: string;
  /** The first column holds the series' names. */
  columns: string[];
  rows(): Cell[][];
  legend: Key[];
  children: ComponentChildren;
}

export function PlotFigure({
  title,
  columns,
  rows,
  legend,
  children,
}: PlotFigureProps): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const { name } = useContext(PlacingContext);
  const showsTable = useSignal(false);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the caption's button does the same
    <figure ref={element} data-name={name} onClick={useEnlarging()}>
      <Caption title={title}>
        <button
          type="button"
          class="quiet"
          aria-pressed={showsTable.value}
          onClick={() => {
            showsTable.value = !showsTable.value;
          }}
        >
          Table
        </button>
        <SvgButton figure={element} title={title} legend={legend} />
        <CsvButton name={title} rows={() => [columns, ...rows()]} />
      </Caption>
      {children}
      {legend.length > 0 && (
        <ul class="legend">
          {legend.map(({ name, paint, isFaint, style = "" }, k) => (
            <li key={k} class={isFaint ? `faint ${style}` : style} style={{ "--paint": paint }}>
              {name}
            </li>
          ))}
        </ul>
      )}
      {showsTable.value && <SeriesTables columns={columns} rows={rows()} />}
    </figure>
  );
}

interface DiagramFigureProps {
  title: string;
  /** The controls that stand under the title. */
  tools?: ComponentChildren;
  /** A sentence or two under the drawing. */
  caption?: string | undefined;
  children: ComponentChildren;
}

/** A figure that is one drawing, an `svg.chart`, which can be saved. */
export function DiagramFigure({
  title,
  tools,
  caption,
  children,
}: DiagramFigureProps): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const { name } = useContext(PlacingContext);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the caption's button does the same
    <figure ref={element} class="diagram" data-name={name} onClick={useEnlarging()}>
      <Caption title={title}>
        <SvgButton figure={element} title={title} legend={[]} />
      </Caption>
      {tools && <div class="tools">{tools}</div>}
      {children}
      {caption && <p class="hint">{caption}</p>}
    </figure>
  );
}

interface TextFigureProps {
  title: ComponentChildren;
  /** Buttons that stand under the title. */
  tools?: ComponentChildren;
  /** Buttons that stand beside the title. */
  buttons?: ComponentChildren;
  children: ComponentChildren;
}

/** A figure of tables or words. They are sized so that none is cut. */
export function TextFigure({ title, tools, buttons, children }: TextFigureProps): JSX.Element {
  const { name, fills, isEnlarged } = useContext(PlacingContext);
  const most = isEnlarged ? MAX_ZOOM.enlarged : MAX_ZOOM.filling;
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the caption's button does the same
    <figure data-name={name} onClick={useEnlarging()}>
      <Caption title={title}>{buttons}</Caption>
      {tools}
      <Fitted maxZoom={fills ? most : 1}>{children}</Fitted>
    </figure>
  );
}
