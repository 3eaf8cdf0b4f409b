import FFT from 'fft.js';
import { powerOfTwoFrom } from './fourier.js';
import { gapsOf, latticeStep } from './lattice.js';

/** The search's grids are so fine that half a step turns the phases by at most this much, in rms radians. */
export const GRID_PHASE = 0.46;
/** Tones that are on no lattice are rounded to one that is this much finer than their usual gap, for the search alone. */
const FINE_LATTICE = 8;
/** A side lobe that is higher than this, in amplitude, may be taken for the main one. */
const FRINGE_HEIGHT = 0.5;
const MOST_BINS = 1 << 20;

/** The tones of a snapshot, and what follows from them for delays. Delays are in ns. */
export class Band {
  readonly count: number;
  /** Each tone's share of a path's amplitude. Their squares sum to 1. */
  readonly weights: Float64Array;
  readonly centreHz: number;
  /** Each tone's angular frequency from the band's centre, in rad/ns. */
  readonly omega: Float64Array;
  /** The rms of `omega`. */
  readonly spread: number;
  /** One over the width of the band that the tones would fill without their gaps. */
  readonly resolutionNs: number;
  /** Delays this far apart cannot be told apart. */
  readonly periodNs: number;
  readonly isPeriodic: boolean;
  /** The FFT that gives the delay profile: its size, the place of each tone in it, and the delay from bin to bin. */
  readonly profile: { size: number; places: Int32Array; binNs: number };
  /** Where gaps give a path high side lobes, the delay from the path to the highest. */
  readonly fringeNs: number | undefined;

  constructor(frequencyHz: readonly number[], weights: readonly number[]) {
    const norm = Math.sqrt(weights.reduce((sum, weight) => sum + weight ** 2, 0));
    this.count = frequencyHz.length;
    this.weights = Float64Array.from(weights, (weight) => weight / norm);
    const mean = (values: ArrayLike<number>): number =>
      this.weights.reduce((sum, weight, k) => sum + weight ** 2 * values[k], 0);
    this.centreHz = mean(frequencyHz);
    this.omega = Float64Array.from(frequencyHz, (hz) => 2e-9 * Math.PI * (hz - this.centreHz));
    this.spread = Math.sqrt(mean(this.omega.map((omega) => omega ** 2)));

    const gaps = gapsOf(frequencyHz);
    const usualGap = gaps.toSorted((a, b) => a - b)[gaps.length >> 1];
    const lattice = latticeStep(gaps);
    const stepHz = lattice ?? usualGap / FINE_LATTICE;
    this.isPeriodic = lattice !== undefined;
    this.periodNs = 1e9 / (lattice ?? usualGap);
    this.resolutionNs = (1e9 / usualGap) * mean(this.weights.map((weight) => weight ** 2));

    const lowestHz = frequencyHz.reduce((a, b) => Math.min(a, b));
    const places = Int32Array.from(frequencyHz, (hz) => Math.round((hz - lowestHz) / stepHz));
    // Wide gaps make fringes of nearly one height, which a coarse grid would rank wrongly.
    const hasFringes = this.spread * this.resolutionNs > 2.2;
    const binNs = ((hasFringes ? 0.5 : 2) * GRID_PHASE) / this.spread;
    const size = powerOfTwoFrom(1e9 / stepHz / binNs);
    if (!(size <= MOST_BINS)) {
      throw new RangeError('frequencyHz spans too many of its smallest steps; extract each band by itself');
    }
    this.profile = { size, places: places.map((place) => place % size), binNs: 1e9 / stepHz / size };
    this.fringeNs = this.findFringe();
  }

  /** What a path of this delay adds to each tone. */
  steering(delayNs: number): Float64Array {
    const { count, omega, weights } = this;
    const values = new Float64Array(2 * count);
    let [re, im, gap, turnRe, turnIm] = [1, 0, 0, 1, 0];
    for (let k = 0; k < count; k++) {
      // Most gaps are alike, so the last turn serves again.
      const next = omega[k] - (k > 0 ? omega[k - 1] : 0);
      if (Math.abs(next - gap) > 1e-13) {
        gap = next;
        turnRe = Math.cos(gap * delayNs);
        turnIm = -Math.sin(gap * delayNs);
      }
      const turned = re * turnRe - im * turnIm;
      im = re * turnIm + im * turnRe;
      re = turned;
      values[2 * k] = weights[k] * re;
      values[2 * k + 1] = weights[k] * im;
    }
    return values;
  }

  /** The same delay, within the period that starts at `fromNs`. */
  wrapped(delayNs: number, fromNs: number): number {
    return this.isPeriodic ? delayNs - this.periodNs * Math.floor((delayNs - fromNs) / this.periodNs) : delayNs;
  }

  private findFringe(): number | undefined {
    const { size, places, binNs } = this.profile;
    const [powers, lobes] = [new Float64Array(2 * size), new Float64Array(2 * size)];
    for (const [k, place] of places.entries()) powers[2 * place] += this.weights[k] ** 2;
    new FFT(size).transform(lobes, powers);
    const height = (bin: number): number => Math.hypot(lobes[2 * bin], lobes[2 * bin + 1]);
    let best: number | undefined;
    for (let bin = 1; bin * binNs <= this.periodNs / 2; bin++) {
      if (height(bin) > Math.max(height(bin - 1), best ? height(best) : FRINGE_HEIGHT)) best = bin;
    }
    return best && best * binNs;
  }
}
