/**
 * State that belongs to one opened problem.
 *
 * Opening a scene, a file, a new problem or a lesson's step starts a workspace, and every edit stays in
 * it. The draft names its workspace, and so does each entry in the browser's history. So nothing is
 * cleared when the problem changes: a new one starts with empty values, and undo, Back or a reload
 * finds the old one's where they were left.
 */

import { computed, effect, signal, untracked } from "@preact/signals";
import { readStored, removeStored, writeStored } from "./storage";
import { workspace } from "./store";

/** Only so many workspaces keep their values: those that changed last. */
const MAX_WORKSPACES = 40;

/** The workspaces that have values in storage, from the one that changed last. */
export function storedWorkspaces(): string[] {
  return readStored<string[]>("workspaces") ?? [];
}

/** Drops the stored values of the workspace that changed longest ago. False if only the newest is left. */
function dropOldest(): boolean {
  const all = storedWorkspaces();
  if (all.length < 2) return false;
  removeStored(`${all.at(-1)}:`);
  writeStored("workspaces", all.slice(0, -1));
  return true;
}

function store(id: string, name: string, value: unknown): void {
  const others = storedWorkspaces().filter((other) => other !== id);
  if (others.length >= MAX_WORKSPACES) removeStored(`${others.pop()}:`);
  writeStored("workspaces", [id, ...others], dropOldest);
  writeStored(`${id}:${name}`, value, dropOldest);
}

/** A signal that has a separate value in each workspace. */
export class WorkspaceSignal<T> {
  /** Undefined for a workspace in which nothing has been set. */
  private readonly values = new Map<string, T | undefined>();
  private readonly revision = signal(0);
  private readonly current = computed(() => this.in(workspace.value));

  /**
   * With `storedAs`, the values last through a reload, as JSON under that name. A reload may bring a
   * new release, so the name must change whenever the shape of `T` does.
   */
  constructor(
    private readonly initial: T,
    private readonly storedAs?: string,
  ) {}

  get value(): T {
    return this.current.value;
  }

  set value(next: T) {
    this.setIn(workspace.peek(), next);
  }

  peek(): T {
    return this.current.peek();
  }

  in(id: string): T {
    return this.held(id) ?? this.initial;
  }

  isSetIn(id: string): boolean {
    return this.held(id) !== undefined;
  }

  setIn(id: string, next: T): void {
    if (untracked(() => this.held(id)) === next) return;
    this.values.delete(id);
    this.values.set(id, next);
    for (const old of [...this.values.keys()].slice(0, -MAX_WORKSPACES)) this.values.delete(old);
    if (this.storedAs) store(id, this.storedAs, next);
    this.revision.value = this.revision.peek() + 1;
  }

  private held(id: string): T | undefined {
    this.revision.value;
    if (!this.values.has(id) && this.storedAs) {
      const stored = readStored<T>(`${id}:${this.storedAs}`);
      if (stored !== undefined) this.values.set(id, stored);
    }
    return this.values.get(id);
  }
}

/** Calls `stop` each time that the page moves to another workspace, to end the work of the last. */
export function onLeavingWorkspace(stop: () => void): void {
  effect(() => {
    workspace.value;
    return stop;
  });
}
