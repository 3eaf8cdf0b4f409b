// A radio can be far worse than it states: noisy, coarse, stale or stuck in one of its values. Whatever the cause, its
// innovations are too large. So each row's are watched, and once they stand out, the row is given the noise that it shows.
import { matrixOf } from '../../model/matrix.js';
import { AZIMUTH, has, RANGE, STATION_ZENITH, ZENITH } from '../../model/path-rows.js';
import type { Link } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import type { Candidate } from './candidates.js';
import type { Measurement } from './measurement.js';

export interface ExcessNoise {
  /** By row: what the stated variance is multiplied by. */
  factors: number[];
  /** By row: Page's cumulative sum of the squared innovations. */
  evidence: number[];
}

export const noExcessNoise = (): ExcessNoise => ({
  factors: matrixOf([1, 1, 1, 1, 1]),
  evidence: matrixOf([0, 0, 0, 0, 0]),
});

/** In squared sigmas: what a path may show without adding to the sum, the most that it counts for, and the sum that stands out. */
const ALARM = { allowed: 1.7, most: 9, sum: 25 };
/** A factor starts at `first`, follows the latest `memory` paths up to `most`, and lapses below `least`. */
const FACTOR = { first: 3, memory: 40, most: 64, least: 1.4 };
/** A young transmitter's own error would pass for the radio's. */
const LEAST_HITS = 25;
/** A usual report: its paths, and how far away an angle's error counts. */
const USUAL = { paths: 4, leverM: 15 };

export function addExcessNoise({ factors }: ExcessNoise, measurements: Measurement[]): void {
  for (let row = RANGE; row <= STATION_ZENITH; row++)
    if (factors[row] > 1) for (const { variance } of measurements) variance[row] *= factors[row];
}

export function watchNoise({ factors, evidence }: ExcessNoise, link: Link, candidate: Candidate): void {
  const { rows, residual, variances, chiSquare, measurement, transmitter } = candidate;
  if (link.hits < 2 || transmitter.hits < LEAST_HITS || measurement.neighbours > 0 || transmitter.mayBeDiffuse) return;
  let total = 0;
  for (let at = 0; at < residual.length; at++) total += residual[at] ** 2 / variances[at];
  // The rest of the residuals is the filter's own error.
  const radios = Math.min(chiSquare / total, 1);
  for (let row = RANGE, at = 0; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    const shown = Math.min((radios * residual[at] ** 2) / variances[at++], ALARM.most);
    if (factors[row] > 1) {
      const factor = Math.min(factors[row] * (1 + (shown - 1) / FACTOR.memory), FACTOR.most);
      factors[row] = factor < FACTOR.least ? 1 : factor;
      continue;
    }
    evidence[row] = Math.max(evidence[row] + shown - ALARM.allowed, 0);
    if (evidence[row] > ALARM.sum) [factors[row], evidence[row]] = [FACTOR.first, 0];
  }
}

/** Per axis, in m²: what the excess adds to a position if it is no noise, and so does not average out. */
export function excessVariance({ noise }: Context, { errors, submap }: Vehicle): number {
  const { factors } = errors.excess;
  if (submap.kind === 'empty') return 0;
  let angles = 0;
  for (let row = AZIMUTH; row <= STATION_ZENITH; row++)
    angles = Math.max(angles, (factors[row] - 1) * (row <= ZENITH ? noise.angle : noise.stationAngle) ** 2);
  return ((factors[RANGE] - 1) * noise.range ** 2 + angles * USUAL.leverM ** 2) / USUAL.paths;
}

/** How many times its stated sigma the worst row errs by. */
export const excessOf = ({ factors }: ExcessNoise): number => Math.sqrt(Math.max(...factors));
