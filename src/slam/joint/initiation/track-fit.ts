// Fits a source and the vehicle's present state to a track's history, by an iterated Kalman filter. Each normal point
// is reached by running the motion model backwards, so the fit also tells of velocity, heading and scale.
import { copyOf, type Gaussian, type Matrix, zeros } from '../../model/matrix.js';
import { countRows, has, POSE, RANGE, residualOf, SOURCE, STATION_ZENITH } from '../../model/path-rows.js';
import { pendingFor } from '../association/association.js';
import { claimTrust } from '../association/claims.js';
import { poseOf, type Source, usableRows } from '../association/view.js';
import type { Rows } from '../filter/correction.js';
import { vehicleMean } from '../filter/factored-filter.js';
import { stateAt } from '../prediction/predictor.js';
import type { Context, Vehicle } from '../state.js';
import type { Track } from './tracks.js';

/** What is assumed of a source beyond its paths, linearised at it. */
export interface Assumption {
  bySource: number[];
  residual: number;
  variance: number;
}

export interface FitProblem {
  source: Source;
  /** Over the vehicle's states and then the source's five parameters. The fit starts from its mean. */
  prior: Gaussian;
  /** From the first four parameters to the source's first four numbers, where they are not the same. */
  chart?: (parameters: number[]) => { value: number[]; jacobian: Matrix };
  assume?: (source: number[], pose: number[]) => Assumption[];
  iterations: number;
}

export interface TrackFit {
  posterior: Gaussian;
  chiSquare: number;
  count: number;
  /** By all of the vehicle's states and the source's numbers, linearised at `s` and `source`. */
  rows: Rows;
  s: number[];
  source: number[];
}

/** A step of the fit that changes the rows by less than this chi-square ends it. */
const CONVERGED = 1;
const MEASURED_ROWS = (1 << (STATION_ZENITH + 1)) - 1;

function linearise(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  problem: FitProblem,
  s: number[],
  source: number[],
): Rows {
  const { layout, errors } = vehicle;
  const { size: d, measured } = layout;
  const expected = context.work.rows;
  const { propagation, site, columns } = problem.source;
  const usable = usableRows(track.rows, problem.source);
  const assumptions = problem.assume?.(source, poseOf(context, vehicle, s)) ?? [];
  const count = track.points.length * countRows(usable & MEASURED_ROWS) + assumptions.length;
  const rows: Rows = {
    columns,
    Hs: zeros(count * d),
    Hm: zeros(count * SOURCE),
    residual: zeros(count),
    variances: zeros(count),
  };
  const { Hs, Hm, residual, variances } = rows;
  let at = 0;
  for (const point of track.points) {
    const { next, F, Q } = stateAt(context, vehicle, s, point.travel);
    expected.predict(poseOf(context, vehicle, next), source, propagation, site);
    for (let row = RANGE; row <= STATION_ZENITH; row++) {
      if (!has(usable, row)) continue;
      let walk = 0;
      for (let state = 0; state < measured.length; state++) {
        const slope = expected.byPose[row * POSE + measured[state]];
        for (let k = state; k < d; k++) Hs[at * d + k] += slope * F[state * d + k];
        walk += slope * slope * Q[state * (d + 1)];
      }
      for (let j = 0; j < SOURCE; j++) Hm[at * SOURCE + j] = expected.bySource[row * SOURCE + j];
      residual[at] = residualOf(row, point.value[row], expected.value[row]);
      // The points share the noise of the steps between them and now, so each carries it several times.
      variances[at++] = (errors.inflation * point.variance[row]) / point.count + (walk * (track.points.length + 1)) / 2;
    }
  }
  for (const assumption of assumptions) {
    for (let j = 0; j < SOURCE; j++) Hm[at * SOURCE + j] = assumption.bySource[j];
    residual[at] = assumption.residual;
    variances[at++] = assumption.variance;
  }
  return rows;
}

export function fitTrack(context: Context, vehicle: Vehicle, track: Track, problem: FitProblem): TrackFit {
  const { update } = context.work;
  const d = vehicle.layout.size;
  const h = zeros(d + SOURCE);
  let at = problem.prior.mean;
  for (let iteration = 1; ; iteration++) {
    const s = at.slice(0, d);
    const source = at.slice(d);
    const chart = problem.chart?.(source);
    if (chart) for (let j = 0; j < 4; j++) source[j] = chart.value[j];
    const rows = linearise(context, vehicle, track, problem, s, source);
    const posterior = copyOf(problem.prior);
    const count = rows.residual.length;
    let before = 0;
    update.reset();
    for (let row = 0; row < count; row++) {
      for (let k = 0; k < d; k++) h[k] = rows.Hs[row * d + k];
      for (let j = 0; j < SOURCE; j++) {
        h[d + j] = chart && j < 4 ? 0 : rows.Hm[row * SOURCE + j];
        if (chart && j < 4)
          for (let i = 0; i < 4; i++) h[d + j] += rows.Hm[row * SOURCE + i] * chart.jacobian[4 * i + j];
      }
      update.take(posterior, at, h, rows.residual[row], rows.variances[row]);
      before += rows.residual[row] ** 2 / rows.variances[row];
    }
    const { chiSquare } = update;
    if (iteration >= problem.iterations || !(before - chiSquare > CONVERGED))
      return { posterior, chiSquare, count, rows, s, source };
    at = posterior.mean;
  }
}

/** Updates the filter by a fit's rows, for a source whose numbers are now in `source.columns`. */
export function applyFit(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  fit: TrackFit,
  source: Source,
  inflation: number,
  isTrusted: boolean,
): number[] {
  const { submap, belief } = vehicle;
  const { Hs, Hm } = fit.rows;
  const s = vehicleMean(submap, belief);
  const d = s.length;
  const residual = fit.rows.residual.slice();
  const variances = fit.rows.variances.slice();
  for (let row = 0; row < residual.length; row++) {
    for (let k = 0; k < d; k++) residual[row] -= Hs[row * d + k] * (s[k] - fit.s[k]);
    for (let j = 0; j < SOURCE; j++) residual[row] -= Hm[row * SOURCE + j] * (source.value[j] - fit.source[j]);
    variances[row] *= inflation;
  }
  const pending = isTrusted ? pendingFor(vehicle, s) : undefined;
  const trust = claimTrust(context, track.rows, track.points[0].variance);
  context.work.corrector.correct(
    submap,
    belief,
    s,
    d,
    [{ columns: source.columns, Hs, Hm, residual, variances }],
    pending,
    trust,
  );
  return vehicleMean(submap, belief);
}
