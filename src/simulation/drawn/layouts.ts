// The places of drawn scenes, and how vehicles drive in them.
import { DEGREE } from '../../slam/model/angles.js';
import { STREET } from '../options.js';
import { ROAD_LENGTH_M } from '../places.js';
import type { Random } from '../random.js';
import { laneOf, placeOn, shifted, type XY } from '../roads.js';
import type { Scene } from '../scene-file/schema.js';
import { sceneFrom } from '../scene-file/write.js';

type Layout = (stations: number, random: Random) => Scene;
type Spot = [x: number, y: number, z: number];

const SIDES = [-1, 1];

/** `share` says how far along the site a station stands. They are spread over it, and change sides. */
const stationsAt = (count: number, random: Random, where: (share: number, side: number) => Spot): Scene['stations'] =>
  Array.from({ length: count }, (_, i) => {
    const [x, y, z] = where((i + random.uniform(0.1, 0.9)) / count, SIDES[i % 2]);
    return { id: `bs-${i + 1}`, x, y, z };
  });

const wallsAlong = (points: XY[]): NonNullable<Scene['walls']> =>
  points.slice(1).map((to, i) => ({ from: points[i], to }));
const box = (x0: number, y0: number, x1: number, y1: number): XY[] => [
  [x0, y0],
  [x1, y0],
  [x1, y1],
  [x0, y1],
];
const turned = ([x, y]: XY, angle: number): XY => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];

/** A road that sets out in any direction and bends by up to so much, with the place at a share of its length and to its right. */
function bentRoad(
  lengthM: number,
  mostDeg: number,
  random: Random,
): { points: XY[]; beside(share: number, rightM: number): XY } {
  const legs = 6;
  const [start, bend] = [
    random.uniform(0, 2 * Math.PI),
    random.pick(SIDES) * random.uniform(0.3, 1) * mostDeg * DEGREE,
  ];
  const points: XY[] = [[0, 0]];
  for (let leg = 0; leg < legs; leg++) {
    const [dx, dy] = turned([lengthM / legs, 0], start + (bend * leg) / (legs - 1));
    points.push([points[leg][0] + dx, points[leg][1] + dy]);
  }
  const middle = laneOf({ points, closed: false, twoWay: false, laneM: 0, turnRadiusM: lengthM }, false);
  const beside = (share: number, rightM: number): XY => {
    const { x, y, yaw } = placeOn(middle, share * middle.lengthM);
    return [x + rightM * Math.sin(yaw), y - rightM * Math.cos(yaw)];
  };
  return { points, beside };
}

/** The named scenarios' street, whose facades cast no shadows. */
const street: Layout = (count, random) => {
  const { walls, poles } = sceneFrom({ scenario: { ...STREET, seconds: 1 }, seed: String(random.unit()) });
  return {
    stations: stationsAt(count, random, (share, side) => [
      ROAD_LENGTH_M * share,
      side * random.uniform(15, 19),
      random.uniform(4, 12),
    ]),
    walls,
    poles,
    shadows: false,
    traffic: {
      driving: random.weighted({ cruise: 4, 'stop-and-go': 2, 'red-light': 1, 'u-turn': 1 }),
      speedsMps: [5, random.uniform(7, 14)],
      trucks: random.chance(0.2) ? 2 : 0,
    },
    radio: { reachM: count > 3 ? 70 : 200 },
  };
};

/** Four corner blocks, of which one may be missing. Vehicles go straight on or turn. */
const junction: Layout = (count, random) => {
  const north = random.uniform(0, Math.PI / 2);
  const onArm = (arm: number, point: XY): XY => turned(point, north + (arm * Math.PI) / 2);
  const arms = [0, 1, 2, 3];
  const buildings = arms.slice(random.chance(0.3) ? 1 : 0).flatMap((arm) => {
    const near = (): number => random.uniform(11, 16);
    const [gapM, skew] = [random.uniform(35, 50), random.uniform(-1, 1)];
    return [box(near(), near(), gapM, 75), box(gapM + 5, near(), 80, 40)].map((outline) => ({
      outline: outline.map(([x, y], corner) => onArm(arm, [x, corner === 1 ? y + skew : y])),
      heightM: random.uniform(8, 25),
    }));
  });
  return {
    stations: stationsAt(count, random, (share, side) => [
      ...onArm(Math.floor(4 * share), [random.uniform(7, count > 2 ? 50 : 12), side * random.uniform(7, 9)]),
      random.uniform(4, 10),
    ]),
    buildings,
    poles: arms
      .map((arm) => onArm(arm, [random.uniform(10, 50), random.pick(SIDES) * 8]))
      .map(([x, y]) => ({ x, y, z: random.uniform(2.5, 7) })),
    routes: arms.map((arm) => ({
      points: [onArm(arm, [65, 0]), [0, 0], onArm(arm + random.pick([1, 2, 3]), [65, 0])],
      laneM: 2.5,
    })),
    traffic: { speedsMps: [5, 11] },
  };
};

/** A road that curves between houses. */
const bend: Layout = (count, random) => {
  const { points, beside } = bentRoad(160, 100, random);
  const plots = SIDES.flatMap((side) => [0, 0.2, 0.4, 0.6, 0.8].map((share) => ({ side, share })));
  return {
    stations: stationsAt(count, random, (share, side) => [
      ...beside(share, side * random.uniform(6, 8)),
      random.uniform(4, 10),
    ]),
    buildings: plots
      .filter(() => random.chance(0.8))
      .map(({ side, share }) => {
        const [front, until] = [random.uniform(12, 18), share + random.uniform(0.12, 0.18)];
        const outline = box(share, front, until, front + 12).map(([along, off]) => beside(along, side * off));
        return { outline, heightM: random.uniform(6, 20) };
      }),
    poles: plots
      .filter(() => random.chance(0.4))
      .map(({ side, share }) => beside(share + random.uniform(0, 0.2), side * 9))
      .map(([x, y]) => ({ x, y, z: random.uniform(2.5, 7) })),
    routes: [{ points, twoWay: true, turnRadiusM: 100 }],
    traffic: { speedsMps: [7, 14] },
  };
};

/** Its stations stand nearly in a row, and its walls are close. */
const tunnel: Layout = (count, random) => {
  const { points, beside } = bentRoad(100 + 30 * count, 25, random);
  const halfWidthM = random.uniform(5, 7);
  return {
    stations: stationsAt(count, random, (share, side) => [
      ...beside(share, side * (halfWidthM - 1.5)),
      random.uniform(3.5, 4.5),
    ]),
    walls: SIDES.flatMap((side) => wallsAlong(shifted(points, false, side * halfWidthM))),
    ground: { ceilingM: 6 },
    routes: [{ points, twoWay: true, turnRadiusM: 1000 }],
    traffic: { speedsMps: [10, 20] },
    radio: { reachM: 100 },
  };
};

/** Slow vehicles lap a rack, which may hide the far stations. */
const hall: Layout = (count, random) => {
  const [halfX, halfY] = [random.uniform(14, 28), random.uniform(9, 16)];
  const outline = box(-halfX, -halfY, halfX, halfY);
  const nearWall = (share: number): XY => {
    const [x, y] = turned([1, 0], 2 * Math.PI * share);
    const reach = Math.max(Math.abs(x), Math.abs(y));
    return [((halfX - 1.5) * x) / reach, ((halfY - 1.5) * y) / reach];
  };
  return {
    stations: stationsAt(count, random, (share) => [...nearWall(share), random.uniform(2.5, 6)]),
    walls: wallsAlong([...outline, outline[0]]),
    buildings: [{ outline: box(-halfX / 2, -1, halfX / 2, 1), heightM: random.uniform(1, 4) }],
    poles: [nearWall(random.unit()), nearWall(random.unit())].map(([x, y]) => ({ x, y, z: random.uniform(1, 4) })),
    routes: [
      { points: box(4 - halfX, 4 - halfY, halfX - 4, halfY - 4), closed: true, twoWay: true, laneM: 1, turnRadiusM: 3 },
    ],
    traffic: { speedsMps: [1, 4] },
    radio: { falseRangesM: [2, 60] },
  };
};

const LAYOUTS = { street, junction, bend, tunnel, hall };

export function drawLayout(stations: number, random: Random): { name: keyof typeof LAYOUTS; scene: Scene } {
  const name = random.weighted({ street: 3, junction: 2, bend: 2, tunnel: 1, hall: 2 });
  return { name, scene: LAYOUTS[name](stations, random) };
}
