// A path adds g · a(τ) ⊗ b(u) to a snapshot. Each of its derivatives is a ⊗ b times a real factor: 1, the tone's ω, or
// the element's slope. So a product of two is a sum over tones times a sum over elements, and no Jacobian is ever formed.
import type { Aperture } from './aperture.js';
import type { Band } from './band.js';
import type { Vector } from './vectors.js';

/** Where a path lies, without its gain. */
export interface Ray {
  delayNs: number;
  direction: Vector;
}

/** A snapshot with white noise: for each element, its tones. */
export interface Snapshot {
  band: Band;
  aperture: Aperture;
  values: Float64Array;
  energy: number;
}

/** A ray's steering vectors, and the snapshot's product with each of its derivatives. */
export class Steered {
  readonly tones: Float64Array;
  readonly elements: Float64Array;
  /** Ones, and then the derivative of each element's phase by each unknown of the direction. */
  readonly slopes: Float64Array[];
  /** One for each factor: 1, ω, and then the slopes. */
  readonly products: Float64Array;

  constructor(
    readonly ray: Ray,
    { band, aperture, values }: Snapshot,
  ) {
    const a = band.steering(ray.delayNs);
    const b = aperture.steering(ray.direction);
    const slopes = aperture.tangents(ray.direction).map((tangent) => aperture.along(tangent));
    const heard = correlate(values, a, band.omega);
    const products = new Float64Array(4 + 2 * slopes.length);
    for (let m = 0; m < aperture.count; m++) {
      const re = b[2 * m] * heard[4 * m] + b[2 * m + 1] * heard[4 * m + 1];
      const im = b[2 * m] * heard[4 * m + 1] - b[2 * m + 1] * heard[4 * m];
      products[0] += re;
      products[1] += im;
      products[2] += b[2 * m] * heard[4 * m + 2] + b[2 * m + 1] * heard[4 * m + 3];
      products[3] += b[2 * m] * heard[4 * m + 3] - b[2 * m + 1] * heard[4 * m + 2];
      for (let j = 0; j < slopes.length; j++) {
        products[4 + 2 * j] += slopes[j][m] * re;
        products[5 + 2 * j] += slopes[j][m] * im;
      }
    }
    this.tones = a;
    this.elements = b;
    this.slopes = [new Float64Array(aperture.count).fill(1), ...slopes];
    this.products = products;
  }

  /** Writes the products of this ray's derivatives (rows) with another's (columns), from `at` on. */
  overlap(other: Steered, omega: Float64Array, out: Float64Array, at: number): void {
    const factors = 1 + this.slopes.length;
    sumOverTones(this.tones, other.tones, omega);
    sumOverElements(this, other);
    for (let row = 0, to = at; row < factors; row++) {
      for (let column = 0; column < factors; column++, to += 2) {
        const t = 2 * (Number(row === 1) + Number(column === 1));
        const e = 2 * (3 * Math.max(0, row - 1) + Math.max(0, column - 1));
        out[to] = OVER_TONES[t] * OVER_ELEMENTS[e] - OVER_TONES[t + 1] * OVER_ELEMENTS[e + 1];
        out[to + 1] = OVER_TONES[t] * OVER_ELEMENTS[e + 1] + OVER_TONES[t + 1] * OVER_ELEMENTS[e];
      }
    }
  }
}

/** For each element, Σ ā y and Σ ω ā y over its tones. Most of the time is spent here, so it takes two at once. */
export function correlate(values: Float64Array, a: Float64Array, omega: Float64Array): Float64Array {
  const length = a.length;
  const count = values.length / length;
  const sums = new Float64Array(4 * count);
  for (let m = 0; m < count; m += 2) {
    const n = Math.min(m + 1, count - 1);
    const one = m * length;
    const other = n * length;
    let re = 0,
      im = 0,
      omegaRe = 0,
      omegaIm = 0,
      otherRe = 0,
      otherIm = 0,
      otherOmegaRe = 0,
      otherOmegaIm = 0;
    for (let k = 0; k < length; k += 2) {
      const aRe = a[k],
        aIm = a[k + 1],
        w = omega[k >> 1];
      const yRe = values[one + k],
        yIm = values[one + k + 1],
        zRe = values[other + k],
        zIm = values[other + k + 1];
      const termRe = aRe * yRe + aIm * yIm;
      const termIm = aRe * yIm - aIm * yRe;
      const otherTermRe = aRe * zRe + aIm * zIm;
      const otherTermIm = aRe * zIm - aIm * zRe;
      re += termRe;
      im += termIm;
      omegaRe += w * termRe;
      omegaIm += w * termIm;
      otherRe += otherTermRe;
      otherIm += otherTermIm;
      otherOmegaRe += w * otherTermRe;
      otherOmegaIm += w * otherTermIm;
    }
    sums[4 * m] = re;
    sums[4 * m + 1] = im;
    sums[4 * m + 2] = omegaRe;
    sums[4 * m + 3] = omegaIm;
    sums[4 * n] = otherRe;
    sums[4 * n + 1] = otherIm;
    sums[4 * n + 2] = otherOmegaRe;
    sums[4 * n + 3] = otherOmegaIm;
  }
  return sums;
}

/** Adds gain · tones ⊗ elements to a snapshot's values. */
export function addPath(
  values: Float64Array,
  tones: Float64Array,
  elements: Float64Array,
  gainRe: number,
  gainIm: number,
): void {
  const length = tones.length;
  for (let m = 0; m < elements.length; m += 4) {
    // Two elements at once. An odd last one is paired with itself, and no gain.
    const n = Math.min(m + 2, elements.length - 2);
    const share = Number(n > m);
    const re = gainRe * elements[m] - gainIm * elements[m + 1];
    const im = gainRe * elements[m + 1] + gainIm * elements[m];
    const otherRe = share * (gainRe * elements[n] - gainIm * elements[n + 1]);
    const otherIm = share * (gainRe * elements[n + 1] + gainIm * elements[n]);
    const one = (m >> 1) * length;
    const other = (n >> 1) * length;
    for (let k = 0; k < length; k += 2) {
      const aRe = tones[k];
      const aIm = tones[k + 1];
      values[one + k] += re * aRe - im * aIm;
      values[one + k + 1] += re * aIm + im * aRe;
      values[other + k] += otherRe * aRe - otherIm * aIm;
      values[other + k + 1] += otherRe * aIm + otherIm * aRe;
    }
  }
}

/** Σ ωⁿ ā a′, for n from 0 to 2. */
const OVER_TONES = new Float64Array(6);
/** Σ s s′ b̄ b′, 3 by 3, where s is 1 or a slope. */
const OVER_ELEMENTS = new Float64Array(18);

function sumOverTones(a: Float64Array, other: Float64Array, omega: Float64Array): void {
  let re0 = 0;
  let im0 = 0;
  let re1 = 0;
  let im1 = 0;
  let re2 = 0;
  let im2 = 0;
  for (let k = 0; k < omega.length; k++) {
    const re = a[2 * k] * other[2 * k] + a[2 * k + 1] * other[2 * k + 1];
    const im = a[2 * k] * other[2 * k + 1] - a[2 * k + 1] * other[2 * k];
    const w = omega[k];
    re0 += re;
    im0 += im;
    re1 += w * re;
    im1 += w * im;
    re2 += w * w * re;
    im2 += w * w * im;
  }
  OVER_TONES[0] = re0;
  OVER_TONES[1] = im0;
  OVER_TONES[2] = re1;
  OVER_TONES[3] = im1;
  OVER_TONES[4] = re2;
  OVER_TONES[5] = im2;
}

function sumOverElements(one: Steered, other: Steered): void {
  const b = one.elements;
  const c = other.elements;
  // An array with fewer unknowns never reads the last sums.
  const t = other.slopes[1] ?? other.slopes[0];
  const u = other.slopes[2] ?? other.slopes[0];
  for (let i = 0; i < one.slopes.length; i++) {
    const s = one.slopes[i];
    let re0 = 0,
      im0 = 0,
      re1 = 0,
      im1 = 0,
      re2 = 0,
      im2 = 0;
    for (let m = 0; m < s.length; m++) {
      const re = s[m] * (b[2 * m] * c[2 * m] + b[2 * m + 1] * c[2 * m + 1]);
      const im = s[m] * (b[2 * m] * c[2 * m + 1] - b[2 * m + 1] * c[2 * m]);
      re0 += re;
      im0 += im;
      re1 += t[m] * re;
      im1 += t[m] * im;
      re2 += u[m] * re;
      im2 += u[m] * im;
    }
    OVER_ELEMENTS[6 * i] = re0;
    OVER_ELEMENTS[6 * i + 1] = im0;
    OVER_ELEMENTS[6 * i + 2] = re1;
    OVER_ELEMENTS[6 * i + 3] = im1;
    OVER_ELEMENTS[6 * i + 4] = re2;
    OVER_ELEMENTS[6 * i + 5] = im2;
  }
}
