// Paths that are stamped later than they were measured put a vehicle behind itself by its speed times the delay. That
// shows only where the velocity changes, so each vehicle sums the evidence, by the second stage of Friedland's filter.
import { type Matrix, zeros } from '../../model/matrix.js';
import { clamp, weightedMedian } from '../../model/statistics.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Context, Vehicle } from '../state.js';
import type { DelaySums } from './state.js';

/** Below this change of velocity, in sigmas of the reported speed, the odometry's own noise would pass for a delay. */
const LEAST_CHANGE_SIGMAS = 5;
/** A vehicle less sure of its place than this, in m², is not held by a map that could show a delay. */
const MOST_VARIANCE = 1;
const MEMORY_S = 20;
/** One report counts up to this, so that a wrong match or a jolt of the map cannot pass for a delay. */
const MOST_REPORT_SIGMAS = 3;
/** A delay is allowed for once it is this long, in seconds, and stands out by this many sigmas; and until it is half as clear. */
const NOTICED = { seconds: 0.03, sigmas: 5 };
const LEAST_HITS = 20;
/** A delay is the fleet's once so many vehicles show it, and such shares of those that could and of all. */
const FLEET = { vehicles: 3, ofInformed: 0.6, ofAll: 1 / 3 };
/** A vehicle whose estimate is worse than this sigma, in seconds, has no say. */
const WIDEST_SIGMA_S = 0.1;

/** After a step with the Jacobian F, over which the velocity went from `before` to the vehicle's. */
export function carryDelay(
  { integrity, motion, belief, layout }: Vehicle,
  F: Matrix,
  before: number[],
  dt: number,
): void {
  const { delay } = integrity;
  const d = layout.size;
  if (
    delay.sensitivity.length !== d ||
    layout.at.vx >= 0 ||
    delay.run !== motion.run ||
    belief.C[0] + belief.C[d + 1] > MOST_VARIANCE
  ) {
    delay.run = motion.run;
    delay.sensitivity = zeros(d);
    return;
  }
  const V = delay.sensitivity;
  for (let i = 0; i < d; i++) for (let k = i + 1; k < d; k++) V[i] += F[i * d + k] * V[k];
  for (let axis = X; axis <= Y; axis++) {
    V[axis] += motion.velocity[axis] - before[axis];
    belief.a[axis] -= integrity.delayS * (motion.velocity[axis] - before[axis]);
  }
  const kept = Math.exp(-Math.abs(dt) / MEMORY_S);
  delay.information *= kept;
  delay.pull *= kept;
}

/** After the corrector has taken a report's paths. */
export function weighDelay({ work, noise }: Context, { integrity, belief, layout, reception }: Vehicle): void {
  const { delay } = integrity;
  const V = delay.sensitivity;
  const { J, score } = work.corrector;
  const { C } = belief;
  const d = layout.size;
  const width = layout.measured.length;
  if (V.length !== d) return;
  const isTelling = V[X] ** 2 + V[Y] ** 2 > (LEAST_CHANGE_SIGMAS * noise.speed) ** 2;
  const JV = zeros(width);
  for (let i = 0; i < width; i++) for (let k = 0; k < width; k++) JV[i] += J[i * width + k] * V[k];
  for (let i = 0; i < d; i++) for (let k = 0; k < width; k++) V[i] -= C[i * d + k] * JV[k];
  // A young transmitter's own error would pass for a delay.
  if (!isTelling || reception.matches.some(({ transmitter }) => transmitter.hits < LEAST_HITS)) return;
  let information = 0;
  let pull = 0;
  for (let i = 0; i < width; i++) {
    information += V[i] * JV[i];
    pull -= V[i] * score[i];
  }
  const most = MOST_REPORT_SIGMAS * Math.sqrt(Math.max(information, 0));
  delay.information += information;
  delay.pull += information * integrity.delayS + clamp(pull, -most, most);
}

const estimateOf = ({ pull, information }: DelaySums): number => pull / information;

const isInformed = ({ information }: DelaySums): boolean => information > 1 / WIDEST_SIGMA_S ** 2;

function standsOut(value: number, variance: number, wasNoticed: boolean): boolean {
  return Math.abs(value) * (wasNoticed ? 2 : 1) > Math.max(NOTICED.seconds, NOTICED.sigmas * Math.sqrt(variance));
}

/** The fleet's delay is the median of its vehicles'. One whose own differs clearly from that goes by its own. */
export function reviewDelays({ state }: Context, vehicles: Vehicle[]): void {
  const { faults } = state;
  const informed = vehicles.map(({ integrity }) => integrity.delay).filter(isInformed);
  if (informed.length >= FLEET.vehicles) {
    // Wrong odometry claims changes of velocity, and with them information, so no vehicle counts for more than a usual one.
    const usual = weightedMedian(informed.map(({ information }) => ({ value: information, weight: 1 })));
    const weights = informed.map(({ information }) => Math.min(information, usual));
    const value = weightedMedian(
      informed.map((sums, i) => ({ value: estimateOf(sums), weight: Math.sqrt(weights[i]) })),
    );
    const variance = Math.PI / 2 / weights.reduce((sum, weight) => sum + weight);
    const backers = informed.filter((sums) => estimateOf(sums) / value > 0.5).length;
    const isShared =
      backers >= Math.max(FLEET.vehicles, FLEET.ofInformed * informed.length, FLEET.ofAll * vehicles.length);
    const isNoticed =
      faults.delayS !== 0 ? standsOut(value, variance, true) : isShared && standsOut(value, variance, false);
    if (isNoticed || (value - faults.delayS) ** 2 > 9 * variance)
      [faults.delayS, faults.delayVariance] = isNoticed ? [value, variance] : [0, 0];
  }
  for (const { integrity } of vehicles) {
    const { delay } = integrity;
    const hasOwn = isInformed(delay) && standsOut(estimateOf(delay) - faults.delayS, 1.5 / delay.information, false);
    // In one vehicle alone, odometry that drifts looks much the same, so the covariance spans both.
    [integrity.delayS, integrity.delayVariance] = hasOwn
      ? [estimateOf(delay), 1 / delay.information + (estimateOf(delay) - faults.delayS) ** 2 / 4]
      : [faults.delayS, faults.delayVariance];
  }
}
