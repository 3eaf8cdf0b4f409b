// The places of drawn scenes, and how vehicles drive in them.
import type { Scenario } from '../options.js';
import { PLACES, ROAD_LENGTH_M } from '../places.js';
import type { Random } from '../random.js';
import type { Station } from '../sources.js';

type Layout = (stations: number, random: Random) => Partial<Scenario>;

const stationsAt = (count: number, where: (share: number, side: number) => Omit<Station, 'id'>): Station[] =>
  Array.from({ length: count }, (_, i) => ({ id: `bs-${i + 1}`, ...where(i / count, i % 2 === 0 ? 1 : -1) }));

const street: Layout = (count, random) => ({
  place: {
    ...PLACES.street,
    reachM: count > 3 ? 70 : PLACES.street.reachM,
    stations: stationsAt(count, (share, side) => ({
      x: ROAD_LENGTH_M * (share + random.uniform(0.1, 0.9) / count),
      y: side * random.uniform(15, 19),
      z: random.uniform(4, 12),
    })),
  },
  driving: random.weighted({ cruise: 4, 'stop-and-go': 1, 'red-light': 1, crossing: 3, 'u-turn': 1 }),
  speedsMps: [5, random.uniform(7, 14)],
  trucks: random.chance(0.15) ? 2 : 0,
});

const yard: Layout = (count, random) => ({
  place: {
    ...PLACES.yard,
    stations: stationsAt(count, (share) => {
      const angle = 2 * Math.PI * (share + random.uniform(0, 0.7) / count);
      return { x: 21 * Math.cos(angle), y: 14 * Math.sin(angle), z: random.uniform(2, 6) };
    }),
    obstacles: (own) =>
      [-1, 1].flatMap((side) => [
        { x: 0, y: side * own.uniform(16, 20), slant: 0, halfLength: 23 },
        { x: side * own.uniform(23, 28), y: 0, slant: Math.PI / 2, halfLength: 16 },
        { x: own.uniform(-18, 18), y: side * 13, z: own.uniform(1, 4) },
      ]),
  },
  driving: 'laps',
  speedsMps: [1.5, 4],
});

const LAYOUTS = { street, yard };

export function drawLayout(stations: number, random: Random): { name: string; options: Partial<Scenario> } {
  const name = random.weighted({ street: 3, yard: 1 });
  return { name, options: LAYOUTS[name](stations, random) };
}
