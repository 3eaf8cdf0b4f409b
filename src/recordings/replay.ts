import { setImmediate } from 'node:timers/promises';
import type { BatchResult, Rejection } from '../protocol/index.js';
import type { Entry } from './entry.js';
import type { Reports } from './reports.js';

/** Enough to show what is wrong with a file, without burying the summary. */
const REJECTIONS_KEPT = 10;

/** Some of a recording's reports, from one batch to all of them, and what they gave. Rejections count in `entries`. */
export interface Step extends BatchResult {
  entries: Entry[];
}

export interface Progress {
  /** The share of the work that is done, from 0 to 1. */
  report(share: number): void;
  signal: AbortSignal;
}

/** Turns reports into positions, in as many steps as suit it. Once the signal is aborted, it ends early. */
export type Solver = (reports: Reports, progress: Progress) => AsyncIterable<Step>;

/** Sends one batch at a time, so that the result does not depend on how fast the other side is. */
export const batchByBatch = (send: (reports: unknown[]) => Promise<BatchResult>): Solver =>
  async function* (reports, progress) {
    let sent = 0;
    for await (const entries of reports.batches()) {
      // An in-memory session never waits, which would keep signals and the progress bar's timer from running.
      await setImmediate();
      if (progress.signal.aborted) return;
      yield { entries, ...(await send(entries.map(({ report }) => report))) };
      sent += entries.length;
      progress.report(sent / reports.count);
    }
  };

/** What became of a recording's reports. */
export class ReplayOutcome {
  reports = 0;
  positions = 0;
  readonly placed = new Set<string>();
  readonly neverPlaced = new Set<string>();
  readonly rejected = new Map<Rejection['code'], number>();
  /** The first few, duplicates left out, each with its place in the file. */
  readonly faults: string[] = [];

  add({ entries, positions, pending, rejected }: Step): void {
    this.reports += entries.length;
    this.positions += positions.length;
    for (const { vehicleId } of positions) {
      this.placed.add(vehicleId);
      this.neverPlaced.delete(vehicleId);
    }
    for (const vehicleId of pending) if (!this.placed.has(vehicleId)) this.neverPlaced.add(vehicleId);
    for (const { index, code, message } of rejected) {
      this.rejected.set(code, (this.rejected.get(code) ?? 0) + 1);
      if (code === 'duplicate' || this.faults.length >= REJECTIONS_KEPT) continue;
      const { file, place, fault = message } = entries[index];
      this.faults.push(`${file}, ${place}: ${fault} (${code})`);
    }
  }
}
