import { Aperture } from './aperture.js';
import { Band } from './band.js';
import { Detector, type Stop } from './detector.js';
import type { Fit } from './fit.js';
import type { Vector } from './vectors.js';

/** A path has three unknowns even without angles, and the noise needs values too. */
export const LEAST_TONES = 4;
/** Patterns of missing tones whose detectors are kept. */
const MOST_PATTERNS = 16;

/** What the radio does to each tone. */
export interface Response {
  frequencyHz: readonly number[];
  /** A path's amplitude, from 1 down. A tone with 0 is not used. */
  gain: readonly number[];
  /** The variance of the noise, on any scale. */
  noise: readonly number[];
}

export interface Heard {
  detector: Detector;
  fit: Fit;
  /** The elements that the fit holds. */
  elements: number[];
  /** The energy in the fit of a path whose gain is 1. */
  unitEnergy: number;
}

/** Fits snapshots of tones by elements: leaves out what is missing, and makes the noise white. */
export class Receiver {
  private readonly detectors = new Map<string, Detector>();

  constructor(
    readonly response: Response,
    private readonly array: { elementsM: readonly Vector[]; carrierHz: number },
    private readonly fromNs: number | undefined,
  ) {}

  /** For a snapshot that lacks nothing. */
  get detector(): Detector {
    const tones = [...this.response.gain.keys()].filter((k) => this.response.gain[k] !== 0);
    return this.detectorFor(tones, [...this.array.elementsM.keys()]);
  }

  /** Gives nothing for a snapshot that holds too little. */
  hear(snapshot: ArrayLike<number>, stop: Stop): Heard | undefined {
    const { gain, noise } = this.response;
    const width = this.array.elementsM.length;
    const sizeAt = (k: number, m: number): number =>
      Math.abs(snapshot[2 * (k * width + m)]) + Math.abs(snapshot[2 * (k * width + m) + 1]);
    // Zeros and NaN both mark a dead element, or a tone that was not sent.
    const elements = [...this.array.elementsM.keys()].filter((m) => gain.some((_, k) => sizeAt(k, m) > 0));
    const tones = [...gain.keys()].filter((k) => {
      let sum = 0;
      for (const m of elements) sum += sizeAt(k, m);
      return gain[k] !== 0 && sum > 0 && Number.isFinite(sum);
    });
    if (tones.length < LEAST_TONES) return undefined;

    const values = new Float64Array(2 * tones.length * elements.length);
    let unitEnergy = 0;
    for (const [row, k] of tones.entries()) {
      const scale = 1 / Math.sqrt(noise[k]);
      unitEnergy += elements.length * (gain[k] * scale) ** 2;
      for (let column = 0; column < elements.length; column++) {
        const from = 2 * (k * width + elements[column]);
        const to = 2 * (column * tones.length + row);
        values[to] = scale * snapshot[from];
        values[to + 1] = scale * snapshot[from + 1];
      }
    }
    const detector = this.detectorFor(tones, elements);
    return { detector, fit: detector.detect(values, stop), elements, unitEnergy };
  }

  private detectorFor(tones: number[], elements: number[]): Detector {
    const pattern = `${tones};${elements}`;
    const known = this.detectors.get(pattern);
    if (known) return known;
    const { frequencyHz, gain, noise } = this.response;
    const band = new Band(
      tones.map((k) => frequencyHz[k]),
      tones.map((k) => gain[k] / Math.sqrt(noise[k])),
    );
    const aperture = new Aperture(
      elements.map((m) => this.array.elementsM[m]),
      this.array.carrierHz,
    );
    // Noise carries a delay of 0 to either side, and that must not wrap.
    const detector = new Detector(band, aperture, this.fromNs ?? -band.resolutionNs);
    if (this.detectors.size >= MOST_PATTERNS) this.detectors.clear();
    this.detectors.set(pattern, detector);
    return detector;
  }
}
