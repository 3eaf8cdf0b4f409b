// Upright walls keep a station's height, and the road mirrors it. That tells a mirror where parallax cannot yet.
import {
  AZIMUTH,
  CLOCK,
  has,
  type Propagation,
  RANGE,
  residualOf,
  SOURCE,
  YAW,
  Z,
  ZENITH,
} from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { antennaHeight, poseOf } from '../association/view.js';
import { varianceOf } from '../filter/factored-filter.js';
import { isHeard } from '../map/submaps.js';
import { bearingTo, lengthTo, mayShareStation } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import type { TrackFit } from './track-fit.js';
import { FILTER, isConfirmed, type Track } from './tracks.js';

const LEAST_HITS = 10;
/** One sigma, in metres: of a mirror's height about its station's, and of any height where no station is surveyed. */
const HEIGHT_SIGMA = { mirror: 0.3, unsurveyed: 3 };
/** Sources mostly stand a little above the antenna. */
const USUAL_RISE_M = 2;

/** The height that a track's source has if it is a mirror. */
function heightAsMirror({ points }: Track, pose: number[]): { z: number; variance: number } {
  let [sum, weight] = [0, 0];
  for (const { value, variance, count } of points.slice(-5)) {
    const distance = Math.max(value[RANGE] - pose[CLOCK], 0.5);
    const share = count / (variance[ZENITH] * distance ** 2);
    sum += share * distance * Math.cos(value[ZENITH]);
    weight += share;
  }
  return { z: pose[Z] + sum / weight, variance: 1 / weight };
}

/** Whether it shares its height with a station, another mirror or another track, or lies as far below the road. */
export function isAtMirrorHeight(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  pose: number[],
  sigmas = 2,
): boolean {
  const { submap, layout, belief } = vehicle;
  const own = heightAsMirror(track, pose);
  const road = pose[Z] - antennaHeight(context, vehicle);
  const matches = (z: number, variance: number): boolean =>
    [z, 2 * road - z].some(
      (each) => (each - own.z) ** 2 < sigmas ** 2 * (own.variance * vehicle.errors.inflation + variance),
    );
  const surveyed = context.sites.filter(({ id }) => mayShareStation(id, track.stationId));
  if (surveyed.some(({ z }) => matches(z, 0))) return true;
  if (surveyed.length > 0 && layout.at.z < 0) return false;
  const roadVariance = layout.at.z < 0 ? 0 : Math.min(belief.C[layout.at.z * (layout.size + 1)], 0.1);
  return (
    submap.transmitters.some(
      (other) =>
        other.kind !== 'scatterer' &&
        isHeard(other) &&
        matches(submap.mu[other.column + Z], Math.min(varianceOf(submap, other.column + Z), 0.1) + roadVariance),
    ) ||
    vehicle.tracks.some((other) => {
      if (other === track || other.hits < LEAST_HITS || other.rows !== track.rows || other.points.length === 0)
        return false;
      const { z, variance } = heightAsMirror(other, pose);
      return matches(z, variance);
    })
  );
}

/** Whether a fitted source stands as high above the road, or as deep below it, as its station may. With no survey, any does. */
export function liesAsMirror(
  context: Context,
  vehicle: Vehicle,
  { stationId }: Track,
  { s, source, posterior }: TrackFit,
): boolean {
  const road = poseOf(context, vehicle, s)[Z] - antennaHeight(context, vehicle);
  const n = posterior.mean.length;
  const slack = 3 * Math.sqrt(posterior.covariance[(n - SOURCE + Z) * (n + 1)]) + HEIGHT_SIGMA.mirror;
  const heights = context.sites
    .filter(({ id }) => mayShareStation(id, stationId))
    .map(({ z }) => z - (vehicle.submap.placement.frame?.rise ?? 0));
  return heights.length === 0 || heights.some((z) => Math.abs(Math.abs(source[Z] - road) - Math.abs(z - road)) < slack);
}

/** Whether another path comes from the same direction just ahead of it, as the direct path does of the road's. */
function trailsAnother(context: Context, vehicle: Vehicle, { filters, rows }: Track, pose: number[]): boolean {
  const { submap, tracks, reception } = vehicle;
  if (!has(rows, AZIMUTH)) return false;
  const trails = (range: number, azimuth: number): boolean => {
    const behind = filters[RANGE] - range;
    const turn = residualOf(AZIMUTH, filters[AZIMUTH * FILTER], azimuth);
    return behind > 0 && behind < 2 * antennaHeight(context, vehicle) && Math.abs(turn) < 2 * context.noise.angle;
  };
  return (
    tracks.some(
      (other) =>
        isConfirmed(other) && other.misses === 0 && trails(other.filters[RANGE], other.filters[AZIMUTH * FILTER]),
    ) ||
    [...reception.links.keys()].some((other) =>
      trails(
        lengthTo(submap, other, pose[X], pose[Y], pose[Z]) + pose[CLOCK],
        bearingTo(submap, other, pose[X], pose[Y]) + Math.PI - pose[YAW],
      ),
    )
  );
}

/** The height of a source whose paths have no zenith. A scatterer stands between the antenna and its station. */
export function assumedHeight(
  context: Context,
  vehicle: Vehicle,
  track: Track,
  pose: number[],
  propagation: Propagation,
): { z: number; sigma: number } {
  const heights = context.sites.filter(({ id }) => mayShareStation(id, track.stationId)).map(({ z }) => z);
  if (heights.length === 0) return { z: pose[Z] + USUAL_RISE_M, sigma: HEIGHT_SIGMA.unsurveyed };
  const [least, most] = [Math.min(...heights), Math.max(...heights)];
  const z = (least + most) / 2;
  const sigma = HEIGHT_SIGMA.mirror + (most - least) / 2;
  if (propagation === 'scatterer') return { z: (z + pose[Z]) / 2, sigma: sigma + Math.abs(z - pose[Z]) / 2 };
  const isBelow = Math.abs(z - pose[Z]) > 1 && trailsAnother(context, vehicle, track, pose);
  return { z: isBelow ? 2 * (pose[Z] - antennaHeight(context, vehicle)) - z : z, sigma };
}
