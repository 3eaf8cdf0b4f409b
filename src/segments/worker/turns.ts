import type { Sliced } from '../session/slices.js';
import type { Engine, Reply, Request } from './engine.js';

/** After this much work, replies leave and new requests are read. */
const TURN_MS = 4;
/** A turn counts for little more than its segment's recent ones, or a pause of the thread would cost that one many turns. */
const MOST_EXCESS_MS = 10;
/** What is left of a long turn's length, as a measure for others, after each further one. */
const FADING = 0.8;

/** A request or a reply with the number that pairs them. */
export type Numbered<Message> = [number, Message];

interface Line {
  requests: Numbered<Request>[];
  /** That of the first request, once it has begun. */
  work?: Sliced<Reply> | undefined;
  /** The thread's time that the segment has had, counted from where the others stood when it came. */
  spentMs: number;
  /** What its last turn counted for, which stands for the next. */
  turnMs: number;
  /** The longest of its recent turns. */
  longestMs?: number | undefined;
}

function charge(line: Line, elapsedMs: number): void {
  const { longestMs = elapsedMs } = line;
  line.turnMs = Math.min(elapsedMs, longestMs + MOST_EXCESS_MS);
  line.spentMs += line.turnMs;
  line.longestMs = Math.max(elapsedMs, FADING * longestMs);
}

/**
 * Shares a thread's time evenly among the segments that have work, as fair queueing does: next is the one that will
 * have had least after its turn, so a quiet segment goes ahead of the busy ones. Each segment's requests keep their order.
 */
export class Turns {
  /** The segments that have requests, or have had more than their share. */
  private readonly lines = new Map<string, Line>();
  /** The least that any segment with work has had. */
  private virtualMs = 0;
  private isPaused = false;

  constructor(
    private readonly engine: Engine,
    private readonly answer: (replies: Numbered<Reply>[]) => void,
  ) {}

  take(requests: readonly Numbered<Request>[]): void {
    for (const numbered of requests) {
      const [, request] = numbered;
      const line = this.lines.get(request.segmentId) ?? { requests: [], work: undefined, spentMs: 0, turnMs: 0 };
      line.spentMs = Math.max(line.spentMs, this.virtualMs);
      line.requests.push(numbered);
      this.lines.set(request.segmentId, line);
      this.engine.expect(request);
    }
    if (!this.isPaused) this.serve();
  }

  /** Drops all work. The engine is of no use afterwards. */
  abandon(): void {
    this.lines.clear();
  }

  private next(): Line | undefined {
    let next: Line | undefined;
    let leastMs = Number.POSITIVE_INFINITY;
    for (const [segmentId, line] of this.lines) {
      if (line.requests.length > 0) {
        leastMs = Math.min(leastMs, line.spentMs);
        if (!next || line.spentMs + line.turnMs < next.spentMs + next.turnMs) next = line;
      } else if (line.spentMs <= this.virtualMs) this.lines.delete(segmentId);
    }
    if (next) this.virtualMs = leastMs;
    return next;
  }

  private serve(): void {
    const replies: Numbered<Reply>[] = [];
    let nowMs = performance.now();
    const endMs = nowMs + TURN_MS;
    let line = this.next();
    for (; line && nowMs < endMs; line = this.next()) {
      const startMs = nowMs;
      for (; line.requests.length > 0 && nowMs < endMs; nowMs = performance.now()) this.step(line, replies);
      charge(line, nowMs - startMs);
    }
    this.isPaused = line !== undefined;
    if (this.isPaused) setImmediate(() => this.serve());
    else this.lines.clear();
    if (replies.length > 0) this.answer(replies);
  }

  private step(line: Line, replies: Numbered<Reply>[]): void {
    const [number, request] = line.requests[0];
    line.work ??= this.engine.handle(request);
    const step = line.work.next();
    if (!step.done) return;
    replies.push([number, step.value]);
    line.requests.shift();
    line.work = undefined;
  }
}
