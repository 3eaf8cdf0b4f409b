// A station's image in the road stands right below it, so a vehicle that takes one for the other fits both just as
// well from as far under the road as its antenna is above it. Only the order of the two paths gives that away.
import { sandwich } from '../../model/matrix.js';
import { Z } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { antennaHeight, poseOf } from '../association/view.js';
import { covarianceAmong, vehicleMean } from '../filter/factored-filter.js';
import { isImageInGround } from '../georeference/directness.js';
import { retireOwn } from '../map/retirement.js';
import { isStation, lengthTo, type Transmitter } from '../map/transmitters.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { isOnTrial } from './joining.js';
import { leaveMap } from './membership.js';

const LEAST_HITS = 2;
/** The depth must lie this far from that of an antenna above the road. */
const SIGMAS = 4.5;
const DOUBT_M = 0.5;

/** The image in the road that the vehicle hears, if it believes itself nearer to that than to the station. */
function nearerImage(
  context: Context,
  submap: Submap,
  vehicle: Vehicle,
  station: Transmitter,
): Transmitter | undefined {
  const { mu } = submap;
  for (const [image, link] of vehicle.reception.links) {
    if (link.hits < LEAST_HITS || !isImageInGround(submap, image, station)) continue;
    const below = mu[station.column + Z] - mu[image.column + Z];
    const pose = poseOf(context, vehicle, vehicleMean(submap, vehicle.belief));
    const [direct, reflected] = [station, image].map((each) => lengthTo(submap, each, pose[X], pose[Y], pose[Z]));
    const depth = (direct ** 2 - reflected ** 2) / (2 * below);
    const height = antennaHeight(context, vehicle);
    if (!(depth > height / 3 && depth < 3 * height)) continue;
    const way = [X, Y, Z].map((axis) => (mu[image.column + axis] - pose[axis]) / below);
    const columns = [image, station].flatMap(({ column }) => [column, column + 1, column + Z]);
    const [variance] = sandwich([...way, ...way.map((part) => -part)], covarianceAmong(submap, columns), 6);
    const sigma = Math.sqrt(Math.max(variance, 0) * vehicle.errors.inflation);
    if (depth > SIGMAS * sigma - height) return image;
  }
  return undefined;
}

/** Takes such vehicles out of the submap and lifts them, and retires the mirrors that they have put at wrong heights. */
export function liftUnderground(context: Context, submap: Submap): void {
  const stations = submap.transmitters.filter((each) => isStation(submap, each));
  for (const vehicle of submap.vehicles) {
    if (vehicle.layout.at.z < 0 || !isOnTrial(vehicle)) continue;
    const [image] = stations
      .filter((station) => vehicle.reception.links.has(station))
      .flatMap((station) => nearerImage(context, submap, vehicle, station) ?? []);
    if (!image) continue;
    leaveMap(context, vehicle, DOUBT_M ** 2);
    vehicle.belief.a[vehicle.layout.at.z] += 2 * antennaHeight(context, vehicle);
    retireOwn(context, submap, vehicle, (each) => each !== image && each.kind !== 'scatterer');
    context.state.counters.events.rejoined++;
  }
}
