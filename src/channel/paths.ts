// From a fit to the paths that are reported.
import { type Angles, anglesOf } from './angles.js';
import { isEcho, withoutCrowds } from './echoes.js';
import { DELAY, DIRECTION } from './fit.js';
import type { Heard } from './receiver.js';

export const METRES_PER_NS = 0.299792458;

export interface ExtractedPath extends Angles {
  delayNs: number;
  /** The delay times the speed of light. */
  rangeM: number;
  sigmaRangeM: number;
  /** 20 log₁₀ |g|, for one tone and one element. */
  powerDb: number;
  /** The path's energy in the whole snapshot, over the noise of one value. */
  snrDb: number;
}

interface Reporting {
  falsePathRate: number;
  dynamicRangeDb: number;
  /** The snapshot was a window of taps. */
  isCut: boolean;
  /** Added to every delay. */
  originNs: number;
}

/** In order of delay. */
export function pathsOf({ detector, fit: full, unitEnergy }: Heard, reporting: Reporting): ExtractedPath[] {
  const { falsePathRate, dynamicRangeDb, isCut, originNs } = reporting;
  const { band, aperture, search, fromNs } = detector;
  const threshold = detector.threshold(falsePathRate, full.freedom);
  const share = 10 ** (-dynamicRangeDb / 10);
  const fit = withoutCrowds(full, share);
  const paths = fit.paths.flatMap(({ ray }, at): ExtractedPath[] => {
    const energy = fit.energyOf(at);
    // What a crowd explained is noise at its own delay alone.
    const excess = search.excessAt(fit, ray.delayNs, full.noise);
    const noise = excess * full.noise;
    if ((excess > 1 && energy < threshold * noise) || isEcho(fit, at, share, isCut)) return [];
    const covariance = (first: number, count: number): number[] => fit.covariance(at, first, count, noise);
    const delayNs = originNs + band.wrapped(ray.delayNs, fromNs);
    // The path may lie on another fringe, with odds that the likelihoods give.
    const odds = detector
      .onFringes(fit, at)
      .reduce((sum, { residual }) => sum + Math.exp(Math.min(0, fit.residual - residual) / noise), 0);
    const variance = covariance(DELAY, 1)[0] + ((band.fringeNs ?? 0) ** 2 * odds) / (1 + odds);
    return [
      {
        delayNs,
        rangeM: METRES_PER_NS * delayNs,
        sigmaRangeM: METRES_PER_NS * Math.sqrt(variance),
        ...anglesOf(aperture, ray.direction, covariance(DIRECTION, aperture.unknowns)),
        powerDb: decibels(energy / unitEnergy),
        snrDb: decibels(energy / noise),
      },
    ];
  });
  return paths.sort((a, b) => a.delayNs - b.delayNs);
}

const decibels = (ratio: number): number => 10 * Math.log10(ratio);
