// The batches that wait on a thread, and which of their reports are shed so that positions stay fresh. The clock decides
// this, so a shed report is taken out before the session or the log sees its batch, and a replay needs no clock.
import { selectCams } from '../../protocol/cam/index.js';
import { type Rejection, selectReports } from '../../protocol/index.js';
import type { Batch } from '../host.js';
import type { Session } from '../session/session.js';
import type { Sliced } from '../session/slices.js';
import type { Arrived } from './batch-group.js';
import { type Contents, readContents, supersededByAge } from './live-reports.js';

/** No batch is foreseen to be late from less work than this: a thread's, which starts on cold code, and a segment's. */
const LEAST_EVIDENCE_MS = { thread: 500, segment: 25 };
/** A segment that has shed this lately will have more work soon, however short its backlog is just now. */
const OVERLOAD_LASTS_MS = 2000;
/** The pace is that of about this much recent work. */
const PACE_MEMORY_MS = 4000;

/** A report's place in its batch, and its share of the bytes. */
interface Share {
  index: number;
  bytes: number;
}

interface Waiting extends Arrived {
  /** Those of its body, less the share of what is shed. */
  bytes: number;
  /** Read when it is first reviewed. */
  contents?: Contents | undefined;
  /** The places of its shed reports. */
  shed?: Set<number> | undefined;
  /** Those that have a newer one, and stay only if its turn comes in time. */
  spare?: Share[] | undefined;
}

interface Remainder {
  batch: Batch;
  /** How many reports were taken out. */
  shed: number;
  /** Turns its rejections into those of the whole batch. */
  restore(rejected: Rejection[]): Rejection[];
}

/** One segment's waiting batches. */
export class Backlog {
  private readonly waiting: Waiting[] = [];
  private bytes = 0;
  private shedAtMs = Number.NEGATIVE_INFINITY;
  private readonly served = { ms: 0, bytes: 0 };

  constructor(
    /** At 0, nothing is shed. */
    readonly maxWaitMs: number,
    /** The thread's backlogs, this one among them. */
    private readonly all: ReadonlyMap<string, Backlog>,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  add({ batch, arrivedMs }: Arrived): void {
    this.waiting.push({
      batch,
      arrivedMs,
      bytes: batch.body.length,
      contents: undefined,
      shed: undefined,
      spare: undefined,
    });
    this.bytes += batch.body.length;
  }

  /** Takes the oldest batches off, served or not. */
  remove(count: number): void {
    for (const { bytes } of this.waiting.splice(0, count)) this.bytes -= bytes;
  }

  /** What is to be served of the batch at `place`. */
  *begin(place: number, session: Session): Sliced<Remainder> {
    const next = this.waiting[place];
    if (this.maxWaitMs > 0 && !next.contents && this.isBehind(next))
      yield* this.review(this.waiting.slice(place), session);
    if (next.spare && this.isOverdue(next)) for (const report of next.spare) this.shed(next, report);
    return this.remainder(next);
  }

  noteServed(place: number, workMs: number): void {
    const { served } = this;
    const waiting = this.waiting[place];
    const memory = Math.exp(-workMs / PACE_MEMORY_MS);
    served.ms = memory * served.ms + workMs;
    served.bytes = memory * served.bytes + waiting.bytes;
    this.lighten(waiting, waiting.bytes);
  }

  private lighten(waiting: Waiting, bytes: number): void {
    waiting.bytes -= bytes;
    this.bytes -= bytes;
  }

  private shed(waiting: Waiting, { index, bytes }: Share): void {
    waiting.shed ??= new Set();
    waiting.shed.add(index);
    this.lighten(waiting, bytes);
    this.shedAtMs = performance.now();
  }

  private isOverdue({ arrivedMs }: Waiting): boolean {
    return Date.now() - arrivedMs > this.maxWaitMs;
  }

  private isBehind(next: Waiting): boolean {
    if (this.isOverdue(next)) return true;
    if (this.served.ms < LEAST_EVIDENCE_MS.segment || this.hasTimeFor(this.bytes)) return false;
    return [...this.all.values()].reduce((sum, { served }) => sum + served.ms, 0) >= LEAST_EVIDENCE_MS.thread;
  }

  /** Endless while the pace is not known. */
  private workMs(bytes: number): number {
    if (bytes === 0) return 0;
    return this.served.bytes > 0 ? (bytes * this.served.ms) / this.served.bytes : Number.POSITIVE_INFINITY;
  }

  /** Meanwhile each other segment gets as much of the thread as this one, or as much as it needs. */
  private hasTimeFor(bytes: number): boolean {
    const ownMs = this.workMs(bytes);
    if (ownMs * this.all.size <= this.maxWaitMs) return true;
    let totalMs = 0;
    const lastingMs = performance.now() - OVERLOAD_LASTS_MS;
    for (const other of this.all.values()) {
      totalMs += other.shedAtMs > lastingMs ? ownMs : Math.min(ownMs, other.workMs(other.bytes));
    }
    return totalMs <= this.maxWaitMs;
  }

  /**
   * Keeps each vehicle's newest report, and of the older ones as many as there is time for, the same number for every
   * vehicle. No batch is reviewed twice: each of those newest is served, or a vehicle could lose its turn again and again.
   */
  private *review(batches: readonly Waiting[], { settings, limits }: Session): Sliced<void> {
    const reports = [];
    for (const waiting of batches) {
      waiting.contents = yield* readContents(waiting.batch, settings, limits);
      const bytes = Math.floor(waiting.bytes / waiting.contents.count);
      for (const report of waiting.contents.live) reports.push({ ...report, waiting, bytes });
      if (waiting !== batches.at(-1)) yield;
    }
    const superseded = supersededByAge(reports);
    let keptBytes = bytesOf(batches) - bytesOf(superseded.flat());
    for (const ofOneAge of superseded) {
      keptBytes += bytesOf(ofOneAge);
      const hasTime = this.hasTimeFor(keptBytes);
      for (const report of ofOneAge) {
        const { waiting } = report;
        if (!hasTime || this.isOverdue(waiting)) this.shed(waiting, report);
        else if (!waiting.spare?.push(report)) waiting.spare = [report];
      }
    }
  }

  private remainder({ batch, contents, shed }: Waiting): Remainder {
    if (!contents || !shed) return { batch, shed: 0, restore: (rejected) => rejected };
    const kept = Array.from({ length: contents.count }, (_, index) => index).filter((index) => !shed.has(index));
    const body = (batch.holdsCams ? selectCams : selectReports)(batch.body, batch.format, kept);
    const message = `the service is overloaded: this report would wait over ${this.maxWaitMs} ms, and its vehicle has a newer one waiting`;
    const restore = (rejected: Rejection[]): Rejection[] =>
      rejected
        .map((rejection) => ({ ...rejection, index: kept[rejection.index] }))
        .concat(Array.from(shed, (index) => ({ index, code: 'stale', message })))
        .sort((a, b) => a.index - b.index);
    return { batch: { ...batch, body }, shed: shed.size, restore };
  }
}

const bytesOf = (parts: readonly { bytes: number }[]): number => parts.reduce((sum, { bytes }) => sum + bytes, 0);
