import { AT_STATION, isArrival, POSE, RANGE, YAW } from '../../model/path-rows.js';
import { marginal } from '../filter/factored-filter.js';
import type { Platform, Track } from '../initiation/tracks.js';
import { isHeard, outranks } from '../map/submaps.js';
import { isStation } from '../map/transmitters.js';
import { hasFreeClocks } from '../prediction/model-choice.js';
import { hasNeverMoved } from '../prediction/standstill.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { countPlaces } from './constellation.js';
import { join, SURE } from './joining.js';
import { FAULTS, type Fault, type Found, find, mayBeNextFacade, searchIn } from './search.js';
import { knownSignatures, searchableTracks, trackSignatures } from './signatures.js';
import { surveyedSubmap } from './survey.js';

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
/** The sigmas of a pose that can be joined at, and the failed searches that double them. */
const SHARP = { metres: 0.5, radians: 0.04, failures: 15 };
const LONE_PATH_MS = 1500;
/** Faults with a lesser chance than this are allowed for only in the best submap. */
const LIKELY_FAULT = 0.02;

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
  if (reports < DOUBT.afterReports || !turn) return faults;
  if (turn === 'place') return [...faults, 'place', 'fixes'];
  return [...faults, turn === 'heading' && !layout.vehicleFrame ? 'askew' : turn];
}

/** A join is linearised where it is found, so a pose that its pairs leave open waits a while for more. */
function isSharp({ covariance, search }: Found, failures: number): boolean {
  const patience = (1 + failures / SHARP.failures) ** 2;
  const isPlaced = covariance[0] + covariance[POSE + 1] < SHARP.metres ** 2 * patience;
  const isTurned = search.arrayYaw !== undefined || covariance[YAW * (POSE + 1)] < SHARP.radians ** 2 * patience;
  return (isPlaced || search.submap.kind === 'surveyed') && isTurned;
}

/** While the direct path is blocked, an image passes for it. Paths that cannot check each other are given time. */
function isHasty(found: Found, { timeMs, submap, search: { failures } }: Vehicle): boolean {
  const { pairs, search } = found;
  const firm = pairs.filter(({ transmitter }) => !mayBeNextFacade(found, transmitter));
  // Either anchor may be an image just behind the station. Vehicles that have one gain nothing by a weak join.
  const enough = SURE.places + (hasFreeClocks(search.context) ? 1 : 0);
  const isWeak = countPlaces(search.submap, firm) < 2 && countPlaces(search.submap, pairs) < enough;
  if (submap.placement.anchor && submap.vehicles.length > 1 && isWeak) return true;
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
      target === targets[0] ? faults : faults.filter((fault) => FAULTS[fault].chance >= LIKELY_FAULT),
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
