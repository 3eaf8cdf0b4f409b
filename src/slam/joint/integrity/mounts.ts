// Whether a segment's arrays are askew, where azimuths count from +x. That shows only as a difference between vehicles.

import { DEGREE } from '../../model/angles.js';
import { Z } from '../../model/path-rows.js';
import { chiSquareBound } from '../../model/statistics.js';
import { BIAS_MEMORY } from '../association/path-errors.js';
import { vehicleMean } from '../filter/factored-filter.js';
import { grossMount } from '../prediction/fleet-errors.js';
import { isVehicleFrame } from '../prediction/model-choice.js';
import type { Context, Submap } from '../state.js';

/** A smaller spread does no harm, and a mount with a wider sigma has not been measured yet. */
const HARMLESS = 0.2 * DEGREE;
const MEASURED = 0.4 * DEGREE;
const STANDS_OUT_SIGMAS = 1.5;
/** The spread that is suspected once the vehicles' mean innovations together pass so many sigmas. */
const SUSPECTED = { spread: 0.35 * DEGREE, sigmas: 2.5, leastVehicles: 3, mostChiSquare: 6, mostInflation: 2 };
/** What is kept at each review of a spread that no longer shows. */
const FADING = 0.95;
/** Once so many vehicles have left a map, their turns have averaged out in it, and it must stay where their fixes were taken. */
const SETTLED_AFTER = 50;

/** The mean square of the measured mounts, or 0 unless several arrays stand out. */
function measuredSpread({ state }: Context, submap: Submap): number {
  const mounts = submap.vehicles
    .filter((vehicle) => grossMount(vehicle) === 0)
    .flatMap(({ layout: { at, size }, belief }) =>
      at.mount < 0 ? [] : { error: vehicleMean(submap, belief)[at.mount], variance: belief.C[at.mount * (size + 1)] },
    )
    .filter(({ variance }) => variance < MEASURED ** 2);
  const askew = mounts.filter(
    ({ error, variance }) => Math.abs(error) > HARMLESS + STANDS_OUT_SIGMAS * Math.sqrt(variance),
  );
  if (askew.length < Math.min(2, state.vehicles.size) || 5 * askew.length < submap.vehicles.length) return 0;
  return mounts.reduce((sum, { error }) => sum + error ** 2, 0) / mounts.length;
}

/** Turns that are too small to stand out in one vehicle still do in all together. No one vehicle decides that. */
function isSpreadSuspected({ vehicles }: Submap): boolean {
  const squares = vehicles
    .filter(({ layout, reception, motion }) => layout.at.mount < 0 && motion.hasAzimuth && reception.matches.length > 1)
    .map(({ errors }) =>
      Math.min(
        (2 * BIAS_MEMORY.azimuth * errors.meanAzimuth ** 2) / Math.min(errors.inflation, SUSPECTED.mostInflation),
        SUSPECTED.mostChiSquare,
      ),
    );
  const sum = squares.reduce((total, square) => total + square, 0);
  return squares.length >= SUSPECTED.leastVehicles && sum > chiSquareBound(squares.length, SUSPECTED.sigmas);
}

/** What was mapped so far is bent, as each transmitter was turned by whoever heard it. */
function loosenMap({ transmitters, mu, P }: Submap, mountVariance: number): void {
  for (const { column, kind, lastSeenFrom } of transmitters) {
    if (kind === 'station') continue;
    const square = (mu[column] - lastSeenFrom[0]) ** 2 + (mu[column + 1] - lastSeenFrom[1]) ** 2;
    if (square > 0) for (let j = column; j < column + Z; j++) P[j * (mu.length + 1)] += mountVariance * square;
  }
}

/** Once a segment's arrays are known to be askew, each new vehicle's is suspected too, for as long as that holds. */
export function reviewMounts(context: Context, submap: Submap): void {
  const { faults, vehicles } = context.state;
  if (!context.ordinary || isVehicleFrame(context) || 2 * submap.vehicles.length < vehicles.size) return;
  const before = faults.mountVariance;
  const suspected = before === 0 && isSpreadSuspected(submap) ? SUSPECTED.spread ** 2 : 0;
  const faded = FADING * before;
  faults.mountVariance = Math.max(measuredSpread(context, submap), suspected, faded > HARMLESS ** 2 ? faded : 0);
  const isSettled = submap.placement.ties.length > SETTLED_AFTER;
  if (before === 0 && faults.mountVariance > 0 && !isSettled) loosenMap(submap, faults.mountVariance);
}
