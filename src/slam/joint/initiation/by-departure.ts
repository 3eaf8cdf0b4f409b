// Tells a track's kind from its angles at the station.

import type { Gaussian } from '../../model/matrix.js';
import {
  ARRAY_TURN,
  AZIMUTH,
  CLOCK,
  departure,
  FOURTH,
  has,
  type Propagation,
  RANGE,
  type Site,
  STATION_ZENITH,
  Z,
} from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { poseOf, type Source } from '../association/view.js';
import type { Context, Vehicle } from '../state.js';
import { fitAs, fits, latest, pointAlong, type Reading, varianceIn } from './kind-fits.js';
import { isBehindFacade, surfaceAssumptions } from './surfaces.js';
import type { TrackFit } from './track-fit.js';
import type { Track } from './tracks.js';

/** With this many hits, a track that may be a mirror is mapped as one until it proves otherwise. */
const UNPROVEN_HITS = 20;
/** The chi-square by which a kind must lead the others, and its handicap for being rarer or freer. */
const LEAD = 6;
const HANDICAP: Record<Propagation, number> = { direct: 0, mirror: 0, scatterer: 1, double: 8 };
/**
 * From one lane, a path that both facades reflect fits a mirror in a wall far behind the first just as well. That mirror
 * would move the vehicle the wrong way across the street.
 */
const HIDDEN_WALL_HANDICAP = 16;
/** How well a source must be known to be linearised at: as a share of its distance from the station, and a turn in radians. */
const SHARP = { share: 0.1, metres: 0.5, turn: 0.05, vehicleM: 1 };
/** An image this near its station is the station. */
const LEAST_IMAGE_M = 1.5;

/** A first guess of each kind, from the track's latest path. */
function guessesAtStation(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  pose: number[],
  source: Source,
  site: Site,
): [Propagation, number[]][] {
  const range = latest(track, RANGE) - pose[CLOCK];
  const value = Array.from({ length: STATION_ZENITH + 1 }, (_, row) => latest(track, row));
  const way = departure(track.rows, value, site, source.value[ARRAY_TURN], (pose[Z] - site.z) / range);
  const station = [site.x, site.y, site.z];
  const r = station.map((part, i) => pose[i] - part);
  const dot = (a: number[], b: number[]): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  // By reciprocity the station sees the vehicle's image, and the wall bisects the two.
  const normal = way.map((part, i) => range * part - r[i]);
  const depth = (range ** 2 - dot(r, r)) / Math.max(dot(normal, normal), 1e-6);
  const mirror = has(track.rows, AZIMUTH)
    ? pointAlong(context, vehicle, track, pose, range).place
    : station.map((part, i) => part + depth * normal[i]);
  const lit = (range ** 2 - dot(r, r)) / Math.max(2 * (range - dot(way, r)), 1e-6);
  const guesses: [Propagation, number[]][] = [
    ['mirror', [...mirror, 0]],
    ['scatterer', [...station.map((part, i) => part + lit * way[i]), lit]],
  ];
  const road = pose[Z] - (vehicle.antennaHeight ?? context.settings.antennaHeight);
  const ground = [site.x, site.y, 2 * road - site.z];
  if (Math.abs(Math.hypot(...ground.map((part, i) => part - pose[i])) - range) < 2)
    guesses.push(['mirror', [...ground, 0]]);
  if (!has(track.rows, AZIMUTH)) return [...guesses, ['double', [...way.map((part, i) => pose[i] - range * part), 0]]];
  const turn = Math.atan2(way[1], way[0]) - Math.atan2(pose[Y] - mirror[1], pose[X] - mirror[0]);
  return [...guesses, ['double', [...mirror, Math.atan2(Math.sin(turn), Math.cos(turn))]]];
}

/** The track's fit as one kind of path, and the cost by which that competes with the other kinds. */
function readAs(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  source: Source & { site: Site },
  start: number[],
): { propagation: Propagation; fit: TrackFit; cost: number } {
  const { propagation, site } = source;
  const free = fitAs(context, vehicle, own, track, source, start);
  const surface = propagation === 'scatterer' ? undefined : surfaceAssumptions(context, track, site, free);
  const fit = surface ? fitAs(context, vehicle, own, track, source, free.source.slice(0, ARRAY_TURN), surface) : free;
  const isHidden =
    propagation === 'mirror' && !has(track.rows, AZIMUTH) && isBehindFacade(context, vehicle.submap, site, fit.source);
  // Errors that last move a short track as a whole, so they blur the kinds less than they do the place.
  const misfit = fit.chiSquare * Math.sqrt(vehicle.errors.inflation);
  return { propagation, fit, cost: misfit + (isHidden ? HIDDEN_WALL_HANDICAP : HANDICAP[propagation]) };
}

/** One path from a known place fits every kind. The next metres of driving tell which, or angles at both ends at once. */
export function classifyAtStation(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  blank: Source,
  site: Site,
): Reading | undefined {
  const { belief, layout } = vehicle;
  if (
    !has(track.rows, AZIMUTH) &&
    belief.C[0] + belief.C[layout.size + 1] > SHARP.vehicleM ** 2 * vehicle.errors.inflation
  )
    return undefined;
  const readings = guessesAtStation(context, vehicle, track, poseOf(context, vehicle, own.mean), blank, site)
    .map(([propagation, start]) => readAs(context, vehicle, own, track, { ...blank, propagation, site }, start))
    .filter(({ cost }) => Number.isFinite(cost))
    .sort((a, b) => a.cost - b.cost);
  const [best] = readings;
  if (!best || !fits(best.fit, 3)) return undefined;
  const { propagation, fit } = best;
  const rival = readings.find((other) => other.propagation !== propagation);
  const isProven = !rival || rival.cost - best.cost > LEAD;
  if (!isProven && (propagation !== 'mirror' || track.hits < UNPROVEN_HITS)) return undefined;
  const reach = Math.hypot(fit.source[0] - site.x, fit.source[1] - site.y, fit.source[Z] - site.z);
  const sigma = Math.sqrt(varianceIn(fit, 0) + varianceIn(fit, 1) + varianceIn(fit, Z));
  if (reach < LEAST_IMAGE_M || !(sigma < SHARP.share * reach + SHARP.metres)) return undefined;
  if (propagation === 'double' && varianceIn(fit, FOURTH) > SHARP.turn ** 2) return undefined;
  return { kind: propagation === 'direct' || !isProven ? 'unknown' : propagation, fit };
}
