// The covariance of a linear Gaussian problem in which chains of states share some constants, the map.
//
// Each chain is filtered as if the map m were known, x = A·m + e with e ~ N(0, P), while the map gathers its information
// Λ apart (Friedland's two-stage filter). The covariance of x is then P + A·Λ⁻¹·Aᵀ. No measured value is needed.
import { cholesky, solve } from '../../slam/model/cholesky.js';
import { zeros } from '../../slam/model/matrix.js';

/** Pairs of an index and its coefficient. */
export type Terms = [index: number, slope: number][];

/** One scalar measurement. */
export interface Row {
  byState: Terms;
  byMap: Terms;
  variance: number;
}

/** x' = F·x + w, with F by its rows, and w as the sum of independent columns of unit variance. */
export interface Transition {
  F: Terms[];
  noise: Terms[];
}

/** Of a chain's first two states. */
export interface PlaneCovariance {
  xx: number;
  xy: number;
  yy: number;
}

/** A chain at one time. `A` has only the columns of the map that existed then. */
export interface Link {
  P: number[][];
  A: number[][];
}

function zeroMatrix(rows: number, columns: number): number[][] {
  const matrix = [];
  for (let i = 0; i < rows; i++) matrix.push(zeros(columns));
  return matrix;
}

/** Copies, with zeros for the columns that the map has gained since. */
const widened = (rows: number[][], columns: number): number[][] =>
  rows.map((row) => row.concat(zeros(columns - row.length)));

/** `into` += `factor`·`row`, over the first `count` columns. */
function addScaled(into: number[], row: number[], factor: number, count = row.length): void {
  if (factor === 0) return;
  for (let j = 0; j < count; j++) into[j] += factor * row[j];
}

function times(sparse: Terms[], dense: number[][], columns = dense[0].length): number[][] {
  return sparse.map((terms) => {
    const row = zeros(columns);
    for (const [k, slope] of terms) addScaled(row, dense[k], slope);
    return row;
  });
}

const transposed = (square: number[][]): number[][] => square.map((row, i) => row.map((_, j) => square[j][i]));

function factorOf(rows: number[][]): Float64Array {
  const flat = new Float64Array(rows.length ** 2);
  for (const [i, row] of rows.entries()) flat.set(row, i * rows.length);
  return cholesky(flat, rows.length);
}

export function firstLink(sigmas: number[]): Link {
  const P = zeroMatrix(sigmas.length, sigmas.length);
  for (const [i, sigma] of sigmas.entries()) P[i][i] = sigma ** 2;
  return { P, A: zeroMatrix(sigmas.length, 0) };
}

export function predicted({ P, A }: Link, { F, noise }: Transition): Link {
  const next = times(F, transposed(times(F, P)));
  for (const column of noise) for (const [i, a] of column) for (const [j, b] of column) next[i][j] += a * b;
  return { P: next, A: times(F, A) };
}

/** The step of Rauch, Tung and Striebel: a filtered link, given the smoothed one that follows it. */
export function smoothed(link: Link, transition: Transition, later: Link): Link {
  const ahead = predicted(link, transition);
  const lower = factorOf(ahead.P);
  const gain = transposed(times(transition.F, link.P)).map((row): Terms => [...solve(lower, row).entries()]);
  const less = (a: number[][], b: number[][]): number[][] =>
    a.map((row, i) => {
      const difference = row.slice();
      addScaled(difference, b[i], -1);
      return difference;
    });
  const P = times(gain, transposed(times(gain, less(later.P, ahead.P))));
  const A = times(gain, less(later.A, ahead.A));
  for (let i = 0; i < P.length; i++) {
    addScaled(P[i], link.P[i], 1);
    addScaled(A[i], link.A[i], 1);
  }
  return { P, A };
}

function rotate(a: number[], b: number[], cos: number, sin: number): void {
  for (let j = 0; j < a.length; j++) {
    const first = a[j];
    a[j] = cos * first + sin * b[j];
    b[j] = cos * b[j] - sin * first;
  }
}

/** By Givens rotations: at most `n` rows of unit variance that say all that `rows` say of the chain. */
function triangularised(rows: Row[], n: number, m: number): { h: number[]; g: number[] }[] {
  const kept: { h: number[]; g: number[] }[] = [];
  const [h, g] = [zeros(n), zeros(m)];
  for (const { byState, byMap, variance } of rows) {
    h.fill(0);
    g.fill(0);
    for (const [i, slope] of byState) h[i] = slope / Math.sqrt(variance);
    for (const [j, slope] of byMap) g[j] = slope / Math.sqrt(variance);
    for (let i = 0; i < n; i++) {
      if (h[i] === 0) continue;
      kept[i] ??= { h: zeros(n), g: zeros(m) };
      const length = Math.hypot(kept[i].h[i], h[i]);
      const [cos, sin] = [kept[i].h[i] / length, h[i] / length];
      rotate(kept[i].h, h, cos, sin);
      rotate(kept[i].g, g, cos, sin);
      h[i] = 0;
    }
  }
  return Object.values(kept);
}

export class SharedMap {
  /** The lower triangle of Λ. */
  private readonly information: number[][] = [];
  private lower: Float64Array | undefined;

  /** Adds a constant with this prior, and gives its index. */
  add(sigma: number): number {
    const index = this.information.length;
    this.information.push(zeros(index + 1).fill(sigma ** -2, index));
    this.lower = undefined;
    return index;
  }

  /** The link after these rows z = H·x + G·m + v. The map keeps what they say of it. */
  update(link: Link, rows: Row[]): Link {
    const [n, m] = [link.P.length, this.information.length];
    const P = link.P.map((row) => row.slice());
    const A = widened(link.A, m);
    // Λ takes Gᵀ·G whole, which is sparse. Each row that still measures the chain then trades its share for its true one.
    for (const { byMap, variance } of rows) {
      for (const [i, g] of byMap)
        for (const [j, other] of byMap) if (j <= i) this.information[i][j] += (g * other) / variance;
    }
    for (const { h, g } of triangularised(rows, n, m)) {
      const [spread, slope] = [zeros(n), g.slice()];
      for (let i = 0; i < n; i++) {
        addScaled(spread, P[i], h[i]);
        addScaled(slope, A[i], h[i]);
      }
      const innovation = h.reduce((sum, part, i) => sum + part * spread[i], 1);
      for (let i = 0; i < n; i++) {
        addScaled(P[i], spread, -spread[i] / innovation);
        addScaled(A[i], slope, -spread[i] / innovation);
      }
      for (let i = 0; i < m; i++) {
        addScaled(this.information[i], slope, slope[i] / innovation, i + 1);
        addScaled(this.information[i], g, -g[i], i + 1);
      }
      this.lower = undefined;
    }
    return { P, A };
  }

  /** With the map's own uncertainty as it is now. */
  covarianceOf({ P, A }: Link): PlaneCovariance {
    const m = this.information.length;
    this.lower ??= factorOf(this.information);
    const { lower } = this;
    const [u, v] = widened(A.slice(0, 2), m);
    const covariance = { xx: P[0][0], xy: P[0][1], yy: P[1][1] };
    for (let i = 0; i < m; i++) {
      for (let k = 0; k < i; k++) {
        u[i] -= lower[i * m + k] * u[k];
        v[i] -= lower[i * m + k] * v[k];
      }
      u[i] /= lower[i * m + i];
      v[i] /= lower[i * m + i];
      covariance.xx += u[i] * u[i];
      covariance.xy += u[i] * v[i];
      covariance.yy += v[i] * v[i];
    }
    return covariance;
  }
}

/** The root of the mean squared distance. */
export const rmsOf = ({ xx, yy }: PlaneCovariance): number => Math.sqrt(xx + yy);

/** The mean distance of a Gaussian: the perimeter of its one-sigma ellipse (by Ramanujan) over √(8π). */
export function meanErrorOf({ xx, xy, yy }: PlaneCovariance): number {
  const half = Math.hypot((xx - yy) / 2, xy);
  const [a, b] = [half, -half].map((part) => Math.sqrt(Math.max(0, (xx + yy) / 2 + part)));
  return Math.sqrt(Math.PI / 8) * (3 * (a + b) - Math.sqrt((3 * a + b) * (a + 3 * b)));
}
