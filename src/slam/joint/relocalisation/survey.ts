// The surveyed submap, in which the stations are fixed points of the filter, so that they shape the map around them.

import { FOURTH, Z } from '../../model/path-rows.js';
import { forgetColumns } from '../filter/removal.js';
import type { Match } from '../georeference/anchoring.js';
import { placeSubmap } from '../georeference/anchoring.js';
import { askewVariance } from '../georeference/askew-turn.js';
import { roadVariance, shorterPathOdds } from '../georeference/directness.js';
import { frameThrough, SURVEY_VARIANCE } from '../georeference/frame.js';
import { oddsByPlace, pairingsOf } from '../georeference/stations.js';
import { mergeTransmitters } from '../map/doubles.js';
import { removeTransmitter, retire } from '../map/retirement.js';
import { addTransmitter, dropSubmap, emptySubmap, isHeard, stationIn, updateSubmap } from '../map/submaps.js';
import { type Transmitter, wereSeenTogether } from '../map/transmitters.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { removeCopy } from './audit.js';
import { mergeSubmaps } from './merging.js';

/** The variance of a move that the stations are about to settle: in m², and the least in rad². */
const OPEN = { place: 5 ** 2, rotation: 0.03 ** 2 };
/** With one station, a submap that may be turned by more than this, in radians, is better left floating. */
const WIDEST_TURN = 0.04;
const LEAST_HITS = 15;
const RECOGNISED_ODDS = 300;
/** Below these odds, a station's direct path has been shown not to be the shortest. */
const REFUTED_ODDS = 1e-4;

const findSurveyed = ({ state }: Context): Submap | undefined => state.submaps.find(({ kind }) => kind === 'surveyed');

export function surveyedSubmap(context: Context): Submap {
  const known = findSurveyed(context);
  if (known) return known;
  const { state, sites, noise } = context;
  const submap: Submap = Object.assign<Submap, Partial<Submap>>(emptySubmap(state.nextSubmap++), {
    kind: 'surveyed',
    errorCorrelation: state.errorCorrelation,
  });
  submap.placement.frame = frameThrough([0, 0], [0, 0], SURVEY_VARIANCE, 0);
  for (const { id, x, y, z } of sites)
    addTransmitter(context, submap, 'station', id, [x, y, z, 0], [0, 0, 0, noise.arrayTurn ** 2]);
  state.submaps.push(submap);
  return submap;
}

/** One station only places a submap, which is best done from outside. With a second, or a surveyed map to join, it moves in. */
export function joinSurvey(context: Context, submap: Submap, { pairings }: Match): void {
  const { frame } = submap.placement;
  if (!frame || (pairings.length < 2 && (!findSurveyed(context) || frame.rotationVariance > WIDEST_TURN ** 2))) return;
  // In the surveyed map it would lose the allowance for arrays that are askew, with no second station to show their turn.
  const mayBeTurned = (vehicle: Vehicle): boolean => vehicle.motion.hasAzimuth && askewVariance(context, vehicle) > 0;
  if (pairings.length < 2 && context.sites.length > 1 && submap.vehicles.some(mayBeTurned)) return;
  // Two transmitters can lie as two stations do by chance, until more is known of what lies around them.
  if (pairings.some(({ transmitter }) => transmitter.hits < LEAST_HITS)) return;
  const target = surveyedSubmap(context);
  const rotation = frame.rotationVariance === 0 ? 0 : pairings.length > 1 ? OPEN.rotation : frame.rotationVariance;
  const move = { from: [...frame.pivot, 0], to: [...frame.world, frame.rise], rotation: frame.rotation };
  mergeSubmaps(context, submap, target, move, [OPEN.place, OPEN.place, roadVariance(context), rotation]);
  for (const { site, transmitter } of pairings) {
    const station = stationIn(target, site.id);
    if (station) mergeTransmitters(target, station, transmitter);
  }
  target.tidyAt = 0;
}

/** Makes the surveyed submap a floating one, whose stations are mirrors like any other until it is anchored again. */
export function releaseSurvey(context: Context): void {
  const submap = findSurveyed(context);
  if (!submap) return;
  updateSubmap(submap, true);
  for (const station of submap.transmitters.filter(({ kind }) => kind === 'station')) {
    if (!isHeard(station)) {
      removeTransmitter(submap, station);
      continue;
    }
    const [turn, n] = [station.column + FOURTH, submap.mu.length];
    for (const { belief } of submap.vehicles) forgetColumns(submap, belief, [turn]);
    for (let j = 0; j < n; j++) submap.P[turn * n + j] = submap.P[j * n + turn] = 0;
    submap.mu[turn] = 0;
    // The survey may have been the wrong one, so the map around it may move it.
    for (let j = station.column; j <= station.column + Z; j++) submap.P[j * (n + 1)] += 0.05 ** 2;
    station.kind = 'mirror';
  }
  submap.kind = 'floating';
  if (submap.vehicles.length + submap.transmitters.length === 0) dropSubmap(context, submap);
  else placeSubmap(context, submap);
  context.state.counters.events.reanchored++;
}

/**
 * A path that is shorter than a station's refutes the survey, unless another station bears that out: then it was mapped
 * from a wrong place. Tells whether the survey was given up.
 */
function answerChallenges(context: Context, submap: Submap): boolean {
  const heard = context.sites.flatMap((site) => {
    const station = stationIn(submap, site.id);
    if (!station?.isShared) return [];
    const isShorter = (other: Transmitter): boolean =>
      shorterPathOdds(context, submap, station, site, [other]) <= REFUTED_ODDS;
    return { station, shorter: submap.transmitters.filter(isShorter) };
  });
  const challengers = heard.flatMap(({ shorter }) => shorter);
  if (challengers.length === 0) return false;
  const standing = heard.filter(({ station, shorter }) => shorter.every((other) => !wereSeenTogether(station, other)));
  const isUpheld = standing.length === heard.length && heard.length > 1;
  const stations = heard.map(({ station }) => station);
  if (isUpheld) {
    removeCopy(context, submap, challengers, stations);
    return false;
  }
  releaseSurvey(context);
  // Where the same stations anchor it again at once, the challengers would only refute the survey over and over.
  const anchors =
    placeSubmap(context, submap)?.pairings.filter(({ transmitter }) => stations.includes(transmitter)) ?? [];
  if (anchors.length > 1)
    for (const other of new Set(challengers)) if (!stations.includes(other)) retire(context, submap, other);
  return true;
}

/** Recognises stations that were mapped as mirrors, and gives the survey up where a station's paths refute it. */
export function reviewSurvey(context: Context, submap: Submap): void {
  const { frame } = submap.placement;
  if (answerChallenges(context, submap)) return;
  for (const site of frame ? context.sites : []) {
    const station = stationIn(submap, site.id);
    if (!station || !frame) continue;
    if (isHeard(station)) continue;
    const [best, next] = pairingsOf(context, submap, [site], [frame])
      .map((pairing) => ({ pairing, odds: oddsByPlace(submap, pairing) }))
      .sort((a, b) => b.odds - a.odds);
    if (best && best.odds > RECOGNISED_ODDS * (1 + (next?.odds ?? 0)))
      mergeTransmitters(submap, station, best.pairing.transmitter);
  }
}
