// Which transmitter is which surveyed station: the odds of each pairing, against its being an image or another station.
import { wrapAngle } from '../../model/angles.js';
import type { Site } from '../../model/path-rows.js';
import { normalCdf } from '../../model/statistics.js';
import { varianceBetween, varianceOf } from '../filter/factored-filter.js';
import type { Transmitter } from '../map/transmitters.js';
import type { Context, Submap } from '../state.js';
import type { Consensus } from './consensus.js';
import { directness, isSurrounded, likeness } from './directness.js';
import { type Frame, frameVariance, toLocal } from './frame.js';
import type { Turn } from './rotation.js';

export interface Pairing {
  site: Site;
  transmitter: Transmitter;
  likeness: number;
  directness: number;
}

/** Fixes share some of their error, so however many agree, their place has this variance, in m². */
const COMMON_FIX_VARIANCE = 0.5;
/** A sigma that one vehicle states cannot rule a station out: its fixes count as at most this good, in m². */
const LONE_FIX_VARIANCE = 1.5 ** 2;
/** Each vehicle's fixes are this often grossly wrong, and then anywhere within this sigma, in metres. */
const GROSS = { sigma: 40, unnamed: { chance: 0.02, least: 3e-3 }, named: { chance: 0.5, least: 0.05 } };
/** Images per m² at one metre from their station, thinning with the distance; and how near one can be, in metres. */
const IMAGES = { density: 0.012, nearest: 3, leastShare: 1e-3 };
/** Stations that nobody surveyed, per m², from so many metres off. */
const OTHER_STATIONS = { density: 2e-6, fromM: 20 };
/** Two stations' images in one wall lie as the stations do, so a second station multiplies the odds by at most this. */
const MOST_PARTNER_ODDS = 1000;
/** A station's images lie across the street, which is along the arc that an open rotation allows, so they crowd there. */
const ARC = { metres: 1, mostCrowding: 30 };
const LEAST_LIKENESS = 1e-3;
const FURTHEST_M = 200;
/** Headings and fixes sometimes turn a submap further than they say: the chance, and the sigma in radians. */
const WRONG_TURN = { chance: 0.1, sigma: 0.2 };
/** What a map's shape can be off by beyond its covariance: in metres, and as a share of the distance. */
const SHAPE = { metres: 0.15, share: 0.002 };

const gaussian = (square: number, variance: number): number =>
  Math.exp(-square / (2 * variance)) / Math.sqrt(2 * Math.PI * variance);
const gaussian2 = (square: number, variance: number): number =>
  Math.exp(-square / (2 * variance)) / (2 * Math.PI * variance);

export function pairingsOf(context: Context, submap: Submap, sites: Site[], frames: Frame[]): Pairing[] {
  const { mu } = submap;
  return sites.flatMap((site) =>
    submap.transmitters.flatMap((transmitter) => {
      const { column, kind, stationId } = transmitter;
      if (kind === 'station') return [];
      const isNear = (frame: Frame): boolean => {
        const [x, y] = toLocal(frame, site.x, site.y);
        return (mu[column] - x) ** 2 + (mu[column + 1] - y) ** 2 < FURTHEST_M ** 2 + 9 * frameVariance(frame, x, y);
      };
      const alike = stationId !== undefined || frames.some(isNear) ? likeness(context, submap, transmitter, site) : 0;
      return alike < LEAST_LIKENESS
        ? []
        : { site, transmitter, likeness: alike, directness: directness(context, submap, transmitter, site) };
    }),
  );
}

/** The density of images where the transmitter lies, if the station is at x, y to within `sigma`. An image lies behind it. */
function imageDensity({ mu }: Submap, transmitter: Transmitter, x: number, y: number, sigma: number): number {
  const { column, seenFrom } = transmitter;
  const away = Math.hypot(mu[column] - x, mu[column + 1] - y);
  let excess = away;
  for (const fromX of Number.isFinite(seenFrom.minX) ? [seenFrom.minX, seenFrom.maxX] : [])
    for (const fromY of [seenFrom.minY, seenFrom.maxY])
      excess = Math.min(
        excess,
        Math.hypot(mu[column] - fromX, mu[column + 1] - fromY) - Math.hypot(x - fromX, y - fromY),
      );
  const share = isSurrounded(transmitter) ? 0 : normalCdf(excess / sigma) * normalCdf((away - IMAGES.nearest) / sigma);
  return (IMAGES.density * Math.max(share, IMAGES.leastShare)) / Math.max(away, sigma, IMAGES.nearest);
}

/** `density` is that of the transmitter's place if it is the station, which is expected at x, y; `gross` is the part of it that a wrong expectation gives. */
function oddsOf(
  submap: Submap,
  pairing: Pairing,
  x: number,
  y: number,
  sigma: number,
  density: number,
  gross: number,
): number {
  const { column, stationId } = pairing.transmitter;
  const square = (submap.mu[column] - x) ** 2 + (submap.mu[column + 1] - y) ** 2;
  const others = stationId === undefined ? OTHER_STATIONS.density * Math.min(square / OTHER_STATIONS.fromM ** 2, 1) : 0;
  const rivals = imageDensity(submap, pairing.transmitter, x, y, sigma) + gross + pairing.directness * others;
  return (pairing.likeness * pairing.directness * (density + gross)) / rivals;
}

/** By the fixes. With none, only a path that names its station can say anything. */
export function oddsByFixes(submap: Submap, pairing: Pairing, group: Consensus | undefined): number {
  const { column, stationId } = pairing.transmitter;
  if (!group) return stationId === undefined ? 0 : (pairing.likeness * pairing.directness) / 4;
  const { frame, votes, ties } = group;
  const [x, y] = toLocal(frame, pairing.site.x, pairing.site.y);
  const own = (varianceOf(submap, column) + varianceOf(submap, column + 1)) / 2;
  const slack =
    ties[0].votes === 0
      ? SHAPE.metres ** 2
      : votes > 1
        ? COMMON_FIX_VARIANCE
        : Math.max(LONE_FIX_VARIANCE - frame.variance, COMMON_FIX_VARIANCE);
  const variance = frameVariance(frame, submap.mu[column], submap.mu[column + 1]) + own + slack;
  const square = (submap.mu[column] - x) ** 2 + (submap.mu[column + 1] - y) ** 2;
  const { chance, least } = GROSS[stationId === undefined ? 'unnamed' : 'named'];
  const gross = Math.max(chance ** Math.max(votes, 1), least) * gaussian2(square, variance + GROSS.sigma ** 2);
  return oddsOf(submap, pairing, x, y, Math.sqrt(variance), gaussian2(square, variance), gross);
}

/** In a submap that lies in the world's frame. */
export function oddsByPlace(submap: Submap, pairing: Pairing): number {
  const { site, transmitter } = pairing;
  const { column } = transmitter;
  const variance = Math.max(varianceOf(submap, column), varianceOf(submap, column + 1)) + (2 * SHAPE.metres) ** 2;
  const square = (submap.mu[column] - site.x) ** 2 + (submap.mu[column + 1] - site.y) ** 2;
  return oddsOf(submap, pairing, site.x, site.y, Math.sqrt(variance), gaussian2(square, variance), 0);
}

/** Given that `first` is right. The distance between the two is known even where the rotation is not. */
export function oddsByPartner(
  submap: Submap,
  pairing: Pairing,
  first: Pairing,
  { rotation, rotationVariance }: Turn,
): number {
  const { mu } = submap;
  const [from, to] = [first.transmitter.column, pairing.transmitter.column];
  if (from === to || first.site === pairing.site) return 0;
  const [dx, dy, u, v] = [
    mu[to] - mu[from],
    mu[to + 1] - mu[from + 1],
    pairing.site.x - first.site.x,
    pairing.site.y - first.site.y,
  ];
  const length = Math.hypot(u, v);
  const variance =
    Math.max(varianceBetween(submap, from, to), varianceBetween(submap, from + 1, to + 1)) +
    SHAPE.metres ** 2 +
    (SHAPE.share * length) ** 2;
  const along = (Math.hypot(dx, dy) - length) ** 2;
  if (along > 50 * variance) return 0;
  const across = (length * wrapAngle(Math.atan2(v, u) - Math.atan2(dy, dx) - rotation)) ** 2;
  const acrossVariance = variance + rotationVariance * length ** 2;
  const wrongTurn =
    rotationVariance > 0 ? WRONG_TURN.chance * gaussian(across, acrossVariance + (WRONG_TURN.sigma * length) ** 2) : 0;
  const density = gaussian(along, variance) * (gaussian(across, acrossVariance) + wrongTurn);
  const bearing = Math.atan2(v, u) - rotation;
  const [x, y] = [mu[from] + length * Math.cos(bearing), mu[from + 1] + length * Math.sin(bearing)];
  const sigma = Math.sqrt(acrossVariance + (rotationVariance > 0 ? across : 0));
  const crowding = Math.min(1 + (rotationVariance * length ** 2) / ARC.metres ** 2, ARC.mostCrowding);
  return Math.min(oddsOf(submap, pairing, x, y, sigma, density, 0) / crowding, MOST_PARTNER_ODDS);
}
