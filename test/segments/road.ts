// Three of the simulator's streets end to end, each a segment with its own station and origin.
import { expect } from 'vitest';
import { toLatLon, toLocal } from '../../src/protocol/index.js';
import { driveCar } from '../../src/simulation/car.js';
import { PLACES, ROAD_LENGTH_M, STATION } from '../../src/simulation/places.js';
import { Random } from '../../src/simulation/random.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { direct, ground, reflect, scatterer } from '../../src/simulation/sources.js';

const ORIGIN = { lat: 59.3, lon: 18.1 };
const IDS = ['west', 'middle', 'east'];
const VEHICLES = 6;
/** The street's cars, on the one route that is long enough. The streets lie along its middle. */
const CARS = { ...SCENARIOS.street, place: 'highway', vehicles: VEHICLES, speedsMps: [10, 14] };
const WAVE_MS = 100_000;
const START_M = (PLACES.highway.lengthM - IDS.length * ROAD_LENGTH_M) / 2;
/** Positions this soon after a border count as the crossing. */
const CROSSING_MS = 2000;

const streetAt = (x) => Math.floor((x - START_M) / ROAD_LENGTH_M);
const inStreet = (index, thing) => ({ ...thing, x: thing.x + START_M + index * ROAD_LENGTH_M });

export const ROAD = IDS.map((id, index) => ({
  id,
  settings: {
    origin: toLatLon(ORIGIN, inStreet(index, { x: 0, y: 50 - 70 * index })),
    baseStations: [{ id: STATION.id, z: STATION.z, ...toLatLon(ORIGIN, inStreet(index, STATION)) }],
    neighbours: IDS.filter((_, other) => Math.abs(other - index) === 1),
  },
}));

function sourcesOf(index, seed) {
  const station = inStreet(index, STATION);
  const obstacles = PLACES.street.obstacles(new Random(`${seed}/street-${index}`)).map((one) => inStreet(index, one));
  const echoes = obstacles.map((one) => ('slant' in one ? reflect(direct(station), one) : scatterer(station, one)));
  return [direct(station), ground(station, 0, 0), ...echoes];
}

/** One sample a slot, with the street that it is sent to. Only the first on the road has a fix. */
function* drive(car, scenario, seed, streets) {
  let [street, hasEntered] = [-1, false];
  const world = { scenario, seed, sourcesAt: () => streets[street] ?? [] };
  for (const [{ report, truth }] of driveCar(world, car, Math.floor(car / VEHICLES) * WAVE_MS)) {
    if (IDS[street]) {
      const fix = hasEntered ? undefined : toLatLon(ORIGIN, { x: truth.gnssX, y: truth.gnssY });
      hasEntered = true;
      yield { id: IDS[street], report: { ...report, fix }, truth };
    } else if (hasEntered) return;
    else yield {};
    street = streetAt(truth.x);
  }
}

/**
 * Drives six vehicles along the road, three each way. For each crossing of a border, gives the errors of the positions
 * that follow, which are infinite where there is none. `post` sends a batch and gives the answer. Each
 * wave has vehicles of its own, and follows the one before. `changes` are options of the cars' scenario.
 */
export async function driveRoad(post, { wave = 0, seed = '0', changes = {} } = {}) {
  const streets = IDS.map((_, index) => sourcesOf(index, seed));
  const cars = Array.from({ length: VEHICLES }, (_, car) =>
    drive(wave * VEHICLES + car, { ...CARS, ...changes }, seed, streets),
  );
  const visits = new Map();
  const crossings = [];
  for (;;) {
    const samples = cars.flatMap((car) => car.next().value ?? []);
    if (samples.length === 0) return crossings;
    for (const id of IDS) {
      const here = samples.filter((sample) => sample.id === id);
      if (here.length === 0) continue;
      const { positions } = await post(
        id,
        here.map(({ report }) => report),
      );
      for (const { vehicleId, timeMs, x, y } of here.map(({ truth }) => truth)) {
        let visit = visits.get(vehicleId);
        if (visit?.id !== id) {
          visit = { id, sinceMs: timeMs, errorsM: visit && [] };
          visits.set(vehicleId, visit);
          if (visit.errorsM) crossings.push(visit.errorsM);
        }
        if (timeMs - visit.sinceMs >= CROSSING_MS) continue;
        const position = positions.find((each) => each.vehicleId === vehicleId);
        const place = position && toLocal(ORIGIN, position);
        visit.errorsM?.push(place ? Math.hypot(place.x - x, place.y - y) : Number.POSITIVE_INFINITY);
      }
    }
  }
}

/** Cars with errors of speed, compass and lever arm. The first wave meets empty maps, and the second those of the first. */
export async function expectSmoothCrossings(post) {
  const { speedScale, compassErrorDeg, compassDriftDeg, leverM } = SCENARIOS['ordinary-cars'];
  const changes = { speedScale, compassErrorDeg, compassDriftDeg, leverM };
  for (const wave of [0, 1]) {
    const crossings = await driveRoad(post, { wave, changes });
    expect(crossings).toHaveLength(2 * VEHICLES);
    expect(Math.max(...crossings.flat())).toBeLessThan(0.3);
  }
}
