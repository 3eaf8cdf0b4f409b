// When a vehicle looks for itself in the submaps, and what follows when it is found.

import { wrapAngle } from '../../model/angles.js';
import { AT_STATION, CLOCK, isArrival, POSE, RANGE, YAW, Z } from '../../model/path-rows.js';
import { clamp } from '../../model/statistics.js';
import { UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import { poseOf } from '../association/view.js';
import { marginal, resetState, vehicleMean } from '../filter/factored-filter.js';
import { absorbTrack } from '../initiation/absorption.js';
import type { Platform, Track } from '../initiation/tracks.js';
import { canBeOne, mergeTransmitters } from '../map/doubles.js';
import { retire } from '../map/retirement.js';
import { isHeard, outranks, updateSubmap } from '../map/submaps.js';
import { isStation, levelDistance } from '../map/transmitters.js';
import { canRotate, chooseModel, forgetErrors, hasFreeClocks, refreshLayout } from '../prediction/model-choice.js';
import { hasNeverMoved } from '../prediction/standstill.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { countPlaces } from './constellation.js';
import { leaveMap, startSubmap } from './membership.js';
import { mergeSubmaps, moveFixes } from './merging.js';
import { FAULTS, type Fault, type Found, find, searchIn, surePairs } from './search.js';
import { knownSignatures, searchableTracks, trackSignatures } from './signatures.js';
import { surveyedSubmap } from './survey.js';

export interface SearchState {
  /** The count of reports at which the vehicle next searches, and the searches that failed in a row. */
  dueAt: number;
  failures: number;
  /** Whether its last join rests on so little that one wrong pair could have made it, and the variance that that adds, in m². */
  isProvisional: boolean;
  doubt: number;
  /** Whether a map has just shown its motion to be wrong. */
  wasFoundWithoutMotion: boolean;
  /** Its count of reports at its last join. */
  joinedAt: number;
}

/** A wrong join shows within this many reports. After them, what goes wrong has some other cause. */
const TRIAL_REPORTS = 150;

export const isOnTrial = ({ reports, search }: Vehicle): boolean => reports - search.joinedAt < TRIAL_REPORTS;

const CONTRADICTED_SIGMAS = 4;
const DOUBT_KEPT = 0.9;
const MOST_TARGETS = 4;
const YOUNG_REPORTS = 300;
/** The pause between failed searches grows by a report each time a submap has failed this many. */
const EAGER_SEARCHES = 30;
const LONGEST_PAUSE_REPORTS = 10;
/** A prior is given this many reports to be borne out, and after that the searches take turns in allowing for a fault. */
const DOUBT: { afterReports: number; turns: (Fault | undefined)[] } = {
  afterReports: 14,
  turns: ['place', 'clock', undefined, 'place', 'heading'],
};
/** The variances of a move whose pairs are about to settle it: in m², and in rad² where nothing else knows the rotation. */
const SLACK = { leastPlace: 0.5 ** 2, mostPlace: 10 ** 2, height: 2 ** 2, rotation: 0.2 ** 2 };
/**
 * A join on so many separate places is beyond doubt at these log odds, and needs more for each place less. The odds are
 * overstated where diffuse paths crowd, so they count from `evenOdds` on.
 */
const SURE = { places: 3, logOdds: 9, perPlace: 3, evenOdds: 4.5, metres: 1.5, hits: 40 };

/** The sigmas of a pose that can be joined at, and the failed searches that double them. */
const SHARP = { metres: 0.5, radians: 0.04, failures: 15 };
const LONE_PATH_MS = 1500;

/** Merges the vehicle's submap into the one in which it was found. */
export function join(context: Context, vehicle: Vehicle, found: Found, isTrusted: boolean): void {
  const { search, mean } = found;
  const target = search.submap;
  // What it has mapped with such ranges, or such odometry, is worth nothing.
  if ((found.fault === 'clock' || found.fault === 'motion') && vehicle.submap.kind !== 'empty')
    leaveMap(context, vehicle, 0);
  if (found.fault === 'motion') {
    vehicle.motion.velocityVariance = UNREPORTED.speed ** 2;
    chooseModel(context, vehicle, vehicle.timeMs, false);
    vehicle.search.wasFoundWithoutMotion = true;
  }
  if (found.fault === 'clock') {
    vehicle.motion.suspectsRangeBias = true;
    refreshLayout(context, vehicle);
    resetState(vehicle.belief, vehicle.layout.at.clock, mean[CLOCK], FAULTS.clock.sigma ** 2);
  }
  if (vehicle.submap.kind === 'empty') startSubmap(context, vehicle);
  const source = vehicle.submap;
  const from = poseOf(context, vehicle, vehicleMean(source, vehicle.belief));
  const rotates = canRotate(context, source);
  const prior = (part: number): number => search.prior.covariance[part * (POSE + 1)];
  // A place that a neighbour handed over is news to this map, and must outlast the first few paths.
  const isHandedOver =
    (found.fault ?? 'rival') === 'rival' && source.transmitters.length === 0 && vehicle.fixes.tie.votes === 0;
  const place = clamp(prior(X), target.kind === 'surveyed' || isHandedOver ? 0 : SLACK.leastPlace, SLACK.mostPlace);
  const rotation = target.kind === 'surveyed' ? Math.min(prior(YAW), SLACK.rotation) : SLACK.rotation;
  const movers = [...source.vehicles];
  const move = { from, to: mean, rotation: rotates ? wrapAngle(mean[YAW] - from[YAW]) : 0 };
  mergeSubmaps(context, source, target, move, [
    place,
    place,
    search.grade > 0 ? Math.max(prior(Z), SLACK.height) : 0,
    rotates ? rotation : 0,
  ]);

  const before = movers.map((mover) => poseOf(context, mover, vehicleMean(target, mover.belief)));
  const pairs = surePairs(found);
  let refuted = 0;
  let isTied = source.transmitters.length === 0;
  for (const pair of pairs) {
    const own = pair.signature.transmitter;
    if (!own || !target.transmitters.includes(own)) continue;
    if (!canBeOne(context, target, pair.transmitter, own)) {
      retire(context, target, own);
      refuted++;
      continue;
    }
    mergeTransmitters(target, pair.transmitter, own);
    isTied = true;
  }
  const absorb = (): number => {
    let failed = 0;
    for (const { signature, transmitter } of pairs) {
      if (!signature.track || !target.transmitters.includes(transmitter)) continue;
      if (!absorbTrack(context, vehicle, signature.track, transmitter, isTrusted || !isTied)) {
        failed++;
        continue;
      }
      // Until the map has this, what the vehicle brought still floats, and holds the vehicle away from its place.
      if (!isTied) updateSubmap(target, true);
      isTied = true;
    }
    return failed;
  };
  let failed = absorb();
  if (failed === pairs.length && failed >= SURE.places) {
    // So many paths fit just now, and none over its whole track: it has learned its own errors from a false source.
    forgetErrors(context, vehicle);
    failed = absorb();
  }
  refuted += failed;
  const logOdds = found.logOdds * (1 - refuted / pairs.length);
  const isUnchecked = pairs.length < SURE.places && !vehicle.motion.hasAngles;
  const isProvisional =
    isUnchecked || logOdds < SURE.logOdds + SURE.perPlace * (SURE.places - countPlaces(target, found.pairs));
  const doubt = Math.min(prior(X), SLACK.mostPlace) / (1 + Math.exp(isUnchecked ? 0 : logOdds - SURE.evenOdds));
  movers.forEach((mover, i) => {
    // The pairs have corrected where it took its fixes just as much as where it is.
    const after = poseOf(context, mover, vehicleMean(target, mover.belief));
    moveFixes({ from: before[i], to: after, rotation: rotates ? after[YAW] - before[i][YAW] : 0 }, mover);
    mover.search.joinedAt = mover.reports;
    mover.search.isProvisional = isProvisional;
    mover.search.doubt = isProvisional ? doubt : 0;
  });
  target.tidyAt = Math.min(target.tidyAt, target.reports + target.vehicles.length);
  // The filter knows how the transmitters err together. If that puts the vehicle elsewhere, the pairs contradict each other.
  const [x, y] = vehicleMean(target, vehicle.belief);
  const allowed =
    CONTRADICTED_SIGMAS ** 2 * Math.max(found.covariance[0], found.covariance[POSE + 1]) + SLACK.leastPlace;
  if (isProvisional && movers.length === 1 && (x - mean[X]) ** 2 + (y - mean[Y]) ** 2 > allowed)
    leaveMap(context, vehicle, place, true);
}

/** A provisional join is borne out by transmitters in separate places that do not rest on the vehicle's own word. */
export function reviewJoin({ search, reception, submap, serial, motion }: Vehicle): void {
  if (!search.isProvisional) return;
  const independent = [...reception.links].filter(
    ([each, link]) =>
      link.hits > 3 &&
      (isStation(submap, each) || ((each.isShared || each.firstHeardBy !== serial) && each.hits > SURE.hits)),
  );
  const places = independent.filter(
    ([each], i) => !independent.some(([other], j) => j < i && levelDistance(submap, each, other) < SURE.metres),
  );
  const lasting = places.filter(([, link]) => link.hits > 10);
  // Two ranges fit wherever they are taken to cross.
  const needed = motion.hasAngles ? SURE.places - 1 : SURE.places;
  if (places.length >= SURE.places || lasting.length >= needed) search.isProvisional = false;
  // Paths that go on fitting along the way are some evidence even from one place.
  search.doubt *= !search.isProvisional ? 0 : places.length > 0 && motion.hasAngles ? DOUBT_KEPT : 1;
}

/** The best of the submaps that several have shared are always tried; the others take turns, which bounds the cost. */
function targetsOf(context: Context, { submap, search }: Vehicle, tracks: Track[]): Submap[] {
  const needsSurvey = context.sites.length > 0 && tracks.some(({ rows }) => !isArrival(rows) || rows & AT_STATION);
  const surveyed = needsSurvey ? surveyedSubmap(context) : undefined;
  const isBlank = submap.transmitters.length === 0;
  // Under free clocks a map lags seconds behind the tracks, so a young one also searches those that it outranks.
  const isEither = hasFreeClocks(context) && submap.reports < YOUNG_REPORTS;
  const better = context.state.submaps.filter(
    (other) =>
      other !== submap &&
      (other === surveyed || other.transmitters.some(isHeard)) &&
      (isBlank || isEither || outranks(other, submap)),
  );
  const byRank = (a: Submap, b: Submap): number => (outranks(a, b) ? -1 : 1);
  if (better.length <= MOST_TARGETS) return better.sort(byRank);
  const shared = better
    .filter(({ vehicles, kind }) => vehicles.length !== 1 || kind === 'surveyed')
    .sort(byRank)
    .slice(0, MOST_TARGETS - 1);
  const rest = better.filter((other) => !shared.includes(other));
  const turns = Math.min(MOST_TARGETS - shared.length, shared.length > 0 ? 1 : 2);
  return [...shared, ...Array.from({ length: turns }, (_, i) => rest[(search.failures * turns + i) % rest.length])];
}

export function faultsToAllowFor(vehicle: Vehicle): Fault[] {
  const { reports, search, integrity, layout } = vehicle;
  const faults: Fault[] =
    integrity.motionByPaths.count < 0 && layout.at.vx < 0 && !integrity.arePathsAside ? ['motion'] : [];
  if (layout.vehicleFrame && hasNeverMoved(vehicle) && search.failures % 2 === 1) faults.push('course');
  const turn = DOUBT.turns[search.failures % DOUBT.turns.length];
  return reports >= DOUBT.afterReports && turn ? [...faults, turn] : faults;
}

/** A join is linearised where it is found, so a pose that its pairs leave open waits a while for more. */
function isSharp({ covariance, search }: Found, failures: number): boolean {
  const patience = (1 + failures / SHARP.failures) ** 2;
  const isPlaced = covariance[0] + covariance[POSE + 1] < SHARP.metres ** 2 * patience;
  const isTurned = search.arrayYaw !== undefined || covariance[YAW * (POSE + 1)] < SHARP.radians ** 2 * patience;
  return (isPlaced || search.submap.kind === 'surveyed') && isTurned;
}

/** While the direct path is blocked, an image passes for it. Paths that cannot check each other are given time. */
function isHasty({ pairs, search }: Found, { timeMs, search: { failures } }: Vehicle): boolean {
  if (pairs.every(({ rows }) => rows === 1 << RANGE)) return pairs.length < SURE.places && failures < SHARP.failures;
  const [{ signature, rows, transmitter }] = pairs;
  // A map that has only one of all that the vehicle hears may have it by chance.
  if (pairs.length === 1 && !isStation(search.submap, transmitter))
    return search.signatures.length > SURE.places && failures < 2 * SHARP.failures;
  if (pairs.length > 1 || !(rows & AT_STATION) || signature.hasGroundImage || !signature.track) return false;
  return search.submap.kind === 'surveyed' && timeMs - signature.track.startMs < LONE_PATH_MS;
}

function joinBetterSubmap(
  context: Context,
  vehicle: Vehicle,
  platform: Platform,
  tracks: Track[],
  isTrusted: boolean,
): boolean {
  // It would take the others along on a place among them that is itself in doubt.
  if (vehicle.search.isProvisional && vehicle.submap.vehicles.some(({ search }) => !search.isProvisional)) return false;
  const targets = targetsOf(context, vehicle, tracks);
  if (targets.length === 0) return false;
  const own = marginal(vehicle.submap, vehicle.belief);
  const signatures = [
    ...knownSignatures(context, vehicle, own, vehicle.submap.transmitters),
    ...trackSignatures(context, vehicle, own, platform, tracks),
  ];
  if (signatures.length === 0) return false;
  const faults = faultsToAllowFor(vehicle).filter(
    (fault) => (fault !== 'clock' && fault !== 'motion') || vehicle.submap.vehicles.length === 1,
  );
  for (const target of targets) {
    // A wrong join would misplace every vehicle of the submap, so the more there are, the more evidence it takes.
    const found = find(
      searchIn(context, vehicle, own, target, signatures),
      target === targets[0] ? faults : faults.filter((fault) => fault === 'place' || fault === 'motion'),
      1,
      -Math.log(Math.min(vehicle.submap.vehicles.length, 8)),
    );
    if (!found || !isSharp(found, vehicle.search.failures) || isHasty(found, vehicle)) continue;
    join(context, vehicle, found, isTrusted);
    context.state.counters.events.joined++;
    return true;
  }
  return false;
}

/** `recover` is tried where no better submap has the vehicle. */
export function searchSubmaps(
  context: Context,
  vehicle: Vehicle,
  platform: Platform,
  isTrusted: boolean,
  recover: (tracks: Track[]) => boolean,
): void {
  const tracks = searchableTracks(vehicle);
  if (tracks.length === 0 && vehicle.reception.links.size === 0) return;
  const isFound =
    (vehicle.submap.kind !== 'surveyed' && joinBetterSubmap(context, vehicle, platform, tracks, isTrusted)) ||
    recover(tracks);
  const { search, submap } = vehicle;
  search.failures = isFound ? 0 : search.failures + 1;
  search.dueAt =
    vehicle.reports +
    Math.min(1 + Math.floor((search.failures * submap.vehicles.length) / EAGER_SEARCHES), LONGEST_PAUSE_REPORTS);
}
