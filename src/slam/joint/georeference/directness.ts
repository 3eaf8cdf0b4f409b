// What the map itself says on whether a transmitter is a station heard directly, or only an image of it.
import { CLOCK, has, RANGE, type Site, Z } from '../../model/path-rows.js';
import { ROAD, X, Y } from '../../model/vehicle-blocks.js';
import { poseOf } from '../association/view.js';
import { varianceBetween, varianceOf, vehicleMean } from '../filter/factored-filter.js';
import { isConfirmed, VALUE } from '../initiation/tracks.js';
import { knowsClocks } from '../map/clocks.js';
import { usualMisfit } from '../map/retirement.js';
import {
  extraOf,
  extraVarianceOf,
  lengthTo,
  levelDistance,
  mayShareStation,
  type Transmitter,
} from '../map/transmitters.js';
import type { Context, Submap } from '../state.js';
import { type NearStation, nearStation, oddsByScatterers } from './lit-scatterers.js';

/** What a survey's height and an antenna's stated one can be off by, in m². */
const HEIGHT_VARIANCE = 0.15 ** 2;
/** Roads lie further from z = 0 than a Gaussian allows, so the chi-square of that counts only up to this. */
const MOST_ROAD_CHI_SQUARE = 8;
/** The chance that a station is blocked for all that is heard of an image: at first, after long, and the hits that halve it. */
const BLOCKED = { unnamed: { first: 0.4, least: 0.1, hits: 15 }, named: { first: 0.3, least: 0.02, hits: 4 } };
/** A wall's image seldom has an image in the ground that is heard. */
const GROUND = { metres: 1.5, odds: 20 };
/** The odds for a station that has a shorter path than its direct one. Unnamed, that path may be another station's. */
const SHORTER = { named: 1e-5, unnamed: 1e-3, slackM: 0.1 };
const SHORTER_TRACK = { hits: 6, sigmas: 4, odds: 0.01 };
/** A truck can pose as a transmitter for a moment, so a challenger needs this share of the hits of what it challenges. */
const PEER_SHARE = 0.1;
/** The direct path is mostly the strongest, but foliage or a truck can dim it, so weakness alone rules nothing out. */
const FADE = { sigmaDb: 3, mostChiSquare: 7 };

const MISFIT = { tolerated: 1.3, logOddsPerExcess: 8, leastOdds: 0.05 };

export function roadVariance({ noise }: Context): number {
  return (ROAD.height * noise.grade) ** 2;
}

/** How well its height and extra distance fit the station's, from 0 to 1. Its images fit as well. */
export function likeness(context: Context, submap: Submap, transmitter: Transmitter, site: Site): number {
  if (transmitter.kind === 'double' || !mayShareStation(transmitter.stationId, site.id)) return 0;
  const z = submap.mu[transmitter.column + Z];
  const variance = varianceOf(submap, transmitter.column + Z) + HEIGHT_VARIANCE;
  let chiSquare = (z - site.z) ** 2 / variance;
  if (submap.kind === 'floating' && roadVariance(context) > 0 && z > transmitter.lastSeenFrom[2])
    chiSquare = Math.min((z - site.z) ** 2 / (variance + roadVariance(context)), MOST_ROAD_CHI_SQUARE);
  if (transmitter.kind === 'scatterer') {
    const clocks = knowsClocks(context, submap) ? 0 : context.noise.clockBias ** 2;
    chiSquare += extraOf(submap, transmitter) ** 2 / (extraVarianceOf(submap, transmitter) + clocks + HEIGHT_VARIANCE);
  }
  return Math.exp(-Math.max(chiSquare - 2, 0) / 2);
}

/** Whether it lies below the station, or as far to the side of that as a sloping road puts an image. */
export function isImageInGround(submap: Submap, image: Transmitter, station: Transmitter): boolean {
  const below = submap.mu[station.column + Z] - submap.mu[image.column + Z];
  return (
    image.kind !== 'scatterer' && below > 2 * GROUND.metres && levelDistance(submap, station, image) < 2 * GROUND.metres
  );
}

function hasImageInGround(submap: Submap, transmitter: Transmitter, asideM = GROUND.metres): boolean {
  const { mu } = submap;
  const z = mu[transmitter.column + Z];
  return submap.transmitters.some((other) => {
    if (other.hits === 0 || levelDistance(submap, transmitter, other) > asideM) return false;
    const below = mu[other.column + Z];
    return (
      z - below > GROUND.metres && Math.abs(z + below - 2 * other.lastSeenFrom[2]) < GROUND.metres + 0.1 * (z - below)
    );
  });
}

/** No path is shorter than the direct one. One vehicle's word does not count against several. */
export function shorterPathOdds(
  context: Context,
  submap: Submap,
  candidate: Transmitter,
  site: Site,
  others = submap.transmitters,
): number {
  const { noise, settings, sites } = context;
  let odds = 1;
  for (const other of others) {
    if (
      other === candidate ||
      other.stationId !== candidate.stationId ||
      other.hits < PEER_SHARE * Math.min(candidate.hits, 300)
    )
      continue;
    if ((candidate.isShared && !other.isShared) || (other.kind === 'scatterer' && knowsClocks(context, submap)))
      continue;
    // An image in the road is shorter only from under the road, where no vehicle is.
    if (isImageInGround(submap, other, candidate)) continue;
    const isNamed = other.stationId !== undefined;
    if (!isNamed) {
      // Another station's paths may well be shorter. Where paths do not name theirs, only the height tells them apart.
      const [one, two] = [candidate.column + Z, other.column + Z];
      const rise = submap.mu[two] - submap.mu[one];
      const slack = 3 * Math.sqrt(varianceBetween(submap, one, two) + HEIGHT_VARIANCE);
      if (Math.abs(rise) > slack || sites.some((rival) => rival !== site && Math.abs(rival.z - site.z - rise) < slack))
        continue;
    }
    const [x, y, road] = other.lastSeenFrom;
    const excess =
      lengthTo(submap, candidate, x, y, road + settings.antennaHeight) -
      lengthTo(submap, other, x, y, road + settings.antennaHeight);
    const spread =
      SHORTER.slackM ** 2 +
      noise.range ** 2 * (1 / candidate.hits + 1 / other.hits) +
      [0, 1].reduce((sum, axis) => sum + varianceBetween(submap, candidate.column + axis, other.column + axis), 0);
    if (excess > 0)
      odds = Math.min(odds, Math.exp(-(excess ** 2) / spread / 2) + (isNamed ? SHORTER.named : SHORTER.unnamed));
  }
  return odds;
}

/** The same by paths that are only tracked so far. Their kind does not matter, but whose they are is less sure. */
function shorterTrackOdds(context: Context, submap: Submap, candidate: Transmitter): number {
  if (candidate.stationId === undefined && context.sites.length > 1) return 1;
  const leastHits = Math.max(SHORTER_TRACK.hits, PEER_SHARE * Math.min(candidate.hits, 300));
  const isChallenged = submap.vehicles.some((vehicle) => {
    if ((candidate.isShared && submap.vehicles.length > 1) || !vehicle.reception.links.has(candidate)) return false;
    const tracks = vehicle.tracks.filter(
      (track) =>
        track.hits >= leastHits &&
        track.misses === 0 &&
        isConfirmed(track) &&
        has(track.rows, RANGE) &&
        track.stationId === candidate.stationId,
    );
    if (tracks.length === 0) return false;
    const pose = poseOf(context, vehicle, vehicleMean(submap, vehicle.belief));
    const range = lengthTo(submap, candidate, pose[X], pose[Y], pose[Z]) + pose[CLOCK];
    return tracks.some(
      ({ filters }) => range - filters[VALUE] > SHORTER_TRACK.sigmas * context.noise.range + SHORTER.slackM,
    );
  });
  return isChallenged ? SHORTER_TRACK.odds : 1;
}

/** The odds that an image is all that has been heard of a station so far. */
function blockedOdds({ stationId, hits: heard }: Transmitter): number {
  const { first, least, hits } = BLOCKED[stationId === undefined ? 'unnamed' : 'named'];
  const blocked = Math.max(first / (1 + heard / hits), least);
  return blocked / (1 - blocked);
}

/** A scatterer beside the station passes for it at first, but then fits worse than the other transmitters do. */
function oddsByFit(submap: Submap, { misfit }: Transmitter): number {
  const excess = Math.max(misfit / usualMisfit(submap) - MISFIT.tolerated, 0);
  return Math.max(Math.exp(-MISFIT.logOddsPerExcess * excess), MISFIT.leastOdds);
}

/** A wall is heard from one side only. */
export const isSurrounded = ({ sector }: Transmitter): boolean => sector.most - sector.least > 1.05 * Math.PI;

/** The likelihood ratio, wherever the transmitter lies. */
export function directness(context: Context, submap: Submap, transmitter: Transmitter, site: Site): number {
  return (
    ((hasImageInGround(submap, transmitter) ? GROUND.odds : 1) / blockedOdds(transmitter)) *
    Math.exp(-Math.min((transmitter.fadeDb / FADE.sigmaDb) ** 2, FADE.mostChiSquare) / 2) *
    shorterPathOdds(context, submap, transmitter, site) *
    shorterTrackOdds(context, submap, transmitter) *
    oddsByScatterers(submap, transmitter) *
    oddsByFit(submap, transmitter)
  );
}

/** With the odds that the station stands just in front of its anchor. Nothing, where the map rules that out. */
export function hiddenStation(submap: Submap, anchor: Transmitter): NearStation | undefined {
  if (isSurrounded(anchor) || hasImageInGround(submap, anchor, GROUND.metres / 2)) return undefined;
  const near = nearStation(submap, anchor);
  return { ...near, odds: near.odds * blockedOdds(anchor) };
}
