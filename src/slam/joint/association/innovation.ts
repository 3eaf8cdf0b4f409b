// Weighs paths against one predicted path. It runs for every pair that might match, so it allocates nothing, and the
// prediction's covariance is worked out once for all the paths that have the same rows.
import { type Matrix, zeros } from '../../model/matrix.js';
import { has, type PathRows, POSE, ROWS, type RowSet, residualOf, SOURCE } from '../../model/path-rows.js';
import type { Measured } from './measurement.js';

const WIDEST = POSE + SOURCE;

export class Innovation {
  /** Of the last path that was weighed. `volume` is the determinant of 2π times the innovation's covariance. */
  chiSquare = 0.5;
  private volume = 0.5;
  /** Room for the covariance of a vehicle's measured states and a source. */
  readonly joint = zeros(WIDEST ** 2);
  private count = 0;
  private readonly rows = new Int32Array(ROWS);
  private readonly value = new Float64Array(ROWS);
  private readonly H = new Float64Array(ROWS * WIDEST);
  private readonly PH = new Float64Array(WIDEST);
  /** The lower triangle of H·P·Hᵀ; and with a path's variances added, its factors L·D·Lᵀ and L⁻¹ times the residuals. */
  private readonly spread = new Float64Array(ROWS * ROWS);
  private readonly L = new Float64Array(ROWS * ROWS);
  private readonly D = new Float64Array(ROWS);
  private readonly whitened = new Float64Array(ROWS);

  get density(): number {
    return Math.exp(-this.chiSquare / 2) / Math.sqrt(this.volume);
  }

  /** P is n by n. It covers the states that lie at `measured` in a pose, and may go on over the source. */
  expect({ value, byPose, bySource }: PathRows, rows: RowSet, measured: number[], P: Matrix, n: number): void {
    const { H, PH, spread } = this;
    const width = measured.length;
    let count = 0;
    for (let row = 0; row < ROWS; row++) {
      if (!has(rows, row)) continue;
      const from = count * WIDEST;
      for (let i = 0; i < width; i++) H[from + i] = byPose[row * POSE + measured[i]];
      for (let i = width; i < n; i++) H[from + i] = bySource[row * SOURCE + i - width];
      for (let i = 0; i < n; i++) {
        let sum = 0;
        for (let k = 0, at = i * n; k < n; k++) sum += P[at + k] * H[from + k];
        PH[i] = sum;
      }
      for (let other = 0; other <= count; other++) {
        let sum = 0;
        for (let k = 0, at = other * WIDEST; k < n; k++) sum += PH[k] * H[at + k];
        spread[count * ROWS + other] = sum;
      }
      this.value[count] = value[row];
      this.rows[count++] = row;
    }
    this.count = count;
  }

  /** Tells whether the path's chi-square stays within `most`. */
  fits({ value, variance }: Measured, most: number): boolean {
    const { count, rows, spread, L, D, whitened } = this;
    let chiSquare = 0;
    let volume = 1;
    for (let i = 0; i < count; i++) {
      const row = rows[i];
      let rest = spread[i * ROWS + i];
      let innovation = residualOf(row, value[row], this.value[i]);
      for (let j = 0; j < i; j++) {
        let shared = spread[i * ROWS + j];
        for (let k = 0; k < j; k++) shared -= L[i * ROWS + k] * L[j * ROWS + k] * D[k];
        const share = shared / D[j];
        L[i * ROWS + j] = share;
        rest -= share * shared;
        innovation -= share * whitened[j];
      }
      D[i] = Math.max(rest, 0) + variance[row];
      whitened[i] = innovation;
      chiSquare += (innovation * innovation) / D[i];
      if (!(chiSquare <= most)) return false;
      volume *= 2 * Math.PI * D[i];
    }
    this.chiSquare = chiSquare;
    this.volume = volume;
    return true;
  }
}
