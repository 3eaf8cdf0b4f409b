// How many paths a snapshot holds: successive cancellation, with all paths refined together after each.
import type { Aperture } from './aperture.js';
import type { Band } from './band.js';
import { FINE, Fit, inner, ROUGH } from './fit.js';
import { Search } from './search.js';

/** In a small snapshot, the paths still to come pass for noise. So one that takes this share of the rest is tried on. */
const TELLING_SHARE = 1 / 20;
const MOST_ON_TRIAL = 6;
/**
 * With this many elements, diffuse scattering shows as a run of paths that do not stand out from the rest at their
 * delay. They are taken back, and the search goes on at other delays.
 */
const LARGE_ARRAY = 16;
/** No model of a radio holds to better than 60 dB. */
const WEAKEST_SHARE = 1e-6;

export interface Stop {
  falsePathRate: number;
  maxPaths: number;
  /** Paths with less than this share of the energy of those before them are not looked for. */
  weakestShare?: number;
}

export class Detector {
  readonly search: Search;

  constructor(
    readonly band: Band,
    readonly aperture: Aperture,
    readonly fromNs: number,
  ) {
    this.search = new Search(band, aperture, fromNs);
  }

  /**
   * The energy, in units of the noise, that noise alone passes `rate` times in a snapshot. The expected number of peaks
   * above t is about e⁻ᵗ Π (1 + extent · √(t / π)) (Rice's formula), with the rms phase that each unknown's range spans.
   */
  threshold(rate: number, freedom: number): number {
    const extents = [this.band.spread * this.band.periodNs, ...this.aperture.extents];
    let t = 10;
    for (let round = 0; round < 4; round++) {
      const root = Math.sqrt(t / Math.PI);
      t = Math.log(extents.reduce((product, extent) => product * (1 + extent * root), 1 / rate));
    }
    // The noise is itself an estimate, which turns e⁻ᵗ into (1 + t / ν)⁻ᵛ.
    return freedom * Math.expm1(t / freedom);
  }

  detect(values: Float64Array, stop: Stop): Fit {
    const empty = new Fit({ band: this.band, aperture: this.aperture, values, energy: inner(values, values) });
    // Half of the values stay for the noise.
    const maxPaths = Math.min(stop.maxPaths, Math.floor(empty.freedom / empty.width));
    let kept = this.grown(empty, { ...stop, maxPaths }, false);
    // A path that was found early may have lost its work to later ones.
    for (;;) {
      const fit = kept.refined(FINE);
      const threshold = this.threshold(stop.falsePathRate, fit.freedom);
      const fewer = doubtful(fit, threshold);
      if (!fewer) return fit;
      kept = fewer;
    }
  }

  /** The fit with one path on each of its neighbouring fringes. */
  onFringes(fit: Fit, path: number): Fit[] {
    const { fringeNs } = this.band;
    const hops = fringeNs ? [fringeNs, -fringeNs] : [];
    return hops.map((byNs) => fit.delayed(path, byNs).refined(ROUGH));
  }

  private grown(start: Fit, stop: Stop, whereQuiet: boolean): Fit {
    let [fit, kept, clear] = [start, start, start];
    while (fit.paths.length < Math.min(stop.maxPaths, kept.paths.length + MOST_ON_TRIAL)) {
      const ray = this.search.strongest(fit, whereQuiet);
      const next = this.onBestFringes(fit.with(ray).refined(ROUGH));
      const taken = fit.residual - next.residual;
      if (taken < (stop.weakestShare ?? WEAKEST_SHARE) * (fit.snapshot.energy - fit.residual)) break;
      const least = this.threshold(stop.falsePathRate, next.freedom) * next.noise;
      if (taken > least) {
        kept = next;
        if (this.aperture.count < LARGE_ARRAY || taken > least * this.search.excessAt(next, ray.delayNs)) clear = next;
        else if (whereQuiet) return clear;
        else if (next.paths.length >= clear.paths.length + MOST_ON_TRIAL) return this.grown(clear, stop, true);
      } else if (!(taken > Math.max(TELLING_SHARE * fit.residual, next.noise))) break;
      fit = next;
    }
    return kept;
  }

  private onBestFringes(start: Fit): Fit {
    let fit = start;
    for (let path = this.band.fringeNs ? fit.paths.length - 1 : -1; path >= 0; path--) {
      const better = this.onFringes(fit, path).find(({ residual }) => residual < fit.residual - fit.noise);
      if (!better) continue;
      // It may have more fringes to go.
      fit = better;
      path++;
    }
    return fit;
  }
}

/** The fit without a path that it does as well without, if there is one. Only gains that may be zero are tried. */
function doubtful(fit: Fit, threshold: number): Fit | undefined {
  const suspects = fit.paths
    .map((_, path) => ({ path, score: gainScore(fit, path) }))
    .filter(({ score }) => score < threshold)
    .sort((a, b) => a.score - b.score);
  for (const { path } of suspects) {
    const fewer = fit.without(path).refined(ROUGH);
    if (fewer.residual - fit.residual < threshold * fit.noise) return fewer;
  }
  return undefined;
}

/** A gain's squared size over twice the variance of its size. For a lone path, that is its energy over the noise. */
function gainScore(fit: Fit, path: number): number {
  const [re, im] = fit.gains.subarray(2 * path);
  const [ofRe, shared, , ofIm] = fit.covariance(path, 0, 2);
  return fit.energyOf(path) ** 2 / (2 * (re * re * ofRe + 2 * re * im * shared + im * im * ofIm));
}
