// The Kalman filter of a static map m and its vehicles s₁…s_M, factored exactly as
//   p(m, s₁…s_M) = N(m; μ, P) · Π N(sᵢ; aᵢ + Bᵢ·m, Cᵢ)
// so that a measurement touches one vehicle and the map, and its cost does not depend on the number of vehicles.
import { MOST_STATES } from '../../model/layout.js';
import { type Gaussian, type Matrix, matrixOf, setVariance, zeros } from '../../model/matrix.js';

/** The map's columns come in blocks of this many. */
export const BLOCK = 4;

/** Measurements of a part of the map that it has not yet taken, in information form. */
export interface PendingInformation {
  /** Vehicles near this place add to it. */
  x: number;
  y: number;
  columns: number[];
  /** `pull.length` entries a row. Each entry off the diagonal is split between its two places. */
  information: Float64Array;
  pull: Float64Array;
  isDue: boolean;
}

export interface MapBelief {
  mu: Float64Array;
  P: Float64Array;
  pending: PendingInformation[];
}

export interface VehicleBelief {
  a: number[];
  /** The columns of the map that it depends on. */
  columns: number[];
  /** Bᵀ: for each of `columns`, one weight for each state. It may be longer than that. */
  B: Float64Array;
  C: Matrix;
}

export function independentVehicle({ mean, covariance }: Gaussian): VehicleBelief {
  return { a: matrixOf(mean), columns: [], B: new Float64Array(0), C: matrixOf(covariance) };
}

/** Makes the vehicle depend on one more column, with no weight yet, and gives its place in `columns`. */
export function addColumn(vehicle: VehicleBelief, column: number): number {
  const d = vehicle.a.length;
  const slot = vehicle.columns.push(column) - 1;
  if (vehicle.B.length < (slot + 1) * d) {
    const wider = new Float64Array(Math.max(2 * slot, 32) * d);
    wider.set(vehicle.B);
    vehicle.B = wider;
  }
  for (let i = 0; i < d; i++) vehicle.B[slot * d + i] = 0;
  return slot;
}

/** Takes a column as known to be at its mean. The last column takes its place. */
export function dropColumn({ mu }: MapBelief, { a, B, columns }: VehicleBelief, slot: number): void {
  const d = a.length;
  const last = columns.length - 1;
  for (let i = 0; i < d; i++) {
    a[i] += B[slot * d + i] * mu[columns[slot]];
    B[slot * d + i] = B[last * d + i];
  }
  columns[slot] = columns[last];
  columns.pop();
}

const weighed = new Float64Array(MOST_STATES);

/** Into `weighed`: the rows of B for two states from `first` on, times `values` from `row` on, over `end` columns. */
function weighTwo(
  { a, B, columns }: VehicleBelief,
  first: number,
  values: Float64Array,
  row: number,
  end: number,
): void {
  const d = a.length;
  let sum0 = 0;
  let sum1 = 0;
  for (let j = 0, at = first; j < end; j++, at += d) {
    const entry = values[row + columns[j]];
    sum0 += B[at] * entry;
    sum1 += B[at + 1] * entry;
  }
  weighed[first] = sum0;
  weighed[first + 1] = sum1;
}

function weighFour(
  { a, B, columns }: VehicleBelief,
  first: number,
  values: Float64Array,
  row: number,
  end: number,
): void {
  const d = a.length;
  let sum0 = 0;
  let sum1 = 0;
  let sum2 = 0;
  let sum3 = 0;
  for (let j = 0, at = first; j < end; j++, at += d) {
    const entry = values[row + columns[j]];
    sum0 += B[at] * entry;
    sum1 += B[at + 1] * entry;
    sum2 += B[at + 2] * entry;
    sum3 += B[at + 3] * entry;
  }
  weighed[first] = sum0;
  weighed[first + 1] = sum1;
  weighed[first + 2] = sum2;
  weighed[first + 3] = sum3;
}

/**
 * Into `weighed`: the first `count` states' rows of B, times μ or the row of P that starts at `row`, over the
 * vehicle's first `end` columns. Several states share each pass, and the last pass may overlap the one before.
 */
function weigh(vehicle: VehicleBelief, count: number, values: Float64Array, row: number, end: number): void {
  const d = vehicle.a.length;
  for (let i = 0; i < count; ) {
    const isWide = count - i > 2 && d >= 4;
    if (isWide) weighFour(vehicle, Math.min(i, d - 4), values, row, end);
    else weighTwo(vehicle, Math.min(i, d - 2), values, row, end);
    i += isWide ? 4 : 2;
  }
}

export function vehicleMean({ mu }: MapBelief, vehicle: VehicleBelief): number[] {
  const { a, columns } = vehicle;
  const mean = a.slice();
  weigh(vehicle, a.length, mu, 0, columns.length);
  for (let i = 0; i < a.length; i++) mean[i] += weighed[i];
  return mean;
}

/** The covariance of one of a vehicle's states with one column of the map: an entry of B·P. */
export function crossCovariance(
  { mu, P }: MapBelief,
  { a, B, columns }: VehicleBelief,
  state: number,
  column: number,
): number {
  const d = a.length;
  const row = column * mu.length;
  let sum = 0;
  for (let j = 0; j < columns.length; j++) sum += B[j * d + state] * P[row + columns[j]];
  return sum;
}

/** `marginalCovariance` of the place alone, which every position needs. Two rows of P share each pass. */
function placeCovariance({ mu, P }: MapBelief, { a, B, C, columns }: VehicleBelief): Matrix {
  const d = a.length;
  const n = mu.length;
  let xx = 0;
  let xy = 0;
  let yy = 0;
  for (let j = 0; j < columns.length; j += 2) {
    const isPair = j + 1 < columns.length;
    const next = isPair ? j + 1 : j;
    const row = columns[j] * n;
    const nextRow = columns[next] * n;
    const x = B[j * d];
    const y = B[j * d + 1];
    const nextX = isPair ? B[next * d] : 0;
    const nextY = isPair ? B[next * d + 1] : 0;
    const half = P[row + columns[j]] / 2;
    const nextHalf = P[nextRow + columns[next]] / 2;
    const between = P[nextRow + columns[j]];
    let sumX = half * x;
    let sumY = half * y;
    let nextSumX = nextHalf * nextX + between * x;
    let nextSumY = nextHalf * nextY + between * y;
    for (let k = 0, at = 0; k < j; k++, at += d) {
      const entry = P[row + columns[k]];
      const nextEntry = P[nextRow + columns[k]];
      sumX += B[at] * entry;
      sumY += B[at + 1] * entry;
      nextSumX += B[at] * nextEntry;
      nextSumY += B[at + 1] * nextEntry;
    }
    xx += sumX * x + nextSumX * nextX;
    xy += sumX * y + sumY * x + nextSumX * nextY + nextSumY * nextX;
    yy += sumY * y + nextSumY * nextY;
  }
  const covariance = zeros(4);
  covariance[0] = Math.max(2 * xx + C[0], 0);
  covariance[1] = covariance[2] = xy + C[d];
  covariance[3] = Math.max(2 * yy + C[d + 1], 0);
  return covariance;
}

/** C + B·P·Bᵀ for a vehicle's first `count` states: their covariance with the map's uncertainty folded in. */
export function marginalCovariance(map: MapBelief, vehicle: VehicleBelief, count = vehicle.a.length): Matrix {
  if (count === 2) return placeCovariance(map, vehicle);
  const { a, B, C, columns } = vehicle;
  const d = a.length;
  const covariance = zeros(count * count);
  // B·P·Bᵀ is H + Hᵀ, where H takes P's lower triangle and half its diagonal.
  for (let j = 0; j < columns.length; j++) {
    weigh(vehicle, count, map.P, columns[j] * map.mu.length, j);
    const half = varianceOf(map, columns[j]) / 2;
    for (let i = 0; i < count; i++) {
      const sum = weighed[i] + half * B[j * d + i];
      for (let k = 0; k < count; k++) covariance[i * count + k] += sum * B[j * d + k];
    }
  }
  for (let i = 0; i < count; i++) {
    for (let k = 0; k <= i; k++) {
      const entry = covariance[i * count + k] + covariance[k * count + i] + C[i * d + k];
      covariance[i * count + k] = covariance[k * count + i] = i === k ? Math.max(entry, 0) : entry;
    }
  }
  return covariance;
}

export function marginal(map: MapBelief, vehicle: VehicleBelief): Gaussian {
  return { mean: vehicleMean(map, vehicle), covariance: marginalCovariance(map, vehicle) };
}

/** Moves a vehicle's mean from `s` to `next`. F is the Jacobian, unit upper triangular, and Q the noise. */
export function propagate(
  { a, B, C, columns }: VehicleBelief,
  s: number[],
  next: number[],
  F: Matrix,
  Q: Matrix,
): void {
  const d = a.length;
  const end = columns.length * d;
  for (let i = 0; i < d; i++) {
    let moved = a[i] + next[i] - s[i];
    for (let k = i + 1; k < d; k++) {
      const slope = F[i * d + k];
      if (slope === 0) continue;
      moved += slope * (a[k] - s[k]);
      for (let j = 0; j < end; j += d) B[j + i] += slope * B[j + k];
      for (let j = 0; j < d; j++) C[i * d + j] += slope * C[k * d + j];
      for (let j = 0; j < d; j++) C[j * d + i] += slope * C[j * d + k];
    }
    a[i] = moved;
  }
  for (let at = 0; at < d * d; at++) C[at] += Q[at];
}

/** The same vehicle with other states. `sources` gives each one's old place, or -1 for a new one that is zero. */
export function withStates({ a, B, C, columns }: VehicleBelief, sources: number[]): VehicleBelief {
  const [old, d] = [a.length, sources.length];
  const belief = { a: zeros(d), columns, B: new Float64Array(columns.length * d), C: zeros(d * d) };
  sources.forEach((from, i) => {
    if (from < 0) return;
    belief.a[i] = a[from];
    for (let j = 0; j < columns.length; j++) belief.B[j * d + i] = B[j * old + from];
    for (let k = 0; k < d; k++) if (sources[k] >= 0) belief.C[i * d + k] = C[from * old + sources[k]];
  });
  return belief;
}

/** Forgets all that was known of one state, and gives it a prior of its own. */
export function resetState({ a, B, C, columns }: VehicleBelief, state: number, mean: number, variance: number): void {
  a[state] = mean;
  for (let j = 0; j < columns.length; j++) B[j * a.length + state] = 0;
  setVariance(C, a.length, state, variance);
}

export function varianceOf({ mu, P }: MapBelief, column: number): number {
  return P[column * (mu.length + 1)];
}

/** The variance of one column less another. */
export function varianceBetween(map: MapBelief, one: number, other: number): number {
  return Math.max(varianceOf(map, one) + varianceOf(map, other) - 2 * map.P[one * map.mu.length + other], 0);
}

/** The covariance among some columns. A column of -1 stands for a constant. */
export function covarianceAmong({ mu, P }: MapBelief, columns: number[]): Matrix {
  const k = columns.length;
  const covariance = zeros(k * k);
  for (let i = 0; i < k; i++) {
    if (columns[i] < 0) continue;
    for (let j = 0; j < k; j++) if (columns[j] >= 0) covariance[i * k + j] = P[columns[i] * mu.length + columns[j]];
  }
  return covariance;
}

/**
 * The covariance of a vehicle's first states, whose own is given, and then some columns, as in `covarianceAmong`.
 * It is written to the start of `joint`, where that is given.
 */
export function jointCovariance(
  map: MapBelief,
  vehicle: VehicleBelief,
  own: Matrix,
  columns: number[],
  joint = zeros(((Math.sqrt(own.length) + columns.length) ** 2) | 0),
): Matrix {
  const { mu, P } = map;
  const count = Math.sqrt(own.length) | 0;
  const n = count + columns.length;
  for (let i = 0; i < count; i++) for (let k = 0; k < count; k++) joint[i * n + k] = own[i * count + k];
  for (let j = 0; j < columns.length; j++) {
    const column = columns[j];
    const row = (count + j) * n;
    weigh(vehicle, count, P, Math.max(column, 0) * mu.length, column < 0 ? 0 : vehicle.columns.length);
    for (let i = 0; i < count; i++) joint[row + i] = joint[i * n + count + j] = weighed[i];
    for (let k = 0; k < columns.length; k++)
      joint[row + count + k] = column < 0 || columns[k] < 0 ? 0 : P[column * mu.length + columns[k]];
  }
  return joint;
}

/** Appends columns that are independent of the map so far. */
export function extendMap(map: MapBelief, mean: ArrayLike<number>, covariance: ArrayLike<number>): void {
  const [old, added] = [map.mu.length, mean.length];
  const n = old + added;
  const mu = new Float64Array(n);
  const P = new Float64Array(n * n);
  mu.set(map.mu);
  mu.set(mean, old);
  for (let i = 0; i < old; i++) P.set(map.P.subarray(i * old, (i + 1) * old), i * n);
  for (let i = 0; i < added; i++) {
    for (let j = 0; j < added; j++) P[(old + i) * n + old + j] = covariance[i * added + j];
  }
  map.mu = mu;
  map.P = P;
}

/** An ordinary Kalman update of the map by the measurement Σ slope·m[column] = value. */
export function constrainMap(
  { mu, P }: MapBelief,
  terms: [column: number, slope: number][],
  value: number,
  variance: number,
): void {
  const n = mu.length;
  const gain = new Float64Array(n);
  let innovation = value;
  for (const [column, slope] of terms) {
    innovation -= slope * mu[column];
    for (let i = 0; i < n; i++) gain[i] += slope * P[column * n + i];
  }
  const total =
    Math.max(
      terms.reduce((sum, [column, slope]) => sum + slope * gain[column], 0),
      0,
    ) + variance;
  const scale = 1 / Math.sqrt(total);
  for (let i = 0; i < n; i++) gain[i] *= scale;
  for (let i = 0; i < n; i++) {
    const share = gain[i];
    if (share === 0) continue;
    mu[i] += share * scale * innovation;
    for (let j = 0; j < n; j++) P[i * n + j] -= share * gain[j];
  }
}
