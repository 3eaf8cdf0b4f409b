// A radio can be far worse than it states: noisy, coarse or tilted. Whatever the cause, its innovations are too large.
// So each row's are watched by Page's cumulative sum. What changes from report to report is the radio's noise, and the
// row is given that. What lasts may be any source's fault, and only widens the position.
import { matrixOf } from '../../model/matrix.js';
import { AZIMUTH, has, RANGE, STATION_ZENITH, ZENITH } from '../../model/path-rows.js';
import { clamp } from '../../model/statistics.js';
import type { Link } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import type { Candidate } from './candidates.js';
import type { Measurement } from './measurement.js';

/** Each by row. */
export interface ExcessNoise {
  /** What the stated variance is multiplied by. */
  factors: number[];
  /** The cumulative sums of the squared changes from one innovation to the next, and of the squared innovations. */
  scatter: number[];
  misfit: number[];
}

export const noExcessNoise = (): ExcessNoise => ({
  factors: matrixOf([1, 1, 1, 1, 1]),
  scatter: matrixOf([0, 0, 0, 0, 0]),
  misfit: matrixOf([0, 0, 0, 0, 0]),
});

/** In squared sigmas: what a path may show without adding to a sum, the most that it counts for, a sum that stands out, and the largest. */
const ALARM = { allowed: 1.7, most: 9, sum: 25, largest: 75 };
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

const accumulate = (sum: number, square: number): number => clamp(sum + square - ALARM.allowed, 0, ALARM.largest);

function weighScatter({ factors, scatter }: ExcessNoise, row: number, square: number): void {
  if (factors[row] > 1) {
    const factor = Math.min(factors[row] * (1 + (square - 1) / FACTOR.memory), FACTOR.most);
    factors[row] = factor < FACTOR.least ? 1 : factor;
    return;
  }
  scatter[row] = accumulate(scatter[row], square);
  if (scatter[row] > ALARM.sum) [factors[row], scatter[row]] = [FACTOR.first, 0];
}

/** Before the link takes the candidate's innovations. */
export function watchNoise(excess: ExcessNoise, link: Link, candidate: Candidate): void {
  const { rows, residual, variances, chiSquare, measurement, transmitter } = candidate;
  if (link.hits < 2 || transmitter.hits < LEAST_HITS || measurement.neighbours > 0 || transmitter.mayBeDiffuse) return;
  let total = 0;
  for (let at = 0; at < residual.length; at++) total += residual[at] ** 2 / variances[at];
  // The rest of the residuals is the filter's own error.
  const radios = chiSquare < total ? chiSquare / total : 1;
  for (let row = RANGE, at = 0; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    const sigmas = residual[at] / Math.sqrt(variances[at++]);
    const square = Math.min(radios * sigmas ** 2, ALARM.most);
    excess.misfit[row] = accumulate(excess.misfit[row], square);
    // No other source can spoil a zenith for long.
    const isZenith = row === ZENITH || row === STATION_ZENITH;
    weighScatter(
      excess,
      row,
      isZenith ? square : Math.min((radios * (sigmas - link.innovations[row]) ** 2) / 2, ALARM.most),
    );
  }
}

/** Per axis, in m²: what the excess adds to a position if it does not average out. */
export function excessVariance({ noise }: Context, { errors, submap }: Vehicle): number {
  if (submap.kind === 'empty') return 0;
  const { factors, misfit } = errors.excess;
  let [range, angles] = [0, 0];
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    const share = factors[row] * (misfit[row] > ALARM.sum ? FACTOR.first : 1) - 1;
    if (row < AZIMUTH) range = share * noise.range ** 2;
    else angles = Math.max(angles, share * (row <= ZENITH ? noise.angle : noise.stationAngle) ** 2);
  }
  return (range + angles * USUAL.leverM ** 2) / USUAL.paths;
}

/** How many times its stated sigma the worst row errs by. */
export const excessOf = ({ factors }: ExcessNoise): number => Math.sqrt(Math.max(...factors));
