// `joint` on a short run of each scenario.
import { expect, test } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { playStreet } from '../../src/simulation/evaluation/streets.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { scoreOf } from '../../src/simulation/scoring.js';
import { sceneOf, segmentOf, traffic } from '../../src/simulation/traffic.js';

const ANCHORED_M = 0.1;
/** With no station to tie the map to: the 95% radius of the mean of so many fixes of 3 m. */
const meanOfFixes = (count) => (2.45 * 3) / Math.sqrt(count);
/** A run's errors share the map's, so one run covers less than 95% more often than independent draws would. */
const LEAST_COVERED = 0.8;

/** The bar on the mean error in metres, and what to change for a run of other than 8 s. */
const CASES = {
  street: [ANCHORED_M],
  paper: [meanOfFixes(4)],
  'paper-surveyed': [ANCHORED_M],
  unsurveyed: [meanOfFixes(8)],
  'no-direct-path': [meanOfFixes(8)],
  // In this run, half of the vehicles have nothing that ties them to the station until second 4.
  'free-clocks': [0.2, { judgedFromS: 4.5 }],
  'vehicle-frame': [ANCHORED_M],
  'heading-bias': [ANCHORED_M],
  unsynchronised: [0.25],
  'two-stations': [ANCHORED_M],
  'two-stations-named': [ANCHORED_M],
  'two-stations-one-surveyed': [ANCHORED_M],
  'two-stations-one-surveyed-named': [ANCHORED_M],
  'two-stations-unsurveyed': [meanOfFixes(8)],
  'two-stations-unsurveyed-named': [meanOfFixes(8)],
  trucks: [ANCHORED_M],
  'stop-and-go': [ANCHORED_M],
  'red-light': [ANCHORED_M],
  crossing: [ANCHORED_M, { seconds: 12 }],
  'heavy-clutter': [ANCHORED_M],
  diffuse: [0.15],
  'fine-radio': [0.02],
  'coarse-radio': [0.5],
  'no-elevation': [0.25],
  'split-reports': [ANCHORED_M],
  lone: [0.15, { seconds: 15 }],
  'repeated-fixes': [meanOfFixes(8)],
  'wrong-fixes': [ANCHORED_M],
  // Alone and with no direct path, the first vehicle cannot know better than its fix.
  'wrong-first-fix': [0.15, { seconds: 14, judgedFromS: 8 }],
  'wrong-first-fix-unsurveyed': [meanOfFixes(5), { seconds: 15 }],
  'without-fixes': [ANCHORED_M],
  'wall-goes': [ANCHORED_M, { seconds: 40, vehicles: 4 }],
  'wall-comes': [ANCHORED_M, { seconds: 25, vehicles: 4 }],
  passing: [meanOfFixes(8), { seconds: 40, judgedFromS: 25 }],
  // Free clocks need parallax, and half of these vehicles start from rest.
  downtown: [0.5, { seconds: 12, judgedFromS: 6 }],
  'ordinary-cars': [0.15],
  'exact-sensors': [ANCHORED_M],
  'speed-scale': [ANCHORED_M],
  'compass-error': [ANCHORED_M],
  'compass-drift': [ANCHORED_M],
  'fleet-heading': [ANCHORED_M],
  'lever-arm': [ANCHORED_M, { seconds: 20 }],
  slope: [ANCHORED_M],
  hills: [ANCHORED_M],
  gyro: [ANCHORED_M, { seconds: 20 }],
  'gyro-vehicle-frame': [1, { seconds: 20 }],
  'gyro-alone': [ANCHORED_M, { seconds: 20 }],
  'gyro-alone-vehicle-frame': [1, { seconds: 20 }],
  'speed-alone': [0.15, { seconds: 20 }],
  'no-motion': [0.2, { seconds: 20 }],
  'slow-motion-reports': [0.15, { seconds: 20 }],
  'lasting-errors': [0.2],
  'askew-array': [0.2],
  'askew-array-vehicle-frame': [0.5],
  'double-bounces': [ANCHORED_M],
  'diffuse-only': [1],
  'low-station': [ANCHORED_M],
  'highway-in-turn': [0.4, { seconds: 20 }],
  room: [0.6, { seconds: 20 }],
  robots: [0.25, { seconds: 20 }],
  'robots-mapping': [1, { seconds: 20 }],
  trees: [meanOfFixes(1), { seconds: 20 }],
  'station-angles': [ANCHORED_M],

  'station-angles-without-fixes': [ANCHORED_M],
  'station-angles-free-clocks': [0.3],
  'station-angles-room': [0.2, { seconds: 20 }],
  'array-frame': [ANCHORED_M],
  'array-turned': [0.15],
  'arrays-turned': [ANCHORED_M],
  'both-ends': [ANCHORED_M],
  'both-ends-free-clocks': [ANCHORED_M],
  'both-ends-unsynchronised': [ANCHORED_M],
  ranges: [ANCHORED_M],
  'ranges-on-a-map': [1],
  tdoa: [0.3],
  beacons: [ANCHORED_M, { seconds: 20 }],
  'beacons-late': [0.3, { seconds: 20 }],
  'vehicle-angles-alone': [0.25],
  'station-angles-alone': [0.25],
  'uplink-5g': [0.4],
  'uplink-coarse': [0.4],
};

/**
 * The runs that miss the checks above, for the reasons under "Limits" in docs/algorithm.md. Each is held to a mean error
 * and a misled share, so that it gets no worse.
 */
const KNOWN_LIMITS = {
  'fleet-heading-vehicle-frame': [0.6, 0],

  highway: [0.4, 0.03, { seconds: 20 }],

  'highway-wrong-fixes': [1, 0.03, { seconds: 20 }],

  'station-angles-2d': [0.15, 0],
  'ranges-late': [1.3, 0.05],
};

const runs = new Map();
function play(name) {
  const changes = CASES[name]?.[1] ?? KNOWN_LIMITS[name]?.[2];
  if (!runs.has(name)) runs.set(name, playStreet({ ...SCENARIOS[name], seconds: 8, ...changes }, 'test'));
  return runs.get(name);
}

test.each(Object.keys(CASES))('joint is accurate and honest on %s', (name) => {
  const { meanM, covered, misled, pending } = scoreOf([play(name).tally]);
  expect.soft(meanM, 'mean error').toBeLessThan(CASES[name][0]);
  expect.soft(covered, 'share in the ellipse').toBeGreaterThan(LEAST_COVERED);
  expect.soft({ misled, pending }).toEqual({ misled: 0, pending: 0 });
});

test.each(Object.keys(KNOWN_LIMITS))('joint stays within its known limits on %s', (name) => {
  const { meanM, misled } = scoreOf([play(name).tally]);
  expect.soft(meanM, 'mean error').toBeLessThan(KNOWN_LIMITS[name][0]);
  expect.soft(misled, 'misled').toBeLessThanOrEqual(KNOWN_LIMITS[name][1]);
});

test('every scenario is played', () => {
  expect(Object.keys({ ...CASES, ...KNOWN_LIMITS }).sort()).toEqual(Object.keys(SCENARIOS).sort());
});

// Levels count from each vehicle's first position, whatever `judgedFromS` says.
test.each(Object.keys(CASES))('no position of %s passes its protection level', (name) => {
  expect(play(name).tally.pastLevel).toBe(0);
});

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
