// A scenario's place, set on its terrain, as stations and virtual transmitters.
import { type Scenario, WALL_CHANGE_S } from './options.js';
import { isMiddleFacade, type Obstacle, placeOf, SECOND_STATION, STATION, withCrossStreet } from './places.js';
import type { Random } from './random.js';
import { direct, ground, reflect, type Source, type Station, scatterer } from './sources.js';
import { type Mounting, statedMounting } from './station-array.js';

const HILL_WAVELENGTH_M = 200;

/** The ground's height, which is 0 at the street's middle. */
export function groundHeight({ grade, hillsM }: Scenario, x: number): number {
  return grade * (x - STATION.x) + hillsM * Math.sin((2 * Math.PI * (x - STATION.x)) / HILL_WAVELENGTH_M);
}

export const steepestGrade = ({ grade, hillsM }: Scenario): number =>
  Math.abs(grade) + (2 * Math.PI * hillsM) / HILL_WAVELENGTH_M;

export function stationsOf(scenario: Scenario): Station[] {
  return [...placeOf(scenario).stations, ...(scenario.secondStation === 'none' ? [] : [SECOND_STATION])].map(
    (station) => ({ ...station, z: station.z + groundHeight(scenario, station.x) }),
  );
}

/** The stations whose places the settings give, with their arrays as stated. */
export function surveyedStations(scenario: Scenario): (Station & { array?: Mounting })[] {
  const { surveyed, surveyEvery, secondStation } = scenario;
  return stationsOf(scenario).flatMap((station, index) => {
    const isOwn = index < placeOf(scenario).stations.length;
    const array = statedMounting(scenario, index);
    const isSurveyed = isOwn ? surveyed && index % surveyEvery === 0 : secondStation === 'surveyed';
    return isSurveyed ? { ...station, ...(array && { array }) } : [];
  });
}

/** The paper does not say where its buildings are; these stand 20 m to either side. */
export function paperScene(): Source[] {
  const source = direct(STATION);
  return [
    source,
    ...[20, -20].map((y) => reflect(source, { x: 0, y, slant: 0, halfLength: Number.POSITIVE_INFINITY })),
  ];
}

function obstaclesOf(scenario: Scenario, random: Random): Obstacle[] {
  const obstacles = placeOf(scenario).obstacles(random);
  const changing = scenario.wallChange !== 'none' && obstacles.find(isMiddleFacade);
  if (changing) {
    changing.duringS = scenario.wallChange === 'goes' ? [0, WALL_CHANGE_S] : [WALL_CHANGE_S, Number.POSITIVE_INFINITY];
  }
  return scenario.driving === 'crossing' ? withCrossStreet(obstacles, random) : obstacles;
}

function sourcesOf(scenario: Scenario, station: Station, obstacles: Obstacle[]): Source[] {
  const source = direct(station);
  if (scenario.bounces === 0) return [source];
  // Hills are no plane mirror.
  const hasEcho = placeOf(scenario).hasGroundEcho && scenario.hillsM === 0;
  const echo = hasEcho ? [ground(station, groundHeight(scenario, station.x), scenario.grade)] : [];
  const once = obstacles.map((obstacle) => ({
    ...('slant' in obstacle
      ? reflect(source, obstacle)
      : scatterer(station, { ...obstacle, z: obstacle.z + groundHeight(scenario, obstacle.x) })),
    duringS: obstacle.duringS,
  }));
  const mirrors = scenario.bounces === 2 ? once.filter(({ duringS }) => !duringS) : [];
  const twice = mirrors.flatMap((first) =>
    mirrors.flatMap(({ surface }) =>
      surface && first.surface && surface !== first.surface ? reflect(first, surface) : [],
    ),
  );
  return [source, ...echo, ...once, ...twice];
}

export function placeScene(scenario: Scenario, random: Random): Source[] {
  const { reachM, landmarks } = placeOf(scenario);
  const obstacles = obstaclesOf(scenario, random);
  const near = (origin: Station, source: Source): Source => ({
    ...source,
    reaches: (x, y) => Math.hypot(x - origin.x, y - origin.y) < reachM && source.reaches(x, y),
  });
  return [
    ...stationsOf(scenario).flatMap((station) =>
      sourcesOf(scenario, station, obstacles).map((one) => near(station, one)),
    ),
    ...(landmarks?.(random) ?? []).map((point) => ({ ...point, id: '' })).map((origin) => near(origin, direct(origin))),
  ];
}
