// A radio that measures more seldom than its vehicle reports may send its last paths again. Noise never repeats, so
// the very same paths from a vehicle that has moved on are a copy, and say nothing of the present.
import type { Path } from '../../observation.js';
import type { Vehicle } from '../state.js';

/** The first report that had the latest paths: a sum that stands for them, and its time. */
export interface HeardPaths {
  sum: number;
  timeMs: number;
}

/** A coarse radio's values stay the same until the vehicle has gone about this many of its sigmas. */
const MOVED_SIGMAS = 2;

export function areStale({ integrity: { heard }, motion }: Vehicle, paths: Path[], timeMs: number): boolean {
  let sum = 0;
  for (const { range = 0, azimuth = 0, stationAzimuth = 0 } of paths) sum += range + azimuth + stationAzimuth;
  if (sum !== heard.sum || paths.length < 2) {
    heard.sum = sum;
    heard.timeMs = timeMs;
    return false;
  }
  const movedM = Math.abs(((motion.log.at(-1)?.speed ?? 0) * (timeMs - heard.timeMs)) / 1000);
  return paths.every(({ sigmaRange }) => movedM > MOVED_SIGMAS * sigmaRange);
}
