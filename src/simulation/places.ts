// Where the simulator plays: each place's stations and what stands around them. Heights count from the ground.

import type { LatLon } from '../protocol/index.js';
import type { Point } from '../slam/model/path.js';
import { DEFAULT_SETTINGS } from '../slam/settings.js';
import type { Building } from './buildings.js';
import type { Random } from './random.js';
import type { Road } from './roads.js';
import type { Span, Station, Surface } from './sources.js';
import type { Mounting } from './station-array.js';

export const ROAD_LENGTH_M = 140;
export const LANE_WIDTH_M = 4;
export const STATION: Station = { id: 'bs-1', x: 70, y: 0, z: 8 };
export const SECOND_STATION: Station = { id: 'bs-2', x: 25, y: 16, z: 6 };
const HIGHWAY_LENGTH_M = 1000;
const CROSS_STREET_HALF_WIDTH_M = 10;
const TREES = 100;
/** Whatever is at the antennas' height is seen in two dimensions. */
const LEVEL = DEFAULT_SETTINGS.antennaHeight;

/** A wall that stands by itself, or a pole. */
export type Obstacle = ((Surface & { heightM?: number | undefined }) | Point) & { duringS?: Span | undefined };

/** Where these are absent, the scenario's options decide. */
export interface PlacedStation extends Station {
  surveyed?: boolean | undefined;
  array?: Mounting | undefined;
}

export interface Place {
  origin?: LatLon | undefined;
  stations: PlacedStation[];
  obstacles(random: Random): Obstacle[];
  buildings?: Building[];
  roads?: Road[];
  /** Things that a vehicle sees for itself, as a laser scanner sees trees. They belong to no station. */
  landmarks?(random: Random): Point[];
  /** The way after which a vehicle has left. */
  lengthM: number;
  /** How far a station or a landmark is heard. */
  reachM: number;
  /** Half the width and depth, around the origin, of the ground that `laps` and `spins` cover. */
  floorM: [number, number];
  hasGroundEcho: boolean;
  /** The height of a ceiling over everything, which reflects as the ground does. */
  ceilingM?: number | undefined;
  /** Where a sloping ground is at height 0. By default, that is the street's middle. */
  groundZeroX?: number;
  falseRangesM: [number, number];
}

const numbered = (prefix: string, places: number[][]): Station[] =>
  places.map(([x, y, z], index) => ({ id: `${prefix}-${index + 1}`, x, y, z }));

/** Facades and poles on both sides, one of each for so many metres of road. */
function roadside(lengthM: number, facadeEveryM: number, poleEveryM: number, random: Random): Obstacle[] {
  const obstacles: Obstacle[] = [];
  for (const side of [-1, 1]) {
    for (let x = 14; x < lengthM; x += facadeEveryM) {
      const y = side * random.uniform(20, 30);
      obstacles.push({ x, y, slant: random.uniform(-0.06, 0.06), halfLength: random.uniform(11, 14) });
    }
    for (let x = 0; x < lengthM - 20; x += poleEveryM) {
      obstacles.push({ x: x + random.uniform(5, poleEveryM - 5), y: side * 17, z: random.uniform(2.5, 7) });
    }
  }
  return obstacles;
}

/** Opens a second street through the station's place, with a facade and a pole on each side of each arm. */
export function withCrossStreet(obstacles: Obstacle[], random: Random): Obstacle[] {
  const corners = [-1, 1].flatMap((arm) =>
    [-1, 1].flatMap((side): Obstacle[] => [
      {
        x: STATION.x + side * random.uniform(12, 14),
        y: arm * 40,
        slant: Math.PI / 2 + random.uniform(-0.06, 0.06),
        halfLength: random.uniform(14, 18),
      },
      { x: STATION.x + side * CROSS_STREET_HALF_WIDTH_M, y: arm * random.uniform(25, 60), z: random.uniform(2.5, 7) },
    ]),
  );
  return [...obstacles.filter(({ x }) => Math.abs(x - STATION.x) > CROSS_STREET_HALF_WIDTH_M), ...corners];
}

/** The facade north of the street's middle, which most vehicles hear. */
export const isMiddleFacade = ({ x, y }: Obstacle): boolean => x === STATION.x && y > 0;

const street: Place = {
  stations: [STATION],
  obstacles: (random) => roadside(ROAD_LENGTH_M, 28, 45, random),
  lengthM: ROAD_LENGTH_M,
  reachM: Number.POSITIVE_INFINITY,
  floorM: [60, 14],
  hasGroundEcho: true,
  falseRangesM: [10, 150],
};

const enclosed = { lengthM: Number.POSITIVE_INFINITY, hasGroundEcho: false, obstacles: (): Obstacle[] => [] };

export const PLACES = {
  street,
  // The paper does not say where its buildings are; these stand 20 m to either side, and have no end in sight.
  paper: {
    ...street,
    obstacles: () => [20, -20].map((y) => ({ x: 0, y, slant: 0, halfLength: 10_000 })),
    hasGroundEcho: false,
  },
  // Its images in the ground and in the wall behind it are within a fix's error of itself.
  'low-station': {
    ...street,
    stations: [{ ...STATION, y: 19, z: 3 }],
    obstacles: (random) => street.obstacles(random).map((one) => (isMiddleFacade(one) ? { ...one, y: 20.5 } : one)),
  },
  // They stand in line with the poles, so a pole's path can pass for the direct one.
  roadside: {
    ...street,
    stations: numbered('bs', [
      [30, -16, 9],
      [110, 16, 7],
    ]),
  },
  'four-stations': {
    ...street,
    stations: numbered('bs', [
      [10, -18, 9],
      [45, 18, 6],
      [95, -18, 7],
      [130, 18, 10],
    ]),
  },
  highway: {
    ...street,
    stations: numbered(
      'bs',
      Array.from({ length: 7 }, (_, i) => [20 + 160 * i, i % 2 === 0 ? 18 : -18, 10]),
    ),
    obstacles: (random) => roadside(HIGHWAY_LENGTH_M, 70, 110, random),
    lengthM: HIGHWAY_LENGTH_M,
    reachM: 120,
  },
  room: {
    ...enclosed,
    stations: numbered('bs', [[-5.5, 2.8, LEVEL]]),
    obstacles: (random) =>
      [-1, 1].flatMap((side) => [
        { x: 0, y: side * 4.5, slant: 0, halfLength: 7 },
        { x: side * 7, y: 0, slant: Math.PI / 2, halfLength: 4.5 },
        { x: random.uniform(-4, 6), y: side * 4, z: LEVEL },
      ]),
    reachM: Number.POSITIVE_INFINITY,
    floorM: [4.5, 2.5],
    falseRangesM: [2, 25],
  },
  hall: {
    ...enclosed,
    stations: numbered('beacon', [
      ...[-6, -2.5, 1, 5.5].map((x) => [x, 4, LEVEL]),
      ...[-5, -1, 3, 6.5].map((x) => [x, -4, LEVEL]),
      ...[-1.5, 2].flatMap((y) => [
        [-7.5, y, LEVEL],
        [7.5, -y, LEVEL],
      ]),
    ]),
    reachM: 7,
    floorM: [6, 3],
    falseRangesM: [1, 7],
  },
  yard: {
    ...enclosed,
    stations: numbered('beacon', [
      [-20, -14, 2.5],
      [21, -13, 1],
      [19, 15, 3],
      [-21, 13, 1.5],
    ]),
    reachM: Number.POSITIVE_INFINITY,
    floorM: [16, 10],
    falseRangesM: [2, 50],
  },
  park: {
    ...enclosed,
    stations: [],
    landmarks: (random) =>
      Array.from({ length: TREES }, () => ({ x: random.uniform(-75, 75), y: random.uniform(-55, 55), z: LEVEL })),
    reachM: 30,
    floorM: [55, 35],
    falseRangesM: [2, 30],
  },
} satisfies Record<string, Place>;
export type PlaceName = keyof typeof PLACES;

export const placeOf = ({ place }: { place: PlaceName | Place }): Place =>
  typeof place === 'string' ? PLACES[place] : place;
