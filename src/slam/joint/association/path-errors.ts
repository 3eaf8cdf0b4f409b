// Unresolved paths and rough walls err alike for a second or so. A filter that took such errors for independent would
// state too narrow an ellipse, so their correlation is read from the innovations, and paths then count for less.
import { matrixOf } from '../../model/matrix.js';
import { AZIMUTH, has, RANGE, STATION_ZENITH, Z } from '../../model/path-rows.js';
import { weightedMedian } from '../../model/statistics.js';
import type { Link } from '../map/transmitters.js';
import type { Context, Submap, Vehicle } from '../state.js';
import type { Candidate } from './candidates.js';
import { type ExcessNoise, noExcessNoise } from './excess-noise.js';

export interface PathErrors {
  /** Fading sums over pairs of successive innovations, in sigmas: their count, their product and half their squared difference. */
  pairs: number;
  product: number;
  white: number;
  /** The running mean of the time between the two of a pair. */
  lagS: number;
  /** What a path's variance is multiplied by in an update. */
  inflation: number;
  /** Running means over all paths, in sigmas: a bias shows in them. */
  meanRange: number;
  meanAzimuth: number;
  /** By row: the least variance that the vehicle's paths have shown, as a share of the segment's. */
  provenShare: number[];
  excess: ExcessNoise;
}

export function newPathErrors(): PathErrors {
  const provenShare = matrixOf([1, 1, 1, 1, 1]);
  return {
    pairs: 0,
    product: 0,
    white: 0,
    lagS: 0.1,
    inflation: 1,
    meanRange: 0,
    meanAzimuth: 0,
    provenShare,
    excess: noExcessNoise(),
  };
}

const LASTS_S = 1;
const REMEMBERED_SHARE = 0.5;
const MEMORY = { pairs: 3000, lag: 20, linkMean: 10 };
export const BIAS_MEMORY = { range: 40, azimuth: 120 };
/** A young transmitter's own error would pass for a lasting one. */
const LEAST_HITS = 25;
/** What is left of that, and the sigmas by which a correlation must stand out from it. */
const NOTICED = { correlation: 0.04, sigmas: 3 };

export function noteInnovations({ errors, timeMs }: Vehicle, link: Link | undefined, candidate: Candidate): void {
  const { rows, residual, variances, measurement, transmitter } = candidate;
  const pairs = link !== undefined && link.hits > 1 && link.misses === 0 && transmitter.hits >= LEAST_HITS;
  if (pairs) errors.lagS += (Math.abs(timeMs - link.timeMs) / 1000 - errors.lagS) / MEMORY.lag;
  for (let row = RANGE, at = 0; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    const sigmas = Math.max(Math.min(residual[at] / Math.sqrt(variances[at++]), 4), -4);
    if (pairs) {
      const kept = 1 - 1 / MEMORY.pairs;
      errors.pairs = kept * errors.pairs + 1;
      errors.product = kept * errors.product + sigmas * link.innovations[row];
      errors.white = kept * errors.white + (sigmas - link.innovations[row]) ** 2 / 2;
    }
    if (!link) continue;
    link.innovations[row] = sigmas;
    // A diffuse path is longer than the one that it surrounds, which would pass for a bias.
    if (row === RANGE && measurement.neighbours === 0) {
      link.meanRangeInnovation += (sigmas - link.meanRangeInnovation) / MEMORY.linkMean;
      errors.meanRange += (sigmas - errors.meanRange) / BIAS_MEMORY.range;
    } else if (row === AZIMUTH) errors.meanAzimuth += (sigmas - errors.meanAzimuth) / BIAS_MEMORY.azimuth;
  }
}

/**
 * The correlation, or 0 where chance could give it. The filter's own errors last too, and add to the product; but only
 * errors of the paths make successive innovations differ by less than the stated noise would.
 */
function noticed(product: number, white: number, pairs: number): number {
  const correlation = Math.min(product, 1 - white);
  return correlation > NOTICED.correlation + NOTICED.sigmas / Math.sqrt(pairs) ? correlation : 0;
}

/**
 * A mean of very many such errors varies 1 + 2·Σρ times as much as one of independent errors. A vehicle's filter
 * remembers only about as long as they last, so at a high rate it needs a share of that.
 */
function inflationOf(correlation: number, lagS: number): number {
  const byTime = (REMEMBERED_SHARE * correlation) / (1 - Math.min(Math.exp(-lagS / LASTS_S), 0.99));
  return 1 + 2 * Math.max(byTime, correlation / (1 - Math.min(correlation + 0.15, 0.9)));
}

export function refreshInflation({ state }: Context, { errors }: Vehicle): void {
  const correlation = Math.max(
    errors.pairs > 0 ? noticed(errors.product / errors.pairs, errors.white / errors.pairs, errors.pairs) : 0,
    state.errorCorrelation,
  );
  errors.inflation = correlation > 0 ? inflationOf(correlation, errors.lagS) : 1;
}

/** In paths: a transmitter that has had more was mostly mapped with the correlation known. */
const LOOSENED_HITS = 2000;
const TYPICAL_DISTANCE_M = 25;

/** Learns the segment's correlation as the median of its vehicles', and widens what was mapped before that was known. */
export function learnErrorCorrelation({ state, noise, ordinary }: Context, submap: Submap): void {
  if (!ordinary) return;
  const sums = [...state.vehicles.values()].map(({ errors }) => errors).filter(({ pairs }) => pairs > 10);
  const pairs = sums.reduce((sum, errors) => sum + errors.pairs, 0);
  if (sums.length > 2 || sums.length === state.vehicles.size) {
    const middle = (of: (errors: PathErrors) => number): number =>
      weightedMedian(sums.map((errors) => ({ value: of(errors), weight: 1 })));
    const found = noticed(
      middle((e) => e.product / e.pairs),
      middle((e) => e.white / e.pairs),
      pairs / 1.6,
    );
    if (found > 0 || pairs > MEMORY.pairs / 3) state.errorCorrelation = found;
  }
  const lagS = submap.vehicles[0]?.errors.lagS ?? LASTS_S;
  const growth = inflationOf(state.errorCorrelation, lagS) - inflationOf(submap.errorCorrelation, lagS);
  if (growth < 1) return;
  submap.errorCorrelation = state.errorCorrelation;
  const n = submap.mu.length;
  for (const { column, hits, kind } of submap.transmitters) {
    if (kind === 'station' || hits > LOOSENED_HITS) continue;
    const variance = (growth * (noise.range ** 2 + (TYPICAL_DISTANCE_M * noise.angle) ** 2)) / (2 * Math.max(hits, 10));
    for (let j = column; j <= column + Z; j++) submap.P[j * (n + 1)] += variance;
  }
}
