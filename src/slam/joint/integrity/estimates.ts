// A vehicle's position in the world, with its whole uncertainty and its protection level.

import type { Estimate, Mode } from '../../estimator.js';
import { wrapAngle } from '../../model/angles.js';
import { rotate, sandwich } from '../../model/matrix.js';
import { rangeBiasProbability, transition, X, Y } from '../../model/vehicle-blocks.js';
import { excessVariance } from '../association/excess-noise.js';
import { antennaHeight } from '../association/view.js';
import { marginalCovariance, vehicleMean } from '../filter/factored-filter.js';
import { askewVariance } from '../georeference/askew-turn.js';
import { agrees, countVisitors, disagreement, PROTECTION_SIGMAS } from '../georeference/consensus.js';
import { type Frame, toWorld } from '../georeference/frame.js';
import { anchoredCovariance, majorVariance, type Spread, spreadOf, worldSpread } from '../georeference/world.js';
import { headingError, stepTo, velocityAt } from '../prediction/predictor.js';
import { JUMP } from '../relocalisation/recovery.js';
import type { Context, Vehicle } from '../state.js';
import { uncorroboratedVariance } from './corroboration.js';
import { offsetLeft } from './range-offset.js';
import { isErratic } from './sources.js';

/** With no matched path for this long, a vehicle is dead reckoning; and after this long, nothing checks its motion. */
const COASTING_MS = 1000;
const UNCHECKED_MS = 2000;
/** What a fault of the motion can do unseen: in m/s² while no path matches, and in sigmas of the vehicle's own error while they do. */
const HIDDEN_FAULT = { acceleration: 1.5, sigmas: 2.5 };
/** A range bias is rare, so the protection level need only cover this many sigmas of it. */
const BIAS_SIGMAS = 2.5;
/** The allowance for a map that is new, and the mean hits in view that halve it. Free clocks leave the first fits rougher. */
const YOUNG_MAP = { sigmas: 12, hits: 50, freeClockHits: 200 };
/** One sigma of how far apart two vehicles are that share an id, in metres. */
const STRANGER_M = 60;
/** With angles at the station alone, lasting errors also bend each transmitter's first fit, which multiplies the variance by about this. */
const LASTING_AT_STATION = 2;
/** In m². */
const HANDED_OVER_VARIANCE = 0.5 ** 2;
const KNOWN_HEADING = 0.5 ** 2;

function modeOf({ submap, reception }: Vehicle, timeMs: number): Mode {
  if (timeMs - reception.matchedAtMs > COASTING_MS) return 'dead-reckoning';
  if (submap.kind === 'surveyed' || submap.placement.anchor) return 'anchored';
  return countVisitors(submap) > 1 ? 'cooperative' : 'solo';
}

/** The variance of the place by the anchor, while the place that a neighbour handed over, carried on to now, is better. */
function varianceOfWorseAnchor({ submap, belief, fixes: { tie } }: Vehicle): number | undefined {
  if (tie.votes > 0 || !(tie.variance < HANDED_OVER_VARIANCE)) return undefined;
  const byAnchor = majorVariance(spreadOf(anchoredCovariance(submap, belief, 2), 2));
  const byTie = tie.variance + majorVariance(spreadOf(marginalCovariance(submap, belief, 2), 2));
  return byTie < byAnchor ? byAnchor : undefined;
}

/** A vehicle whose own tie point is better than its submap's frame goes by it, if the two agree. The others do not. */
function frameOf(vehicle: Vehicle): Frame | undefined {
  const { submap, fixes } = vehicle;
  const { frame, anchor } = submap.placement;
  const { tie } = fixes;
  if (!frame || submap.kind !== 'floating') return frame;
  const variance = anchor
    ? varianceOfWorseAnchor(vehicle)
    : 4 * tie.variance < frame.variance
      ? frame.variance
      : undefined;
  if (variance === undefined || !agrees({ ...frame, variance }, tie)) return frame;
  const exposure = frame.exposure + Math.sqrt(disagreement(frame, tie)) + PROTECTION_SIGMAS * Math.sqrt(variance);
  return { ...frame, pivot: tie.local, world: tie.world, variance: tie.variance, exposure };
}

/** The spread of the place in the submap, and what a suspected range bias could hide in it. Corrects `s` for the chance that there is none. */
function localSpread(vehicle: Vehicle, frame: Frame, s: number[]): { spread: Spread; hidden: number } {
  const { submap, belief, layout } = vehicle;
  const { clock, drift } = layout.at;
  const count = clock >= 0 && drift < 0 && submap.kind !== 'empty' ? clock + 1 : 2;
  const covariance = (frame === submap.placement.frame ? anchoredCovariance : marginalCovariance)(
    submap,
    belief,
    count,
  );
  const spread = spreadOf(covariance, count);
  const variance = covariance[count * count - 1];
  if (count === 2 || !(variance > 0)) return { spread, hidden: 0 };
  const [u, v] = [covariance[clock] / variance, covariance[count + clock] / variance];
  const absent = 1 - rangeBiasProbability(s[clock], variance);
  s[X] -= absent * u * s[clock];
  s[Y] -= absent * v * s[clock];
  const change = absent * ((1 - absent) * s[clock] ** 2 - variance);
  const hidden = Math.sqrt(u * u + v * v) * absent * (Math.abs(s[clock]) + BIAS_SIGMAS * Math.sqrt(variance));
  return {
    spread: { xx: spread.xx + change * u * u, xy: spread.xy + change * u * v, yy: spread.yy + change * v * v },
    hidden,
  };
}

/** Moves `s` to another time, and adds to the spread what the step costs. */
function bridge(context: Context, vehicle: Vehicle, s: number[], spread: Spread, timeMs: number): number[] {
  if (timeMs === vehicle.timeMs) return s;
  const { layout, belief } = vehicle;
  const d = layout.size;
  const { next, F, Q } = transition(layout, s, stepTo(context, vehicle, timeMs), context, context.work.transition);
  const moved = sandwich(F.slice(0, 2 * d), belief.C, d);
  spread.xx += Math.max(moved[0] - belief.C[0], 0) + Q[0];
  spread.xy += moved[1] - belief.C[1] + Q[1];
  spread.yy += Math.max(moved[3] - belief.C[d + 1], 0) + Q[d + 1];
  return next.slice(0, d);
}

/** Per axis: what a source adds that could not be outvoted, or a report that may not be this vehicle's. */
function doubtOf(vehicle: Vehicle): number {
  const { integrity, reception } = vehicle;
  const { separation, fixGap, skipsFixes, isUnexplained, motionByPaths } = integrity;
  // A few tracks can bear out a wrong heading by chance, and a map cannot.
  const isFixOutvoted = motionByPaths.count > 0 && Math.abs(vehicle.timeMs - reception.matchedAtMs) < UNCHECKED_MS;
  const jump =
    isErratic(vehicle) && reception.matches.length < JUMP.paths
      ? STRANGER_M ** 2
      : isUnexplained
        ? JUMP.sigma ** 2 / 4
        : 0;
  return separation ** 2 / 2 + (skipsFixes && !isFixOutvoted ? (fixGap[X] ** 2 + fixGap[Y] ** 2) / 2 : 0) + jump;
}

/** In sigmas: how much further off a young map can put a vehicle. Its first fits were rough, and its matches unchecked. */
function youthOf({ reception: { links }, layout }: Vehicle): number {
  let hits = 0;
  for (const transmitter of links.keys()) hits += transmitter.hits;
  const halving = layout.at.drift >= 0 ? YOUNG_MAP.freeClockHits : YOUNG_MAP.hits;
  return YOUNG_MAP.sigmas / (1 + (hits / Math.max(links.size, 1) / halving) ** 2);
}

interface Uncertainty {
  /** In the world, and within the submap. */
  spread: Spread;
  local: Spread;
  /** The distance from the point about which the map may be turned. */
  leverM: number;
  /** How far an offset of the ranges could move the vehicle unseen. */
  hiddenBias: number;
}

/**
 * Solution separation, as in GNSS RAIM: the fault-free radius, and the most that any one fault could add unseen,
 * be it of the motion, of the ranges, of a fix or of the anchor.
 */
function protectionLevel(
  vehicle: Vehicle,
  frame: Frame,
  { spread, local, leverM, hiddenBias }: Uncertainty,
  timeMs: number,
): number | undefined {
  const { reception, integrity, search, belief, layout } = vehicle;
  const coastedMs = Math.abs(timeMs - reception.matchedAtMs);
  if (coastedMs > UNCHECKED_MS || search.isProvisional || !Number.isFinite(frame.exposure)) return undefined;
  const own = Math.sqrt(majorVariance(spreadOf(belief.C, layout.size)));
  const byMotion =
    Math.sqrt(integrity.corrections[X] ** 2 + integrity.corrections[Y] ** 2) +
    HIDDEN_FAULT.sigmas * own +
    (HIDDEN_FAULT.acceleration * (coastedMs / 1000) ** 2) / 2;
  const byYouth = youthOf(vehicle) * Math.sqrt(Math.max(majorVariance(local), 0));
  const faultFree = PROTECTION_SIGMAS * Math.sqrt(majorVariance(spread));
  const byTurn = (frame.turnExposure - PROTECTION_SIGMAS * Math.sqrt(frame.rotationVariance)) * leverM;
  return faultFree + Math.max(byMotion, hiddenBias, byYouth, byTurn, frame.exposure);
}

export function estimateAt(context: Context, vehicle: Vehicle, timeMs: number): Estimate | undefined {
  const { submap, layout, integrity, motion, belief } = vehicle;
  const frame = frameOf(vehicle);
  if (!frame) return undefined;
  const now = vehicleMean(submap, belief);
  const { spread: local, hidden } = localSpread(vehicle, frame, now);
  if (motion.hasAngles && !motion.hasAzimuth && vehicle.errors.inflation > 1)
    for (const part of ['xx', 'xy', 'yy'] as const) local[part] *= LASTING_AT_STATION;
  const s = bridge(context, vehicle, now, local, timeMs);
  const velocity = velocityAt(vehicle, s, timeMs);
  const { delayS, delayVariance } = integrity;
  const lead = submap.kind === 'empty' ? 0 : delayS;
  const px = s[X] + lead * velocity[X];
  const py = s[Y] + lead * velocity[Y];
  local.xx += delayVariance * velocity[X] ** 2;
  local.xy += delayVariance * velocity[X] * velocity[Y];
  local.yy += delayVariance * velocity[Y] ** 2;
  const spread = worldSpread(frame, px, py, local, askewVariance(context, vehicle));
  const doubt =
    doubtOf(vehicle) +
    vehicle.search.doubt +
    uncorroboratedVariance(context, vehicle, frame, s) +
    excessVariance(context, vehicle);
  const [x, y] = toWorld(frame, px, py);
  const [vx, vy] = rotate(velocity[X], velocity[Y], frame.rotation);
  const leverM = Math.hypot(x - frame.world[X], y - frame.world[Y]);
  const hiddenBias = hidden + offsetLeft(context);
  const { z, heading } = layout.at;
  const headingVariance =
    heading < 0
      ? layout.at.vx < 0
        ? 0
        : Number.POSITIVE_INFINITY
      : belief.C[heading * (layout.size + 1)] + frame.rotationVariance;
  const yaw =
    (timeMs === vehicle.timeMs ? motion.travel.yaw : stepTo(context, vehicle, timeMs).yawTo) +
    headingError(vehicle, s) +
    frame.rotation;
  return {
    vehicleId: vehicle.id,
    timeMs,
    x,
    y,
    vx,
    vy,
    xx: spread.xx + frame.doubtVariance + doubt,
    xy: spread.xy,
    yy: spread.yy + frame.doubtVariance + doubt,
    mode: modeOf(vehicle, timeMs),
    pathsUsed: timeMs === vehicle.timeMs ? vehicle.reception.matches.length : 0,
    z:
      z >= 0 && (submap.kind === 'surveyed' || submap.placement.anchor)
        ? s[z] + antennaHeight(context, vehicle) + frame.rise
        : undefined,
    yaw:
      headingVariance < KNOWN_HEADING &&
      (layout.vehicleFrame || layout.at.vx < 0) &&
      (motion.steering !== 'compass' || Number.isFinite(motion.log.at(-1)?.headingAtMs))
        ? wrapAngle(yaw)
        : undefined,
    protectionLevel:
      doubt > 0 ? undefined : protectionLevel(vehicle, frame, { spread, local, leverM, hiddenBias }, timeMs),
  };
}
