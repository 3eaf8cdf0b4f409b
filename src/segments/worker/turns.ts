import type { Sliced } from '../session/slices.js';
import type { Engine, Reply, Request } from './engine.js';

/** After this much work, replies leave and new requests are read. */
const TURN_MS = 4;
/** The least that a segment may have of a round. */
const LEAST_SHARE_MS = 20;

/** A request or a reply with the number that pairs them. */
export type Numbered<Message> = [number, Message];

interface Line {
  requests: Numbered<Request>[];
  /** That of the first request, once it has begun. */
  work?: Sliced<Reply> | undefined;
  /** Of this round: the time that it has had, and its longest stretch without a pause. */
  usedMs: number;
  longestMs: number;
  /** It had caught up, with some of its share left, when its requests came. */
  isQuiet: boolean;
}

/**
 * Serves a thread's segments in rounds, each for about the same time, with quiet ones first, as FQ-CoDel does (RFC 8290).
 * The order stays and no debt is carried over, or a segment would now and then miss a round while its positions grew old.
 * Each segment's requests keep their order.
 */
export class Turns {
  /** The segments that have requests, or have had a turn in this round. */
  private readonly lines = new Map<string, Line>();
  private shareMs = LEAST_SHARE_MS;
  private isPaused = false;

  constructor(
    private readonly engine: Engine,
    private readonly answer: (replies: Numbered<Reply>[]) => void,
  ) {}

  take(requests: readonly Numbered<Request>[]): void {
    for (const numbered of requests) {
      const [, request] = numbered;
      const line = this.lines.get(request.segmentId) ?? { requests: [], usedMs: 0, longestMs: 0, isQuiet: true };
      if (line.requests.length === 0) line.isQuiet = line.usedMs < this.shareMs;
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
    for (const line of this.lines.values()) {
      if (line.requests.length === 0 || line.usedMs >= this.shareMs) continue;
      if (line.isQuiet && (!next?.isQuiet || line.usedMs < next.usedMs)) next = line;
      next ??= line;
    }
    return next ?? this.beginRound();
  }

  /** A slice cannot be cut short, so the share is as long as the usual one. Gives the first to be served. */
  private beginRound(): Line | undefined {
    const stretches = Array.from(this.lines.values(), ({ longestMs }) => longestMs).sort((a, b) => a - b);
    this.shareMs = Math.max(LEAST_SHARE_MS, stretches[(stretches.length - 1) >> 1] ?? 0);
    for (const [segmentId, line] of this.lines) {
      if (line.requests.length === 0) this.lines.delete(segmentId);
      else Object.assign(line, { usedMs: 0, longestMs: 0, isQuiet: false });
    }
    return this.lines.values().next().value;
  }

  private serve(): void {
    const replies: Numbered<Reply>[] = [];
    let nowMs = performance.now();
    const endMs = nowMs + TURN_MS;
    let line = this.next();
    for (; line && nowMs < endMs; line = this.next()) {
      const startMs = nowMs;
      for (; line.requests.length > 0 && nowMs < endMs; nowMs = performance.now()) this.step(line, replies);
      line.usedMs += nowMs - startMs;
      line.longestMs = Math.max(line.longestMs, nowMs - startMs);
      // Another stretch like this one would take it further past its share than it is short of it now.
      if (line.usedMs + (nowMs - startMs) / 2 > this.shareMs) line.usedMs = this.shareMs;
    }
    this.isPaused = line !== undefined;
    if (this.isPaused) setImmediate(() => this.serve());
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
