import type { Limits } from '../../protocol/index.js';

/** With this many batches unanswered, the socket is not read, so TCP slows the sender. */
const MOST_UNANSWERED = 32;
/** A socket that has been read freely for this long has nothing left over from before. */
const CAUGHT_UP_MS = 100;

/**
 * How far a stream is read ahead of its answers. Live reports are read much further, since those that wait in the socket
 * grow old where they cannot be shed.
 */
export class ReadAhead {
  private count = 0;
  private bytes = 0;
  private isLive = false;
  /** When the present run of pauses began, and when the last of them ended. */
  private held: { fromMs: number; toMs: number } | undefined;

  constructor(private readonly limits: Limits) {}

  get isEmpty(): boolean {
    return this.count === 0;
  }

  get isFull(): boolean {
    if (this.count < MOST_UNANSWERED) return false;
    return !this.isLive || this.count >= this.limits.maxQueueDepth / 2 || this.bytes >= this.limits.maxQueueBytes / 16;
  }

  /** Gives the longest that a live batch may have waited in the socket. */
  begin(bytes: number): number {
    const wasFull = this.isFull;
    this.count++;
    this.bytes += bytes;
    if (!this.isLive || !(this.held || this.isFull)) return 0;
    const nowMs = performance.now();
    if (this.held && !wasFull && nowMs - this.held.toMs > CAUGHT_UP_MS) this.held = undefined;
    if (this.isFull) this.held ??= { fromMs: nowMs, toMs: nowMs };
    return nowMs - (this.held?.fromMs ?? nowMs);
  }

  /** `isLive` is absent where the batch was refused. */
  end(bytes: number, isLive = this.isLive): void {
    if (this.held && this.isFull) this.held.toMs = performance.now();
    this.count--;
    this.bytes -= bytes;
    this.isLive = isLive;
  }
}
