// In a map, a vehicle's fixes never enter the filter. They are summed into one tie point, which is weighed against
// those of the other vehicles, so a wrong fix leaves no trace once it is outvoted.

import { wrapAngle } from '../../model/angles.js';
import { sampleAt } from '../../model/dead-reckoning.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Fix } from '../../observation.js';
import { observeStates } from '../association/association.js';
import { vehicleMean } from '../filter/factored-filter.js';
import { canRotate, reportedHeading } from '../prediction/model-choice.js';
import { headingError } from '../prediction/predictor.js';
import { isStanding } from '../prediction/standstill.js';
import type { Context, Vehicle } from '../state.js';

/** What one vehicle says of where its submap lies: the point `local` is at `world`. */
export interface TiePoint {
  local: [number, number];
  world: [number, number];
  /** Per axis; Infinity with no fix. */
  variance: number;
  /** What the shape of its track says of the rotation: a vector at that angle, as long as its inverse variance. */
  moment: [number, number];
  /** What its headings say of the rotation. */
  heading: { rotation: number; variance: number } | undefined;
  /** How many vehicles it stands for. At 0 it only repeats what another submap or segment knew. */
  votes: number;
  /** Whether the paths have contradicted the fixes behind it. */
  isContradicted: boolean;
}

export interface FixState {
  tie: TiePoint;
  /** The last fix that was taken, and the vehicle's place then. Absent where the next one's error is a new one. */
  last: { timeMs: number; x: number; y: number; sigma: number; local: [number, number] } | undefined;
  /** Fixes in a row that lay too far from the estimate to be taken. */
  outliers: number;
}

export function silentTie(votes = 1): TiePoint {
  return {
    local: [0, 0],
    world: [0, 0],
    variance: Number.POSITIVE_INFINITY,
    moment: [0, 0],
    heading: undefined,
    votes,
    isContradicted: false,
  };
}

/** Chi-square with two degrees of freedom, beyond which a fix is not of this place. */
export const FIX_GATE = 25;
/** After this many such fixes in a row, it is the earlier ones that were wrong. */
export const MOST_OUTLIERS = 3;
/** The share of a fix's variance that is new in each one, however close in time they are. */
export const WHITE_SHARE = 0.02;
/** A receiver that has become this much better or worse, as by finding a correction signal, has not kept its error. */
const SIGMA_CHANGE = 2;
/** A compass's error lasts this long, in seconds. */
const HEADING_LASTS_S = 60;

/** The share of the last fix's error that a fix still has. */
export function keptError(
  { noise }: Context,
  last: { timeMs: number; sigma: number } | undefined,
  timeMs: number,
  sigma: number,
): number {
  if (!last || noise.fixCorrelationS === 0 || Math.max(last.sigma / sigma, sigma / last.sigma) > SIGMA_CHANGE) return 0;
  return Math.exp(-Math.abs(timeMs - last.timeMs) / 1000 / noise.fixCorrelationS);
}

/** The place came from a neighbour or from a map, where this receiver's lasting error has had its say. */
export const isAlreadyCounted = ({ tie, last }: Vehicle['fixes']): boolean => tie.votes === 0 && !last;

/** Generalised least squares: less the kept share of the one before, each fix is an independent measurement. */
export function addFixToTie(context: Context, vehicle: Vehicle, fix: Fix): void {
  const { fixes, submap, timeMs } = vehicle;
  const { tie, last } = fixes;
  const s = vehicleMean(submap, vehicle.belief);
  const variance = fix.sigma ** 2;
  const kept = keptError(context, last, timeMs, fix.sigma);
  const share = 1 - kept;
  const rest = (now: number, before: number | undefined, centre: number): number =>
    now - centre - kept * ((before ?? centre) - centre);
  const local = [rest(s[X], last?.local[0], tie.local[0]), rest(s[Y], last?.local[1], tie.local[1])];
  const world = [rest(fix.x, last?.x, tie.world[0]), rest(fix.y, last?.y, tie.world[1])];
  const { frame } = submap.placement;
  const turn = frame?.rotation ?? 0;
  const [dx, dy] = [s[X] - tie.local[0], s[Y] - tie.local[1]];
  const away = Math.hypot(
    fix.x - tie.world[0] - Math.cos(turn) * dx + Math.sin(turn) * dy,
    fix.y - tie.world[1] - Math.sin(turn) * dx - Math.cos(turn) * dy,
  );
  const drift = ((frame?.rotationVariance ?? 0) + 0.01 ** 2) * (dx * dx + dy * dy);
  const isOutlier = away ** 2 > FIX_GATE * (tie.variance + variance + drift);
  if (isOutlier && ++fixes.outliers < MOST_OUTLIERS) return;
  const isCounted = isAlreadyCounted(fixes);
  fixes.outliers = 0;
  fixes.last = { timeMs, ...fix, local: [s[X], s[Y]] };
  tie.isContradicted = false;
  if (isOutlier || tie.variance > (isCounted ? 1 : SIGMA_CHANGE ** 2) * variance) {
    Object.assign(tie, { local: [s[X], s[Y]], world: [fix.x, fix.y], variance, moment: [0, 0], votes: 1 });
    return;
  }
  if (isCounted) return;
  const weight = 1 / (variance * (1 - kept * kept + 2 * WHITE_SHARE * kept));
  const total = 1 / tie.variance + weight * share * share;
  const centred = weight / (total * tie.variance);
  tie.moment[0] += centred * (local[0] * world[0] + local[1] * world[1]);
  tie.moment[1] += centred * (local[0] * world[1] - local[1] * world[0]);
  for (const axis of [X, Y]) {
    tie.local[axis] += (weight * share * local[axis]) / total;
    tie.world[axis] += (weight * share * world[axis]) / total;
  }
  tie.variance = 1 / total;
}

/** For fixes whose steps have gone wrong by `gapM` in all. They may have been wrong from the first one on. */
export function widenTie(tie: TiePoint, gapM: number): void {
  if (tie.votes > 0)
    Object.assign(tie, { variance: Math.max(tie.variance, gapM ** 2), moment: [0, 0], isContradicted: true });
}

/** Takes a heading that has not yet been used: for the submap's rotation where that is open, and else for a gyro's drift. */
export function takeHeading(context: Context, vehicle: Vehicle): void {
  const { motion, submap, layout, timeMs } = vehicle;
  const rotates = canRotate(context, submap);
  const sample =
    layout.at.heading >= 0 && (rotates || motion.steering === 'gyro') ? sampleAt(motion.log, timeMs) : undefined;
  if (!sample || !(sample.headingAtMs - motion.headingAtMs > 900)) return;
  if (motion.steering === 'compass' && vehicle.fixes.tie.heading && isStanding(vehicle, timeMs)) return;
  const heading = reportedHeading(context, vehicle, sample, timeMs);
  if (!heading) return;
  const s = vehicleMean(submap, vehicle.belief);
  const residual = wrapAngle(heading.error - headingError(vehicle, s));
  const repeats = Math.max(1, (2000 * HEADING_LASTS_S) / (sample.headingAtMs - motion.headingAtMs));
  motion.headingAtMs = sample.headingAtMs;
  if (rotates) vehicle.fixes.tie.heading = { rotation: residual, variance: heading.variance };
  else if (residual ** 2 < FIX_GATE * (heading.variance + vehicle.belief.C[layout.at.heading * (layout.size + 1)]))
    observeStates(context, vehicle, s, [[layout.at.heading, 1]], residual, repeats * heading.variance);
}
