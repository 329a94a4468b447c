/** What every plot has around it: a title, a key, the table behind it, and ways to save it. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { csv, download } from "../ui/download";
import type { Cell } from "./NumberTable";
import { NumberTable } from "./NumberTable";
import { standaloneSvg } from "./standalone";

/** A long trace is thinned to this many rows on screen. Its file has them all. */
const MOST_ROWS = 120;

interface FigureProps {
  title: string;
  columns: string[];
  rows(): Cell[][];
  legend: { name: string; paint: string }[];
  children: ComponentChildren;
}

export function Figure({ title, columns, rows, legend, children }: FigureProps): JSX.Element {
  const element = useRef<HTMLElement>(null);
  const showsTable = useSignal(false);
  const saveSvg = (): void => {
    const drawing = element.current?.querySelector("svg");
    if (drawing) download(`${title}.svg`, standaloneSvg(drawing, title, legend));
  };
  const all = showsTable.value ? rows() : [];
  const every = Math.ceil(all.length / MOST_ROWS);
  return (
    <figure ref={element}>
      <figcaption>
        <h3>{title}</h3>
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
        <button type="button" class="quiet" title="Save the plot" onClick={saveSvg}>
          SVG
        </button>
        <button
          type="button"
          class="quiet"
          title="Save its numbers"
          onClick={() => download(`${title}.csv`, csv([columns, ...rows()]))}
        >
          CSV
        </button>
      </figcaption>
      {children}
      {legend.length > 0 && (
        <ul class="legend">
          {legend.map(({ name, paint }) => (
            <li key={name} style={{ "--paint": paint }}>
              {name}
            </li>
          ))}
        </ul>
      )}
      {showsTable.value && (
        <NumberTable columns={columns} rows={all.filter((_, k) => k % every === 0)} />
      )}
    </figure>
  );
}
