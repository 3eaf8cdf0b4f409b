// How `joint` behaves in the named scenarios. Its accuracy is held by test/yardstick, over many scenes.
import { expect, test } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { playStreet } from '../../src/simulation/evaluation/streets.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { scoreOf } from '../../src/simulation/scoring.js';
import { sceneOf, segmentOf, traffic } from '../../src/simulation/traffic.js';

const ANCHORED_M = 0.1;
/** What to change for a run of other than 8 s. */
const CHANGES = { 'wall-goes': { seconds: 40, vehicles: 4 }, 'wall-comes': { seconds: 25, vehicles: 4 } };

const runs = new Map();
function play(name) {
  if (!runs.has(name)) runs.set(name, playStreet({ ...SCENARIOS[name], seconds: 8, ...CHANGES[name] }, 'test'));
  return runs.get(name);
}

test('the level does not span images that could be the station only if all fixes were wrong', () => {
  const levels = ['0', '1', '2', '3'].flatMap((seed) => playStreet(SCENARIOS['no-direct-path'], seed).tally.levels);
  expect(levels.filter((level) => level > 20).length / levels.length).toBeLessThan(0.15);
});

test('a vehicle joins on three bare ranges of which one is weak evidence', () => {
  expect(scoreOf([playStreet(SCENARIOS.ranges, '4').tally]).meanM).toBeLessThan(ANCHORED_M);
});

test('under free clocks, the level allows for a young map for its first seconds only', () => {
  const scenario = SCENARIOS['both-ends-free-clocks'];
  const positioner = new Positioner(segmentOf(scenario));
  const narrowest = [...traffic(scenario, 'test', 100)].map((batch) => {
    const { positions } = positioner.post(batch.map(({ report }) => report));
    return Math.min(...positions.map(({ protectionLevelM, ellipse95 }) => protectionLevelM / ellipse95.semiMajorM));
  });
  expect(narrowest[30]).toBeGreaterThan(4);
  expect(narrowest[99]).toBeLessThan(3.5);
});

test('trucks displace nothing that stands still from the map', () => {
  const { missed, transmitters } = play('trucks').mapScore;
  expect(missed).toBeLessThan(0.15 * transmitters);
});

test.each(['street', 'heavy-clutter'])('the map of %s holds what is there, and nothing else', (name) => {
  const { missed, spurious, transmitters } = play(name).mapScore;
  expect.soft(missed, 'missed').toBeLessThan(0.15 * transmitters);
  expect.soft(spurious, 'false').toBeLessThan(0.15 * transmitters);
});

test.each(['street', 'paper-surveyed'])('the walls of %s lie within 0.3 m of the truth', (name) => {
  const { wallErrorsM } = play(name).mapScore;
  expect(wallErrorsM.length).toBeGreaterThanOrEqual(2);
  expect(Math.max(...wallErrorsM)).toBeLessThan(0.3);
});

test.each([
  ['wall-goes', 0],
  ['wall-comes', 1],
])('after %s, the map has %d of that wall', (name, count) => {
  const image = sceneOf(SCENARIOS[name], 'test').find(({ duringS }) => duringS);
  const { transmitters, walls } = play(name).map;
  const ids = transmitters.filter(({ x, y }) => Math.hypot(x - image.x, y - image.y) < 1).map(({ id }) => id);
  expect(ids).toHaveLength(count);
  expect(walls.filter(({ transmitterId }) => ids.includes(transmitterId))).toHaveLength(count);
});

test('a vehicle that has joined at a wrong place under a free clock is moved by a second look', () => {
  expect(scoreOf([playStreet(SCENARIOS['station-angles-free-clocks'], '0').tally]).misled).toBe(0);
});
