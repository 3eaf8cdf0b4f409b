// What a street's surfaces say of a station's image: walls stand upright, the road lies nearly level, and both are opaque.
import { has, type Site, STATION_ZENITH, Z, ZENITH } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Context, Submap } from '../state.js';
import { varianceIn } from './kind-fits.js';
import type { Assumption, TrackFit } from './track-fit.js';
import type { Track } from './tracks.js';

/** One sigma of an image's offset, in metres; and what a wall's lean adds to it for each metre from the station. */
const SURFACE = { metres: 0.1, lean: 0.005 };
/** In metres: what a fitted image may be off by beyond three sigmas, in an upright wall and in the road. */
const SLACK_M = { wall: 0.3, road: 1 };
/** Walls whose normals have this cosine are on one side of the street, and their recesses are less than so many metres deep. */
const SAME_SIDE = { cosine: 0.85, depthM: 10 };
/** An image nearer to its station than this, in metres, says little of its wall's direction. */
const LEAST_IMAGE_M = 3;

/** The coordinates that a fitted image shares with its station, if it lies as one in an upright wall or in the road does. */
export function surfaceAssumptions(
  { noise }: Context,
  { rows }: Track,
  site: Site,
  fit: TrackFit,
): ((source: number[]) => Assumption[]) | undefined {
  // Without a zenith, the height is assumed already.
  if (!has(rows, ZENITH) && !has(rows, STATION_ZENITH)) return undefined;
  const station = [site.x, site.y, site.z];
  const sharing = (axes: number[], sigma: number) => (source: number[]) =>
    axes.map((axis) => ({
      bySource: [0, 0, 0, 0, 0].with(axis, 1),
      residual: station[axis] - source[axis],
      variance: sigma ** 2,
    }));
  const aside = Math.hypot(fit.source[X] - site.x, fit.source[Y] - site.y);
  const below = site.z - fit.source[Z];
  if (Math.abs(below) < 3 * Math.sqrt(varianceIn(fit, Z)) + SLACK_M.wall)
    return sharing([Z], SURFACE.metres + SURFACE.lean * aside);
  if (below > LEAST_IMAGE_M && aside < 3 * Math.sqrt(varianceIn(fit, X) + varianceIn(fit, Y)) + SLACK_M.road)
    return sharing([X, Y], SURFACE.metres + noise.grade * below);
  return undefined;
}

/** The points p with x·p.x + y·p.y = offset. The unit vector x, y points into the wall. */
interface Plane {
  x: number;
  y: number;
  offset: number;
}

function wallBetween(site: Site, imageX: number, imageY: number): Plane | undefined {
  const apart = Math.hypot(imageX - site.x, imageY - site.y);
  if (apart < LEAST_IMAGE_M) return undefined;
  const [x, y] = [(imageX - site.x) / apart, (imageY - site.y) / apart];
  return { x, y, offset: x * site.x + y * site.y + apart / 2 };
}

/** Positive in front of the wall. */
const distanceTo = (wall: Plane, x: number, y: number): number => wall.offset - wall.x * x - wall.y * y;

/** Whether the wall that would make this image of the station stands far behind a facade that is mapped. */
export function isBehindFacade({ sites }: Context, { mu, transmitters }: Submap, site: Site, image: number[]): boolean {
  const far = wallBetween(site, image[X], image[Y]);
  if (!far) return false;
  return transmitters.some(({ kind, column, stationId, lastSeenFrom }) => {
    const own = sites.find(({ id }) => id === stationId);
    const isUpright = kind === 'mirror' && mu[column + Z] > lastSeenFrom[Z];
    const near = own && isUpright && wallBetween(own, mu[column + X], mu[column + Y]);
    if (!near || near.x * far.x + near.y * far.y < SAME_SIDE.cosine) return false;
    const depth = distanceTo(near, site.x, site.y);
    if (depth < 0 || distanceTo(far, site.x, site.y) - depth < SAME_SIDE.depthM) return false;
    // Where vehicles drive behind it, it is a truck's side or ends at a corner.
    return !transmitters.some(({ lastSeenFrom: [x, y] }) => distanceTo(near, x, y) < 0);
  });
}
