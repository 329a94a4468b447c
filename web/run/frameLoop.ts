/** Keeps a solver on the wanted scene, and asks it for one frame at a time. */

import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import type { Frame, FrameRequest, Loaded, Pointed, Ray } from "../generated/types";
import { Cancelled, Crashed } from "../lab/client";
import { type PaneWorkers, UNLIMITED_BUDGET } from "../lab/panes";
import { pageError, report, type Trouble, troubleOf } from "../lab/trouble";
import { variesInTime } from "../scene/methods";
import type { Draft } from "../scene/store";

/** The default speed, chosen by eye: periods of the source each second, or with none, crossings of the domain. */
const DEFAULT_SPEED = { periods: 0.7, crossings: 0.2 };

/** Stepping may take this share of the time between frames, within these limits in milliseconds. */
const BUDGET = { share: 0.7, min: 11, max: 40, maxRunningAhead: 200 };

/** A load that is out of date is abandoned after this many milliseconds. */
const STALE_LOAD_TIMEOUT = 400;
/** A load is shown as work in progress once it has taken this many milliseconds. */
const SLOW_LOAD = 150;
/** Two crashes within this many milliseconds pause the run, as the scene may be their cause. */
const REPEATED_CRASH = 3000;
/** The seconds that running ahead takes, if the machine keeps up. */
const RUN_AHEAD_SECONDS = 1.5;
/** Running ahead takes at least so many frames, as each is a point on the plots. */
const MIN_RUN_AHEAD_FRAMES = 40;

export type Solver = Pick<PaneWorkers, "load" | "refine" | "frame" | "pulse" | "stop">;

export class FrameLoop {
  readonly loaded = signal<Loaded | undefined>(undefined);
  readonly frame = signal<Frame | undefined>(undefined);
  /** The draft that is running. */
  readonly accepted = signal<Draft | undefined>(undefined);
  /** Why the wanted draft was rejected. */
  readonly refusal = signal<Trouble | undefined>(undefined);
  readonly isLoading = signal(false);
  /** How much of a long solve has been done, while a scene loads whose solver reports that. */
  readonly solvedShare = signal<number | undefined>(undefined);
  readonly isPlaying = signal(false);
  /** True from when the next round of adapting is asked for until it is on show. */
  readonly isRefining = signal(false);
  /** The share of the wanted speed that the machine keeps up. */
  readonly pace = signal(1);
  /** What each frame should bring besides the field. */
  readonly extras = signal<Pick<FrameRequest, "arrows" | "pointer" | "div_b" | "in_view">>({
    arrows: null,
    pointer: null,
    div_b: false,
    in_view: null,
  });

  /** The pointer's ray that the frame on show was read along. */
  private readonly answeredPointer = signal<Ray | null>(null);
  /** Whether the pointer has moved since the frame on show was asked for. */
  readonly isPointerPending = computed(
    () => this.extras.value.pointer !== this.answeredPointer.value,
  );

  readonly hasTime = computed(() => {
    const { scene } = this.draft.value;
    return [scene, ...scene.compare].some(({ method }) => method && variesInTime(method));
  });
  readonly isAdapting = computed(() => !!this.loaded.value?.panes.some((pane) => pane.adapting));
  readonly hasRoundsLeft = computed(
    () => !!this.loaded.value?.panes.some(({ adapting }) => adapting && !adapting.stop),
  );
  /** Whether playing would change anything. */
  private readonly canMove = computed(() => this.hasTime.value || this.hasRoundsLeft.value);
  readonly isMoving = computed(() => this.isPlaying.value && this.canMove.value);

  /** The simulated time that should pass in each second. */
  readonly speed = computed(() => {
    const wavelength = this.loaded.value?.panes[0]?.wavelength;
    const natural = wavelength
      ? DEFAULT_SPEED.periods * wavelength
      : DEFAULT_SPEED.crossings * (this.loaded.value?.scale ?? 1);
    return this.draft.value.scene.view.speed ?? natural;
  });

  /** The draft that was last loaded or refused. Undefined while a restart is due. */
  private readonly answered = signal<Draft | undefined>(undefined);
  private mustRestart = true;
  /** Whether a new frame is needed even though no time passes. */
  private isStale = true;
  private askedPointer: Ray | null = null;
  private clock = 0;
  private requestedSteps = 0;
  /** The time to run ahead to, and then hold at. */
  private goal: number | undefined;
  private lastRequest = 0;
  private loadStarted: number | undefined;
  private lastCrash = Number.NEGATIVE_INFINITY;
  /** The message about a repeated crash. It goes once the run plays again. */
  private crashOnShow: Trouble | undefined;
  private firstFallback: Draft | undefined;
  private inFlight: Promise<unknown> | undefined;

  /** With `playsByItself` false, as for reduced motion, only the user sets it playing. */
  constructor(
    private readonly solver: Solver,
    private readonly draft: ReadonlySignal<Draft>,
    private readonly playsByItself: boolean,
  ) {
    this.isPlaying.value = playsByItself;
  }

  /** Starts to watch the draft and the extras. */
  start(): void {
    effect(() => {
      this.draft.value;
      const superseded = this.loadStarted;
      if (superseded === undefined) return undefined;
      const timer = setTimeout(
        () => this.loadStarted === superseded && this.solver.stop(),
        superseded + STALE_LOAD_TIMEOUT - performance.now(),
      );
      return () => clearTimeout(timer);
    });
    effect(() => {
      this.extras.value;
      this.isStale = true;
    });
  }

  /** Starts the next piece of work, if the last is done. Called for each animation frame. */
  tick(now: number): void {
    if (this.inFlight) return;
    const elapsed = Math.min(now - this.lastRequest, 1000) / 1000;
    this.lastRequest = now;
    this.inFlight = this.nextWork(elapsed)
      ?.catch((error) => error instanceof Crashed || report(error))
      .finally(() => {
        this.inFlight = undefined;
      });
  }

  /** Leaves out of the simulation the real time that has passed since the last frame. */
  skipElapsedTime(): void {
    this.lastRequest = performance.now();
  }

  restart(): void {
    this.goal = undefined;
    this.mustRestart = true;
    this.answered.value = undefined;
  }

  /** Loads the scene again, into the worker that replaces one that crashed. A second crash is reported. */
  recoverFromCrash(crash: Crashed): void {
    if (performance.now() - this.lastCrash < REPEATED_CRASH) {
      this.isPlaying.value = false;
      // A crash while loading is shown as the scene's refusal.
      this.crashOnShow = troubleOf(crash);
      if (this.loadStarted === undefined) pageError.value = this.crashOnShow;
    }
    this.lastCrash = performance.now();
    this.restart();
  }

  /** Names a draft to run if the first is refused, so that there is a field to draw on. */
  fallBackOn(earlier: Draft): void {
    this.firstFallback = earlier;
  }

  /** Waits for the present draft. False if it is refused, or gives way to another. */
  untilRunning(): Promise<boolean> {
    const wanted = this.draft.value;
    return new Promise((resolve) => {
      const stop = effect(() => {
        if (this.draft.value === wanted && this.answered.value !== wanted) return;
        resolve(this.draft.value === wanted && this.accepted.peek() === wanted);
        queueMicrotask(() => stop());
      });
    });
  }

  askForRound(): void {
    this.isRefining.value = this.hasRoundsLeft.value;
  }

  step(): void {
    this.isPlaying.value = false;
    this.askForRound();
    this.requestedSteps++;
  }

  /** Plays quickly up to a time, and pauses there. `undefined` cancels that. */
  runAhead(to: number | undefined): void {
    this.goal = to;
    if (to !== undefined) this.isPlaying.value = true;
  }

  togglePlaying(): void {
    const isFinished = this.isAdapting.value && !this.canMove.value;
    if (isFinished || hasBlownUp(this.frame.value)) this.restart();
    this.isPlaying.value = isFinished || !this.isPlaying.value;
  }

  dropPulse(at: [number, number, number], amplitude: number): void {
    this.isStale = true;
    this.solver.pulse(at, amplitude).catch(report);
  }

  /** Reads the field where a ray meets it, without stepping. */
  async pointAt(ray: Ray): Promise<Pointed | null> {
    const of = { until: 0, budget: 0, arrows: null, pointer: ray, div_b: false, in_view: null };
    return (await this.solver.frame(of)).pointer;
  }

  private get isRunning(): boolean {
    return this.isPlaying.value && this.hasTime.value;
  }

  private nextWork(elapsed: number): Promise<void> | undefined {
    const wanted = this.draft.value;
    if (this.answered.value !== wanted) return this.load(wanted);
    if (this.isRefining.value && this.accepted.value === wanted) return this.load(wanted, true);
    const needsFrame = this.isStale || this.requestedSteps > 0 || this.isRunning;
    return this.loaded.value && needsFrame ? this.advance(elapsed) : undefined;
  }

  private askFrame(until: number, budget: number): Promise<Frame> {
    this.isStale = false;
    const extras = this.extras.peek();
    this.askedPointer = extras.pointer;
    return this.solver.frame({ until, budget, ...extras });
  }

  private show(frame: Frame): void {
    this.frame.value = frame;
    this.answeredPointer.value = this.askedPointer;
  }

  /** Loads a draft. With `isRound` it is already running, and its mesh is refined by one round. */
  private async load(wanted: Draft, isRound = false): Promise<void> {
    const restarts = this.mustRestart;
    this.mustRestart = false;
    this.loadStarted = performance.now();
    const slow = setTimeout(() => {
      this.isLoading.value = !isRound;
    }, SLOW_LOAD);

    try {
      const next = await (isRound
        ? this.solver.refine()
        : this.solver.load(wanted.scene, restarts, (share) => {
            this.solvedShare.value = share;
          }));
      // The old picture stays until the new one is complete.
      const first = await this.askFrame(next.restarted ? 0 : this.clock, 0);

      const wasBlownUp = hasBlownUp(this.frame.value);
      this.clock = first.clock;
      batch(() => {
        this.loaded.value = next;
        this.show(first);
        this.accepted.value = wanted;
        if (isRound || next.restarted) this.isRefining.value = false;
        if (wanted === this.draft.value) this.refusal.value = undefined;
        if (wasBlownUp && next.restarted && this.playsByItself) this.isPlaying.value = true;
      });
      this.answered.value = this.mustRestart ? undefined : wanted;
    } catch (error) {
      this.isRefining.value = false;
      this.mustRestart ||= restarts || error instanceof Cancelled;
      if (error instanceof Cancelled) {
        // The workers hold nothing now, so even an undo to the draft that was running must load it.
        this.answered.value = undefined;
        return;
      }
      if (isRound) this.isPlaying.value = false;
      await this.reject(wanted, error);
    } finally {
      clearTimeout(slow);
      this.loadStarted = undefined;
      this.isLoading.value = false;
      this.solvedShare.value = undefined;
    }
  }

  private async reject(wanted: Draft, error: unknown): Promise<void> {
    if (wanted === this.draft.value) this.refusal.value = troubleOf(error);
    this.answered.value = wanted;

    // A fresh worker has nothing to show, so it goes back to the last scene that ran.
    const fallback = this.accepted.value ?? this.firstFallback;
    this.firstFallback = undefined;
    if (this.mustRestart && fallback && fallback !== wanted) {
      await this.load(fallback);
      if (this.answered.value === fallback) this.answered.value = wanted;
    }
    this.isStale &&= !(error instanceof Crashed);
  }

  private async advance(elapsed: number): Promise<void> {
    const { clock, goal, isRunning, requestedSteps } = this;
    this.requestedSteps = 0;
    const now = this.frame.value?.panes[0]?.time ?? 0;
    const dt = this.loaded.value?.panes[0]?.dt ?? 0;
    const stepped = requestedSteps ? now + requestedSteps * dt : clock;
    const aim = isRunning && goal !== undefined && goal > clock ? goal : undefined;
    const onward = aim
      ? Math.min(clock + aim * Math.min(elapsed / RUN_AHEAD_SECONDS, 1 / MIN_RUN_AHEAD_FRAMES), aim)
      : clock + this.speed.value * elapsed;
    const until = isRunning ? onward : stepped;
    const budget = requestedSteps
      ? UNLIMITED_BUDGET
      : Math.min(
          Math.max(BUDGET.share * 1000 * elapsed, BUDGET.min),
          aim ? BUDGET.maxRunningAhead : BUDGET.max,
        );

    const next = await this.askFrame(until, budget);
    const isBlownUp = hasBlownUp(next);
    batch(() => {
      if (until > clock && isRunning && !isBlownUp && !aim) {
        const keptUp = (next.clock - clock) / (until - clock);
        this.pace.value += Math.min(2 * elapsed, 1) * (keptUp - this.pace.value);
      }
      if (isRunning && pageError.peek() === this.crashOnShow) pageError.value = undefined;
      if (isBlownUp || next.clock === aim) this.isPlaying.value = false;
      this.show(next);
    });
    this.clock = next.clock;
  }
}

function hasBlownUp(frame: Frame | undefined): boolean {
  return !!frame?.panes.some((pane) => pane.blow_up);
}
