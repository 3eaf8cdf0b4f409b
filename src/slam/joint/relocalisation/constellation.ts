// Fits a vehicle's pose to pairs of a signature and a transmitter, and weighs the evidence for them.
import { copyOf, type Gaussian, type Matrix, rotate, zeros } from '../../model/matrix.js';
import {
  AZIMUTH,
  countRows,
  has,
  isArrival,
  NEARNESS,
  POSE,
  RANGE,
  type RowSet,
  residualOf,
  SOURCE,
  STATION_AZIMUTH,
  STATION_ZENITH,
  YAW,
} from '../../model/path-rows.js';
import { chiSquareBound } from '../../model/statistics.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Source } from '../association/view.js';
import { levelDistance, type Transmitter } from '../map/transmitters.js';
import type { Context, Submap } from '../state.js';
import { logChance } from './chance.js';
import { rateOf, type Signature } from './signatures.js';

/** What a search knows of the vehicle, beside its pose. */
export interface Setting {
  context: Context;
  submap: Submap;
  /** The `YAW` of a pose at which the signatures' offsets and the velocity lie as they are given. */
  ownYaw: number;
  /** Where azimuths count from +x, a pose's `YAW` turns only those, and the array's yaw is this. */
  arrayYaw: number | undefined;
  velocity: [number, number];
  velocityVariance: number;
  driftVariance: number;
}

export interface Pair {
  signature: Signature;
  transmitter: Transmitter;
  source: Source;
  sourceCovariance: Matrix;
  rows: RowSet;
}

export interface Hypothesis extends Gaussian {
  prior: Gaussian;
  pairs: Pair[];
  logOdds: number;
}

/** By degrees of freedom, at 99.8%. */
const GATE = Array.from({ length: 16 }, (_, degrees) => chiSquareBound(degrees, 2.9));
const ITERATIONS = 4;
const CONVERGED = { metres: 0.3, radians: 0.01 };
/** A track's rate lags, and is good to this share of the speed. */
const RATE_SHARE = 0.2;
const MOST_RATE_LOG_ODDS = 1.5;
/**
 * Transmitters come in stacks (an image in the ground, a ghost below a mirror) and in rows (between two parallel
 * walls), which repeat each other. So a second in one adds little.
 */
const STACK = { metres: 1.5, rowMetres: 10, rowRadians: 0.15, mostLogOdds: 2.5 };

function sourceVariance({ sourceCovariance, source }: Pair, bySource: Matrix, row: number): number {
  const count = source.site ? SOURCE : SOURCE - 1;
  let variance = 0;
  for (let i = 0; i < count; i++)
    for (let j = 0; j < count; j++)
      variance += bySource[row * SOURCE + i] * sourceCovariance[i * SOURCE + j] * bySource[row * SOURCE + j];
  return Math.max(variance, 0);
}

/** Updates `belief` by a pair, linearised at the pose `at`. Gives its log odds against chance; -Infinity where it does not fit. */
export function takePair(setting: Setting, belief: Gaussian, at: number[], pair: Pair): number {
  const { context, submap, arrayYaw } = setting;
  const { signature, source, rows, transmitter } = pair;
  const { rows: expected, update } = context.work;
  const turn = at[YAW] - setting.ownYaw;
  const [dx, dy] = rotate(signature.offset[0], signature.offset[1], turn);
  const [vx, vy] = rotate(setting.velocity[0], setting.velocity[1], turn);
  const pose = at.slice();
  pose[X] += dx;
  pose[Y] += dy;
  pose[YAW] = arrayYaw ?? at[YAW];
  expected.predict(pose, source.value, source.propagation, source.site);
  const { byPose, bySource, value } = expected;
  const speedVariance =
    setting.velocityVariance + (RATE_SHARE ** 2 + belief.covariance[YAW * (POSE + 1)]) * (vx * vx + vy * vy);
  // Rates and parallax only check a pair, but for one row in which chance would seldom have that rate.
  const telling = transmitter.kind === 'scatterer' && isArrival(rows) ? AZIMUTH : has(rows, AZIMUTH) ? -1 : RANGE;
  let [checks, checkChiSquare, bonus] = [0, 0, 0];
  const h = zeros(POSE);
  update.reset();
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    for (let i = 0; i < POSE; i++) h[i] = byPose[row * POSE + i];
    h[YAW] = (arrayYaw === undefined ? h[YAW] : 0) - h[X] * dy + h[Y] * dx;
    const slope = h[X] ** 2 + h[Y] ** 2;
    const variance =
      signature.variance[row] +
      slope * signature.levelVariance +
      h[2] ** 2 * signature.heightVariance +
      sourceVariance(pair, bySource, row);
    update.take(belief, at, h, residualOf(row, signature.value[row], value[row]), variance);
    const measured = rateOf(signature, row);
    if (!measured) continue;
    const rate = h[X] * vx + h[Y] * vy;
    const blur = (belief.covariance[0] + belief.covariance[POSE + 1]) / expected.distance ** 2;
    const rateVariance =
      2 * measured.variance +
      slope * (speedVariance + blur * (vx * vx + vy * vy)) +
      (row === RANGE ? setting.driftVariance : 0);
    checks++;
    checkChiSquare += (measured.rate - rate) ** 2 / rateVariance;
    if (row === telling)
      bonus = Math.min(
        Math.log(Math.max(1, (slope * (vx * vx + vy * vy)) / (4 * rateVariance))) / 2 + (row === AZIMUTH ? 0.3 : 0),
        MOST_RATE_LOG_ODDS,
      );
  }
  if (has(rows, NEARNESS)) {
    const slope = byPose[NEARNESS * POSE] ** 2 + byPose[NEARNESS * POSE + 1] ** 2;
    const variance =
      signature.variance[NEARNESS] +
      sourceVariance(pair, bySource, NEARNESS) +
      slope *
        (belief.covariance[0] +
          belief.covariance[POSE + 1] +
          (belief.mean[X] - at[X]) ** 2 +
          (belief.mean[Y] - at[Y]) ** 2);
    checks++;
    checkChiSquare += (signature.value[NEARNESS] - value[NEARNESS]) ** 2 / variance;
    if (transmitter.kind === 'scatterer')
      bonus = Math.min(Math.log(Math.max(1, value[NEARNESS] ** 2 / (17 * variance))) / 2, MOST_RATE_LOG_ODDS);
  }
  const measuredRows = rows & ~(1 << NEARNESS);
  if (!(update.chiSquare < GATE[countRows(measuredRows)] && (checks === 0 || checkChiSquare < GATE[checks])))
    return Number.NEGATIVE_INFINITY;
  const logDensity = update.logDensity + bonus - Math.max(checkChiSquare - checks, 0) / 2;
  return logDensity - logChance(context, submap, signature, transmitter, measuredRows, pose, expected.distance);
}

function areStacked(submap: Submap, a: Pair, b: Pair): boolean {
  const apart = levelDistance(submap, a.transmitter, b.transmitter);
  if (apart < STACK.metres) return true;
  if (apart > STACK.rowMetres || a.transmitter.kind === 'scatterer' || b.transmitter.kind === 'scatterer') return false;
  const row = has(a.rows & b.rows, AZIMUTH) ? AZIMUTH : STATION_AZIMUTH;
  return (
    has(a.rows & b.rows, row) &&
    Math.abs(residualOf(row, a.signature.value[row], b.signature.value[row])) < STACK.rowRadians
  );
}

function isStacked(submap: Submap, pairs: Pair[], index: number): boolean {
  return pairs.some((other, j) => j < index && areStacked(submap, pairs[index], other));
}

/** How many separate places some pairs rest on. */
export function countPlaces(submap: Submap, pairs: Pair[]): number {
  return pairs.filter((_, i) => !isStacked(submap, pairs, i)).length;
}

/** An iterated Kalman fit of the pairs. Nothing, where they contradict each other or the prior. */
export function solve(setting: Setting, prior: Gaussian, pairs: Pair[], start: number[]): Hypothesis | undefined {
  let at = start;
  for (let iteration = 1; ; iteration++) {
    const belief = copyOf(prior);
    let logOdds = 0;
    for (let i = 0; i < pairs.length; i++) {
      const own = takePair(setting, belief, at, pairs[i]);
      logOdds += isStacked(setting.submap, pairs, i) ? Math.min(own, STACK.mostLogOdds) : own;
    }
    const { mean, covariance } = belief;
    const moved = Math.hypot(mean[X] - at[X], mean[Y] - at[Y]);
    if (iteration === ITERATIONS || !(moved > CONVERGED.metres || Math.abs(mean[YAW] - at[YAW]) > CONVERGED.radians))
      return Number.isFinite(logOdds + moved) ? { mean, covariance, prior, pairs, logOdds } : undefined;
    at = mean;
  }
}
