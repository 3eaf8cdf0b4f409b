// No radio is quite as the model says, and the fit makes up for that with paths that are not there.
import { DELAY, FINE, type Fit } from './fit.js';
import { correlate } from './steered.js';

/** A path's errors of calibration show within this many cells of delay. */
const ECHO_CELLS = 1.5;
/** The tails that a window of taps cuts off show within this many cells of its ends. */
const CUT_CELLS = 6;
/** A crowd is at least three paths whose delays agree within this many sigmas, and within this share of a cell. */
const CROWD = { paths: 3, sigmas: 4, cells: 0.2 };
/** What a false path may explain off its delay: by fitting noise, and because that delay is not exact. */
const OFF_DELAY = { noises: 4, share: 0.1 };

function cellsIn({ snapshot: { band } }: Fit, delayNs: number): number {
  return Math.abs(band.wrapped(delayNs, -band.periodNs / 2)) / band.resolutionNs;
}

/** Whether a path has less than `share` of the energy of one whose errors it may be. `isCut` holds for taps. */
export function isEcho(fit: Fit, path: number, share: number, isCut: boolean): boolean {
  const { delayNs } = fit.paths[path].ray;
  const isAtCut = isCut && cellsIn(fit, delayNs) < CUT_CELLS;
  const energy = fit.netEnergyOf(path);
  return fit.paths.some(
    ({ ray }, other) =>
      (isAtCut || cellsIn(fit, ray.delayNs - delayNs) < ECHO_CELLS) && energy < share * fit.netEnergyOf(other),
  );
}

/**
 * Uneven elements make a crowd of paths at one delay, and may split the true one. Takes back each of them that explains
 * less than `share` of the crowd's energy.
 */
export function withoutCrowds(full: Fit, share: number): Fit {
  let fit = full;
  for (const [centre, { ray }] of full.paths.entries()) {
    if (crowdOf(full, centre, full.noise).length < CROWD.paths) continue;
    for (;;) {
      const before = fit;
      const distances = before.paths.map((path) => cellsIn(before, path.ray.delayNs - ray.delayNs));
      const crowd = crowdOf(before, distances.indexOf(Math.min(...distances)), full.noise);
      if (crowd.length < 2) break;
      const least = share * crowd.reduce((sum, path) => sum + before.netEnergyOf(path), 0);
      const fewer = before.without(crowd[0]).refined(FINE);
      const explained = fewer.residual - before.residual;
      // An element's error is the same on every tone. What lies off the crowd's delay was a true path.
      const { tones } = before.paths[crowd[crowd.length - 1]];
      const offDelay = explained - (leftOn(fewer, tones) - leftOn(before, tones));
      if (explained > least || offDelay > OFF_DELAY.noises * full.noise + OFF_DELAY.share * explained) break;
      fit = fewer;
    }
  }
  return fit;
}

/** The paths whose delays cannot be told from this one's, the weakest first. Near paths that differ make it no crowd. */
function crowdOf(fit: Fit, centre: number, noise: number): number[] {
  const lagOf = (path: number): number => fit.paths[path].ray.delayNs - fit.paths[centre].ray.delayNs;
  const varianceOf = (path: number): number => fit.covariance(path, DELAY, 1, noise)[0];
  const near = [...fit.paths.keys()].filter((path) => cellsIn(fit, lagOf(path)) < CROWD.cells);
  const agrees = (path: number): boolean =>
    lagOf(path) ** 2 <= CROWD.sigmas ** 2 * (varianceOf(path) + varianceOf(centre));
  return near.length > 1 && near.every(agrees) ? near.sort((a, b) => fit.energyOf(a) - fit.energyOf(b)) : [];
}

/** The energy that a fit leaves at one delay, over all elements. */
function leftOn(fit: Fit, tones: Float64Array): number {
  const { values, band } = fit.snapshot;
  const sums = correlate(fit.leftOver(new Float64Array(values.length)), tones, band.omega);
  return sums.reduce((energy, part, at) => (at % 4 < 2 ? energy + part ** 2 : energy), 0);
}
