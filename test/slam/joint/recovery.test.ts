import { expect, test } from 'vitest';
import { drive, joint, play, SOURCES, STATION } from './scene.js';

const east = { x: 0, y: -4, vx: 10 };
const west = { x: 60, y: 6, vx: -10 };
const GROUND_IMAGE = { ...STATION, z: -STATION.z, extra: 0 };
const sigmaOf = ({ xx, yy }) => Math.sqrt(xx + yy);
const history = (estimator, slots) => [...slots].map((slot) => play(estimator, [slot]).at(-1));

test('a vehicle that jumps 3 m is back within three reports', () => {
  const estimator = joint();
  const seen = history(estimator, drive([east, { ...west, slip: (slot) => (slot >= 30 ? 3 : 0) }], 50, 'slip'));
  for (const estimate of seen.slice(32)) expect(estimate.error).toBeLessThan(Math.max(0.3, 3 * sigmaOf(estimate)));
  expect(seen[32].error).toBeLessThan(0.5);
  expect(seen[49].mode).toBe('anchored');
  expect(seen[49].error).toBeLessThan(0.2);
  expect(estimator.counters.events.rejoined).toBe(1);
});

test('a shifted copy of the map is found and taken out', () => {
  const estimator = joint();
  // It slips while deaf, and then hears too little to know: it founds two transmitters again, 6 m off.
  const sees = (slot) => (slot < 15 || slot >= 50 ? SOURCES : slot < 30 ? [] : SOURCES.slice(1, 3));
  const slots = [...drive([east, { ...west, sees, slip: (slot) => (slot >= 20 ? 6 : 0) }], 80, 'copy')];
  play(estimator, slots.slice(0, 50));
  expect(estimator.transmitterCount).toBe(SOURCES.length + 2);
  const last = play(estimator, slots.slice(50));
  // A facade that is heard from bearings far apart may stay in the map twice, but in its place.
  const sources = estimator
    .map()
    .transmitters.map(({ x, y }) => SOURCES.findIndex((source) => Math.hypot(source.x - x, source.y - y) < 0.5));
  expect([...new Set(sources)].sort()).toEqual([0, 1, 2, 3]);
  for (const { error } of last) expect(error).toBeLessThan(0.2);
});

test('the image of a station at the kerb is not taken for it, though the fix would allow it', () => {
  const image = { ...STATION, y: STATION.y + 9, extra: 0 };
  const car = { ...east, fixError: [0, -1], sees: () => [image, SOURCES[2]] };
  expect(history(joint(), drive([car], 40, 'kerb')).map(({ mode }) => mode)).not.toContain('anchored');
});

test('a lone fix that the paths cast doubt on is not stated with confidence', () => {
  const car = { ...east, fixError: [0, 40], sees: () => [...SOURCES, GROUND_IMAGE] };
  const last = history(joint(), drive([car], 30, 'doubt')).at(-1);
  expect(last.error).toBeLessThan(2 * sigmaOf(last));
});

test('between two fixes that disagree, the station decides', () => {
  const cars = [
    { ...east, fixError: [30, -30] },
    { ...west, fixError: [1, 1] },
  ];
  for (const { error } of play(joint(), drive(cars, 40, 'tie'))) expect(error).toBeLessThan(0.2);
});

test('a very fine fix after a very coarse one gives a finite position', () => {
  const estimator = joint();
  const at = (timeMs, x, sigma) => [{ vehicleId: 'car', timeMs, motion: { vx: 0, vy: 0 }, fix: { x, y: 0, sigma } }];
  estimator.update(at(0, 0, 10_000));
  estimator.update(at(100, 50, 1e-4));
  const [{ x, xx }] = estimator.update(at(200, 50, 1e-4));
  expect(x).toBeCloseTo(50, 1);
  expect(xx).toBeGreaterThan(0);
  expect(xx).toBeLessThan(0.01);
});

const DISTANT_FACADE = SOURCES[2];
const imageBehind = (metres) => ({ ...STATION, y: STATION.y + metres, extra: 0 });
const litPole = (x, y) => ({ x, y, z: 4, extra: Math.hypot(x - STATION.x, y - STATION.y, 4 - STATION.z) });

test('an image 2 m behind a blocked station is allowed for in the protection level', () => {
  const sees = () => [imageBehind(2), DISTANT_FACADE];
  const cars = [-4, -8, -12].map((y) => ({ x: y, y, vx: 10, fixError: [0, 0.5], sees }));
  const last = play(joint(), drive(cars, 50, 'wall'));
  for (const { mode, error, protectionLevel } of last) {
    expect(mode).toBe('anchored');
    expect(error).toBeGreaterThan(1.5);
    expect(protectionLevel).toBeGreaterThan(error);
  }
});

test('scatterers place a blocked station in front of its image', () => {
  const poles = [litPole(10, -16), litPole(24, -17), litPole(38, -16), litPole(52, -18), litPole(44, -2)];
  const sees = () => [imageBehind(2), ...poles];
  const cars = [-6, -9, -12].map((y) => ({ x: y, y, vx: 10, fixError: [0, 0.5], sees }));
  for (const { error } of play(joint(), drive(cars, 60, 'poles'))) expect(error).toBeLessThan(0.5);
});
