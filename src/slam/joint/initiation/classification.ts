// Tells what kind of transmitter a track comes from, by fitting each kind that it could be.
import { type Gaussian, type Matrix, setVariance } from '../../model/matrix.js';
import { direction } from '../../model/path.js';
import {
  ARRAY_TURN,
  AZIMUTH,
  CLOCK,
  departure,
  FOURTH,
  has,
  isArrival,
  type Propagation,
  RANGE,
  type Site,
  SOURCE,
  STATION_ZENITH,
  YAW,
  Z,
  ZENITH,
} from '../../model/path-rows.js';
import { chiSquareBound, clamp } from '../../model/statistics.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { blankSource, poseOf, type Source } from '../association/view.js';
import { jointCovariance } from '../filter/factored-filter.js';
import type { Transmitter } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import { assumedHeight, isAtMirrorHeight } from './heights.js';
import { type Assumption, type FitProblem, fitTrack, type TrackFit } from './track-fit.js';
import { FILTER, type Track } from './tracks.js';

export interface Reading {
  kind: Transmitter['kind'];
  fit: TrackFit;
}

/** The relative error of the distance by parallax below which a track can be called a mirror, or a scatterer. */
const PARALLAX = { mirror: 0.15, uprightMirror: 0.3, scatterer: 0.08, underOpenClock: 0.13 };
/** With a clock this uncertain, in metres, parallax is the only way into the map, even for a distant mirror. */
const OPEN_CLOCK_M = 10;
/** With this many hits, a track that may be a mirror is mapped as one until it proves otherwise. */
const UNPROVEN_HITS = { atVehicle: 13, atStation: 20 };
/** In sigmas: how far parallax may be from a mirror's, and how far it must be for a scatterer. */
const DEVIATION = { mirror: 2.5, scatterer: 3.5 };
/** A range places a mirror where the clock is known to this share of it, or to this many metres. */
const KNOWN_CLOCK = { share: 0.03, metres: 1 };
/** In 1/m: a transmitter is from half a metre to a kilometre away, and seldom nearer than 5 m. */
const NEARNESS = { least: 0.001, most: 2, sigma: 0.1 };
/** In sigmas on one side: a source that stands still passes 99% of the time. A truck mostly does not. */
const FIT_SIGMAS = 2.33;
const OPEN_M = 100;
/** Few scatterers are heard from further than this, in metres. */
const FAR_M = 30;
/** The chi-square by which a kind must lead the others, and its handicap for being rarer or freer. */
const LEAD = 6;
const HANDICAP: Record<Propagation, number> = { direct: 0, mirror: 0, scatterer: 1, double: 8 };
/** How well a source must be known to be linearised at: as a share of its distance from the station, and a turn in radians. */
const SHARP = { share: 0.1, metres: 0.5, turn: 0.05, vehicleM: 1 };
/** An image this near its station is the station. */
const LEAST_IMAGE_M = 1.5;

/** The vehicle's belief, and a source that could be anywhere around `start`. */
function priorOf(vehicle: Vehicle, own: Gaussian, source: Source, start: number[], sigmas: number[]): Gaussian {
  const { submap, belief, layout } = vehicle;
  const n = layout.size + SOURCE;
  const covariance = jointCovariance(submap, belief, own.covariance, source.columns);
  // Without the station, paths only tell where a source lies from the vehicle.
  if (!source.site)
    for (const state of [X, Y, layout.at.z, layout.yaw]) if (state >= 0) setVariance(covariance, n, state, 0);
  sigmas.forEach((sigma, j) => {
    covariance[(layout.size + j) * (n + 1)] = sigma ** 2;
  });
  return { mean: own.mean.concat(start, source.value[ARRAY_TURN]), covariance };
}

const fits = ({ chiSquare, count }: TrackFit, parameters: number): boolean =>
  chiSquare < chiSquareBound(count - parameters, FIT_SIGMAS);
const latest = ({ filters }: Track, row: number): number => filters[row * FILTER];

/** A parameter's variance in a fit. */
function varianceIn({ posterior }: TrackFit, parameter: number, other = parameter): number {
  const n = posterior.mean.length;
  return posterior.covariance[(n - SOURCE + parameter) * n + n - SOURCE + other];
}

/** From range, azimuth, zenith and inverse distance to a scatterer: (4). Parallax is almost linear in the last. */
export function inverseDistanceChart(
  origin: number[],
): (parameters: number[]) => { value: number[]; jacobian: Matrix } {
  return ([range, azimuth, zenith, nearness]) => {
    const distance = 1 / clamp(nearness, NEARNESS.least, NEARNESS.most);
    const [cos, sin, level] = [Math.cos(azimuth), Math.sin(azimuth), distance * Math.sin(zenith)];
    const [dx, dy, dz] = [level * cos, level * sin, distance * Math.cos(zenith)];
    return {
      value: [origin[0] + dx, origin[1] + dy, origin[2] + dz, range - distance],
      jacobian: [
        0,
        -dy,
        dz * cos,
        -dx * distance,
        0,
        dx,
        dz * sin,
        -dy * distance,
        0,
        0,
        -level,
        -dz * distance,
        1,
        0,
        0,
        distance * distance,
      ],
    };
  };
}

function assumptionsFor(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  { propagation, site }: Source,
): NonNullable<FitProblem['assume']> {
  const isFlat = !has(track.rows, ZENITH) && !(site && has(track.rows, STATION_ZENITH));
  return (source, pose) => {
    const assumptions: Assumption[] = [];
    if (isFlat) {
      const { z, sigma } = assumedHeight(context, vehicle, track, pose, propagation);
      assumptions.push({ bySource: [0, 0, 1, 0, 0], residual: z - source[Z], variance: sigma ** 2 });
    }
    if (site && propagation === 'scatterer') {
      // The path reaches it straight from the station.
      const way = [source[0] - site.x, source[1] - site.y, source[Z] - site.z];
      const length = Math.max(Math.hypot(...way), 0.1);
      assumptions.push({
        bySource: [...way.map((part) => -part / length), 1, 0],
        residual: length - source[FOURTH],
        variance: 0.03 ** 2,
      });
    }
    return assumptions;
  };
}

function fitAs(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  source: Source,
  start: number[],
): TrackFit {
  const fourth = { direct: 0, mirror: 0, scatterer: OPEN_M, double: 1 }[source.propagation];
  const prior = priorOf(vehicle, own, source, start, [OPEN_M, OPEN_M, OPEN_M, fourth]);
  return fitTrack(context, vehicle, track, {
    source,
    prior,
    assume: assumptionsFor(context, vehicle, track, source),
    iterations: 5,
  });
}

/** Where the track's latest path comes from, if from `distance` away. */
function pointAlong(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  pose: number[],
  distance: number,
): { zenith: number; place: number[] } {
  const rise = (): number => (assumedHeight(context, vehicle, track, pose, 'mirror').z - pose[Z]) / distance;
  const zenith = has(track.rows, ZENITH) ? latest(track, ZENITH) : Math.acos(clamp(rise(), -0.9, 0.9));
  const { x, y, z } = direction(latest(track, AZIMUTH) + pose[YAW], zenith);
  return { zenith, place: [pose[X] + distance * x, pose[Y] + distance * y, pose[Z] + distance * z] };
}

/** By parallax: a mirror is as far away as its range says, and a scatterer is nearer. */
function classifyAtVehicle(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  blank: Source,
): Reading | undefined {
  const pose = poseOf(context, vehicle, own.mean);
  const { clock } = vehicle.layout.at;
  const sigmaClock = clock < 0 ? 0 : Math.sqrt(own.covariance[clock * (own.mean.length + 1)]);
  const range = latest(track, RANGE) - pose[CLOCK];
  const guess = Math.max(range, sigmaClock > OPEN_CLOCK_M ? 30 : 0.5);
  const { zenith, place } = pointAlong(context, vehicle, track, pose, guess);
  const source: Source = { ...blank, propagation: 'scatterer' };
  const start = [range, latest(track, AZIMUTH) + pose[YAW], zenith, 1 / guess];
  const prior = priorOf(vehicle, own, source, start, [
    OPEN_M + 3 * sigmaClock,
    1,
    1,
    Math.max(NEARNESS.sigma, 0.5 / guess),
  ]);
  const assume = assumptionsFor(context, vehicle, track, source);
  const fit = fitTrack(context, vehicle, track, {
    source,
    prior,
    chart: inverseDistanceChart(pose),
    assume,
    iterations: 5,
  });
  if (!fits(fit, 4)) return undefined;

  const [fitted, , , nearness] = fit.posterior.mean.slice(own.mean.length);
  const mirrorNearness = 1 / Math.max(fitted, 0.5);
  const sigma = Math.sqrt(varianceIn(fit, 3));
  const slope = mirrorNearness * nearness;
  const deviation =
    (nearness - mirrorNearness) /
    Math.sqrt(sigma ** 2 + slope * (slope * varianceIn(fit, 0) + 2 * varianceIn(fit, 0, 3)));
  const isPlaced = sigma < PARALLAX[sigmaClock > OPEN_CLOCK_M ? 'underOpenClock' : 'scatterer'] * nearness;
  if (deviation < -DEVIATION.mirror) return undefined;
  const knowsClock = sigmaClock < Math.max(KNOWN_CLOCK.share * fitted, KNOWN_CLOCK.metres);
  if (deviation > DEVIATION.scatterer || !knowsClock) return isPlaced ? { kind: 'scatterer', fit } : undefined;
  if (!(deviation < DEVIATION.mirror)) return undefined;
  // Without parallax, only its height tells a mirror from a scatterer, whose false place would mislead other vehicles.
  const isUpright = has(track.rows, ZENITH) && isAtMirrorHeight(context, vehicle, track, pose);
  const isProven = sigma < mirrorNearness * (isUpright ? PARALLAX.uprightMirror : PARALLAX.mirror);
  const isLikely = (isUpright || !has(track.rows, ZENITH)) && track.hits >= UNPROVEN_HITS.atVehicle;
  // A guess is worth its risk where parallax rules out what is near, or the vehicle has little else to go by.
  const isWorthIt = nearness + 2 * sigma < 1 / FAR_M || vehicle.reception.links.size < 2;
  if (!isProven && !(isLikely && isWorthIt)) return undefined;
  const mirror = fitAs(context, vehicle, own, track, blank, [...place, 0]);
  return fits(mirror, 3) ? { kind: isProven ? 'mirror' : 'unknown', fit: mirror } : undefined;
}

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

/** One path from a known place fits every kind. The next metres of driving tell which, or angles at both ends at once. */
function classifyAtStation(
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
    .map(([propagation, start]) => {
      const fit = fitAs(context, vehicle, own, track, { ...blank, propagation }, start);
      return { propagation, fit, cost: fit.chiSquare + HANDICAP[propagation] };
    })
    .filter(({ cost }) => Number.isFinite(cost))
    .sort((a, b) => a.cost - b.cost);
  const [best] = readings;
  if (!best || !fits(best.fit, 3)) return undefined;
  const { propagation, fit } = best;
  const rival = readings.find((other) => other.propagation !== propagation);
  const isProven = !rival || rival.cost - best.cost > LEAD;
  if (!isProven && (propagation !== 'mirror' || track.hits < UNPROVEN_HITS.atStation)) return undefined;
  const reach = Math.hypot(fit.source[0] - site.x, fit.source[1] - site.y, fit.source[Z] - site.z);
  const sigma = Math.sqrt(varianceIn(fit, 0) + varianceIn(fit, 1) + varianceIn(fit, Z));
  if (reach < LEAST_IMAGE_M || !(sigma < SHARP.share * reach + SHARP.metres)) return undefined;
  if (propagation === 'double' && varianceIn(fit, FOURTH) > SHARP.turn ** 2) return undefined;
  return { kind: propagation === 'direct' || !isProven ? 'unknown' : propagation, fit };
}

/** What a track is, if that can be told yet. Ranges alone and angles alone map nothing. */
export function classify(context: Context, vehicle: Vehicle, own: Gaussian, track: Track): Reading | undefined {
  const blank = blankSource(context, vehicle.submap, track.stationId, track.rows);
  if (blank.site && has(track.rows, RANGE)) return classifyAtStation(context, vehicle, own, track, blank, blank.site);
  return isArrival(track.rows) ? classifyAtVehicle(context, vehicle, own, track, blank) : undefined;
}
