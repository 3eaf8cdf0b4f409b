// What a surveyed station tells of a track's kind where there is no parallax, as for a vehicle that stands.
import type { Gaussian } from '../../model/matrix.js';
import { direction } from '../../model/path.js';
import { AZIMUTH, CLOCK, RANGE, YAW, Z, ZENITH } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { poseOf, type Source } from '../association/view.js';
import { isStation, lengthTo, mayShareStation } from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import { isAtMirrorHeight } from './heights.js';
import { fits, inverseDistanceChart, latest, litFrom, OPEN_M, priorOf, type Reading, varianceIn } from './kind-fits.js';
import { fitTrack } from './track-fit.js';
import { isConfirmed, mayBeDiffuse, type Track } from './tracks.js';

/** By how much, in metres, a path must be longer than another not to be the direct one, or its image in the road. */
const LONGER_M = { thanOther: 1, thanDirect: 2 };
/**
 * A source that is so many sigmas from a mirror's height is taken as lit from the station, to so many metres. That is too
 * loose for it to count in turn as evidence of where the station is. Its distance must come out to this share.
 */
const LIT = { hits: 7, heightSigmas: 4, metres: 1, share: 0.13 };

/** Whether the submap still lacks the track's station, and the vehicle hears nothing shorter. */
export function mayBeDirect(context: Context, vehicle: Vehicle, track: Track, pose: number[]): boolean {
  const { submap, tracks, reception } = vehicle;
  const { anchor } = submap.placement;
  const isFound = anchor !== undefined && mayShareStation(anchor.stationId, track.stationId);
  if (context.sites.length === 0 || submap.kind === 'surveyed' || isFound) return false;
  const isShorter = (stationId: string | undefined, range: number): boolean =>
    mayShareStation(stationId, track.stationId) && range < latest(track, RANGE) - LONGER_M.thanOther;
  return !(
    tracks.some(
      (other) => isConfirmed(other) && other.misses <= 1 && isShorter(other.stationId, latest(other, RANGE)),
    ) ||
    [...reception.links.keys()].some((other) =>
      isShorter(other.stationId, lengthTo(submap, other, pose[X], pose[Y], pose[Z]) + pose[CLOCK]),
    )
  );
}

/** Where the track's station stands in the submap, if that is known. */
function stationOf({ sites }: Context, { submap }: Vehicle, { stationId }: Track): number[] | undefined {
  if (stationId === undefined && sites.length > 1) return undefined;
  const station = submap.transmitters.find(
    (each) => isStation(submap, each) && mayShareStation(each.stationId, stationId),
  );
  return station && [X, Y, Z].map((axis) => submap.mu[station.column + axis]);
}

/** A scatterer that the station lights lies where the path's ray meets the ellipsoid of its range. */
export function asLitScatterer(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  source: Source,
): Reading | undefined {
  const station = stationOf(context, vehicle, track);
  const pose = poseOf(context, vehicle, own.mean);
  if (
    !station ||
    track.hits < LIT.hits ||
    mayBeDiffuse(track) ||
    isAtMirrorHeight(context, vehicle, track, pose, LIT.heightSigmas)
  )
    return undefined;
  const [range, azimuth, zenith] = [
    latest(track, RANGE) - pose[CLOCK],
    latest(track, AZIMUTH) + pose[YAW],
    latest(track, ZENITH),
  ];
  const way = direction(azimuth, zenith);
  const [x, y, z] = station.map((part, axis) => part - pose[axis]);
  const direct = Math.hypot(x, y, z);
  if (range < direct + LONGER_M.thanDirect) return undefined;
  const nearness = (2 * (range - way.x * x - way.y * y - way.z * z)) / (range ** 2 - direct ** 2);
  const fit = fitTrack(context, vehicle, track, {
    source,
    prior: priorOf(vehicle, own, source, [range, azimuth, zenith, nearness], [OPEN_M, 1, 1, nearness]),
    chart: inverseDistanceChart(pose),
    assume: (at) => [litFrom(station, at, LIT.metres)],
    iterations: 5,
  });
  return fits(fit, 4) && Math.sqrt(varianceIn(fit, 3)) < LIT.share * nearness ? { kind: 'scatterer', fit } : undefined;
}
