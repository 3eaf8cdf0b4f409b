// The ways back for one vehicle: from a wrong match, from a place that its fixes deny, and from having drifted off.
import { wrapAngle } from '../../model/angles.js';
import { copyOf, type Gaussian } from '../../model/matrix.js';
import { CLOCK, has, POSE, RANGE, YAW, Z } from '../../model/path-rows.js';
import { UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import { poseOf } from '../association/view.js';
import { marginal, vehicleMean } from '../filter/factored-filter.js';
import { agrees } from '../georeference/consensus.js';
import { frameVariance, toLocal } from '../georeference/frame.js';
import { absorbTrack } from '../initiation/absorption.js';
import {
  isConfirmed,
  isPromising,
  mayBeDiffuse,
  type Platform,
  type Track,
  VALUE,
  VALUE_VARIANCE,
} from '../initiation/tracks.js';
import { stationIn } from '../map/submaps.js';
import { lengthTo, outside, type Transmitter, wereSeenTogether } from '../map/transmitters.js';
import { refreshLayout } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';
import { faultsToAllowFor } from './attempts.js';
import { countPlaces } from './constellation.js';
import { isOnTrial, join } from './joining.js';
import { leaveMap } from './membership.js';
import { type Found, find, searchIn } from './search.js';
import { knownSignatures, latestSignature, MOST_SIGNATURES, trackSignatures } from './signatures.js';

/** A vehicle this uncertain in its submap, in m², could match the wrong transmitter path by path. */
const LOST_VARIANCE = 1.5 ** 2;
const LOST_AFTER_MS = 2000;
const FAR_GONE_AFTER_MS = 350;
/** So many paths must end and begin, for so many reports; a jump is then taken to have these sigmas, in metres and radians. */
export const JUMP = { paths: 2, leastReports: 3, sigma: 4, turn: 0.25 };
/** So many paths do not end and begin within so many reports by chance. */
const CHANGEOVERS = [
  { paths: JUMP.paths, reports: 1 },
  { paths: 3, reports: 10 },
];
/** A vehicle found again this many sigmas from where it was believed to be, had been wrong. */
const DISPLACED_SIGMAS = 4;
/** To overrule its own odometry it needs this many separate places: two new transmitters can look like two old ones. */
const PLACES_TO_DISPLACE = 3;
const SLIP_M = 0.1;
/** A vehicle that is found again has not been wrong for further than this, in metres. What it mapped before stays. */
const SPOILED_WITHIN_M = 50;
const TOO_SHORT = { hits: 6, metres: 1, sigmas: 4 };

/** Leaves the submap and joins it again where the vehicle was found. */
function reseat(context: Context, vehicle: Vehicle, found: Found, isTrusted: boolean): void {
  const { submap } = vehicle;
  const { submaps } = context.state;
  const [x, y] = vehicleMean(submap, vehicle.belief);
  const isSound = (transmitter: Transmitter): boolean =>
    outside(transmitter.seenFrom, x, y) > SPOILED_WITHIN_M ||
    found.pairs.every((pair) => pair.transmitter === transmitter || wereSeenTogether(pair.transmitter, transmitter)) ||
    found.pairs.some((pair) => pair.transmitter === transmitter && pair.signature.track);
  leaveMap(context, vehicle, JUMP.sigma ** 2, Number.isFinite(vehicle.fixes.tie.variance), (each) => !isSound(each));
  if (!context.state.submaps.includes(submap)) context.state.submaps = submaps;
  const pairs = found.pairs.filter(
    ({ signature, transmitter }) => signature.track && submap.transmitters.includes(transmitter),
  );
  if (pairs.length > 0) join(context, vehicle, { ...found, pairs }, isTrusted);
  context.state.counters.events.rejoined++;
}

const distanceBetween = ({ mean }: Gaussian, { mean: other }: Gaussian): number =>
  Math.hypot(mean[X] - other[X], mean[Y] - other[Y]);

/** The way back from a wrong match: tracks that match nothing, yet fit the vehicle's own submap from elsewhere. */
function rejoinOwnSubmap(
  context: Context,
  vehicle: Vehicle,
  platform: Platform,
  tracks: Track[],
  isTrusted: boolean,
): boolean {
  const { submap, reception, layout } = vehicle;
  if (tracks.length <= Math.max(1, reception.matches.length) || submap.transmitters.length < 2) return false;
  const own = marginal(submap, vehicle.belief);
  const isAdrift = vehicle.search.isProvisional || Math.abs(vehicle.timeMs - reception.matchedAtMs) > LOST_AFTER_MS;
  const places = isAdrift ? PLACES_TO_DISPLACE - 1 : PLACES_TO_DISPLACE;
  if (tracks.length < places) return false;
  const search = searchIn(context, vehicle, own, submap, trackSignatures(context, vehicle, own, platform, tracks));
  const found = find(search, faultsToAllowFor(vehicle), places);
  if (!found || found.pairs.length <= reception.matches.length) return false;
  if (found.fault === 'place' && countPlaces(submap, found.pairs) < PLACES_TO_DISPLACE) return false;
  const variance =
    own.covariance[0] + own.covariance[layout.size + 1] + found.covariance[0] + found.covariance[POSE + 1];
  if (!found.fault && distanceBetween(found, own) ** 2 < (DISPLACED_SIGMAS ** 2 * variance) / 2) return false;
  reseat(context, vehicle, found, isTrusted);
  return true;
}

/** A vehicle that the map has placed against its own fixes goes back as soon as its paths also fit near them. */
function returnToFixes(
  context: Context,
  vehicle: Vehicle,
  platform: Platform,
  tracks: Track[],
  isTrusted: boolean,
): boolean {
  const { submap, reception } = vehicle;
  const { tie } = vehicle.fixes;
  const { frame } = submap.placement;
  if (!frame || !Number.isFinite(tie.variance) || agrees(frame, tie)) return false;
  const own = marginal(submap, vehicle.belief);
  const signatures = [
    ...knownSignatures(context, vehicle, own, [...reception.links.keys()]),
    ...trackSignatures(context, vehicle, own, platform, tracks),
  ];
  const search = searchIn(context, vehicle, own, submap, signatures);
  const byFixes = toLocal(frame, ...tie.world);
  for (const axis of [X, Y]) {
    search.prior.mean[axis] += byFixes[axis] - tie.local[axis];
    search.prior.covariance[axis * (POSE + 1)] = tie.variance + frameVariance(frame, ...tie.local);
  }
  const found = find(search, [], Math.max(2, reception.matches.length));
  if (!found || distanceBetween(found, own) < Math.max(Math.sqrt(tie.variance), 1)) return false;
  reseat(context, vehicle, found, isTrusted);
  return true;
}

/** No path is shorter than the direct one, so a vehicle that hears one has taken an image for its station. */
function hearsTooShort(context: Context, vehicle: Vehicle, tracks: Track[]): boolean {
  const { submap, layout } = vehicle;
  const named = tracks.filter(
    ({ rows, stationId, hits, misses }) =>
      stationId !== undefined && has(rows, RANGE) && hits >= TOO_SHORT.hits && misses === 0,
  );
  if (submap.kind !== 'surveyed' || named.length === 0) return false;
  const own = marginal(submap, vehicle.belief);
  const pose = poseOf(context, vehicle, own.mean);
  const variance = layout.measured.reduce((sum, _, state) => sum + own.covariance[state * (layout.size + 1)], 0);
  return named.some((track) => {
    const station = stationIn(submap, track.stationId ?? '');
    const lack = station
      ? lengthTo(submap, station, pose[X], pose[Y], pose[Z]) + pose[CLOCK] - track.filters[VALUE]
      : 0;
    return (
      isConfirmed(track) &&
      track.travel.timeMs === vehicle.timeMs &&
      lack > TOO_SHORT.metres + TOO_SHORT.sigmas * Math.sqrt(variance + track.filters[VALUE_VARIANCE])
    );
  });
}

export function recover(
  context: Context,
  vehicle: Vehicle,
  platform: Platform,
  tracks: Track[],
  isTrusted: boolean,
): boolean {
  if (vehicle.submap.kind === 'empty') return false;
  if (
    returnToFixes(context, vehicle, platform, tracks, isTrusted) ||
    rejoinOwnSubmap(context, vehicle, platform, tracks, isTrusted)
  )
    return true;
  if (!hearsTooShort(context, vehicle, tracks)) return false;
  const { belief, layout } = vehicle;
  if (layout.vehicleFrame) belief.C[layout.at.heading * (layout.size + 1)] += JUMP.turn ** 2;
  leaveMap(context, vehicle, JUMP.sigma ** 2, isOnTrial(vehicle) || vehicle.submap.vehicles.length > 1);
  context.state.counters.events.rejoined++;
  return true;
}

/** A vehicle that has drifted goes on from its last known place with no map, and its fixes count again. */
export function leaveIfLost(context: Context, vehicle: Vehicle): void {
  const { submap, belief, layout, reception } = vehicle;
  const variance = belief.C[0] + belief.C[layout.size + 1];
  if (submap.kind === 'empty' || variance < LOST_VARIANCE) return;
  // Among others it does not wait, or it would map the street a second time.
  const isFarGone = submap.vehicles.length > 1 && variance > 2 * LOST_VARIANCE && reception.matches.length === 0;
  if (Math.abs(vehicle.timeMs - reception.matchedAtMs) < (isFarGone ? FAR_GONE_AFTER_MS : LOST_AFTER_MS)) return;
  const isMapping =
    submap.transmitters.length === 0 && vehicle.tracks.some(isConfirmed) && belief.C[0] < 25 * LOST_VARIANCE;
  if (!isMapping)
    leaveMap(context, vehicle, 0, vehicle.search.isProvisional && Number.isFinite(vehicle.fixes.tie.variance));
}

/**
 * A vehicle whose paths have all become strangers may have slipped, or its array or its clock may have jumped. Where this
 * one report fits the map under one of these, the states concerned are let go at once. Tells whether the place was one.
 */
export function catchUp(context: Context, vehicle: Vehicle): boolean {
  const { submap, belief, layout, tracks, timeMs } = vehicle;
  const signatures = tracks
    .filter(({ travel }) => travel.timeMs === timeMs)
    .slice(0, MOST_SIGNATURES)
    .map(latestSignature);
  if (signatures.length < PLACES_TO_DISPLACE) return false;
  const own = marginal(submap, belief);
  const search = { ...searchIn(context, vehicle, own, submap, signatures), velocityVariance: UNREPORTED.speed ** 2 };
  search.transmitters = [...vehicle.reception.links.keys()];
  const inPlace = { ...search, prior: copyOf(search.prior) };
  for (const axis of [X, Y])
    inPlace.prior.covariance[axis * (POSE + 1)] = own.covariance[axis * (layout.size + 1)] + SLIP_M ** 2;
  const found = find(inPlace, ['heading', 'clock'], PLACES_TO_DISPLACE) ?? find(search, [], PLACES_TO_DISPLACE);
  if (!found) return false;
  if (found.fault === 'clock') {
    vehicle.motion.suspectsRangeBias = true;
    refreshLayout(context, vehicle);
  }
  const { at, size } = vehicle.layout;
  const pose = poseOf(context, vehicle, vehicleMean(submap, vehicle.belief));
  const loosened =
    found.fault === 'clock'
      ? [[at.clock, CLOCK]]
      : found.fault === 'heading'
        ? [[at.heading, YAW]]
        : [
            [X, X],
            [Y, Y],
          ];
  for (const [state, part] of loosened) {
    const change = part === YAW ? wrapAngle(found.mean[part] - pose[part]) : found.mean[part] - pose[part];
    vehicle.belief.a[state] += change;
    vehicle.belief.C[state * (size + 1)] += change ** 2 + 9 * found.covariance[part * (POSE + 1)];
  }
  for (const {
    signature: { track },
    transmitter,
  } of found.pairs) {
    if (!track) continue;
    track.points = track.points.slice(-1).filter(({ travel }) => travel.timeMs === timeMs);
    absorbTrack(context, vehicle, track, transmitter, false);
  }
  vehicle.integrity.isUnexplained = false;
  vehicle.integrity.breaks = Math.max(vehicle.integrity.breaks - 1, 0);
  context.state.counters.events.rejoined++;
  return found.fault === undefined;
}

/** When all that a vehicle heard falls silent just as new paths begin, it is the vehicle that has moved. */
export function leaveIfJumped(context: Context, vehicle: Vehicle): void {
  const { matches, links } = vehicle.reception;
  if (matches.length > 0 || links.size < JUMP.paths) return;
  // A link from a track that had already ended says nothing of now.
  const misses = [...links.values()].filter(({ hits }) => hits > 1).map((link) => link.misses);
  const blind = Math.min(...[...links.values()].map((link) => link.misses));
  if (blind < JUMP.leastReports) return;
  const steady = vehicle.tracks.filter(
    (track) => isPromising(track) && track.hits >= JUMP.leastReports && !mayBeDiffuse(track),
  );
  const hasChanged = ({ paths, reports }: (typeof CHANGEOVERS)[number]): boolean =>
    misses.filter((count) => count <= blind + reports).length >= paths &&
    steady.filter(({ hits }) => Math.abs(hits - blind) <= reports).length >= Math.max(paths, vehicle.tracks.length / 3);
  if (!CHANGEOVERS.some(hasChanged)) return;
  const { belief, layout } = vehicle;
  if (layout.vehicleFrame) belief.C[layout.at.heading * (layout.size + 1)] += JUMP.turn ** 2;
  leaveMap(context, vehicle, JUMP.sigma ** 2);
  vehicle.integrity.isMotionProven = false;
  context.state.counters.events.rejoined++;
}
