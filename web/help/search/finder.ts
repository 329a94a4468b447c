/** Ranks the search's entries against a query. */

import MiniSearch, { type SearchOptions } from "minisearch";
import type { Entry } from "./entries";
import { synonymsIn, wordsOf } from "./synonyms";

/** The most that are listed of each kind, so that the handbook's many sections do not crowd out the rest. */
const MAX_OF_A_KIND = 5;

/** An abbreviation is taken as typed. Only a longer word may have a slip in it. */
const MIN_FUZZY_LENGTH = 5;

const FIELDS: Record<string, { weight: number; of(entry: Entry): string }> = {
  title: { weight: 8, of: ({ title }) => title },
  titleSynonyms: { weight: 5, of: ({ title }) => synonymsIn(title) },
  summary: { weight: 2, of: ({ summary }) => summary },
  text: { weight: 1, of: ({ text }) => text },
  synonyms: { weight: 0.6, of: ({ summary, text }) => synonymsIn(`${summary} ${text}`) },
};

/** The handbook has a section on almost everything, which would otherwise outrank the thing itself. */
const KIND_WEIGHTS: Record<Entry["kind"], number> = {
  Control: 2.5,
  Scene: 2,
  Lesson: 2,
  Handbook: 1,
};

const OPTIONS: SearchOptions = {
  boost: Object.fromEntries(Object.entries(FIELDS).map(([name, { weight }]) => [name, weight])),
  combineWith: "AND",
  prefix: true,
};

export class Finder {
  private readonly entries: Entry[] = [];
  private readonly index = new MiniSearch({
    fields: Object.keys(FIELDS),
    tokenize: wordsOf,
    searchOptions: {
      ...OPTIONS,
      boostDocument: (id: number) => KIND_WEIGHTS[this.entries[id]?.kind ?? "Handbook"],
    },
  });

  add(entries: Entry[]): void {
    for (const entry of entries) {
      const fields = Object.entries(FIELDS).map(([name, { of }]) => [name, of(entry)]);
      this.index.add({ id: this.entries.push(entry) - 1, ...Object.fromEntries(fields) });
    }
  }

  /** The best first. A slip in spelling is allowed for only if nothing matches as typed. */
  find(query: string): Entry[] {
    const exact = this.index.search(query);
    const fuzzy = (word: string): number | false => word.length >= MIN_FUZZY_LENGTH && 0.25;
    const hits = exact.length > 0 ? exact : this.index.search(query, { fuzzy });
    const counts = new Map<string, number>();
    return hits
      .flatMap(({ id }) => this.entries[id] ?? [])
      .filter(({ kind }) => {
        const count = (counts.get(kind) ?? 0) + 1;
        counts.set(kind, count);
        return count <= MAX_OF_A_KIND;
      });
  }
}
