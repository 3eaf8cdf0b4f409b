// No radio is quite as the model says, and the fit makes up for that with paths that are not there.
import { DELAY, FINE, type Fit } from './fit.js';

/** A path's errors of calibration show within this many cells of delay. */
const ECHO_CELLS = 1.5;
/** The tails that a window of taps cuts off show within this many cells of its ends. */
const CUT_CELLS = 6;
/** A crowd is at least three paths whose delays agree within this many sigmas, and within this share of a cell. */
const CROWD = { paths: 3, sigmas: 4, cells: 0.2 };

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
  const delayOf = (fit: Fit, path: number): number => fit.paths[path].ray.delayNs;
  const isBeside = (fit: Fit, path: number, delayNs: number): boolean =>
    cellsIn(fit, delayOf(fit, path) - delayNs) < CROWD.cells;
  const agree = (one: number, other: number): boolean =>
    isBeside(full, one, delayOf(full, other)) &&
    (delayOf(full, one) - delayOf(full, other)) ** 2 <
      CROWD.sigmas ** 2 * (full.covariance(one, DELAY, 1)[0] + full.covariance(other, DELAY, 1)[0]);
  const all = [...full.paths.keys()];
  let fit = full;
  for (const centre of all.filter((one) => all.filter((other) => agree(one, other)).length >= CROWD.paths)) {
    for (;;) {
      const before = fit;
      const crowd = [...before.paths.keys()]
        .filter((path) => isBeside(before, path, delayOf(full, centre)))
        .sort((a, b) => before.energyOf(a) - before.energyOf(b));
      if (crowd.length < 2) break;
      const least = share * crowd.reduce((sum, path) => sum + before.netEnergyOf(path), 0);
      const fewer = before.without(crowd[0]).refined(FINE);
      if (fewer.residual - before.residual > least) break;
      fit = fewer;
    }
  }
  return fit;
}
