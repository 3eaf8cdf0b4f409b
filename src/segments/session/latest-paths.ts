import type { HeardPath, HeardPaths, Report, SegmentMap } from '../../protocol/index.js';

/** A report that a session took. */
export interface TakenReport {
  /** Its place in its batch. */
  index: number;
  timeMs: number;
  observation: { vehicleId: string; paths?: unknown };
  /** As it was sent. */
  report: Report;
}

/** Reads a report of a batch again. */
export type Reread = (index: number) => Report;

interface Latest {
  timeMs: number;
  batch: number;
  index: number;
  source: Report | Reread;
}

/** Each vehicle's newest paths as they were sent, for a person to look at. They are not part of a snapshot. */
export class LatestPaths {
  private readonly reports = new Map<string, Latest>();
  private batches = 0;

  /** With `reread`, the reports of the batch are not kept: few are looked at, and each minor collection would copy all. */
  add(taken: readonly TakenReport[], maxLateMs: number, reread?: Reread): void {
    const batch = ++this.batches;
    for (const { index, timeMs, observation, report } of taken) {
      if (!observation.paths) continue;
      const kept = this.reports.get(observation.vehicleId);
      const behindMs = kept ? kept.timeMs - timeMs : 0;
      // A batch is in any order. Between batches, a step back beyond `maxLateMs` is a clock that was set.
      if (behindMs > 0 && (behindMs <= maxLateMs || kept?.batch === batch)) continue;
      this.reports.set(observation.vehicleId, { timeMs, batch, index, source: reread ?? report });
    }
  }

  /** `map` says which transmitter each path matched. */
  of(vehicleId: string, map: SegmentMap): HeardPaths {
    const latest = this.reports.get(vehicleId);
    if (!latest) return { paths: [] };
    const { timeMs, index, source } = latest;
    const paths: HeardPath[] = [...((typeof source === 'function' ? source(index) : source).paths ?? [])];
    for (const { id, seenBy } of map.transmitters) {
      for (const { vehicleId: seer, pathIndex } of seenBy) {
        if (seer === vehicleId && paths[pathIndex]) paths[pathIndex] = { ...paths[pathIndex], transmitterId: id };
      }
    }
    return { timeMs, paths };
  }

  keepOnly(isPresent: (vehicleId: string) => boolean): void {
    for (const vehicleId of this.reports.keys()) if (!isPresent(vehicleId)) this.reports.delete(vehicleId);
  }
}
