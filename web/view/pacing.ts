/**
 * How many pictures may be waiting on the GPU.
 *
 * With none allowed to wait, a slow GPU builds up no lag. But a browser may say late that a picture
 * is done: Firefox does so on a timer, every 100 ms. So the queue may hold as many as have lately
 * been finished, which is little more than that delay's worth on any GPU.
 */

/** A picture counts as lately finished for this long, which outlasts Firefox's 100 ms timer. */
const RECENT_MS = 150;

export class Pacing {
  /** When each of the recent pictures was found to be done. */
  private finished: number[] = [];
  private waiting = 0;

  /** Whether to draw now, given how many pictures are not yet known to be done. */
  allows(unfinished: number, now: number): boolean {
    for (let k = unfinished; k < this.waiting; k++) this.finished.push(now);
    this.waiting = unfinished;
    this.finished = this.finished.filter((time) => now - time < RECENT_MS);
    return unfinished <= 1.5 * this.finished.length;
  }

  countPicture(): void {
    this.waiting++;
  }
}
