// The measurement update, for all of a report's rows at once and on the columns in view only. With
//   J = Hsᵀ·R⁻¹·Hs    T = Hsᵀ·R⁻¹·Hm    q = Hsᵀ·R⁻¹·y    U = J·B + T    C′ = (C⁻¹ + J)⁻¹
// the vehicle becomes a + C′·q and B′ = B − C′·U, and the map gains the information Hmᵀ·R⁻¹·Hm + B′ᵀ·U + Tᵀ·B
// and the pull Hmᵀ·R⁻¹·y + B′ᵀ·q. So the map's cost does not depend on the number of rows.
import { MOST_STATES } from '../../model/layout.js';
import { type Matrix, zeros } from '../../model/matrix.js';
import {
  addColumn,
  dropColumn,
  type MapBelief,
  type PendingInformation,
  type VehicleBelief,
} from './factored-filter.js';
import { addPendingColumn } from './pending-information.js';
import { forgetColumns } from './removal.js';

/** Independent measurements that involve the same few columns of the map, linearised at the present means. */
export interface Rows {
  /** -1 for a constant. */
  columns: number[];
  /** By the vehicle's first states, and by `columns`. */
  Hs: Matrix;
  Hm: Matrix;
  residual: number[];
  variances: number[];
}

/** A column out of view is let go once it explains less than this share of each state's own variance. */
const FADED_SHARE = 2e-3;
/** Past this many columns, and so many out of view, the least important of those are folded into the rest. */
const MOST_COLUMNS = 72;
const LEAST_OUT_OF_VIEW = 24;
const FOLDED_AT_ONCE = 12;

/** Paths mostly measure three or four states, so rows of T and U up to this wide are filled up with zeros and unrolled. */
const NARROW = 4;
/** Where the states before it leave less than this share of a state's information, what is left is rounding. */
const ROUNDING = 1e-13;

export class Corrector {
  /** Of the last update, on the vehicle's first states: J, and Hsᵀ·R⁻¹ times the residuals. */
  readonly J = zeros(MOST_STATES ** 2);
  readonly score = zeros(MOST_STATES);
  private readonly q = new Float64Array(MOST_STATES);
  private readonly Ch = new Float64Array(MOST_STATES);
  /** J while it is factored, and then J and C′ with rows of `NARROW` entries. */
  private readonly rest = new Float64Array(MOST_STATES ** 2);
  private readonly narrowJ = new Float64Array(NARROW * NARROW);
  private readonly narrowC = new Float64Array(MOST_STATES * NARROW);
  /** The entries of T, U and `before` for each column. */
  private stride = 0;
  private T = new Float64Array(0);
  private U = new Float64Array(0);
  private before = new Float64Array(0);
  /** By column of the map: its place in the vehicle's columns and in the pending ones, plus one. */
  private slotOf = new Int32Array(0);
  private placeOf = new Int32Array(0);
  /** Whether those two are in use. If so at the start of an update, the one before has failed, and they are made anew. */
  private isIndexed = false;
  private places = new Int32Array(0);
  private inView = new Uint8Array(0);

  /**
   * Updates the vehicle, whose mean is `s`, by rows that involve its first `width` states. The map's share goes to
   * `pending`, times `trust`, or is dropped.
   */
  correct(
    map: MapBelief,
    vehicle: VehicleBelief,
    s: number[],
    width: number,
    groups: readonly Rows[],
    pending?: PendingInformation,
    trust = 1,
  ): void {
    const isNarrow = width <= NARROW && vehicle.a.length >= NARROW;
    this.stride = isNarrow ? NARROW : width;
    this.index(map, vehicle, width, groups, pending);
    for (let i = 0; i < groups.length; i++) this.gather(map, vehicle, s, width, groups[i], pending, trust);
    this.sharpen(vehicle, width);
    if (isNarrow) this.moveNarrow(vehicle, width);
    else this.move(vehicle, width);
    if (pending && isNarrow) this.informNarrow(vehicle, pending, trust);
    else if (pending) this.inform(vehicle, width, pending, trust);
    clear(this.slotOf, vehicle.columns);
    if (pending) clear(this.placeOf, pending.columns);
    this.isIndexed = false;
    this.prune(map, vehicle);
  }

  private index(
    { mu }: MapBelief,
    vehicle: VehicleBelief,
    width: number,
    groups: readonly Rows[],
    pending?: PendingInformation,
  ): void {
    if (this.slotOf.length < mu.length || this.isIndexed) {
      const n = 2 * mu.length;
      [this.slotOf, this.placeOf, this.places] = [0, 1, 2].map(() => new Int32Array(n));
      [this.T, this.U, this.before] = [0, 1, 2].map(() => new Float64Array(n * MOST_STATES));
      this.inView = new Uint8Array(n);
    }
    this.isIndexed = true;
    const { slotOf, placeOf, places, inView, T } = this;
    const { columns } = vehicle;
    for (let j = 0; j < columns.length; j++) {
      slotOf[columns[j]] = j + 1;
      inView[j] = 0;
    }
    for (let i = 0; i < groups.length; i++) {
      const seen = groups[i].columns;
      for (let j = 0; j < seen.length; j++) {
        const column = seen[j];
        if (column < 0) continue;
        slotOf[column] ||= addColumn(vehicle, column) + 1;
        inView[slotOf[column] - 1] = 1;
      }
    }
    T.fill(0, 0, columns.length * this.stride);
    for (let at = 0; at < width * width; at++) this.J[at] = 0;
    for (let i = 0; i < this.stride; i++) this.q[i] = this.score[i] = 0;
    if (!pending) return;
    for (let j = 0; j < pending.columns.length; j++) placeOf[pending.columns[j]] = j + 1;
    for (let j = 0; j < columns.length; j++) {
      placeOf[columns[j]] ||= addPendingColumn(pending, columns[j]) + 1;
      places[j] = placeOf[columns[j]] - 1;
    }
  }

  /** Adds rows to the lower triangle of J, to q and to T, and their own block to the pending information. */
  private gather(
    { mu }: MapBelief,
    { a }: VehicleBelief,
    s: number[],
    width: number,
    { columns, Hs, Hm, residual, variances }: Rows,
    pending: PendingInformation | undefined,
    trust: number,
  ): void {
    const { J, q, score, T, slotOf, placeOf, stride } = this;
    const k = columns.length;
    for (let row = 0; row < variances.length; row++) {
      const hs = row * width;
      const hm = row * k;
      const weight = 1 / variances[row];
      let y = residual[row];
      for (let i = 0; i < width; i++) y += Hs[hs + i] * (s[i] - a[i]);
      for (let j = 0; j < k; j++) if (columns[j] >= 0) y += Hm[hm + j] * mu[columns[j]];
      for (let i = 0; i < width; i++) {
        const h = weight * Hs[hs + i];
        q[i] += h * y;
        score[i] += h * residual[row];
        for (let j = 0; j <= i; j++) J[i * width + j] += h * Hs[hs + j];
      }
      for (let j = 0; j < k; j++) {
        if (columns[j] < 0 || Hm[hm + j] === 0) continue;
        const h = weight * Hm[hm + j];
        const slot = (slotOf[columns[j]] - 1) * stride;
        for (let i = 0; i < width; i++) T[slot + i] += h * Hs[hs + i];
        if (!pending) continue;
        const { information, pull } = pending;
        const place = placeOf[columns[j]] - 1;
        pull[place] += trust * h * y;
        for (let i = 0; i <= j; i++)
          if (columns[i] >= 0) information[place * pull.length + placeOf[columns[i]] - 1] += trust * h * Hm[hm + i];
      }
    }
  }

  /** Completes J, turns C into C′ and moves a. J = L·D·Lᵀ is as good as `width` rows, however many it was summed from. */
  private sharpen({ a, C }: VehicleBelief, width: number): void {
    const { J, q, Ch, rest } = this;
    const d = a.length;
    for (let i = 0; i < width; i++)
      for (let j = 0; j <= i; j++) rest[j * width + i] = J[j * width + i] = J[i * width + j];
    for (let k = 0; k < width; k++) {
      const row = k * width;
      const pivot = rest[row + k];
      if (!(pivot > ROUNDING * J[row + k])) continue;
      for (let i = k + 1; i < width; i++) {
        const share = rest[row + i] / pivot;
        for (let j = i; j < width; j++) rest[i * width + j] -= share * rest[row + j];
      }
      // The row as it stands is a measurement whose variance is the pivot.
      let total = pivot;
      for (let i = 0; i < d; i++) {
        let sum = 0;
        for (let j = k; j < width; j++) sum += C[i * d + j] * rest[row + j];
        Ch[i] = sum;
      }
      for (let i = k; i < width; i++) total += rest[row + i] * Ch[i];
      const scale = 1 / Math.max(total, pivot);
      for (let i = 0; i < d; i++) {
        const share = Ch[i] * scale;
        for (let j = 0; j <= i; j++) C[j * d + i] = C[i * d + j] -= share * Ch[j];
      }
    }
    for (let i = 0; i < d; i++) for (let k = 0; k < width; k++) a[i] += C[i * d + k] * q[k];
  }

  private moveNarrow({ a, B, C, columns }: VehicleBelief, width: number): void {
    const { T, U, before, narrowJ: J, narrowC } = this;
    const d = a.length;
    for (let k = 0; k < NARROW; k++) {
      for (let i = 0; i < NARROW; i++) J[i * NARROW + k] = i < width && k < width ? this.J[i * width + k] : 0;
      for (let i = 0; i < d; i++) narrowC[i * NARROW + k] = C[i * d + k];
    }
    // biome-ignore format: one line for each row of J
    const j00 = J[0], j01 = J[1], j02 = J[2], j03 = J[3],
          j11 = J[5], j12 = J[6], j13 = J[7],
          j22 = J[10], j23 = J[11],
          j33 = J[15];
    for (let from = 0, at = 0, end = columns.length * d; from < end; from += d, at += NARROW) {
      const b0 = B[from];
      const b1 = B[from + 1];
      const b2 = B[from + 2];
      const b3 = B[from + 3];
      const u0 = T[at] + j00 * b0 + j01 * b1 + j02 * b2 + j03 * b3;
      const u1 = T[at + 1] + j01 * b0 + j11 * b1 + j12 * b2 + j13 * b3;
      const u2 = T[at + 2] + j02 * b0 + j12 * b1 + j22 * b2 + j23 * b3;
      const u3 = T[at + 3] + j03 * b0 + j13 * b1 + j23 * b2 + j33 * b3;
      before[at] = b0;
      before[at + 1] = b1;
      before[at + 2] = b2;
      before[at + 3] = b3;
      U[at] = u0;
      U[at + 1] = u1;
      U[at + 2] = u2;
      U[at + 3] = u3;
      for (let i = 0, c = 0; i < d; i++, c += NARROW)
        B[from + i] -= narrowC[c] * u0 + narrowC[c + 1] * u1 + narrowC[c + 2] * u2 + narrowC[c + 3] * u3;
    }
  }

  private informNarrow(
    { a, B, columns }: VehicleBelief,
    { information, pull }: PendingInformation,
    trust: number,
  ): void {
    const { q, T, U, before, places, inView } = this;
    const d = a.length;
    for (let i = 0; i < columns.length; i++) {
      const row = places[i] * pull.length;
      const b0 = trust * B[i * d];
      const b1 = trust * B[i * d + 1];
      const b2 = trust * B[i * d + 2];
      const b3 = trust * B[i * d + 3];
      pull[places[i]] += b0 * q[0] + b1 * q[1] + b2 * q[2] + b3 * q[3];
      if (inView[i] === 0) {
        for (let j = 0, at = 0; j <= i; j++, at += NARROW)
          information[row + places[j]] += b0 * U[at] + b1 * U[at + 1] + b2 * U[at + 2] + b3 * U[at + 3];
        continue;
      }
      const t0 = trust * T[i * NARROW];
      const t1 = trust * T[i * NARROW + 1];
      const t2 = trust * T[i * NARROW + 2];
      const t3 = trust * T[i * NARROW + 3];
      for (let j = 0, at = 0; j <= i; j++, at += NARROW) {
        const byU = b0 * U[at] + b1 * U[at + 1] + b2 * U[at + 2] + b3 * U[at + 3];
        const byT = t0 * before[at] + t1 * before[at + 1] + t2 * before[at + 2] + t3 * before[at + 3];
        information[row + places[j]] += byU + byT;
      }
    }
  }

  private move({ a, B, C, columns }: VehicleBelief, width: number): void {
    const { J, T, U, before } = this;
    const d = a.length;
    for (let j = 0; j < columns.length; j++) {
      const at = j * width;
      for (let i = 0; i < width; i++) {
        let sum = T[at + i];
        for (let k = 0; k < width; k++) sum += J[i * width + k] * B[j * d + k];
        U[at + i] = sum;
        before[at + i] = B[j * d + i];
      }
      for (let i = 0; i < d; i++) {
        let sum = 0;
        for (let k = 0; k < width; k++) sum += C[i * d + k] * U[at + k];
        B[j * d + i] -= sum;
      }
    }
  }

  private inform(
    { a, B, columns }: VehicleBelief,
    width: number,
    { information, pull }: PendingInformation,
    trust: number,
  ): void {
    const { q, T, U, before, places } = this;
    const d = a.length;
    for (let i = 0; i < columns.length; i++) {
      const row = places[i] * pull.length;
      const isInView = this.inView[i] === 1;
      // Three states share each pass over the row.
      for (let state = 0; state < width; state += 3) {
        const second = state + 1 < width ? 1 : 0;
        const third = state + 2 < width ? 2 : 0;
        const b0 = trust * B[i * d + state];
        const b1 = second > 0 ? trust * B[i * d + state + 1] : 0;
        const b2 = third > 0 ? trust * B[i * d + state + 2] : 0;
        const t0 = trust * T[i * width + state];
        const t1 = second > 0 ? trust * T[i * width + state + 1] : 0;
        const t2 = third > 0 ? trust * T[i * width + state + 2] : 0;
        pull[places[i]] += b0 * q[state] + b1 * q[state + second] + b2 * q[state + third];
        for (let j = 0, at = state; j <= i; j++, at += width) {
          let sum = b0 * U[at] + b1 * U[at + second] + b2 * U[at + third];
          if (isInView) sum += t0 * before[at] + t1 * before[at + second] + t2 * before[at + third];
          information[row + places[j]] += sum;
        }
      }
    }
  }

  /** Lets go of the columns that are out of view and have faded, which keeps B small. */
  private prune(map: MapBelief, vehicle: VehicleBelief): void {
    const { a, B, C, columns } = vehicle;
    const { inView } = this;
    const d = a.length;
    const crowded: { column: number; share: number }[] | undefined = columns.length > MOST_COLUMNS ? [] : undefined;
    for (let j = columns.length - 1; j >= 0; j--) {
      if (inView[j] === 1) continue;
      const variance = map.P[columns[j] * (map.mu.length + 1)];
      let share = 0;
      for (let i = 0; i < d && (crowded || share <= FADED_SHARE); i++)
        share = Math.max(share, (B[j * d + i] ** 2 * variance) / (C[i * (d + 1)] + 1e-18));
      if (share <= FADED_SHARE) dropColumn(map, vehicle, j);
      else crowded?.push({ column: columns[j], share });
    }
    if (!crowded || columns.length <= MOST_COLUMNS || crowded.length < LEAST_OUT_OF_VIEW) return;
    const least = crowded
      .sort((one, other) => one.share - other.share)
      .slice(0, Math.min(columns.length - MOST_COLUMNS, crowded.length - LEAST_OUT_OF_VIEW) + FOLDED_AT_ONCE);
    forgetColumns(
      map,
      vehicle,
      least.map(({ column }) => column),
    );
  }
}

function clear(byColumn: Int32Array, columns: readonly number[]): void {
  for (let j = 0; j < columns.length; j++) byColumn[columns[j]] = 0;
}
