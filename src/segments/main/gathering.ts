/** The longest that a request waits for others. */
const WINDOW_MS = 12;
/** With fewer batches than this in a window, waiting would save little, and would slow a caller who sends one by one. */
const BUSY_BATCHES = 18;

/**
 * When requests leave for the workers: at the end of the event loop's turn, or, while batches come thick and fast, at
 * the end of a short window. Those that leave together share a message between threads, and then a flush.
 */
export class Gathering {
  private waiting: (() => void)[] = [];
  private windowEnd = 0;
  private batches = 0;
  private wasBusy = false;

  countBatch(): void {
    this.batches++;
  }

  /** Calls `depart` soon, together with all others that wait. */
  join(depart: () => void): void {
    if (this.waiting.push(depart) > 1) return;
    const now = performance.now();
    if (now >= this.windowEnd) this.startWindow(now);
    if (this.wasBusy) setTimeout(this.endWindow, this.windowEnd - now);
    else setImmediate(this.release);
  }

  private startWindow(now: number): void {
    const windows = 1 + Math.max(0, now - this.windowEnd) / WINDOW_MS;
    this.wasBusy = this.batches >= BUSY_BATCHES * windows;
    this.batches = 0;
    this.windowEnd = now + WINDOW_MS;
  }

  private readonly endWindow = (): void => {
    this.startWindow(performance.now());
    this.release();
  };

  private readonly release = (): void => {
    for (const depart of this.waiting.splice(0)) depart();
  };
}
