/** The panes' simulations, dealt out among workers and kept to one clock. */

import type {
  Answers,
  Frame,
  FrameRequest,
  Loaded,
  Progress,
  Request,
  Scene,
} from "../generated/types";
import type { Crashed, LabClient } from "./client";
import { CORES, inOrder, team } from "./cores";

/** From one frame to the next, the stride grows by at most this factor. */
const MAX_STRIDE_GROWTH = 4;

/** A budget, in milliseconds, for a frame that must reach the time that it asks for. */
export const UNLIMITED_BUDGET = 1000;

type OfEveryPane = "measure" | "scales" | "time_lines";

export type OfOnePane = Extract<Request, { pane: number }>;

/** Merges the workers' lists into the order of the panes, which are dealt out in turn. */
function interleave<T>(lists: T[][]): T[] {
  const all: T[] = [];
  for (let round = 0; lists.some((list) => round < list.length); round++)
    all.push(...lists.flatMap((list) => list.slice(round, round + 1)));
  return all;
}

export class PaneWorkers {
  private readonly workers: LabClient[];
  /** The workers that hold a pane. */
  private active: LabClient[];
  /** The time that the slowest worker can cover in a frame, and the longest step of any pane. */
  private stride = 0;
  private longestStep = 0;
  private clock = 0;

  constructor(onCrash: (crash: Crashed) => void) {
    this.workers = team("solver", onCrash);
    this.active = this.workers.slice(0, 1);
  }

  stop(): void {
    for (const worker of this.workers) worker.stop();
  }

  private askAll<R extends Request>(request: R): Promise<Answers[R["ask"]][]> {
    return inOrder(this.active.map((worker) => worker.ask(request)));
  }

  private holder(pane: number): LabClient {
    return this.workers[pane % CORES] as LabClient;
  }

  ask<R extends OfOnePane>(request: R): Promise<Answers[R["ask"]]> {
    return this.holder(request.pane).ask(request);
  }

  async askEach<A extends OfEveryPane>(ask: A): Promise<Answers[A]> {
    return interleave<unknown>(
      await this.askAll({ ask } as Extract<Request, { ask: OfEveryPane }>),
    ) as Answers[A];
  }

  async pulse(at: [number, number, number], amplitude: number): Promise<void> {
    await this.askAll({ ask: "pulse", at, amplitude });
  }

  /**
   * Loads a scene. No worker commits to it until all have accepted it, and if one must restart then all do.
   * During a long solve, `onProgress` is given the share that the slowest worker has done.
   */
  async load(
    scene: Scene,
    restart: boolean,
    onProgress?: (share: number) => void,
  ): Promise<Loaded> {
    const all = Array.from({ length: scene.compare.length + 1 }, (_, pane) => pane);
    const needed = this.workers.slice(0, all.length);
    const shares = new Map<LabClient, number>();
    const prepare = (worker: LabClient, restart: boolean): Promise<Answers["prepare"]> => {
      const panes = all.filter((pane) => this.holder(pane) === worker);
      const follow = ({ done, total }: Progress): void => {
        shares.set(worker, done / total);
        onProgress?.(Math.min(...shares.values()));
      };
      return worker
        .ask({ ask: "prepare", scene, restart, panes }, { onProgress: follow })
        .finally(() => shares.delete(worker));
    };

    const prepared = await inOrder(needed.map((worker) => prepare(worker, restart)));
    if (prepared.some(({ restarts }) => restarts))
      await inOrder(
        needed.filter((_, k) => !prepared[k]?.restarts).map((worker) => prepare(worker, true)),
      );

    this.active = needed;
    for (const spare of this.workers.slice(needed.length)) spare.stop();
    const { drawn } = prepared[0] as Answers["prepare"];
    return this.joined(await this.askAll({ ask: "commit", drawn }));
  }

  async refine(): Promise<Loaded> {
    return this.joined(await this.askAll({ ask: "refine" }));
  }

  private joined(parts: Loaded[]): Loaded {
    const loaded = { ...(parts[0] as Loaded), panes: interleave(parts.map(({ panes }) => panes)) };
    this.longestStep = Math.max(...loaded.panes.map(({ dt }) => dt ?? 0));
    this.stride = this.longestStep;
    if (loaded.restarted) this.clock = 0;
    return loaded;
  }

  /**
   * Workers cannot see each other's clocks. If each stepped until its time ran out, a quick pane would be
   * drawn ahead of a slow one. So all go only as far as the slowest should get, and may take longer over it.
   */
  async frame(of: FrameRequest): Promise<Frame> {
    const isPaced =
      this.active.length > 1 &&
      this.longestStep > 0 &&
      of.budget > 0 &&
      of.budget < UNLIMITED_BUDGET;
    const until = isPaced ? Math.min(of.until, this.clock + this.stride) : of.until;
    const budget = isPaced ? MAX_STRIDE_GROWTH * of.budget : of.budget;
    const parts = await this.askAll({ ask: "frame", of: { ...of, until, budget } });

    const clock = Math.min(...parts.map((part) => part.clock));
    const stepping = Math.max(...parts.map((part) => part.stepping));
    if (isPaced && clock > this.clock) {
      const fitting = ((clock - this.clock) * of.budget) / stepping;
      this.stride = Math.max(Math.min(fitting, MAX_STRIDE_GROWTH * this.stride), this.longestStep);
    }
    this.clock = Math.max(this.clock, clock);
    return {
      clock,
      stepping,
      panes: interleave(parts.map(({ panes }) => panes)),
      pointer: parts.find(({ pointer }) => pointer)?.pointer ?? null,
    };
  }
}
