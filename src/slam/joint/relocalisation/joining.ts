// What follows when a vehicle has found itself in a submap, and how that join is borne out.
import { wrapAngle } from '../../model/angles.js';
import { CLOCK, POSE, YAW, Z } from '../../model/path-rows.js';
import { clamp } from '../../model/statistics.js';
import { ORDINARY, UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import { poseOf } from '../association/view.js';
import { resetState, vehicleMean } from '../filter/factored-filter.js';
import { countVisitors } from '../georeference/consensus.js';
import { absorbTrack } from '../initiation/absorption.js';
import { canBeOne, mergeTransmitters } from '../map/doubles.js';
import { retire } from '../map/retirement.js';
import { dropSubmap, updateSubmap } from '../map/submaps.js';
import { isStation, levelDistance } from '../map/transmitters.js';
import { canRotate, chooseModel, forgetErrors, hasFreeClocks, refreshLayout } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';
import { countPlaces, type Pair } from './constellation.js';
import { leaveMap, startSubmap } from './membership.js';
import { mergeSubmaps, moveFixes } from './merging.js';
import { FAULTS, type Found, SLACK_M, surePairs } from './search.js';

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

export const isYoung = ({ reports }: Vehicle): boolean => reports < TRIAL_REPORTS;

const CONTRADICTED_SIGMAS = 4;
const DOUBT_KEPT = 0.9;
/** The variances of a move whose pairs are about to settle it: in m², and in rad² where nothing else knows the rotation. */
const SLACK = { handedOver: 0.1 ** 2, leastPlace: 0.5 ** 2, mostPlace: 10 ** 2, height: 2 ** 2, rotation: 0.2 ** 2 };
/**
 * A join on so many separate places is beyond doubt at these log odds, and needs more for each place less. The odds are
 * overstated where diffuse paths crowd, so they count from `evenOdds` on.
 */
export const SURE = { places: 3, logOdds: 9, perPlace: 3, evenOdds: 4.5, metres: 1.5, hits: 40 };

/** For a vehicle whose azimuths a search has found to be turned. Its heading may be turned with them. */
export function takeMount(context: Context, vehicle: Vehicle, mount: number): void {
  vehicle.motion.suspectsMount = true;
  refreshLayout(context, vehicle);
  forgetErrors(context, vehicle);
  const { belief, layout } = vehicle;
  resetState(belief, layout.at.mount, mount, ORDINARY.mount ** 2);
  if (layout.at.heading >= 0) belief.C[layout.at.heading * (layout.size + 1)] += mount ** 2;
}

/** Lets go of what the fault that the search allowed for has spoiled. */
function allowForFault(context: Context, vehicle: Vehicle, { fault, mean, search }: Found): void {
  // What it has mapped with such ranges, angles or odometry, is worth nothing.
  const { submap } = vehicle;
  if ((fault === 'clock' || fault === 'motion' || fault === 'askew') && submap.kind !== 'empty') {
    leaveMap(context, vehicle, 0);
    if (
      submap !== search.submap &&
      countVisitors(submap) <= 1 &&
      submap.vehicles.length === 0 &&
      submap.kind === 'floating'
    )
      dropSubmap(context, submap);
  }
  if (fault === 'motion') {
    vehicle.motion.velocityVariance = UNREPORTED.speed ** 2;
    chooseModel(context, vehicle, vehicle.timeMs, false);
    vehicle.search.wasFoundWithoutMotion = true;
  }
  if (fault === 'askew') takeMount(context, vehicle, mean[YAW]);
  if (fault === 'clock') {
    vehicle.motion.suspectsRangeBias = true;
    vehicle.integrity.hasRetestedBias = true;
    refreshLayout(context, vehicle);
    resetState(vehicle.belief, vehicle.layout.at.clock, mean[CLOCK], FAULTS.clock.sigma ** 2);
  }
}

/** Moves the vehicle's submap into the one in which it was found. Gives the variance of the move's place. */
function moveInto(context: Context, vehicle: Vehicle, { search, mean, fault }: Found): number {
  const [source, target] = [vehicle.submap, search.submap];
  const from = poseOf(context, vehicle, vehicleMean(source, vehicle.belief));
  const rotates = canRotate(context, source);
  const prior = (part: number): number => search.prior.covariance[part * (POSE + 1)];
  // A place that a neighbour handed over is news to this map, and better than the first few paths.
  const isHandedOver =
    !fault && source.transmitters.length === 0 && vehicle.fixes.tie.votes === 0 && prior(X) < SLACK.leastPlace;
  const to = isHandedOver ? mean.with(X, search.prior.mean[X]).with(Y, search.prior.mean[Y]) : mean;
  const place = isHandedOver
    ? Math.max(prior(X) - SLACK_M.place ** 2, SLACK.handedOver)
    : clamp(prior(X), target.kind === 'surveyed' ? 0 : SLACK.leastPlace, SLACK.mostPlace);
  const rotation = target.kind === 'surveyed' ? Math.min(prior(YAW), SLACK.rotation) : SLACK.rotation;
  const move = { from, to, rotation: rotates ? wrapAngle(mean[YAW] - from[YAW]) : 0 };
  const height = search.grade > 0 ? Math.max(prior(Z), SLACK.height) : 0;
  mergeSubmaps(context, source, target, move, [place, place, height, rotates ? rotation : 0]);
  return place;
}

/** Spends the pairs on the merged submap. `hasOwnMap` is whether the vehicle brought transmitters. Gives how many did not fit. */
function tiePairs(context: Context, vehicle: Vehicle, pairs: Pair[], hasOwnMap: boolean, isTrusted: boolean): number {
  const { submap } = vehicle;
  let refuted = 0;
  let isTied = !hasOwnMap;
  for (const pair of pairs) {
    const own = pair.signature.transmitter;
    if (!own || !submap.transmitters.includes(own)) continue;
    if (!canBeOne(context, submap, pair.transmitter, own)) {
      retire(context, submap, own);
      refuted++;
      continue;
    }
    mergeTransmitters(submap, pair.transmitter, own);
    isTied = true;
  }
  const absorb = (): number => {
    let failed = 0;
    for (const { signature, transmitter } of pairs) {
      if (!signature.track || !submap.transmitters.includes(transmitter)) continue;
      if (!absorbTrack(context, vehicle, signature.track, transmitter, isTrusted || !isTied)) {
        failed++;
        continue;
      }
      // Until the map has this, what the vehicle brought still floats, and holds the vehicle away from its place.
      if (!isTied) updateSubmap(submap, true);
      isTied = true;
    }
    return failed;
  };
  const failed = absorb();
  if (failed < pairs.length || failed < SURE.places) return refuted + failed;
  // So many paths fit just now, and none over its whole track: it has learned its own errors from a false source.
  forgetErrors(context, vehicle);
  return refuted + absorb();
}

/** Merges the vehicle's submap into the one in which it was found. */
export function join(context: Context, vehicle: Vehicle, found: Found, isTrusted: boolean): void {
  const { search, mean } = found;
  const target = search.submap;
  allowForFault(context, vehicle, found);
  if (vehicle.submap.kind === 'empty') startSubmap(context, vehicle);
  const source = vehicle.submap;
  const rotates = canRotate(context, source);
  const movers = [...source.vehicles];
  const place = moveInto(context, vehicle, found);

  const before = movers.map((mover) => poseOf(context, mover, vehicleMean(target, mover.belief)));
  const pairs = surePairs(found);
  const refuted = tiePairs(context, vehicle, pairs, source.transmitters.length > 0, isTrusted);
  const logOdds = found.logOdds * (1 - refuted / pairs.length);
  const isUnchecked = pairs.length < SURE.places && !vehicle.motion.hasAngles;
  // Seen from the station alone, one place goes to settle a free clock, which can make an image pass for its station.
  const places = countPlaces(target, found.pairs) - (hasFreeClocks(context) && !vehicle.motion.hasAzimuth ? 1 : 0);
  const isProvisional = isUnchecked || logOdds < SURE.logOdds + SURE.perPlace * (SURE.places - places);
  const doubt =
    Math.min(search.prior.covariance[0], SLACK.mostPlace) / (1 + Math.exp(isUnchecked ? 0 : logOdds - SURE.evenOdds));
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
  if (
    isProvisional &&
    movers.length === 1 &&
    pairs.length === found.pairs.length &&
    (x - mean[X]) ** 2 + (y - mean[Y]) ** 2 > allowed
  )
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
  // Two ranges fit wherever they are taken to cross, and seen from the station a scatterer gives no more than a range.
  const needed = motion.hasAzimuth ? SURE.places - 1 : SURE.places;
  if (places.length >= (motion.hasAngles ? needed + 1 : needed) || lasting.length >= needed)
    search.isProvisional = false;
  // Paths that go on fitting along the way are some evidence even from one place.
  search.doubt *= !search.isProvisional ? 0 : places.length > 0 && motion.hasAngles ? DOUBT_KEPT : 1;
}
