// Small dense matrices, row-major in flat arrays.

export type Matrix = number[];

// Every matrix is cut from this one, so that the engine stores them all alike, as unboxed doubles.
const BLANK: Matrix = [0.5];
for (let i = 0; i < 400; i++) BLANK[i] = 0;

export function zeros(count: number): Matrix {
  let values = BLANK.slice(0, count);
  while (values.length < count) values = values.concat(values.slice(0, count - values.length));
  return values;
}

export function matrixOf(values: ArrayLike<number>): Matrix {
  const matrix = zeros(values.length);
  for (let i = 0; i < values.length; i++) matrix[i] = values[i];
  return matrix;
}

export function diagonal(values: readonly number[]): Matrix {
  const n = values.length;
  const matrix = zeros(n * n);
  for (let i = 0; i < n; i++) matrix[i * n + i] = values[i];
  return matrix;
}

/** H·P·Hᵀ, where P is n by n. */
export function sandwich(H: Matrix, P: Matrix, n: number): Matrix {
  const rows = (H.length / n) | 0;
  const result = zeros(rows * rows);
  const HP = zeros(n);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < n; j++) {
      let entry = 0;
      for (let k = 0; k < n; k++) entry += H[i * n + k] * P[k * n + j];
      HP[j] = entry;
    }
    for (let j = 0; j <= i; j++) {
      let entry = 0;
      for (let k = 0; k < n; k++) entry += HP[k] * H[j * n + k];
      result[i * rows + j] = entry;
      result[j * rows + i] = entry;
    }
  }
  return result;
}

export interface Gaussian {
  mean: number[];
  covariance: Matrix;
}

export function copyOf({ mean, covariance }: Gaussian): Gaussian {
  return { mean: mean.slice(), covariance: covariance.slice() };
}

/** Makes one state of an n by n covariance independent of the others, with this variance. */
export function setVariance(covariance: Matrix, n: number, state: number, variance: number): void {
  for (let i = 0; i < n; i++) covariance[state * n + i] = covariance[i * n + state] = 0;
  covariance[state * (n + 1)] = variance;
}

/** Takes scalar measurements one after another, and sums how well they fit. */
export class SequentialUpdate {
  chiSquare = 0.5;
  /** The product of the innovations' variances, each times 2π. */
  private volume = 0.5;
  private readonly gain = new Float64Array(32);

  reset(): void {
    this.chiSquare = 0;
    this.volume = 1;
  }

  get logDensity(): number {
    return -(this.chiSquare + Math.log(this.volume)) / 2;
  }

  /** A Kalman update in place. `residual` is that at the state `at`, where the Jacobian `h` was taken. */
  take({ mean, covariance }: Gaussian, at: number[], h: number[], residual: number, variance: number): void {
    const { gain } = this;
    const n = mean.length;
    // Without the signs, V8 would box both sums at each step.
    let innovation = +residual;
    let total = +variance;
    for (let i = 0; i < n; i++) gain[i] = 0;
    for (let k = 0; k < n; k++) {
      const slope = h[k];
      if (slope === 0) continue;
      innovation -= slope * (mean[k] - at[k]);
      for (let i = 0; i < n; i++) gain[i] += slope * covariance[k * n + i];
    }
    for (let i = 0; i < n; i++) total += h[i] * gain[i];
    total = Math.max(total, variance);
    for (let i = 0; i < n; i++) {
      const share = gain[i] / total;
      if (share === 0) continue;
      mean[i] += share * innovation;
      for (let j = 0; j < n; j++) covariance[i * n + j] -= share * gain[j];
    }
    this.chiSquare += (innovation * innovation) / total;
    this.volume *= 2 * Math.PI * total;
  }
}

export function rotate(x: number, y: number, angle: number): [number, number] {
  // One literal of doubles for every case, so that callers meet one kind of array.
  const turned: [number, number] = [0.5, 0.5];
  turned[0] = x;
  turned[1] = y;
  if (angle === 0) return turned;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  turned[0] = cos * x - sin * y;
  turned[1] = sin * x + cos * y;
  return turned;
}

/** Turns the two states from `first` on of an n by n covariance, in place. */
export function rotateCovariance(P: Float64Array | Matrix, n: number, first: number, angle: number): void {
  if (angle === 0) return;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  const turn = (at: number, next: number): void => {
    const x = P[at];
    P[at] = cos * x - sin * P[next];
    P[next] = sin * x + cos * P[next];
  };
  for (let line = 0; line < n; line++) turn(line * n + first, line * n + first + 1);
  for (let line = 0; line < n; line++) turn(first * n + line, (first + 1) * n + line);
}
