// Batches of one segment that arrived together. They cross to the worker, and into the log, as one; each is still
// judged and answered alone, so no result depends on how they were grouped.
import type { Position } from '../../protocol/index.js';
import type { Counters } from '../../slam/estimator.js';
import type { Batch, BatchStats, PositionText } from '../host.js';
import type { IngestResult } from '../session/session.js';
import type { Failure } from './failure.js';

export interface Arrived {
  batch: Batch;
  /** When it began to wait, by the service's clock. */
  arrivedMs: number;
}

export interface BatchGroup {
  /** End to end, since one buffer crosses between threads much faster than many. */
  bodies: Uint8Array;
  batches: (Omit<Batch, 'body' | 'waitedMs'> & { length: number; arrivedMs: number })[];
}

export function packBatches(batches: readonly Arrived[]): BatchGroup {
  const bodies = Buffer.allocUnsafeSlow(batches.reduce((sum, { batch }) => sum + batch.body.length, 0));
  let end = 0;
  const packed = batches.map(({ batch: { body, format, holdsCams, onlyVehicleId, onlySegments }, arrivedMs }) => {
    bodies.set(body, end);
    end += body.length;
    const head: BatchGroup['batches'][number] = { length: body.length, arrivedMs, format };
    // Each field crosses with its name, so those that are absent are left out.
    if (holdsCams) head.holdsCams = holdsCams;
    if (onlyVehicleId !== undefined) head.onlyVehicleId = onlyVehicleId;
    if (onlySegments) head.onlySegments = onlySegments;
    return head;
  });
  return { bodies, batches: packed };
}

export function unpackBatches({ bodies, batches }: BatchGroup): Arrived[] {
  let end = 0;
  return batches.map(({ length, arrivedMs, format, holdsCams, onlyVehicleId, onlySegments }) => {
    end += length;
    return {
      batch: { body: bodies.subarray(end - length, end), format, holdsCams, onlyVehicleId, onlySegments },
      arrivedMs,
    };
  });
}

/** For subscribers, `left` first. */
export interface Push {
  left: string[];
  positions: PositionText[];
}

export interface GroupAnswer {
  /** For each batch, the text of its answer, or why it was refused. */
  answers: (string | Failure)[];
  stats: BatchStats;
  /** The places of the batches that had reports which could be shed. */
  live: number[];
}

export const toText = (position: Position): PositionText => ({
  vehicleId: position.vehicleId,
  json: JSON.stringify(position),
});

const listText = (items: readonly unknown[]): string => (items.length === 0 ? '[]' : JSON.stringify(items));

function gain<Name extends string>(after: Record<Name, number>, before: Record<Name, number>): Record<Name, number> {
  const gained = { ...after };
  for (const name in gained) gained[name] -= before[name];
  return gained;
}

/** Turns the results of a group's batches into answers, pushes and counts. */
export class GroupResults {
  readonly pushes: Push[] = [];
  private readonly answers: GroupAnswer['answers'] = [];
  private readonly reports: BatchStats['reports'] = { accepted: 0 };
  private readonly before: Counters;
  private estimatorSeconds = 0;
  private handovers = 0;
  private shed = 0;
  private readonly live: number[] = [];

  constructor(
    counters: Counters,
    private readonly isWatched: boolean,
  ) {
    this.before = { ...counters, paths: { ...counters.paths }, events: { ...counters.events } };
  }

  add({ positions, placed, pending, rejected, left, taken, arrivals, estimatorSeconds }: IngestResult): void {
    const texts = this.isWatched ? positions.map(toText) : undefined;
    const list = texts ? `[${texts.map(({ json }) => json).join(',')}]` : JSON.stringify(positions);
    this.answers.push(`{"positions":${list},"pending":${listText(pending)},"rejected":${listText(rejected)}}`);
    if (texts) this.push({ left, positions: texts.filter((_, i) => placed[i].isLatest) });
    this.reports.accepted += taken.length;
    for (const { code } of rejected) this.reports[code] = (this.reports[code] ?? 0) + 1;
    this.estimatorSeconds += estimatorSeconds;
    this.handovers += arrivals.length;
  }

  /** The batch that is added next had live reports, of which `shed` were shed. */
  noteLive(shed: number): void {
    this.live.push(this.answers.length);
    this.shed += shed;
  }

  refuse(failure: Failure): void {
    this.answers.push(failure);
  }

  finish(after: Counters): GroupAnswer {
    const { answers, before, reports, handovers, shed, live } = this;
    const estimatorSeconds = this.estimatorSeconds / answers.length;
    const counters = {
      paths: gain(after.paths, before.paths),
      events: gain(after.events, before.events),
      innovationSum: after.innovationSum - before.innovationSum,
      innovationDegrees: after.innovationDegrees - before.innovationDegrees,
    };
    return { answers, stats: { reports, counters, estimatorSeconds, handovers, shed }, live };
  }

  /** The single reports of different vehicles share a push, so that one who follows all gets few messages. */
  private push(next: Push): void {
    const last = this.pushes.at(-1);
    const [position] = next.positions;
    const isSingle = next.positions.length === 1 && next.left.length === 0;
    if (isSingle && last?.positions.every(({ vehicleId }) => vehicleId !== position.vehicleId)) {
      last.positions.push(position);
    } else this.pushes.push(next);
  }
}
