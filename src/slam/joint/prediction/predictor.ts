// The time update, (25) and (26): from a vehicle's motion reports to a step, and from the step to its next belief.
import { gapAt, type MotionLog, reckonAt, type Steering, sampleAt } from '../../model/dead-reckoning.js';
import type { StateName } from '../../model/layout.js';
import { rotate } from '../../model/matrix.js';
import { type Step, type Transition, transition, UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import { propagate, vehicleMean } from '../filter/factored-filter.js';
import type { Context, Vehicle } from '../state.js';

/** The sum of a vehicle's steps, so that the difference of two is a step again. */
export interface Travel {
  timeMs: number;
  x: number;
  y: number;
  distance: number;
  yaw: number;
  variance: number;
  turnVariance: number;
  /** Where the velocity is free and paths hold the vehicle: the filter's place and heading then. */
  held?: HeldPlace | undefined;
}

/** Two of one `run` lie in the same frame. */
export interface HeldPlace {
  run: number;
  x: number;
  y: number;
  heading: number;
  variance: number;
}

export interface MotionState {
  log: MotionLog;
  /** Never changed in place: tracks keep old ones. */
  travel: Travel;
  /** Counts the times that the vehicle's frame has changed. */
  run: number;
  /** What of the log is in use. `yawOffset` turns the log's frame into the travel's. */
  steering: Steering;
  hasSpeed: boolean;
  yawOffset: number;
  /** The time of the latest heading that was used as a prior. */
  headingAtMs: number;
  /** The latest velocity in the submap's frame, and the variance with which a free one would start from it. */
  velocity: [number, number];
  velocityVariance: number;
  /** The road's height, for as long as that is no state. */
  roadZ: number;
  /** The running mean of the time from paths to the nearest motion report, and the last report that a free velocity took. */
  gapS: number;
  velocityAtMs: number;
  /** What calls for a block that not every vehicle carries. */
  hasZenith: boolean;
  /** Whether a path has had an azimuth: at the vehicle, and at either end. */
  hasAzimuth: boolean;
  hasAngles: boolean;
  suspectsRangeBias: boolean;
  suspectsMount: boolean;
  /** Whether its motion has once been contradicted, after which the odometry's errors get wider priors. */
  wasContradicted: boolean;
  /** The variances to which the fleet has narrowed its priors. */
  narrowedTo: Partial<Record<StateName, number>>;
}

/** Not a spread copy, which would give travels a second shape in V8. */
export function travelWith(
  { timeMs, x, y, distance, variance, turnVariance }: Travel,
  yaw: number,
  held: HeldPlace | undefined,
): Travel {
  return { timeMs, x, y, distance, yaw, variance, turnVariance, held };
}

export function notNarrowed(): MotionState['narrowedTo'] {
  return { heading: undefined, scale: undefined, grade: undefined, lever: undefined, mount: undefined };
}

export function newMotionState(timeMs: number, ordinary: boolean): MotionState {
  return {
    log: [],
    travel: { timeMs, x: 0, y: 0, distance: 0, yaw: 0, variance: 0, turnVariance: 0, held: undefined },
    run: 0,
    steering: 'blind',
    hasSpeed: false,
    yawOffset: 0,
    headingAtMs: Number.NEGATIVE_INFINITY,
    velocity: [0, 0],
    velocityVariance: UNREPORTED.speed ** 2,
    roadZ: 0,
    gapS: 0,
    velocityAtMs: Number.NEGATIVE_INFINITY,
    hasZenith: false,
    hasAzimuth: false,
    hasAngles: false,
    suspectsRangeBias: ordinary,
    suspectsMount: false,
    wasContradicted: false,
    narrowedTo: notNarrowed(),
  };
}

/** One sigma of what a vehicle does between motion reports: m/s², m/s³, rad/s, and the share of a turn that is uneven. */
const BETWEEN_REPORTS = { acceleration: 2, jerk: 3, turnRate: 0.2, unevenTurn: 0.15 };

/** The variance of the reported yaw at the vehicle's time, which all of a report's azimuths share. */
export function yawVariance({ motion, timeMs }: Vehicle): number {
  const sample = motion.steering === 'blind' ? undefined : sampleAt(motion.log, timeMs);
  if (!sample) return 0;
  return (
    (motion.steering === 'compass' ? sample.sigmaYaw ** 2 : 0) +
    (BETWEEN_REPORTS.turnRate * gapAt(motion.log, timeMs)) ** 2
  );
}

export function stepTo({ noise }: Context, { motion, timeMs: fromMs }: Vehicle, timeMs: number): Step {
  const { log, travel, steering, yawOffset } = motion;
  const dt = (timeMs - fromMs) / 1000;
  const step = { dt, dx: 0, dy: 0, distance: 0, yawFrom: travel.yaw, yawTo: travel.yaw, along: 0, across: 0, turn: 0 };
  const sample = steering === 'blind' && !motion.hasSpeed ? undefined : sampleAt(log, timeMs);
  if (!sample) return step;
  const from = reckonAt(log, fromMs);
  const to = reckonAt(log, timeMs);
  const span = Math.abs(dt);
  const interval = sample.intervalS || span;
  const gap = gapAt(log, timeMs);
  // One report's error holds until the next, so the variance grows with the time between them.
  const exposure = span * Math.max(interval, gap, 0.001);
  const unseen = Math.max(exposure, span * Math.min(gap, 1));
  const unevenTurn = (BETWEEN_REPORTS.unevenTurn * (to.yaw - from.yaw) * Math.min(interval, 1)) ** 2;
  if (steering !== 'blind') step.yawTo = to.yaw + yawOffset;
  if (steering === 'gyro')
    step.turn =
      noise.yawRate ** 2 * exposure + unevenTurn + ((BETWEEN_REPORTS.turnRate * interval ** 2) / 4) ** 2 * unseen;
  if (!motion.hasSpeed) return step;

  step.distance = to.distance - from.distance;
  const moved =
    steering === 'blind' ? rotate(step.distance, 0, travel.yaw) : rotate(to.x - from.x, to.y - from.y, yawOffset);
  step.dx = moved[X];
  step.dy = moved[Y];
  const blindSpeed = Math.min(
    BETWEEN_REPORTS.acceleration * gap + (BETWEEN_REPORTS.jerk * interval ** 2) / 12,
    UNREPORTED.speed,
  );
  const blind = blindSpeed ** 2 * unseen;
  const speedVariance = sample.sigmaSpeed ** 2;
  const isBareVelocity = sample.motion.vx !== undefined && sample.motion.yaw === undefined;
  const byHeading = steering === 'compass' ? (to.speed ** 2 + speedVariance) * sample.sigmaYaw ** 2 : 0;
  step.along = speedVariance * exposure + blind;
  step.across =
    Math.max(byHeading, isBareVelocity ? speedVariance : 0) * exposure + blind + unevenTurn * step.distance ** 2;
  return step;
}

/** A free vehicle whose place has this variance, in m², is held by its paths. */
const HELD_VARIANCE = 0.5 ** 2;

/** After paths have matched. `s` is the vehicle's mean. */
export function notePlace({ motion, layout, belief }: Vehicle, s: number[]): void {
  const variance = (belief.C[0] + belief.C[layout.size + 1]) / 2;
  if (layout.at.vx < 0 || variance > HELD_VARIANCE) return;
  const heading = layout.at.heading < 0 ? 0 : s[layout.at.heading];
  const held = { run: motion.run, x: s[X], y: s[Y], heading, variance };
  motion.travel = travelWith(motion.travel, motion.travel.yaw, held);
}

/** The motion model run backwards, from the state `s` now to an earlier travel. Valid until the workspace's next use. */
export function stateAt(context: Context, { motion, layout }: Vehicle, s: number[], then: Travel): Transition {
  const now = motion.travel;
  const variance = Math.abs(now.variance - then.variance);
  const step = {
    dt: (then.timeMs - now.timeMs) / 1000,
    dx: then.x - now.x,
    dy: then.y - now.y,
    distance: then.distance - now.distance,
    yawFrom: now.yaw,
    yawTo: then.yaw,
    along: variance,
    across: variance,
    turn: Math.abs(now.turnVariance - then.turnVariance),
  };
  const back = transition(layout, s, step, context, context.work.transition);
  const { at, size } = layout;
  const from = now.held;
  const to = then.held;
  if (at.vx < 0 || !from || from.run !== to?.run || back.Q[0] < to.variance / 2) return back;
  // The filter's own trail is better than a constant velocity.
  [back.next[X], back.next[Y]] = [s[X] + to.x - from.x, s[Y] + to.y - from.y];
  back.F[X * size + at.vx] = back.F[Y * size + at.vy] = 0;
  back.Q[0] = back.Q[size + 1] = to.variance / 2;
  if (at.turnRate < 0) return back;
  back.next[at.heading] = s[at.heading] + to.heading - from.heading;
  back.F[at.heading * size + at.turnRate] = 0;
  back.Q[at.heading * (size + 1)] = Math.min(back.Q[at.heading * (size + 1)], context.noise.angle ** 2 / 4);
  return back;
}

/** The nose's yaw in the submap, less the travel's. */
export function headingError({ layout: { at, vehicleFrame } }: Vehicle, s: number[]): number {
  return (at.heading < 0 ? 0 : s[at.heading]) - (vehicleFrame && at.mount >= 0 ? s[at.mount] : 0);
}

export function velocityAt(vehicle: Vehicle, s: number[], timeMs: number): [number, number] {
  const { layout, motion } = vehicle;
  const { at } = layout;
  if (at.vx >= 0) return [s[at.vx], s[at.vy]];
  if (motion.log.length === 0) return motion.velocity;
  const { speed, sideways, yaw } = reckonAt(motion.log, timeMs);
  const scale = at.scale < 0 ? 1 : 1 + s[at.scale];
  const nose = motion.steering === 'blind' ? motion.travel.yaw : yaw + motion.yawOffset;
  return rotate(scale * speed, scale * sideways, nose + headingError(vehicle, s));
}

/** Moves the vehicle to a time, which may lie behind its own. The transition is valid until the workspace's next use. */
export function advance(context: Context, vehicle: Vehicle, timeMs: number): Transition {
  const { motion, belief, layout } = vehicle;
  const step = stepTo(context, vehicle, timeMs);
  const s = vehicleMean(vehicle.submap, belief);
  const moved = transition(layout, s, step, context, context.work.transition);
  propagate(belief, s, moved.next, moved.F, moved.Q);
  const { travel } = motion;
  motion.travel = {
    timeMs,
    x: travel.x + step.dx,
    y: travel.y + step.dy,
    distance: travel.distance + step.distance,
    yaw: step.yawTo,
    variance: travel.variance + Math.max(step.along, step.across),
    turnVariance: travel.turnVariance + step.turn,
    held: undefined,
  };
  motion.velocity = velocityAt(vehicle, moved.next, timeMs);
  vehicle.timeMs = timeMs;
  return moved;
}
