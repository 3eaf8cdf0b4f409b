// Motion against paths. In a map, wrong motion shows as corrections that keep pulling one way. With no map it shows in
// the tracks: a range changes by the velocity along its path, whatever kind of transmitter it comes from.

import { wrapAngle } from '../../model/angles.js';
import { AZIMUTH, has, isArrival, RANGE, YAW, ZENITH } from '../../model/path-rows.js';
import { weightedMedian } from '../../model/statistics.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { poseOf } from '../association/view.js';
import {
  FILTER,
  isConfirmed,
  isCrowded,
  RATE,
  RATE_VARIANCE,
  type Track,
  VALUE_VARIANCE,
} from '../initiation/tracks.js';
import type { Context, Vehicle } from '../state.js';
import { type ReportedMotion, reportedMotion } from './reported-velocity.js';
import { record } from './state.js';

/** Corrections fade by this much a report. Their sum must pass this many of its sigmas, and this many metres. */
const PULL = { kept: 0.8, sigmas: 6, metres: 0.3 };
/** Short of that, they show a heading or a scale that drifts faster than is usual; each then widens by this much a report for each sigma, and the place by this share of their square. */
const DRIFTING = { sigmas: 3, heading: 0.003, scale: 0.008, place: 0.25 };
/** Reported and measured velocities may differ by this share of the speed, by so many m/s, and by so many sigmas. */
const TOLERANCE = { share: 0.12, speed: 0.3, sigmas: 3.5 };
/** A reported yaw may drift from the estimated one by this much, in radians, while it is tried again. */
const YAW_TOLERANCE = 0.15;
/** Without a zenith, a path's slope hides up to this share of its rate. */
const UNKNOWN_SLOPE = 0.1;
const LEAST_TRACKS = 2;
/** A track bears motion out only if it could have told: to this many m/s, or to the speed itself, and a scale to this share. */
const STANDING_TOLERANCE = 4;
const SCALE_BORNE_OUT = 0.3;
const STEADY = { hits: 5, misfit: 1.5, overlapMs: 400 };
const PROVING_RUN = 8;
const ABEAM_WEIGHT = 0.3;
/** A transmitter that one vehicle has heard less often than this may be a reflection that slides along a wall. */
const RELIABLE_HITS = 60;

export const isFresh = (track: Track, { timeMs }: Vehicle): boolean =>
  track.travel.timeMs === timeMs && has(track.rows, RANGE) && isConfirmed(track);

/** The level part of the unit vector towards a track's source, and the variance of that direction. */
export function bearingOf({ rows, filters }: Track, arrayYaw: number): { x: number; y: number; variance: number } {
  const level = has(rows, ZENITH) ? Math.sin(filters[ZENITH * FILTER]) : 1 - UNKNOWN_SLOPE / 2;
  const azimuth = filters[AZIMUTH * FILTER] + arrayYaw;
  // A rate lags its track, so it is that of a moment ago, in a slightly different direction.
  const variance =
    filters[AZIMUTH * FILTER + VALUE_VARIANCE] +
    (0.2 * filters[AZIMUTH * FILTER + RATE]) ** 2 +
    (has(rows, ZENITH) ? 0 : UNKNOWN_SLOPE ** 2);
  return { x: level * Math.cos(azimuth), y: level * Math.sin(azimuth), variance };
}

function agreesWithTracks(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  reported: ReportedMotion,
): boolean | undefined {
  const { layout, belief, integrity } = vehicle;
  const { speed, velocity, turnVariance } = reported;
  const { drift } = layout.at;
  const [clockRate, clockVariance] = drift < 0 ? [0, 0] : [s[drift], belief.C[drift * (layout.size + 1)]];
  const arrayYaw = poseOf(context, vehicle, s)[YAW];
  let [agreeing, disagreeing, worst] = [0, 0, 0];
  const scales: { value: number; weight: number }[] = [];
  for (const track of vehicle.tracks) {
    if (!isFresh(track, vehicle) || track.hits < STEADY.hits || track.misfit > STEADY.misfit * track.hits) continue;
    // One that ran beside paths that matched is a reflector that moves, if it disagrees.
    const isNew = track.startMs > vehicle.reception.matchedAtMs - STEADY.overlapMs;
    const rate = track.filters[RATE] - clockRate;
    const bearing = isArrival(track.rows) && !Number.isNaN(reported.turn) ? bearingOf(track, arrayYaw) : undefined;
    const error = bearing ? Math.abs(rate + bearing.x * velocity[0] + bearing.y * velocity[1]) : Math.abs(rate) - speed;
    const directions = bearing ? bearing.variance + (layout.vehicleFrame ? 0 : turnVariance) : 0;
    const sigma = Math.sqrt(
      track.filters[RATE_VARIANCE] * Math.min(vehicle.errors.inflation, 2) + clockVariance + directions * speed ** 2,
    );
    const tolerance = TOLERANCE.sigmas * sigma + TOLERANCE.share * speed + TOLERANCE.speed;
    // A chain of diffuse paths can have any rate, and a path from abeam fits any speed.
    const isWitness = isNew && !isCrowded(track);
    if (error > tolerance && isWitness) [disagreeing, worst] = [disagreeing + 1, Math.max(worst, error)];
    else if (error <= tolerance && bearing && tolerance < Math.max(speed, STANDING_TOLERANCE))
      agreeing += Math.abs(rate) > tolerance || speed < tolerance ? 1 : ABEAM_WEIGHT;
    const expected = bearing ? -bearing.x * velocity[0] - bearing.y * velocity[1] : 0;
    if (isWitness && Math.abs(expected) > sigma)
      scales.push({ value: rate / expected, weight: (expected / sigma) ** 2 });
  }
  if (disagreeing >= Math.max(LEAST_TRACKS, 2 * agreeing + 0.5)) {
    integrity.speedError = worst;
    return false;
  }
  // A wrong scale shows in all the tracks together long before it does in one.
  if (scales.length >= LEAST_TRACKS) {
    const sigma = Math.sqrt(Math.PI / 2 / scales.reduce((sum, { weight }) => sum + weight, 0));
    const error = Math.abs(weightedMedian(scales) - 1);
    const isOff = ({ value }: { value: number }): boolean => Math.abs(value - 1) > error / 2;
    if (error > TOLERANCE.share + TOLERANCE.sigmas * sigma && scales.filter(isOff).length >= LEAST_TRACKS) {
      integrity.speedError = error * speed;
      return false;
    }
    if (error > SCALE_BORNE_OUT) return undefined;
  }
  const isTelling = integrity.motionByPaths.count >= 0 || scales.length >= LEAST_TRACKS || speed < STANDING_TOLERANCE;
  return isTelling && agreeing >= Math.max(disagreeing, 1) ? true : undefined;
}

/** Whether the reported motion fits a velocity that is estimated without it. */
export function agreesWithVelocity(
  { layout, belief, integrity }: Vehicle,
  s: number[],
  reported: ReportedMotion,
): boolean {
  const { at, size } = layout;
  const { speed, velocity, turn, turnVariance } = reported;
  const error = Number.isNaN(turn)
    ? Math.abs(Math.hypot(s[at.vx], s[at.vy]) - speed)
    : Math.hypot(s[at.vx] - velocity[0], s[at.vy] - velocity[1]);
  const variance =
    Math.max(belief.C[at.vx * (size + 1)], belief.C[at.vy * (size + 1)]) +
    (Number.isNaN(turn) ? 0 : turnVariance * speed ** 2);
  const keepsYaw =
    !layout.vehicleFrame || Number.isNaN(turn) || !(Math.abs(wrapAngle(turn - integrity.yawGap)) > YAW_TOLERANCE);
  return keepsYaw && error < (TOLERANCE.sigmas - 1) * Math.sqrt(variance) + TOLERANCE.share * speed + TOLERANCE.speed;
}

/** `before` is the vehicle's mean and its position's variance ahead of the report's paths. */
function agreesWithCorrections(
  { integrity, belief, layout, errors }: Vehicle,
  s: number[],
  before: { s: number[]; variance: number },
  isReliable: boolean,
): boolean {
  const { corrections } = integrity;
  for (const axis of [X, Y]) corrections[axis] = PULL.kept * corrections[axis] + s[axis] - before.s[axis];
  integrity.correctionVariance =
    PULL.kept ** 2 * integrity.correctionVariance +
    Math.max(before.variance - belief.C[0] - belief.C[layout.size + 1], 0);
  const square = corrections[X] ** 2 + corrections[Y] ** 2;
  const sigmas = Math.sqrt((1.5 * square) / (integrity.correctionVariance * Math.min(errors.inflation, 2) + 1e-12));
  if (sigmas > DRIFTING.sigmas && isReliable) {
    for (const [state, sigma] of [
      [layout.at.heading, DRIFTING.heading],
      [layout.at.scale, DRIFTING.scale],
    ])
      if (state >= 0) belief.C[state * (layout.size + 1)] += (sigma * Math.min(sigmas - DRIFTING.sigmas + 1, 4)) ** 2;
    for (const axis of [X, Y]) belief.C[axis * (layout.size + 1)] += DRIFTING.place * corrections[axis] ** 2;
  }
  const agrees = square < PULL.metres ** 2 || sigmas < PULL.sigmas;
  if (!agrees) integrity.speedError = 1;
  return agrees;
}

/** Tests the motion by the report's paths, once they are matched and tracked. */
export function testMotion(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  before: { s: number[]; variance: number },
): void {
  const { integrity, reception, layout, timeMs } = vehicle;
  const matches = reception.matches.length;
  const isFree = layout.at.vx >= 0;
  let reliable = 0;
  for (const { transmitter } of reception.matches)
    if (transmitter.hits >= RELIABLE_HITS && (transmitter.isShared || transmitter.misfit < STEADY.misfit)) reliable++;
  const isReliable = 2 * reliable > matches;
  let agrees = matches > 0 && !isFree ? agreesWithCorrections(vehicle, s, before, isReliable) : undefined;
  // Odometry that was right does not go wrong by much without a jump, while diffuse tracks often disagree.
  const reported = isFree || (matches === 0 && !integrity.isMotionProven) ? reportedMotion(vehicle, s) : undefined;
  if (reported)
    agrees = matches > 0 ? agreesWithVelocity(vehicle, s, reported) : agreesWithTracks(context, vehicle, s, reported);
  if (agrees === undefined || (!agrees && !isFree && matches > 0 && !isReliable)) return;
  record(integrity.motionByPaths, agrees, timeMs);
  if (agrees && isReliable && !isFree && integrity.motionByPaths.count >= PROVING_RUN) integrity.isMotionProven = true;
  if (!agrees && reported) integrity.yawGap = reported.turn;
}
