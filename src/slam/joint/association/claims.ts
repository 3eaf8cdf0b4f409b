// A sigma that a path states below the segment's is a claim. The vehicle goes by it as far as its innovations bear it out.
import { AZIMUTH, has, RANGE, type RowSet, STATION_ZENITH, ZENITH } from '../../model/path-rows.js';
import type { Link } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import type { Candidate } from './candidates.js';
import type { Measurement } from './measurement.js';

/** The map takes a claim down to this share of the segment's sigma and no further, since a precise radio may still be biased. */
const LEAST_MAPPED_SHARE = 0.5;
/** In pairs of successive innovations. */
const MEMORY = 12;

function usualVariance({ noise }: Context, row: number): number {
  return (row === RANGE ? noise.range : row <= ZENITH ? noise.angle : noise.stationAngle) ** 2;
}

export function limitClaims(context: Context, { errors }: Vehicle, measurements: Measurement[]): void {
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    const least = errors.provenShare[row] * usualVariance(context, row);
    for (const { rows, variance } of measurements) if (has(rows, row) && variance[row] < least) variance[row] = least;
  }
}

/** Before the link takes the candidate's innovations. The filter's own error cancels in the difference of two. */
export function testClaims(context: Context, { errors }: Vehicle, link: Link, candidate: Candidate): void {
  const { rows, residual, variances, measurement } = candidate;
  const { sigmaRange, sigmaAngle, sigmaStationAngle = Number.POSITIVE_INFINITY } = measurement.path;
  if (link.hits < 2 || link.misses > 0) return;
  for (let row = RANGE, at = -1; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    at++;
    const share = errors.provenShare[row];
    const claim = row === RANGE ? sigmaRange : row <= ZENITH ? sigmaAngle : sigmaStationAngle;
    if (claim ** 2 >= share * usualVariance(context, row)) continue;
    const shown = (residual[at] / Math.sqrt(variances[at]) - link.innovations[row]) ** 2 / 2;
    errors.provenShare[row] = Math.min(share * (1 + (shown - 1) / MEMORY), 1);
  }
}

/** The share of their information that the map takes from paths with these variances. */
export function claimTrust({ noise }: Context, rows: RowSet, variance: number[]): number {
  const byRange = has(rows, RANGE) ? variance[RANGE] / noise.range ** 2 : 1;
  const byAngle = has(rows, AZIMUTH) ? variance[AZIMUTH] / noise.angle ** 2 : 1;
  return Math.min(1, Math.min(byRange, byAngle) / LEAST_MAPPED_SHARE ** 2);
}
