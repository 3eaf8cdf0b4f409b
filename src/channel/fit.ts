// The joint least-squares fit of all paths, as in RIMAX (Richter, 2005), with the gains solved exactly at each step.
import { Cholesky } from './cholesky.js';
import { addPath, type Ray, type Snapshot, Steered } from './steered.js';

/** A path's unknowns are its gain's real and imaginary parts, its delay, and then those of its direction. */
export const DELAY = 2;
export const DIRECTION = 3;
/** Of the snapshot's energy. A channel without noise is fitted no further. */
const LEAST_NOISE = 1e-11;
/** The correlation from which two paths nearly coincide. */
const COINCIDING = 0.7;
const FIRST_DAMPING = 1e-4;

/** Refinement stops when a step promises this many times the noise: while paths are added, and at the end. */
export const ROUGH = { tolerance: 1, mostSteps: 8 };
export const FINE = { tolerance: 0.01, mostSteps: 30 };

/** Rays with their best gains. */
export class Fit {
  /** Unknowns for each path. */
  readonly width: number;
  /** A gain's squared size is the energy of its path. */
  readonly gains: Float64Array;
  /** The energy that the paths leave. */
  readonly residual: number;
  /** The residual, plus the price of the gains. */
  private readonly cost: number;
  /** For each pair of paths, the later one first, the products of their derivatives. */
  private readonly overlaps: Float64Array;
  private factored: Cholesky | undefined;

  /**
   * `ridge` is a weak prior: no path has much more energy than the snapshot. Without it, two paths that nearly coincide
   * run together with huge and opposite gains. The overlaps of paths that `earlier` has too are taken from it.
   */
  constructor(
    readonly snapshot: Snapshot,
    readonly paths: readonly Steered[] = [],
    private readonly ridge = 0,
    earlier?: Fit,
  ) {
    this.width = DIRECTION + snapshot.aperture.unknowns;
    const size = 2 * paths.length;
    this.overlaps = new Float64Array(this.overlapAt(paths.length, 0));
    const gram = new Float64Array(size * size);
    const products = new Float64Array(size);
    for (let i = 0; i < paths.length; i++) {
      for (let j = 0; j <= i; j++) {
        const at = this.overlapAt(i, j);
        if (earlier?.paths[i] === paths[i] && earlier.paths[j] === paths[j]) {
          for (let to = at, end = this.overlapAt(i, j + 1); to < end; to++) this.overlaps[to] = earlier.overlaps[to];
        } else paths[i].overlap(paths[j], snapshot.band.omega, this.overlaps, at);
        const re = this.overlaps[at] + (i === j ? ridge : 0);
        const corner = 2 * (i * size + j);
        gram[corner] = re;
        gram[corner + 1] = -this.overlaps[at + 1];
        gram[corner + size] = this.overlaps[at + 1];
        gram[corner + size + 1] = re;
      }
      products[2 * i] = paths[i].products[0];
      products[2 * i + 1] = paths[i].products[1];
    }
    this.gains = new Cholesky(gram, size, 1e-15).solve(products);
    this.cost = snapshot.energy - inner(this.gains, products);
    this.residual = this.cost - ridge * inner(this.gains, this.gains);
  }

  /** The complex values that are left for the noise, once the unknowns have taken theirs. */
  get freedom(): number {
    return (this.snapshot.values.length - this.width * this.paths.length) / 2;
  }

  /** The variance of one complex value. */
  get noise(): number {
    return Math.max(this.residual / this.freedom, LEAST_NOISE * this.snapshot.energy);
  }

  energyOf(path: number): number {
    return this.gains[2 * path] ** 2 + this.gains[2 * path + 1] ** 2;
  }

  /** A path's energy, less what a path that nearly coincides with it cancels. */
  netEnergyOf(path: number): number {
    let [re, im] = [0, 0];
    for (let other = 0; other < this.paths.length; other++) {
      const at = this.overlapAt(Math.max(path, other), Math.min(path, other));
      const [overlapRe, overlapIm] = [this.overlaps[at], (other > path ? -1 : 1) * this.overlaps[at + 1]];
      if (Math.hypot(overlapRe, overlapIm) < COINCIDING) continue;
      re += overlapRe * this.gains[2 * other] - overlapIm * this.gains[2 * other + 1];
      im += overlapRe * this.gains[2 * other + 1] + overlapIm * this.gains[2 * other];
    }
    return Math.min(re * re + im * im, this.energyOf(path));
  }

  with(ray: Ray): Fit {
    return this.of([...this.paths, new Steered(ray, this.snapshot)]);
  }

  without(path: number): Fit {
    return this.of(this.paths.toSpliced(path, 1));
  }

  delayed(path: number, byNs: number): Fit {
    const { delayNs, direction } = this.paths[path].ray;
    return this.of(this.paths.with(path, new Steered({ delayNs: delayNs + byNs, direction }, this.snapshot)));
  }

  /** Takes Levenberg-Marquardt steps until one promises less than `tolerance` times the noise. */
  refined({ tolerance, mostSteps }: typeof ROUGH): Fit {
    let fit = this.eased();
    let equations = fit.normalEquations();
    let damping = FIRST_DAMPING;
    for (let steps = 0; steps < mostSteps; steps++) {
      const { matrix, gradient } = equations;
      const step = new Cholesky(matrix, gradient.length, damping).solve(gradient);
      if (!(inner(step, gradient) > tolerance * fit.noise)) break;
      const next = fit.moved(step, matrix, (tolerance * fit.noise) / fit.paths.length);
      if (next === fit) break;
      if (next.cost < fit.cost) {
        fit = next.eased();
        equations = fit.normalEquations();
        damping /= 10;
      } else damping = Math.max(10 * damping, 10 * FIRST_DAMPING);
    }
    return fit;
  }

  /** The Cramér-Rao covariance of `count` of a path's unknowns, row-major, with all other paths unknown too. */
  covariance(path: number, first: number, count: number, noise = this.noise): number[] {
    this.factored ??= new Cholesky(this.normalEquations().matrix, this.width * this.paths.length);
    return this.factored.inverseBlock(path * this.width + first, count).map((entry) => (entry * noise) / 2);
  }

  /** Writes the snapshot less its paths. */
  leftOver(out: Float64Array): Float64Array {
    out.set(this.snapshot.values);
    for (const [at, { tones, elements }] of this.paths.entries()) {
      addPath(out, tones, elements, -this.gains[2 * at], -this.gains[2 * at + 1]);
    }
    return out;
  }

  /** The ridge follows the noise down, or what it takes from a gain would pass for another path. */
  private eased(): Fit {
    return this.ridge * this.snapshot.energy > 10 * this.noise ? this.of(this.paths).eased() : this;
  }

  private of(paths: readonly Steered[]): Fit {
    return new Fit(this.snapshot, paths, this.noise / this.snapshot.energy, this);
  }

  /** Most paths hardly move. One whose step changes less energy than `least` stays, which saves a pass over the snapshot. */
  private moved(step: Float64Array, matrix: Float64Array, least: number): Fit {
    const { snapshot, width } = this;
    const paths = this.paths.map((path, index) => {
      const first = index * width;
      let change = 0;
      for (let at = first + DELAY; at < first + width; at++) change += matrix[at * step.length + at] * step[at] ** 2;
      if (change < least) return path;
      const direction = snapshot.aperture.moved(path.ray.direction, step.subarray(first + DIRECTION));
      return new Steered({ delayNs: path.ray.delayNs + step[first + DELAY], direction }, snapshot);
    });
    return paths.every((path, at) => path === this.paths[at]) ? this : new Fit(snapshot, paths, this.ridge, this);
  }

  private overlapAt(later: number, earlier: number): number {
    return 2 * (this.width - 1) ** 2 * ((later * (later + 1)) / 2 + earlier);
  }

  /** Re(Jᴴ J) and Re(Jᴴ r). */
  private normalEquations(): { matrix: Float64Array; gradient: Float64Array } {
    const { paths, width, gains, overlaps } = this;
    const size = width * paths.length;
    const factors = width - 1;
    // A column of J is a real factor times a ⊗ b, times c: 1 and i for the gain, −ig for the delay, ig for the direction.
    const c = new Float64Array(2 * size);
    for (let i = 0; i < paths.length; i++) {
      c[2 * i * width] = 1;
      c[2 * i * width + 3] = 1;
      for (let p = DELAY; p < width; p++) {
        const sign = p === DELAY ? -1 : 1;
        c[2 * (i * width + p)] = -sign * gains[2 * i + 1];
        c[2 * (i * width + p) + 1] = sign * gains[2 * i];
      }
    }
    const matrix = new Float64Array(size * size);
    const gradient = new Float64Array(size);
    for (let row = 0; row < size; row++) {
      const i = Math.floor(row / width);
      const factor = Math.max(0, (row % width) - 1);
      const re = c[2 * row];
      const im = c[2 * row + 1];
      for (let j = 0; j <= i; j++) {
        const start = this.overlapAt(i, j) + 2 * factor * factors;
        for (let q = 0; q < width; q++) {
          const at = start + 2 * Math.max(0, q - 1);
          const column = j * width + q;
          const productRe = re * overlaps[at] + im * overlaps[at + 1];
          const productIm = re * overlaps[at + 1] - im * overlaps[at];
          const entry = productRe * c[2 * column] - productIm * c[2 * column + 1];
          matrix[row * size + column] = entry;
          matrix[column * size + row] = entry;
        }
      }
      if (factor === 0) matrix[row * size + row] += this.ridge;
      gradient[row] = re * paths[i].products[2 * factor] + im * paths[i].products[2 * factor + 1];
    }
    // The model is the gains' own columns times the gains.
    for (let row = 0; row < size; row++) {
      for (let j = 0; j < paths.length; j++) {
        const at = row * size + j * width;
        gradient[row] -= matrix[at] * gains[2 * j] + matrix[at + 1] * gains[2 * j + 1];
      }
    }
    return { matrix, gradient };
  }
}

export function inner(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}
