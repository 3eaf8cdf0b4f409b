// What upright, opaque walls say of the images that a station's own angles find.
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { sceneOf } from '../../../src/simulation/traffic.js';
import { isBehindFacade } from '../../../src/slam/joint/initiation/surfaces.js';
import { start } from './integrity/run.js';

const station = { id: 'bs', x: 0, y: -15, z: 8 };

/** Whether a wall along x at `farY` is hidden, where one at `nearY` is mapped and has been heard from `laneY`. */
function isHidden(farY, nearY, laneY = 0) {
  const mirror = { kind: 'mirror', column: 0, stationId: 'bs', lastSeenFrom: [10, 0, 0] };
  const other = { kind: 'scatterer', column: 4, stationId: 'bs', lastSeenFrom: [10, laneY, 0] };
  const submap = { mu: [0, 2 * nearY - station.y, 8, 0, 5, 5, 3, 20], transmitters: [mirror, other] };
  return isBehindFacade({ sites: [station] }, submap, station, [0, 2 * farY - station.y, 8]);
}

test('a facade hides a wall far behind it, but not a recess or the other side of the street', () => {
  expect([isHidden(50, 20), isHidden(26, 20), isHidden(-50, 20)]).toEqual([true, false, false]);
});

test("a truck's side hides no facade, since vehicles drive behind it", () => {
  expect([isHidden(25, 5), isHidden(25, 5, 9)]).toEqual([true, false]);
});

function mirrorsOf(seed) {
  const scenario = { ...SCENARIOS['station-angles'], bounces: 2, radioNoise: 2 };
  const run = start(scenario, { seed });
  run.until(5);
  const sources = sceneOf(scenario, seed);
  const mirrors = run.estimator.map().transmitters.filter(({ kind }) => kind === 'mirror');
  const isTrue = ({ x, y }) => sources.some((source) => Math.hypot(source.x - x, source.y - y) < 8);
  const { z } = sources.find(({ kind }) => kind === 'direct');
  return mirrors.map((mirror) => ({ isTrue: isTrue(mirror), riseM: mirror.z > 0 ? Math.abs(mirror.z - z) : 0 }));
}

test("paths that two facades reflect seldom pass for a far mirror, and mirrors keep their station's height", () => {
  const mirrors = ['test', '1', '2'].flatMap(mirrorsOf);
  expect(mirrors.length).toBeGreaterThan(30);
  expect(mirrors.filter(({ isTrue }) => !isTrue).length).toBeLessThan(6);
  expect(mirrors.filter(({ riseM }) => riseM > 0.5).length).toBeLessThan(5);
});
