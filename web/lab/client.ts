/** The page's end of a lab worker. The worker starts when first asked, and again after it ends. */

import type { Answers, ErrorKind, LabError, Progress, Request } from "../generated/types";
import { PageError } from "./errors";
import type { FromWorker, NamedBytes, ToWorker } from "./messages";
import { solverModule } from "./modules";
import LabWorker from "./worker?worker&inline";

/** The lab turned a request down. */
export class Refusal extends Error {
  constructor(readonly cause: LabError) {
    super(cause.key ? `${cause.key}: ${cause.message}` : cause.message);
  }
}

export class Cancelled extends Error {}
/** A worker died, and all that it held is lost. */
export class Crashed extends PageError {}

interface AskOptions {
  /** Handed to the worker, which leaves the buffers here empty. */
  files?: NamedBytes[];
  /** Called now and then during a request that steps a run to its end. */
  onProgress?: ((progress: Progress) => void) | undefined;
}

interface Waiting extends Pick<AskOptions, "onProgress"> {
  resolve(answer: never): void;
  reject(error: Error): void;
}

export class LabClient {
  private worker: Promise<Worker> | undefined;
  private readonly waiting = new Map<number, Waiting>();
  private nextId = 0;

  constructor(
    private readonly name: string,
    private readonly onCrash: (crash: Crashed) => void = () => {},
  ) {}

  get isBusy(): boolean {
    return this.waiting.size > 0;
  }

  ask<R extends Request>(
    request: R,
    { files = [], onProgress }: AskOptions = {},
  ): Promise<Answers[R["ask"]]> {
    const id = this.nextId++;
    this.worker ??= this.start();
    const message: ToWorker = { id, request, files };
    const transfer = files.map(([, bytes]) => bytes);
    return new Promise((resolve, reject) => {
      this.waiting.set(id, { resolve, reject, onProgress });
      this.worker?.then((worker) => worker.postMessage(message, transfer)).catch(reject);
    });
  }

  /** Drops whatever the worker is doing, and everything it holds. */
  stop(reason: Error = new Cancelled()): void {
    void this.worker?.then((worker) => worker.terminate());
    this.worker = undefined;
    for (const { reject } of this.waiting.values()) reject(reason);
    this.waiting.clear();
  }

  private start(): Promise<Worker> {
    const started = solverModule.then((module) => {
      const worker = new LabWorker({ name: this.name });
      const lock = `curlscope-${Math.random()}`;
      const crash = (kind: ErrorKind, detail: string): void => {
        if (this.worker !== started) return;
        const error = new Crashed(
          kind,
          `The solver stopped (${detail}). It may have run out of memory.`,
        );
        this.stop(error);
        this.onCrash(error);
      };

      worker.onerror = (event) => crash("bug", event.message);
      worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
        // A browser ends a worker silently only to get its memory back.
        if ("alive" in data)
          return void navigator.locks.request(lock, () =>
            crash("out-of-memory", "its worker ended"),
          );
        if ("crashed" in data) return crash(data.kind, data.crashed);
        const waiting = this.waiting.get(data.id);
        if ("progress" in data) return waiting?.onProgress?.(data.progress);
        this.waiting.delete(data.id);
        if (data.error) waiting?.reject(new Refusal(data.error));
        else waiting?.resolve(data.ok as never);
      };

      worker.postMessage({ module, lock } satisfies ToWorker);
      return worker;
    });
    return started;
  }
}

/** The worker for quick requests: reading files, and checking scenes and formulas. */
export const reader = new LabClient("reader");
