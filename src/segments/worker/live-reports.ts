// Which reports of the waiting batches could be done without.
import { camToReport, readCams } from '../../protocol/cam/index.js';
import { type Limits, parseReport, readBatch, type SegmentSettings, ServiceError } from '../../protocol/index.js';
import type { Observation } from '../../slam/observation.js';
import type { Batch } from '../host.js';
import type { Sliced } from '../session/slices.js';

/** A time further than this from the service's clock is that of a recording. */
const LIVE_MS = 60_000;
const REPORTS_PER_SLICE = 64;

export const isLive = (timeMs: number, nowMs: number): boolean => Math.abs(timeMs - nowMs) <= LIVE_MS;

export interface LiveReport {
  /** Its place in its batch. */
  index: number;
  vehicleId: string;
  timeMs: number;
  /** A bit for each kind of content. */
  kinds: number;
}

export interface Contents {
  /** Of all reports, live or not. */
  count: number;
  /** Only those that are valid, and that the sender may send. */
  live: LiveReport[];
}

const kindsOf = ({ motion, fix, paths, antennaHeight }: Observation): number =>
  (motion ? 1 : 0) | (fix ? 2 : 0) | (paths?.length ? 4 : 0) | (antennaHeight === undefined ? 0 : 8);

export function* readContents(batch: Batch, settings: SegmentSettings, limits: Limits): Sliced<Contents> {
  const { body, format, holdsCams, onlyVehicleId } = batch;
  const nowMs = Date.now();
  const contents: Contents = { count: 0, live: [] };
  try {
    for (const item of (holdsCams ? readCams : readBatch)(body, format, limits)) {
      const index = contents.count++;
      if (contents.count % REPORTS_PER_SLICE === 0) yield;
      const raw = holdsCams ? camToReport(item, settings) : item;
      const statedMs = (raw as { timeMs?: unknown } | null)?.timeMs;
      if (typeof statedMs === 'number' && !isLive(statedMs, nowMs)) continue;
      const report = parseReport(raw, settings, limits);
      if ('code' in report || !isLive(report.timeMs, nowMs)) continue;
      const { vehicleId, timeMs } = report;
      if (vehicleId === (onlyVehicleId ?? vehicleId))
        contents.live.push({ index, vehicleId, timeMs, kinds: kindsOf(report) });
    }
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    // The batch will be refused as a whole when its turn comes.
    contents.live = [];
  }
  return contents;
}

/**
 * The reports for whose every kind of content their vehicle has a newer one, so that a lone fix, or motion that comes
 * apart from the paths, is not lost. List n has those with n + 1 newer times of their vehicle.
 */
export function supersededByAge<Report extends LiveReport>(reports: readonly Report[]): Report[][] {
  const byAge: Report[][] = [];
  const vehicles = new Map<string, { timeMs: number; age: number; kinds: number; newerKinds: number }>();
  for (const report of reports.toSorted((a, b) => b.timeMs - a.timeMs)) {
    const { vehicleId, timeMs, kinds } = report;
    const seen = vehicles.get(vehicleId) ?? { timeMs, age: 0, kinds: 0, newerKinds: 0 };
    vehicles.set(vehicleId, seen);
    if (timeMs < seen.timeMs) Object.assign(seen, { timeMs, age: seen.age + 1, newerKinds: seen.kinds });
    seen.kinds |= kinds;
    if (seen.age === 0 || (kinds & ~seen.newerKinds) !== 0) continue;
    while (byAge.length < seen.age) byAge.push([]);
    byAge[seen.age - 1].push(report);
  }
  return byAge;
}
