import { setTimeout as sleep } from 'node:timers/promises';
import type { ErrorCode } from '../protocol/index.js';
import type { Batch, BatchAnswer, BatchRefusal, SegmentHost } from '../segments/host.js';
import type { MqttLog } from './options.js';

/** Once the lanes are closed, they send what they hold for this long. */
const CLOSING_MS = 500;
const RETRY_PAUSE_MS = 200;
/** These are no fault of the batch. */
const PASSING: readonly ErrorCode[] = ['unavailable', 'queue_full', 'internal'];

/** Absent where the lanes were closed before its turn, or while the segment was away. */
export type Fate = BatchAnswer | BatchRefusal | undefined;

interface Waiting {
  batch: Batch;
  sinceMs: number;
  resolve(fate: Fate): void;
}

const isPassing = (fate: Fate): fate is BatchRefusal => !!fate && 'code' in fate && PASSING.includes(fate.code);

/** A queue for each segment. Batches keep their order, and wait while the segment is away. */
export class Lanes {
  private readonly lanes = new Map<string, Waiting[]>();
  private closedAtMs: number | undefined;

  constructor(
    /** Never rejects. */
    private readonly ingestSeries: SegmentHost['ingestSeries'],
    /** So many go to a segment together. They share a write to the disk, and under overload the newest are served. */
    private readonly longestSeries: number,
    private readonly log: MqttLog,
  ) {}

  /** The batches that their segments do not have yet. */
  get size(): number {
    return [...this.lanes.values()].reduce((sum, { length }) => sum + length, 0);
  }

  send(segmentId: string, batch: Batch): Promise<Fate> {
    return new Promise((resolve) => {
      const lane = this.lanes.get(segmentId);
      const waiting = { batch, sinceMs: performance.now(), resolve };
      if (lane) lane.push(waiting);
      else void this.drain(segmentId, [waiting]);
    });
  }

  /** From now on, nothing is tried twice. */
  close(): void {
    this.closedAtMs ??= performance.now();
  }

  private async drain(segmentId: string, lane: Waiting[]): Promise<void> {
    this.lanes.set(segmentId, lane);
    for (let wasAway = false; lane.length > 0; ) {
      const series = lane.splice(0, this.longestSeries);
      const nowMs = performance.now();
      const fates = await this.ingestSeries(
        segmentId,
        series.map(({ batch, sinceMs }) => ({ ...batch, waitedMs: nowMs - sinceMs })),
      );
      lane.unshift(...series.filter((_, index) => isPassing(fates[index])));
      for (const [index, fate] of fates.entries()) if (!isPassing(fate)) series[index].resolve(fate);
      const refusal = fates.find(isPassing);
      const isNews = refusal && !wasAway && this.closedAtMs === undefined;
      if (isNews) this.log.warn({ segmentId, cause: refusal.message }, 'MQTT messages wait for a segment');
      wasAway = refusal !== undefined;
      const isOver = this.closedAtMs !== undefined && (wasAway || performance.now() > this.closedAtMs + CLOSING_MS);
      if (isOver) for (const { resolve } of lane.splice(0)) resolve(undefined);
      else if (wasAway) await sleep(RETRY_PAUSE_MS);
    }
    this.lanes.delete(segmentId);
  }
}
