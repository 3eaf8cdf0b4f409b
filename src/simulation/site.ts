// A scenario's place, set on its terrain, as virtual transmitters and the shadows that hide them.
import type { Point } from '../slam/model/path.js';
import { facesOf, Shadows, type Wall } from './buildings.js';
import { type Scenario, WALL_CHANGE_S } from './options.js';
import { isMiddleFacade, type Obstacle, placeOf, withCrossStreet } from './places.js';
import { Random } from './random.js';
import { withShifts } from './site-faults.js';
import {
  direct,
  endsOf,
  GROUND_REACH_M,
  ground,
  overlap,
  pointOn,
  reflect,
  type Source,
  type Station,
  scatterer,
  seenFrom,
} from './sources.js';
import { stationStays } from './stations.js';
import { groundHeight } from './terrain.js';

/** A narrower face, or a narrower view of one, makes no mirror. */
const LEAST_MIRROR_M = 0.5;
/** An image this near to its source cannot be told from it. */
const LEAST_DEPTH_M = 0.01;

export interface Site {
  sources: Source[];
  /** Absent where nothing casts one, and no wall has a top. */
  shadows: Shadows | undefined;
}

/** What the seed puts into the place. Heights count from the ground. */
export function furnish(scenario: Scenario, seed: string): { obstacles: Obstacle[]; landmarks: Point[] } {
  const place = placeOf(scenario);
  const random = new Random(`${seed}/scene`);
  const obstacles = place.obstacles(random);
  const changing = scenario.wallChange !== 'none' && obstacles.find(isMiddleFacade);
  if (changing) {
    changing.duringS = scenario.wallChange === 'goes' ? [0, WALL_CHANGE_S] : [WALL_CHANGE_S, Number.POSITIVE_INFINITY];
  }
  const opensStreet = scenario.driving === 'crossing' && typeof scenario.place === 'string';
  return {
    obstacles: opensStreet ? withCrossStreet(obstacles, random) : obstacles,
    landmarks: place.landmarks?.(random) ?? [],
  };
}

const heardWithin = (reachM: number, source: Source): Source => ({
  ...source,
  reaches: (x, y) => Math.hypot(x - source.origin.x, y - source.origin.y) < reachM && source.reaches(x, y),
});

function planeEchoes(scenario: Scenario, station: Station): Source[] {
  const { hasGroundEcho, ceilingM } = placeOf(scenario);
  // Hills are no plane mirror.
  const heights = scenario.hillsM === 0 ? [...(hasGroundEcho ? [0] : []), ...(ceilingM ? [ceilingM] : [])] : [];
  return heights
    .map((height) => ground(station, groundHeight(scenario, station.x) + height, scenario.grade))
    .map((echo) => (scenario.driving === 'routes' ? heardWithin(GROUND_REACH_M, echo) : echo));
}

/** Of a town's many faces, few look towards a given source. */
function mayReflect(source: Source, wall: Wall, reachM: number): boolean {
  if (!wall.isFace) return true;
  const isNear = Math.hypot(wall.x - source.origin.x, wall.y - source.origin.y) < reachM + wall.halfLength;
  return isNear && 2 * wall.halfLength >= LEAST_MIRROR_M && seenFrom(wall, source.x, source.y).before > LEAST_DEPTH_M;
}

/** False where the wall lies wholly outside the beam that leaves an image through its mirror. */
function mayBeInBeam(image: Point, mirror: Wall, wall: Wall): boolean {
  const from = seenFrom(mirror, image.x, image.y);
  const ends = endsOf(wall).map(([x, y]) => seenFrom(mirror, x, y));
  // Each edge of the beam is a line, with the outside where this is positive.
  const pastEdge =
    (side: number) =>
    ({ along, before }: typeof from) =>
      side * along - mirror.halfLength - ((side * from.along - mirror.halfLength) * before) / from.before > 0;
  return ![pastEdge(1), pastEdge(-1), ({ before }: typeof from) => before * from.before > 0].some((isOut) =>
    ends.every(isOut),
  );
}

/** What hides a point of a face's top edge hides all below it. */
function isInSight(station: Station, wall: Wall, shadows: Shadows | undefined): boolean {
  if (!wall.isFace || !shadows) return true;
  for (let along = LEAST_MIRROR_M / 2 - wall.halfLength; along < wall.halfLength; along += LEAST_MIRROR_M) {
    const [x, y] = pointOn(wall, along);
    if (shadows.isClear(station, { x, y, z: wall.topZ ?? station.z })) return true;
  }
  return false;
}

function sourcesOf(
  scenario: Scenario,
  station: Station,
  obstacles: Obstacle[],
  shadows: Shadows | undefined,
): Source[] {
  const source = direct(station);
  if (scenario.bounces === 0) return [source];
  const { reachM } = placeOf(scenario);
  const once = obstacles
    .filter((one) => !('slant' in one) || (mayReflect(source, one, reachM) && isInSight(station, one, shadows)))
    .map((one) => ({ ...('slant' in one ? reflect(source, one) : scatterer(station, one)), duringS: one.duringS }));
  const walls = scenario.bounces === 2 ? obstacles.filter((one) => 'slant' in one) : [];
  const twice = once.flatMap((first) =>
    walls
      .filter(
        (wall) =>
          first.surface &&
          wall !== first.surface &&
          mayReflect(first, wall, reachM) &&
          (!wall.isFace || mayBeInBeam(first, first.surface, wall)),
      )
      .map((wall) => ({ ...reflect(first, wall), duringS: overlap(first.duringS, wall.duringS) })),
  );
  return [source, ...planeEchoes(scenario, station), ...once, ...twice];
}

export function siteOf(scenario: Scenario, seed: string): Site {
  const { reachM, stations, buildings = [] } = placeOf(scenario);
  const furnished = furnish(scenario, seed);
  const onGround = (height: number, x: number): number => height + groundHeight(scenario, x);
  const obstacles = withShifts(scenario.siteFaults, furnished.obstacles).map((one): Obstacle => {
    if (!('slant' in one)) return { ...one, z: onGround(one.z, one.x) };
    return one.heightM === undefined ? one : { ...one, topZ: onGround(one.heightM, one.x) };
  });
  const walls = obstacles.filter((one) => 'slant' in one);
  const faces = buildings.map((building) => facesOf(building, onGround(building.heightM, building.rings[0][0][0])));
  // What stands near a station blocks most, and the search for a blocker ends at the first.
  const remoteness = ([wall]: Wall[]): number =>
    Math.min(...stations.map(({ x, y }) => Math.hypot(wall.x - x, wall.y - y)));
  const blockers = [
    ...faces.toSorted((a, b) => remoteness(a) - remoteness(b)),
    ...(scenario.shadows ? walls.map((wall) => [wall]) : []),
  ];
  const shadows = blockers.length > 0 || walls.some(({ heightM }) => heightM) ? new Shadows(blockers) : undefined;
  const reflectors = obstacles.concat(faces.flat());
  const sources = [
    ...stationStays(scenario).flatMap(({ duringS, ...station }) =>
      sourcesOf(scenario, station, reflectors, shadows).map((one) => ({
        ...one,
        duringS: overlap(one.duringS, duringS),
      })),
    ),
    ...furnished.landmarks.map((point) => direct({ ...point, z: onGround(point.z, point.x), id: '' })),
  ];
  return { sources: sources.map((source) => heardWithin(reachM, source)), shadows };
}
