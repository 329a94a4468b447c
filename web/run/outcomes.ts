/** What work in a worker comes to. A failure is shown for as long as its question stands, and no longer. */

import { batch, signal } from "@preact/signals";
import { Cancelled } from "../lab/client";
import { type Trouble, troubleOf } from "../lab/trouble";
import { workspace } from "../scene/store";
import { WorkspaceSignal } from "../scene/workspace";

/** The answer to a question that the page keeps asking, or else why there is none. */
export class Outcome<T> {
  private readonly answer;
  private readonly trouble = signal<Trouble | undefined>(undefined);

  /** `nothing` is the value while there is no answer. */
  constructor(private readonly nothing: T) {
    this.answer = signal(nothing);
  }

  get value(): T {
    return this.answer.value;
  }

  get failure(): Trouble | undefined {
    return this.trouble.value;
  }

  clear(): void {
    this.set(this.nothing);
  }

  /**
   * Waits for some work, and takes its answer or its failure. `standing` says, once the work ends,
   * whether its question is still the one being asked. The answer to an `"overtaken"` question is
   * better than none while a slider moves, but its failure is not shown.
   */
  async settle(work: Promise<T>, standing: () => Standing): Promise<void> {
    try {
      const answer = await work;
      if (standing() !== "withdrawn") this.set(answer);
    } catch (error) {
      const isShown = standing() === "current" && !(error instanceof Cancelled);
      this.set(this.nothing, isShown ? troubleOf(error) : undefined);
    }
  }

  private set(answer: T, trouble?: Trouble): void {
    batch(() => {
      this.answer.value = answer;
      this.trouble.value = trouble;
    });
  }
}

export type Standing = "current" | "overtaken" | "withdrawn";

/** Why the last run of some work failed, such as a study or a sweep. */
export class RunFailure {
  private readonly last = new WorkspaceSignal<{ key: string; trouble: Trouble } | undefined>(
    undefined,
  );

  /** `keyNow` gives all that a run would depend on, were it to start now. */
  constructor(private readonly keyNow: () => string) {}

  /** Undefined once the run would be of something else. */
  get value(): Trouble | undefined {
    const last = this.last.value;
    return last && last.key === this.keyNow() ? last.trouble : undefined;
  }

  /** Marks the start of a run, and returns the handler for its errors. */
  begin(): (error: unknown) => void {
    const id = workspace.peek();
    const key = this.keyNow();
    this.last.value = undefined;
    return (error) => {
      if (!(error instanceof Cancelled)) this.last.setIn(id, { key, trouble: troubleOf(error) });
    };
  }
}
