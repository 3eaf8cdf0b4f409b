// Learns the radio's own response from its snapshots. A pulse that is not the one assumed would be fitted as a cluster
// of paths. So paths and response are fitted in turn, from the strongest path down (alternating least squares).
import type { Stop } from './detector.js';
import { type Heard, LEAST_TONES, type Receiver, type Response } from './receiver.js';
import { addPath } from './steered.js';

/** Each round fits paths down to this share of the strongest: above the echoes that the last round's error would make. */
const ROUNDS = [0.99, 0.1, 0.02, 0.003, 0.0005];
/** A tone is out of band below this share of the largest gain, or within this many sigmas of no gain. */
const LEAST_GAIN = 0.02;
const LEAST_SIGMAS = 4;
/** A smooth gain is a running median over this share of the tones, which keeps the band's edges. */
const SMOOTH_SHARE = 1 / 12;
/** The noise of a tone is a mean over about this many values. */
const NOISE_VALUES = 200;
/** The price of a path in the comparison of responses, in units of log-likelihood: about the threshold of detection. */
const PATH_PRICE = 12;

export function flatResponse(frequencyHz: readonly number[]): Response {
  return { frequencyHz, gain: frequencyHz.map(() => 1), noise: frequencyHz.map(() => 1) };
}

/** Sums over snapshots and elements, for each tone. Each snapshot counts by one over its noise. */
interface Sums {
  response: Response;
  /** Of the paths' squared size, before the gain. */
  model: Float64Array;
  /** Of the paths times the snapshot. */
  product: Float64Array;
  /** Of the residual's squared size. */
  residual: Float64Array;
  count: Float64Array;
  /** The negative log-likelihood, with the price of the paths: for the noise that was assumed, and for that which is left. */
  whiteScore: number;
  score: number;
  mostPaths: number;
}

export class ResponseLearner {
  constructor(
    private readonly snapshots: readonly ArrayLike<number>[],
    private readonly receiverFor: (response: Response) => Receiver,
    private readonly stop: Stop,
  ) {}

  /**
   * Of several readings of the tones' frequencies, the one whose band is weakest at its ends. Where the band fills them
   * all, it is the one in which a few paths explain the most.
   */
  likeliest(readings: (readonly number[])[]): readonly number[] {
    const ends = readings.map((frequencyHz) => this.energyAtEnds(frequencyHz));
    const likely = readings.filter((_, at) => !(ends[at] > 3 * Math.min(...ends)));
    if (likely.length === 1) return likely[0];
    const scores = likely.map((frequencyHz) => this.sum(flatResponse(frequencyHz), { maxPaths: 6 }).whiteScore);
    return likely[scores.indexOf(Math.min(...scores))];
  }

  /** A flat gain, a smooth one or a free one, whichever describes the snapshots in the fewest bits. */
  learn(frequencyHz: readonly number[]): Response {
    const flat = flatResponse(frequencyHz);
    const reach = Math.ceil((SMOOTH_SHARE * frequencyHz.length) / 2);
    let smooth = flat;
    for (const weakestShare of ROUNDS) smooth = improved(this.sum(smooth, { weakestShare }), reach);
    const deepest = { weakestShare: ROUNDS.at(-1) };
    const ofSmooth = this.sum(smooth, deepest);
    // A flat gain that needs many more paths has lost, and fitting them all would be slow.
    const few = { ...deepest, maxPaths: Math.min(this.stop.maxPaths, ofSmooth.mostPaths + 2) };
    const ofFlat = this.sum(withNoise(flat, this.sum(flat, few)), few);
    const ofFree = this.sum(improved(this.sum(improved(ofSmooth, 0), deepest), 0), deepest);

    // Schwarz's price for each gain that is learnt. A running median follows about four for each of its widths.
    const price = Math.log(1 + ofFlat.count.reduce((sum, count) => sum + 2 * count)) / 2;
    const candidates = [
      { score: ofFlat.score, response: withNoise(flat, ofFlat) },
      { score: ofSmooth.score + (price * 4) / SMOOTH_SHARE, response: improved(ofSmooth, reach) },
      { score: ofFree.score + price * frequencyHz.length, response: improved(ofFree, 0) },
    ];
    return candidates.reduce((best, next) => (next.score < best.score ? next : best)).response;
  }

  private energyAtEnds(frequencyHz: readonly number[]): number {
    const rising = [...frequencyHz.keys()].sort((a, b) => frequencyHz[a] - frequencyHz[b]);
    const count = Math.ceil(rising.length / 8);
    let energy = 0;
    for (const snapshot of this.snapshots) {
      const width = snapshot.length / rising.length;
      for (const k of [...rising.slice(0, count), ...rising.slice(-count)]) {
        for (let at = k * width; at < (k + 1) * width; at++) energy += snapshot[at] ** 2 || 0;
      }
    }
    return energy;
  }

  private sum(response: Response, limits: Partial<Stop> = {}): Sums {
    const receiver = this.receiverFor(response);
    const toneCount = response.gain.length;
    const [model, product, residual, count] = Array.from({ length: 4 }, () => new Float64Array(toneCount));
    let [whiteScore, mostPaths] = [0, 0];
    for (const snapshot of this.snapshots) {
      const heard = receiver.hear(snapshot, { ...this.stop, ...limits });
      if (!heard) continue;
      const { fit, elements } = heard;
      const width = snapshot.length / (2 * toneCount);
      const paths = pathsOnAllTones(heard, response);
      let values = 0;
      for (let k = 0; k < toneCount; k++) {
        for (const [column, m] of elements.entries()) {
          const re = snapshot[2 * (k * width + m)];
          const im = snapshot[2 * (k * width + m) + 1];
          if (!(re * re + im * im > 0 && Number.isFinite(re + im))) continue;
          const pathRe = paths[2 * (column * toneCount + k)];
          const pathIm = paths[2 * (column * toneCount + k) + 1];
          model[k] += (pathRe * pathRe + pathIm * pathIm) / fit.noise;
          product[k] += (pathRe * re + pathIm * im) / fit.noise;
          residual[k] += ((re - response.gain[k] * pathRe) ** 2 + (im - response.gain[k] * pathIm) ** 2) / fit.noise;
          count[k]++;
          values++;
        }
      }
      mostPaths = Math.max(mostPaths, fit.paths.length);
      whiteScore += values * Math.log(fit.noise) + PATH_PRICE * fit.paths.length;
    }
    const noise = meanNoise(response.frequencyHz, { residual, count }, (k) => residual[k] > 0);
    const score = count.reduce((sum, values, k) => sum + values * Math.log(noise[k]), whiteScore);
    return { response, model, product, residual, count, whiteScore, score, mostPaths };
  }
}

/** What the fitted paths would add with a gain of 1, also to tones that the fit left out: for each element, its tones. */
function pathsOnAllTones({ fit, elements, unitEnergy }: Heard, { frequencyHz }: Response): Float64Array {
  const values = new Float64Array(2 * frequencyHz.length * elements.length);
  const scale = Math.sqrt(elements.length / unitEnergy);
  const { centreHz } = fit.snapshot.band;
  const tones = new Float64Array(2 * frequencyHz.length);
  for (const [at, path] of fit.paths.entries()) {
    for (const [k, hz] of frequencyHz.entries()) {
      const phase = -2e-9 * Math.PI * (hz - centreHz) * path.ray.delayNs;
      tones[2 * k] = scale * Math.cos(phase);
      tones[2 * k + 1] = scale * Math.sin(phase);
    }
    addPath(values, tones, path.elements, fit.gains[2 * at], fit.gains[2 * at + 1]);
  }
  return values;
}

/** Each tone with its neighbours in frequency, as many on each side. */
function neighbourhoods(frequencyHz: readonly number[], used: (k: number) => boolean, reach: number): number[][] {
  const rising = [...frequencyHz.keys()].filter(used).sort((a, b) => frequencyHz[a] - frequencyHz[b]);
  const around: number[][] = frequencyHz.map(() => []);
  for (const [at, k] of rising.entries()) {
    const side = Math.min(reach, at, rising.length - 1 - at);
    around[k] = rising.slice(at - side, at + side + 1);
  }
  return around;
}

/** The gain that fits best, as a running median over `reach` tones to each side. */
function improved(sums: Sums, reach: number): Response {
  const { response, model, product, residual, count } = sums;
  const gains = neighbourhoods(response.frequencyHz, (k) => model[k] > 0, reach).map((around, k) => {
    const gain = around.map((at) => product[at] / model[at]).sort((a, b) => a - b)[around.length >> 1];
    const variance = residual[k] / count[k] / (2 * model[k] * around.length);
    return gain > LEAST_SIGMAS * Math.sqrt(variance) ? gain : 0;
  });
  const largest = gains.reduce((a, b) => Math.max(a, b));
  const gain = gains.map((value) => (value > LEAST_GAIN * largest ? value / largest : 0));
  return gain.filter(Boolean).length < LEAST_TONES ? response : withNoise({ ...response, gain }, sums);
}

function withNoise(response: Response, sums: Sums): Response {
  const isUsed = (k: number): boolean => response.gain[k] !== 0 && sums.residual[k] > 0;
  return { ...response, noise: meanNoise(response.frequencyHz, sums, isUsed) };
}

function meanNoise(
  frequencyHz: readonly number[],
  { residual, count }: Pick<Sums, 'residual' | 'count'>,
  isUsed: (k: number) => boolean,
): number[] {
  const reach = Math.floor(NOISE_VALUES / count.reduce((a, b) => Math.max(a, b)) / 2);
  return neighbourhoods(frequencyHz, isUsed, reach).map((around) => {
    const total = (values: Float64Array): number => around.reduce((sum, at) => sum + values[at], 0);
    return around.length > 0 ? total(residual) / total(count) : 1;
  });
}
