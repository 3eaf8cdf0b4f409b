// The vote among a vehicle's sources. The one that the other two contradict is set aside, and taken back once it agrees
// again. Where two disagree and there is no third, the position spans both.
import { UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import type { Measurement } from '../association/measurement.js';
import { resetState, vehicleMean } from '../filter/factored-filter.js';
import { RATE } from '../initiation/tracks.js';
import { isStation } from '../map/transmitters.js';
import { leaveMap } from '../relocalisation/membership.js';
import { JUMP } from '../relocalisation/recovery.js';
import type { Context, Vehicle } from '../state.js';
import { agreesWithVelocity } from './motion-test.js';
import { reportedMotion } from './reported-velocity.js';
import type { Run } from './state.js';

/** How many outcomes in a row make a verdict, and how long it stands without a new one. */
const BY_PATHS = { count: 2, ms: 3000 };
const BY_FIXES = { count: 1, ms: 20_000 };
const OUTVOTED = { count: 1, ms: 500 };
/** Motion is taken back after it has not been contradicted for this long: with another source's word for it, and without. */
const PROBATION_MS = { borneOut: 1500, unchecked: 3000 };
/** One sigma of how far wrong motion has moved a vehicle whose paths still match, in metres. */
const MATCHED_SLIP_M = 0.4;
/** The reported speeds that could be right, in m/s, and the share of one that is as good as standing. */
const STUCK = { leastReported: 2, mostReported: 70, share: 0.1 };
/** A report's share of the count of breaks that is left at the next, and the count at which they are no accident. */
const BREAKS = { kept: 0.95, erratic: 2.5 };

/** 1 where two sources agree, -1 where they do not, and 0 where that is not known. */
function verdict({ count, atMs }: Run, rule: { count: number; ms: number }, timeMs: number): number {
  return Math.abs(count) >= rule.count && Math.abs(timeMs - atMs) <= rule.ms ? Math.sign(count) : 0;
}

/** Whether its paths match what a survey or other vehicles vouch for. */
function isVouchedFor({ reception, submap, serial, timeMs }: Vehicle): boolean {
  if (Math.abs(timeMs - reception.matchedAtMs) > BY_PATHS.ms) return false;
  let count = 0;
  for (const transmitter of reception.links.keys())
    if (transmitter.firstHeardBy !== serial || transmitter.isShared || isStation(submap, transmitter)) count++;
  return count > 0 && reception.links.size > 1;
}

export const isErratic = ({ integrity }: Vehicle): boolean => integrity.breaks > BREAKS.erratic;

/** Paths that both other sources contradict may still match a map, but must not place the vehicle in it. */
export function arePathsOutvoted({ integrity, timeMs }: Vehicle): boolean {
  const { arePathsAside, fixesByPaths, motionByPaths } = integrity;
  return arePathsAside && fixesByPaths.count < 0 && verdict(motionByPaths, OUTVOTED, timeMs) < 0;
}

/** Whether what the vehicle hears may change the map. */
export function isTrusted({ integrity, timeMs }: Vehicle): boolean {
  const { isMotionAside, motionByFixes, motionByPaths, arePathsAside, breaks, isUnexplained, separation } = integrity;
  if (arePathsAside || isUnexplained || breaks > BREAKS.erratic || separation > 0) return false;
  if (isMotionAside)
    return (
      verdict(motionByFixes, BY_FIXES, timeMs) < 0 || Math.abs(timeMs - integrity.verifiedAtMs) > PROBATION_MS.unchecked
    );
  return motionByPaths.count >= 0 || verdict(motionByPaths, { ...BY_PATHS, count: 1 }, timeMs) === 0;
}

function setMotionAside({ integrity, motion, timeMs }: Vehicle): void {
  if (!integrity.isMotionAside) integrity.contradictions = 0;
  integrity.isMotionAside = true;
  integrity.isMotionProven = false;
  integrity.contradictions++;
  integrity.contradictedAtMs = timeMs;
  integrity.corrections.fill(0);
  motion.wasContradicted = true;
}

/** For a report that no vehicle could have sent after the one before. */
export function noteImpossibleMotion(vehicle: Vehicle, timeMs: number): void {
  const { integrity } = vehicle;
  setMotionAside(vehicle);
  integrity.contradictedAtMs = timeMs;
  integrity.contradictions += CONTRADICTIONS_TO_NAME;
  integrity.delay.information = integrity.delay.pull = 0;
  integrity.motionByPaths.count = 0;
  integrity.yawGap = Number.NaN;
  integrity.breaks += 0.5;
}

/** For a vehicle that a map has just placed in spite of its motion. */
export function noteMotionRefuted(vehicle: Vehicle): void {
  vehicle.search.wasFoundWithoutMotion = false;
  setMotionAside(vehicle);
}

/** So many contradictions are no accident. */
export const CONTRADICTIONS_TO_NAME = 8;

/** The motion has been wrong since it was last borne out, and the place and the velocity with it. */
function forgetOdometry(vehicle: Vehicle): void {
  const { integrity, belief, layout, motion, reception, timeMs } = vehicle;
  const isMatched = reception.matches.length > 0;
  const sinceS = Math.abs(timeMs - integrity.verifiedAtMs) / 1000;
  const slip = isMatched ? MATCHED_SLIP_M : Math.max(1.5 * integrity.speedError * sinceS, MATCHED_SLIP_M);
  for (const axis of [X, Y]) belief.C[axis * (layout.size + 1)] += slip ** 2;
  motion.velocityVariance =
    (isMatched
      ? 2
      : Math.max(
          UNREPORTED.speed,
          integrity.speedError,
          ...vehicle.tracks.map(({ filters }) => Math.abs(filters[RATE])),
        )) ** 2;
  if (layout.at.vx >= 0)
    for (const state of [layout.at.vx, layout.at.vy]) resetState(belief, state, 0, motion.velocityVariance);
  if (layout.vehicleFrame) belief.C[layout.at.heading * (layout.size + 1)] += 0.05 ** 2;
}

function overruleMotion(vehicle: Vehicle): void {
  if (!vehicle.integrity.isMotionAside) forgetOdometry(vehicle);
  setMotionAside(vehicle);
}

/** For a vehicle that its paths have just shown to be elsewhere than its motion said. */
export function noteSlip(vehicle: Vehicle): void {
  vehicle.integrity.verifiedAtMs = vehicle.timeMs;
  vehicle.integrity.speedError = 0;
  overruleMotion(vehicle);
}

function mayTakeMotionBack(vehicle: Vehicle, isBorneOut: boolean): boolean {
  const { integrity, timeMs, layout } = vehicle;
  if (Math.abs(timeMs - integrity.contradictedAtMs) < PROBATION_MS[isBorneOut ? 'borneOut' : 'unchecked']) return false;
  const s = vehicleMean(vehicle.submap, vehicle.belief);
  const reported = reportedMotion(vehicle, s);
  return !reported || layout.at.vx < 0 || agreesWithVelocity(vehicle, s, reported);
}

const reportedSpeed = (vehicle: Vehicle): number =>
  reportedMotion(vehicle, vehicleMean(vehicle.submap, vehicle.belief))?.speed ?? 0;

/** A source that is stuck shows no change. So paths that alone say that a vehicle stands do not outvote its motion. */
function standsAlone(vehicle: Vehicle): boolean {
  const speed = reportedSpeed(vehicle);
  return (
    speed > STUCK.leastReported &&
    speed < STUCK.mostReported &&
    Math.hypot(...vehicle.motion.velocity) < STUCK.share * speed
  );
}

/** Decides, after each report that has tested something. `dt` is the step that led to it, in seconds. */
export function vote(context: Context, vehicle: Vehicle, dt: number): void {
  const { integrity, timeMs } = vehicle;
  const { fixesByPaths, motionByFixes } = integrity;
  // One step of the fixes has just fitted the motion and not the paths.
  const isAlone = fixesByPaths.count < 0 && fixesByPaths.atMs === timeMs && motionByFixes.atMs === timeMs;
  if (isAlone) integrity.motionByPaths = { count: -BY_PATHS.count, atMs: timeMs };
  const byPaths = verdict(integrity.motionByPaths, BY_PATHS, timeMs);
  const byFixes = verdict(integrity.motionByFixes, BY_FIXES, timeMs);
  if (byPaths > 0 && !integrity.isMotionAside && !integrity.arePathsAside) {
    integrity.verifiedAtMs = timeMs;
    integrity.separation = 0;
    return;
  }
  const isVouched = !isAlone && isVouchedFor(vehicle);
  const werePathsAside = integrity.arePathsAside;
  integrity.arePathsAside =
    byFixes > 0 && !isVouched && (werePathsAside ? integrity.motionByPaths.count < 2 * BY_PATHS.count : byPaths < 0);
  if (integrity.arePathsAside && !werePathsAside && vehicle.submap.kind !== 'empty')
    leaveMap(context, vehicle, JUMP.sigma ** 2, true);
  const isContradicted = !integrity.arePathsAside && (byPaths < 0 || (byFixes < 0 && byPaths === 0));
  const isOutvoted =
    byPaths < 0 &&
    (byFixes < 0 ||
      (vehicle.reception.matches.length > 0 && (isVouched || !integrity.isMotionAside)) ||
      (integrity.isMotionAside && verdict(integrity.fixesByPaths, BY_FIXES, timeMs) > 0));
  // Against tracks alone, odometry is more often the one that is right. Against the fixes alone, it is they that are followed.
  if (
    isContradicted &&
    (isOutvoted || byFixes < 0 || (integrity.isMotionAside && vehicle.reception.matches.length > 0))
  )
    overruleMotion(vehicle);
  else if (
    integrity.isMotionAside &&
    (integrity.arePathsAside || mayTakeMotionBack(vehicle, byPaths > 0 || byFixes > 0))
  ) {
    integrity.isMotionAside = false;
    integrity.verifiedAtMs = timeMs;
  } else if (!integrity.isMotionAside && byFixes > 0)
    integrity.verifiedAtMs = Math.max(integrity.verifiedAtMs, integrity.motionByFixes.atMs);

  if (
    isContradicted &&
    !(fixesByPaths.count > 0 && fixesByPaths.atMs > integrity.verifiedAtMs) &&
    byFixes >= 0 &&
    standsAlone(vehicle)
  )
    integrity.separation += reportedSpeed(vehicle) * Math.abs(dt);
  else if (isOutvoted || (isVouched && vehicle.reception.matches.length > 0) || byPaths > 0 || byFixes > 0)
    integrity.separation = 0;
  else if (isContradicted)
    integrity.separation = Math.max(integrity.separation + integrity.speedError * Math.abs(dt), integrity.speedError);
}

/** Notes a report whose paths are all strangers, just after several have matched: the vehicle may have jumped. */
export function noteContinuity(vehicle: Vehicle, measurements: Measurement[]): void {
  const { integrity, reception } = vehicle;
  let broken = 0;
  if (reception.matches.length === 0 && measurements.length >= JUMP.paths)
    for (const { misses, hits } of reception.links.values())
      if (misses > 0 && misses <= JUMP.leastReports && hits > 1) broken++;
  const isUnexplained = broken >= JUMP.paths;
  integrity.breaks = BREAKS.kept * integrity.breaks + (isUnexplained && !integrity.isUnexplained ? 1 : 0);
  integrity.isUnexplained = isUnexplained;
}
