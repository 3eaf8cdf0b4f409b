// Sets up a search for a vehicle in a submap: under what it knows of itself, and then under each fault that could hide it.
import { copyOf, diagonal, type Gaussian, setVariance } from '../../model/matrix.js';
import { AT_STATION, AZIMUTH, CLOCK, has, POSE, RANGE, YAW, Z } from '../../model/path-rows.js';
import { ANY_HEADING, rangeBiasProbability, UNREPORTED, X, Y } from '../../model/vehicle-blocks.js';
import { antennaHeight, poseOf } from '../association/view.js';
import { countVisitors, headingTurn } from '../georeference/consensus.js';
import { roadVariance } from '../georeference/directness.js';
import { frameVariance, toLocal, toWorld } from '../georeference/frame.js';
import { anchoredCovariance, majorVariance, spreadOf, worldSpread } from '../georeference/world.js';
import { knowsClocks } from '../map/clocks.js';
import { isBeyondFacade } from '../map/facades.js';
import { extraVarianceOf, isStation, outside, type Transmitter } from '../map/transmitters.js';
import { hasFreeClocks } from '../prediction/model-choice.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { mayBeFacade } from './chance.js';
import { countPlaces, type Hypothesis, type Pair } from './constellation.js';
import { ANYWHERE_M, locate, type Search } from './locator.js';
import { latestSignature, type Signature } from './signatures.js';

/** What two submaps' places and their zeros of the clocks may differ by, beyond their covariances, in metres. */
export const SLACK_M = { place: 0.3, clock: 2, rangeBias: 0.1 };
/** Transmitters heard only further than this from where the vehicle could be, in metres, are left out. */
const REACH_M = 120;
/** One sigma of how far wrong odometry has taken a vehicle before it shows, in metres. */
const STRAYED_M = 20;
const TOO_SHORT_SIGMAS = 4;

/** For so many reports a join may yet prove wrong, and with the place its clock, and its height and heading by these sigmas. */
const NEW_JOIN = { reports: 60, heightM: 1, turn: 0.05 };

export const isNewlyJoined = ({ reports, search }: Vehicle): boolean => reports - search.joinedAt <= NEW_JOIN.reports;

/** What may be wrong with the prior, each with its chance and the separate places that must then agree. */
export const FAULTS = {
  /** A rival placement of either submap is the right one. Its chance is in its variance already. */
  rival: { chance: 1, places: 1 },
  place: { chance: 0.02, places: 1 },
  /**
   * The place again, where a station's own angles speak against the fixes. Such a path ends anywhere as likely if it is
   * direct as if not, so this also gives back the factor of about 50 that an open place costs.
   */
  fixes: { chance: 0.5 * 50, places: 1 },
  motion: { chance: 0.3, places: 2 },
  heading: { chance: 0.005, places: 3 },
  /** The heading of a vehicle that has never moved. */
  course: { chance: 0.2, places: 2 },
  clock: { chance: 0.01, places: 3, sigma: 10 },
  /** Azimuths that count from +x are all turned by one angle, against those of so many other vehicles. */
  askew: { chance: 0.005, places: 3, sigma: 0.25, visitors: 3 },
};
export type Fault = keyof typeof FAULTS;

function referenceOf(context: Context, submap: Submap, transmitters: Transmitter[]): Transmitter | undefined {
  if (submap.kind !== 'floating') return undefined;
  const wanted = knowsClocks(context, submap) ? transmitters.filter(({ kind }) => kind !== 'scatterer') : transmitters;
  return wanted.reduce<Transmitter | undefined>(
    (best, other) => (best && best.hits >= other.hits ? best : other),
    undefined,
  );
}

export function searchIn(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  submap: Submap,
  signatures: Signature[],
): Search {
  const { at, size, vehicleFrame } = vehicle.layout;
  const variance = (state: number): number => (state < 0 ? 0 : own.covariance[state * (size + 1)]);
  const mean = poseOf(context, vehicle, own.mean);
  const [ownYaw, arrayYaw] = vehicleFrame ? [mean[YAW], undefined] : [0, mean[YAW]];
  mean[YAW] = ownYaw;
  const variances = [ANYWHERE_M ** 2, ANYWHERE_M ** 2, variance(at.z), variance(at.clock), variance(at.heading)];
  // An open range bias would let a wrong constellation fit, so one that is only suspected is left to the search for faults.
  if (at.clock >= 0 && !hasFreeClocks(context) && rangeBiasProbability(mean[CLOCK], variances[CLOCK]) < 0.5)
    [mean[CLOCK], variances[CLOCK]] = [0, Math.min(variances[CLOCK], SLACK_M.rangeBias ** 2)];
  // Two submaps that have each taken a different image for the station must not be laid on each other for that.
  const [from, to] = [vehicle.submap, submap].map(({ placement }) => placement.byFixes ?? placement.frame);
  const isOwn = submap === vehicle.submap;
  if (!isOwn) {
    if (at.z >= 0 && vehicle.submap.kind === 'floating') variances[Z] += roadVariance(context);
    if (hasFreeClocks(context) && vehicle.submap.kind === 'floating') variances[CLOCK] += SLACK_M.clock ** 2;
    if (vehicleFrame) {
      // With no fix to place a submap, its vehicles' headings still turn it.
      const [source, target] = [from ?? headingTurn(context, vehicle.submap), to ?? headingTurn(context, submap)];
      mean[YAW] += source.rotation - target.rotation;
      variances[YAW] += source.rotationVariance + target.rotationVariance;
    }
  }
  const isPlaced = isOwn || (from !== undefined && to !== undefined);
  if (isOwn && isNewlyJoined(vehicle)) {
    if (hasFreeClocks(context)) variances[CLOCK] += context.noise.fix ** 2;
    if (at.z >= 0) variances[Z] += NEW_JOIN.heightM ** 2;
    if (vehicleFrame) variances[YAW] += NEW_JOIN.turn ** 2;
  }
  if (isOwn) variances[X] = variances[Y] = context.noise.fix ** 2 + variance(X) + variance(Y);
  else if (from && to) {
    const spread = worldSpread(
      from,
      mean[X],
      mean[Y],
      spreadOf(anchoredCovariance(vehicle.submap, vehicle.belief, 2), 2),
    );
    [mean[X], mean[Y]] = toLocal(to, ...toWorld(from, mean[X], mean[Y]));

    variances[X] = variances[Y] = majorVariance(spread) + frameVariance(to, mean[X], mean[Y]) + SLACK_M.place ** 2;
  }
  const doubtVariance = !isOwn && from && to ? from.doubtVariance + to.doubtVariance : 0;
  const reach = REACH_M + 3 * Math.sqrt(variances[X] + doubtVariance);
  const transmitters = submap.transmitters.filter(
    ({ seenFrom }) => !isPlaced || !Number.isFinite(seenFrom.minX) || outside(seenFrom, mean[X], mean[Y]) < reach,
  );
  const reference = referenceOf(context, submap, transmitters);
  // The zero of clocks that a submap has not found is a guess.
  if (reference && !isOwn) variances[CLOCK] += extraVarianceOf(submap, reference);
  const isAnywhere = !isPlaced || variances[X] > ANYWHERE_M ** 2;
  if (isAnywhere) variances[X] = variances[Y] = ANYWHERE_M ** 2;
  return {
    context,
    submap,
    signatures,
    transmitters,
    reference,
    prior: { mean, covariance: diagonal(variances) },
    isAnywhere,
    ownYaw,
    arrayYaw,
    antennaHeight: antennaHeight(context, vehicle),
    grade: at.z < 0 ? 0 : context.noise.grade,
    doubtVariance,
    failures: vehicle.search.failures,
    velocity: at.vx < 0 ? vehicle.motion.velocity : [own.mean[at.vx], own.mean[at.vy]],
    velocityVariance: variance(at.vx) + variance(at.vy),
    driftVariance: variance(at.drift),
  };
}

/** The tracks that were heard just now, as they then were: that owes nothing to the odometry. */
const latestOfTracks = ({ signatures }: Search): Signature[] =>
  signatures.flatMap(({ track }) => (track?.misses === 0 ? latestSignature(track) : []));

/** A path with angles at its station that the road's echo shows to be direct, or that is too short for the prior's place. */
function speaksAgainstFixes({ context, prior }: Search, signature: Signature): boolean {
  const { rows, value, order, hasGroundImage, stationId } = signature;
  const site = context.sites.find(({ id }) => id === stationId);
  if (!site || !(rows & AT_STATION) || order !== 'shortest') return false;
  const { mean, covariance } = prior;
  const lack = Math.hypot(site.x - mean[X], site.y - mean[Y]) + mean[CLOCK] - value[RANGE];
  const variance = Math.max(covariance[0], context.noise.fix ** 2) + covariance[CLOCK * (POSE + 1)];
  return hasGroundImage || lack > TOO_SHORT_SIGMAS * Math.sqrt(variance);
}

/** The same search, with the part of the prior that a fault would spoil left open. Nothing, where it is open already. */
function allowingFor(search: Search, fault: Fault): Search | undefined {
  const prior = copyOf(search.prior);
  const open = (part: number, sigma: number): boolean => {
    const wasNarrower = prior.covariance[part * (POSE + 1)] < sigma ** 2 / 4;
    setVariance(prior.covariance, POSE, part, sigma ** 2);
    return wasNarrower;
  };
  if (fault === 'rival') {
    const sigma = Math.min(Math.sqrt(prior.covariance[0] + search.doubtVariance), ANYWHERE_M);
    return open(X, sigma) && open(Y, sigma) ? { ...search, prior } : undefined;
  }
  if (fault === 'motion') {
    const signatures = latestOfTracks(search);
    for (const axis of [X, Y]) prior.covariance[axis * (POSE + 1)] += STRAYED_M ** 2;
    return { ...search, prior, signatures, velocityVariance: UNREPORTED.speed ** 2 };
  }
  if (fault === 'askew') {
    const { submap, arrayYaw } = search;
    const signatures = [...search.signatures.filter(({ track }) => !track), ...latestOfTracks(search)];
    if (arrayYaw === undefined || countVisitors(submap) < FAULTS.askew.visitors) return undefined;
    if (!signatures.some(({ rows }) => has(rows, AZIMUTH))) return undefined;
    const transmitters = search.transmitters.filter((each) => each.isShared || isStation(submap, each));
    prior.mean[YAW] = 0;
    setVariance(prior.covariance, POSE, YAW, FAULTS.askew.sigma ** 2);
    // The heading may be turned with them, or not.
    const velocityVariance = search.velocityVariance + (FAULTS.askew.sigma * Math.hypot(...search.velocity)) ** 2;
    return { ...search, prior, signatures, transmitters, velocityVariance, arrayYaw: undefined };
  }
  if (fault === 'fixes') {
    const transmitters = search.submap.transmitters.filter(({ kind }) => kind === 'station');
    if (!search.signatures.some((each) => speaksAgainstFixes(search, each))) return undefined;
    return open(X, ANYWHERE_M) && open(Y, ANYWHERE_M)
      ? { ...search, prior, transmitters, isAnywhere: true }
      : undefined;
  }
  if (fault === 'place') {
    // One other vehicle's word does not outvote this one's fixes.
    const { submap } = search;
    const known = search.transmitters.length > 0 ? search.transmitters : submap.transmitters;
    const transmitters = known.filter((each) => each.isShared || isStation(submap, each));
    return open(X, ANYWHERE_M) && open(Y, ANYWHERE_M)
      ? { ...search, prior, transmitters, isAnywhere: true }
      : undefined;
  }
  const isNew =
    fault === 'heading' || fault === 'course'
      ? search.arrayYaw === undefined && open(YAW, ANY_HEADING)
      : !hasFreeClocks(search.context) && open(CLOCK, FAULTS.clock.sigma);
  return isNew ? { ...search, prior } : undefined;
}

export interface Found extends Hypothesis {
  search: Search;
  fault: Fault | undefined;
}

/** A rival placement takes some transmitter for the station. Without that pair, a row of poles could fit from far off. */
function bearsOutRival({ submap }: Search, { pairs }: Hypothesis): boolean {
  return pairs.some(({ transmitter }) => isStation(submap, transmitter)) || countPlaces(submap, pairs) > 2;
}

/** Images of images repeat like a lattice, so a pose that the prior allows goes before any that needs a fault. */
export function find(search: Search, faults: readonly Fault[], leastPlaces = 1, logPrior = 0): Found | undefined {
  const plain = locate(search, logPrior, leastPlaces);
  if (plain) return Object.assign(plain, { search, fault: undefined });
  for (const fault of search.doubtVariance > 0 ? (['rival', ...faults] as const) : faults) {
    const { chance, places } = FAULTS[fault];
    const wider = search.signatures.length >= places ? allowingFor(search, fault) : undefined;
    const found = wider && locate(wider, logPrior + Math.log(chance), Math.max(places, leastPlaces));
    if (wider && found && (fault !== 'rival' || bearsOutRival(search, found)))
      return Object.assign(found, { search: wider, fault });
  }
  return undefined;
}

export function mayBeNextFacade({ search: { context, submap }, mean }: Found, transmitter: Transmitter): boolean {
  return mayBeFacade(context, submap, transmitter) && isBeyondFacade(submap, transmitter, mean[X], mean[Y]);
}

/** Leaves out pairs with a diffuse reflection, and then with a facade that may be the next one, where the others are enough. */
export function surePairs(found: Found): Pair[] {
  const { context, submap } = found.search;
  const keep = (from: Pair[], isSure: (transmitter: Transmitter) => boolean): Pair[] => {
    const sure = from.filter(({ transmitter }) => isSure(transmitter));
    const hasStation = sure.some(({ transmitter }) => isStation(submap, transmitter));
    // A free clock takes one more place to settle than a known one. With angles at the station, any later path settles it.
    const needsClock = hasFreeClocks(context) && !(hasStation && sure.some(({ rows }) => rows & AT_STATION));
    const isEnough = needsClock ? countPlaces(submap, sure) > (hasStation ? 1 : 2) : sure.length > 1 || hasStation;
    return isEnough ? sure : from;
  };
  const steady = keep(found.pairs, ({ mayBeDiffuse }) => !mayBeDiffuse);
  return keep(steady, (each) => !mayBeNextFacade(found, each));
}
