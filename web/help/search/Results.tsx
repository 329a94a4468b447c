/** What the search finds. It is fetched when the search is first opened, as is the handbook's index. */

import { signal, useSignal } from "@preact/signals";
import type { JSX, RefObject } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import { HAS_HANDBOOK } from "../handbook";
import { type Entry, handbookEntries, pageEntries } from "./entries";
import { Finder } from "./finder";

const finder = new Finder();
finder.add(pageEntries());

const handbook = signal<"unasked" | "loading" | "ready" | "missing">("unasked");

async function addHandbook(): Promise<void> {
  if (!HAS_HANDBOOK || handbook.value === "loading" || handbook.value === "ready") return;
  handbook.value = "loading";
  try {
    finder.add(await handbookEntries());
    handbook.value = "ready";
  } catch {
    handbook.value = "missing";
  }
}

function summaryOf(query: string, count: number): string {
  const found = count === 0 ? "Nothing was found." : `${count} shown.`;
  const caveats = {
    unasked: "",
    ready: "",
    loading: "The handbook's pages are on their way.",
    missing: "The handbook could not be reached, so its pages are left out.",
  };
  const opening = query.trim() ? found : "Try CFL, PML, waveguide or dielectric constant.";
  return `${opening} ${caveats[handbook.value]}`.trim();
}

interface ResultsProps {
  id: string;
  query: string;
  /** The field in which the query is typed. Its arrow keys and Enter work the list. */
  field: RefObject<HTMLInputElement | null>;
  onChoose(entry: Entry): void;
}

export function Results({ id, query, field, onChoose }: ResultsProps): JSX.Element {
  useLayoutEffect(() => void addHandbook(), []);
  const found = useMemo(() => finder.find(query), [query, handbook.value]);
  // The entry is kept, not its place, as the handbook's pages may arrive in between.
  const picked = useSignal<{ query: string; entry: Entry | undefined } | undefined>(undefined);
  const entry = picked.value?.query === query ? picked.value.entry : undefined;
  const active = Math.max(entry ? found.indexOf(entry) : 0, 0);

  useLayoutEffect(() => {
    const input = field.current;
    const onKey = (event: KeyboardEvent): void => {
      const move = { ArrowDown: 1, ArrowUp: -1 }[event.key];
      const current = found[active];
      if (event.isComposing || !current) return;
      if (move) picked.value = { query, entry: found.at((active + move) % found.length) };
      else if (event.key === "Enter") onChoose(current);
      else return;
      event.preventDefault();
    };
    input?.setAttribute("aria-expanded", `${found.length > 0}`);
    input?.setAttribute("aria-activedescendant", found.length > 0 ? `${id}-${active}` : "");
    document.getElementById(`${id}-${active}`)?.scrollIntoView({ block: "nearest" });
    input?.addEventListener("keydown", onKey);
    return () => input?.removeEventListener("keydown", onKey);
  });

  return (
    <>
      <p class="hint" role="status">
        {summaryOf(query, found.length)}
      </p>
      <div id={id} role="listbox" aria-label="Results" hidden={found.length === 0}>
        {found.map((one, k) => (
          <button
            key={k}
            id={`${id}-${k}`}
            type="button"
            role="option"
            tabindex={-1}
            aria-selected={k === active}
            onClick={() => onChoose(one)}
          >
            <strong>{one.label ?? one.title}</strong>
            <span class="kind">{one.kind}</span>
            <small>{one.summary}</small>
          </button>
        ))}
      </div>
    </>
  );
}
