// Long work is cut into slices, so that a thread can serve its other segments in between. Slices are measured by
// counts and never by the clock, so the same batch is always cut at the same places.
import type { SegmentSettings } from '../../protocol/index.js';
import type { Admitted } from './fleet.js';

/** Work that can pause. It does not pause after its last slice, or its answer would wait for another turn. */
export type Sliced<Result> = Generator<void, Result, void>;

/** A slice ends once it holds this much effort: about 450 reports of 6 paths, or 3 of 200. */
export const SLICE_EFFORT = 4096;
/** Matching costs as much as the rest of a path's work where a report has this many paths. */
const PATHS_AT_DOUBLE_COST = 32;
/** A particle filter compares this many pairs of particles in the time that `joint` takes for a path. */
const PARTICLE_PAIRS_PER_PATH = 1500;

export function runWhole<Result>(work: Sliced<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Roughly in proportion to the estimator's time, with 1 for a report that has no paths. */
function effortOf(paths: number, { estimator, particles }: SegmentSettings): number {
  const weight = estimator === 'particle' ? (particles.vehicle * particles.transmitter) / PARTICLE_PAIRS_PER_PATH : 1;
  return 1 + paths * (Math.max(weight, 1) + paths / PATHS_AT_DOUBLE_COST);
}

export const isSameInstant = (one: Admitted, other: Admitted | undefined): boolean =>
  one.vehicle === other?.vehicle && one.timeMs === other.timeMs;

/**
 * The end of the slice that begins at `start`. A slice ends where a vehicle starts afresh. A vehicle's reports of one time are one
 * measurement to the estimator, so they are parted only where they would fill a second slice.
 */
export function endOfSlice(admitted: readonly Admitted[], start: number, settings: SegmentSettings): number {
  let end = start;
  let effort = 0;
  let pathsAtInstant = 0;
  while (end < admitted.length && admitted[end].restarts === admitted[start].restarts) {
    const continues = end > start && isSameInstant(admitted[end], admitted[end - 1]);
    if (effort >= (continues ? 2 : 1) * SLICE_EFFORT) break;
    if (continues) effort -= effortOf(pathsAtInstant, settings) - 1;
    else pathsAtInstant = 0;
    pathsAtInstant += admitted[end++].observation.paths?.length ?? 0;
    effort += effortOf(pathsAtInstant, settings);
  }
  return end;
}
