/** One search for scenes, lessons, controls and the handbook. Its field takes typing while the rest loads. */

import { signal, useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { Dialog } from "../../ui/Dialog";
import { HandbookLink } from "../HandbookLink";
import { HAS_HANDBOOK } from "../handbook";
import { goTo } from "../whereabouts";
import type { Entry } from "./entries";

const results = signal<typeof import("./Results") | "failed" | undefined>(undefined);

async function loadResults(): Promise<void> {
  results.value = await import("./Results").catch(() => "failed" as const);
}

interface SearchProps {
  onOpenScene(name: string): void;
  onOpenLesson(name: string): void;
  onClose(): void;
}

export function SearchDialog({ onOpenScene, onOpenLesson, onClose }: SearchProps): JSX.Element {
  const id = useId();
  const field = useRef<HTMLInputElement>(null);
  const query = useSignal("");
  useLayoutEffect(() => {
    field.current?.focus();
    void loadResults();
  }, []);

  const choose = (entry: Entry): void => {
    onClose();
    if (entry.kind === "Control") void goTo(entry.topic);
    else if (entry.kind === "Handbook") open(entry.url, "_blank", "noopener");
    else if (entry.kind === "Scene") onOpenScene(entry.name);
    else onOpenLesson(entry.name);
  };
  const loaded = results.value;
  return (
    <Dialog title="Search" onClose={onClose}>
      <div class="search stack">
        <input
          ref={field}
          type="text"
          role="combobox"
          aria-label="Search for"
          aria-controls={id}
          aria-expanded={false}
          placeholder={`Scenes, lessons, controls${HAS_HANDBOOK ? ", the handbook" : ""}`}
          enterkeyhint="go"
          spellcheck={false}
          autocomplete="off"
          autocapitalize="off"
          onInput={({ currentTarget }) => {
            query.value = currentTarget.value;
          }}
        />
        {typeof loaded === "object" ? (
          <loaded.Results id={id} query={query.value} field={field} onChoose={choose} />
        ) : (
          <p class="hint" role="status">
            {loaded ? "The search could not be fetched. Reload the page to try again." : "Loading…"}
          </p>
        )}
        {!query.value && <HandbookLink>Open the handbook</HandbookLink>}
      </div>
    </Dialog>
  );
}
