import FFT from 'fft.js';
import type { Aperture } from './aperture.js';
import type { Band } from './band.js';
import type { Fit } from './fit.js';
import type { Ray } from './steered.js';

/** Beams are formed at no more than this many delays: those with the most energy over all elements. */
const MOST_DELAYS = 16;
/** The level around a path is a mean over at least this many independent values. */
const LEVEL_VALUES = 32;
const QUIET_EXCESS = 2;

/** Looks over a grid of delays and beams at what a fit leaves. */
export class Search {
  private readonly fft: FFT;
  private readonly beams: Float64Array[];
  private readonly firstBin: number;
  private readonly binCount: number;
  private readonly leftOver: Float64Array;
  private readonly padded: Float64Array;
  /** For each element, its response at each delay. */
  private readonly responses: Float64Array[];
  /** The energy at each delay, over all elements. */
  private readonly profile: Float64Array;
  private scanned: Fit | undefined;

  constructor(
    private readonly band: Band,
    private readonly aperture: Aperture,
    fromNs: number,
  ) {
    const { size, binNs } = band.profile;
    this.fft = new FFT(size);
    this.beams = aperture.beams.map((direction) => aperture.steering(direction));
    this.firstBin = Math.round(fromNs / binNs);
    this.binCount = Math.round(band.periodNs / binNs);
    this.leftOver = new Float64Array(2 * band.count * aperture.count);
    this.padded = new Float64Array(2 * size);
    this.responses = Array.from({ length: aperture.count }, () => new Float64Array(2 * size));
    this.profile = new Float64Array(size);
  }

  /** The ray of the grid that would take the most energy, at any delay or only at those with little excess of noise. */
  strongest(fit: Fit, whereQuiet: boolean): Ray {
    this.scan(fit);
    const { aperture, beams, responses } = this;
    const heard = new Float64Array(2 * aperture.count);
    const energies = new Float64Array(this.binCount);
    for (let at = 0; at < energies.length; at++) {
      const bin = this.firstBin + at;
      const isLoud = whereQuiet && this.excessAt(fit, bin * this.band.profile.binNs) > QUIET_EXCESS;
      energies[at] = isLoud ? 0 : this.profile[this.placeOf(bin)];
    }
    let best = { energy: -1, bin: 0, beam: 0 };
    for (let tries = 0; tries < MOST_DELAYS; tries++) {
      const at = largest(energies);
      // No beam holds more than all the elements do.
      if (energies[at] <= best.energy) break;
      energies[at] = -1;
      const bin = this.firstBin + at;
      const place = 2 * this.placeOf(bin);
      for (let m = 0; m < aperture.count; m++) {
        heard[2 * m] = responses[m][place];
        heard[2 * m + 1] = responses[m][place + 1];
      }
      for (let beam = 0; beam < beams.length; beam++) {
        const energy = energyAlong(beams[beam], heard);
        if (energy > best.energy) best = { energy, bin, beam };
      }
    }
    return { delayNs: best.bin * this.band.profile.binNs, direction: aperture.beams[best.beam] };
  }

  /**
   * How many times the noise is left around a delay, as from diffuse scattering. It is 1 unless the excess is
   * more than chance.
   */
  excessAt(fit: Fit, delayNs: number, noise = fit.noise): number {
    this.scan(fit);
    const { resolutionNs, profile } = this.band;
    const cells = Math.max(1, LEVEL_VALUES / this.aperture.count);
    const reach = Math.min(Math.round((cells * resolutionNs) / profile.binNs), this.binCount) >> 1;
    const centre = Math.round(delayNs / profile.binNs);
    let sum = 0;
    for (let bin = centre - reach; bin <= centre + reach; bin++) sum += this.profile[this.placeOf(bin)];
    const excess = sum / ((2 * reach + 1) * this.aperture.count * noise);
    return excess > 1 + 3 / Math.sqrt(cells * this.aperture.count) ? excess : 1;
  }

  /** The forward transform has the delays in reverse. */
  private placeOf(bin: number): number {
    return -bin & (this.band.profile.size - 1);
  }

  private scan(fit: Fit): void {
    if (this.scanned === fit) return;
    this.scanned = fit;
    const { padded, profile } = this;
    const { weights, count } = this.band;
    const { places } = this.band.profile;
    const values = fit.leftOver(this.leftOver);
    profile.fill(0);
    for (let m = 0, at = 0; m < this.responses.length; m++) {
      const response = this.responses[m];
      padded.fill(0);
      for (let k = 0; k < count; k++, at += 2) {
        padded[2 * places[k]] += weights[k] * values[at];
        padded[2 * places[k] + 1] += weights[k] * values[at + 1];
      }
      this.fft.transform(response, padded);
      for (let bin = 0; bin < profile.length; bin++) {
        profile[bin] += response[2 * bin] * response[2 * bin] + response[2 * bin + 1] * response[2 * bin + 1];
      }
    }
  }
}

function largest(values: Float64Array): number {
  let best = 0;
  for (let at = 1; at < values.length; at++) if (values[at] > values[best]) best = at;
  return best;
}

function energyAlong(beam: Float64Array, heard: Float64Array): number {
  let re = 0;
  let im = 0;
  for (let at = 0; at < beam.length; at += 2) {
    re += beam[at] * heard[at] + beam[at + 1] * heard[at + 1];
    im += beam[at] * heard[at + 1] - beam[at + 1] * heard[at];
  }
  return re * re + im * im;
}
