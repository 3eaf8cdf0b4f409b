// Fits a track as one kind of transmitter.
import { type Gaussian, type Matrix, setVariance } from '../../model/matrix.js';
import { direction } from '../../model/path.js';
import { ARRAY_TURN, AZIMUTH, FOURTH, has, SOURCE, STATION_ZENITH, YAW, Z, ZENITH } from '../../model/path-rows.js';
import { chiSquareBound, clamp } from '../../model/statistics.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Source } from '../association/view.js';
import { jointCovariance } from '../filter/factored-filter.js';
import type { Transmitter } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import { assumedHeight } from './heights.js';
import { type Assumption, type FitProblem, fitTrack, type TrackFit } from './track-fit.js';
import { FILTER, type Track } from './tracks.js';

export interface Reading {
  kind: Transmitter['kind'];
  fit: TrackFit;
}

/** In sigmas on one side: a source that stands still passes 99% of the time. A truck mostly does not. */
const FIT_SIGMAS = 2.33;
export const OPEN_M = 100;
/** In 1/m: a transmitter is from half a metre to a kilometre away. */
const NEARNESS = { least: 0.001, most: 2 };

/** The vehicle's belief, and a source that could be anywhere around `start`. */
export function priorOf(vehicle: Vehicle, own: Gaussian, source: Source, start: number[], sigmas: number[]): Gaussian {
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

export const fits = ({ chiSquare, count }: TrackFit, parameters: number): boolean =>
  chiSquare < chiSquareBound(count - parameters, FIT_SIGMAS);
export const latest = ({ filters }: Track, row: number): number => filters[row * FILTER];

/** A parameter's variance in a fit. */
export function varianceIn({ posterior }: TrackFit, parameter: number, other = parameter): number {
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

/** That the path reaches a scatterer straight from the station, to this sigma in metres. */
export function litFrom(station: ArrayLike<number>, source: number[], sigma: number): Assumption {
  const way = [X, Y, Z].map((axis) => source[axis] - station[axis]);
  const length = Math.max(Math.hypot(...way), 0.1);
  return {
    bySource: [...way.map((part) => -part / length), 1, 0],
    residual: length - source[FOURTH],
    variance: sigma ** 2,
  };
}

export function assumptionsFor(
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
    if (site && propagation === 'scatterer') assumptions.push(litFrom([site.x, site.y, site.z], source, 0.03));
    return assumptions;
  };
}

export function fitAs(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  source: Source,
  start: number[],
  alsoAssume?: (source: number[]) => Assumption[],
): TrackFit {
  const fourth = { direct: 0, mirror: 0, scatterer: OPEN_M, double: 1 }[source.propagation];
  const prior = priorOf(vehicle, own, source, start, [OPEN_M, OPEN_M, OPEN_M, fourth]);
  const usual = assumptionsFor(context, vehicle, track, source);
  return fitTrack(context, vehicle, track, {
    source,
    prior,
    assume: alsoAssume ? (at, pose) => usual(at, pose).concat(alsoAssume(at)) : usual,
    iterations: 5,
  });
}

/** Where the track's latest path comes from, if from `distance` away. */
export function pointAlong(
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
