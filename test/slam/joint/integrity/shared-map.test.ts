// What one vehicle cannot do to the map that all share, and how a misplaced map comes right.

import { expect, test } from 'vitest';
import { STATION } from '../../../../src/simulation/places.js';
import { Random } from '../../../../src/simulation/random.js';
import { SCENARIOS } from '../../../../src/simulation/scenarios.js';
import { sceneOf } from '../../../../src/simulation/traffic.js';
import { DEGREE } from '../../../../src/slam/model/angles.js';
import { predictPath } from '../../../../src/slam/model/path.js';
import { meanError, misleading, modesOf, ofOthers, SEED, STREET, SUSPECT, start, worstError } from './run.js';

const ONSET_S = 4;

function pathFrom(source, truth) {
  const { range, azimuth, zenith } = predictPath(truth, source, 0);
  return { rangeM: range, azimuthDeg: azimuth / DEGREE, zenithDeg: zenith / DEGREE };
}

/** The paths of so many sources that stand still, and are replaced by others after `lifeS`. */
const invented = (count, lifeS) => (truth, runS) => {
  const random = new Random(`invented/${Math.floor(runS / lifeS)}`);
  return Array.from({ length: count }, () =>
    pathFrom({ x: random.uniform(0, 140), y: random.uniform(-90, 90), z: random.uniform(3, 12) }, truth),
  );
};

/** From the onset, the suspect sends what `paths` makes of its true ones. */
const sending =
  (paths) =>
  ({ report, truth }, runS) =>
    report.vehicleId === SUSPECT && runS >= ONSET_S ? { ...report, paths: paths(report.paths, truth, runS) } : report;

const junk = (_, truth, runS) => invented(40, 0.05)(truth, runS);

test('junk paths add nothing to the map', () => {
  const counts = [junk, () => []].map((paths) => {
    const run = start(STREET, { change: sending(paths) });
    run.until(10);
    return run.estimator.transmitterCount;
  });
  expect(counts[0]).toBeLessThanOrEqual(counts[1]);
});

test.each([
  ['junk', junk],
  ['invented sources alone', (_, truth, runS) => invented(40, 2)(truth, runS)],
  ['invented sources among the true ones', (paths, truth, runS) => [...paths, ...invented(40, 2)(truth, runS)]],
])('a vehicle that sends %s evicts no real transmitter, and spoils no other vehicle', (_, paths) => {
  const run = start(STREET, { change: sending(paths) });
  const scene = sceneOf(STREET, SEED);
  const mappedSources = () => {
    const { transmitters } = run.estimator.map();
    return scene.flatMap(({ x, y, z }, index) =>
      transmitters.some((one) => Math.hypot(one.x - x, one.y - y, one.z - z) < 1) ? index : [],
    );
  };
  run.until(ONSET_S);
  const before = mappedSources();
  expect(before.length).toBeGreaterThan(5);

  const seen = ofOthers(run.until(14));
  expect.soft(mappedSources()).toEqual(expect.arrayContaining(before));
  expect.soft(misleading(seen)).toEqual([]);
  expect.soft(meanError(seen)).toBeLessThan(0.1);
  expect.soft(modesOf(seen)).toEqual(['anchored']);
});

test.each([
  ['a path shorter than the direct one', (paths, truth) => [...paths, pathFrom({ ...STATION, x: 85, y: 5 }, truth)]],
  ['a second station beside the true one', (paths, truth) => [...paths, pathFrom({ ...STATION, y: 3 }, truth)]],
  ['no direct path', (paths, truth) => paths.filter(({ rangeM }) => rangeM > pathFrom(STATION, truth).rangeM + 2)],
  ['ranges that are all 3 m short', (paths) => paths.map((path) => ({ ...path, rangeM: path.rangeM - 3 }))],
])('a vehicle that sends %s does not drop the anchor', (_, paths) => {
  const run = start(STREET, { change: sending(paths) });
  run.until(ONSET_S);
  const seen = ofOthers(run.until(12));
  expect.soft(modesOf(seen)).toEqual(['anchored']);
  expect.soft(worstError(seen)).toBeLessThan(0.3);
});

test('a map that the first vehicle’s confident fixes misplace by 6 m heals as others come', () => {
  const run = start({ ...STREET, headwayS: 1.5, faults: [{ kind: 'fix-overconfident', vehicleIds: ['car-1'] }] });
  expect(run.until(0.1)[0].errorM).toBeGreaterThan(2);
  run.until(9);
  const seen = run.until(12);
  expect(worstError(seen)).toBeLessThan(0.3);
  expect(modesOf(seen)).toEqual(['anchored']);
});

test.each([6, 30])('a map that is imported %d m from its place heals', (offM) => {
  const survey = start(STREET);
  survey.until(8);
  const map = survey.estimator.exportMap();
  const transmitters = map.transmitters.map((one) => ({ ...one, y: one.y + offM, seenFrom: undefined }));
  const run = start(STREET, { map: { ...map, transmitters, walls: [] } });
  run.until(5);
  const seen = run.until(8);
  expect(worstError(seen)).toBeLessThan(0.3);
  expect(modesOf(seen)).toEqual(['anchored']);
});

test.each([0.02, 3, 30])('a named station anchors a lone vehicle whose fixes are 30 m off and claim %d m', (sigmaM) => {
  const change = ({ report, truth }) => ({
    ...report,
    fix: report.fix && { x: truth.x + 18, y: truth.y - 24, sigmaM },
  });
  const run = start({ ...STREET, vehicles: 1, namesStations: true, blockage: 0 }, { change });
  run.until(8);
  const seen = run.until(12);
  expect(modesOf(seen)).toEqual(['anchored']);
  expect(worstError(seen)).toBeLessThan(0.5);
});

test('two vehicles whose wheels slip do not give the whole fleet a delay', () => {
  const faults = [{ kind: 'wheels-slip', vehicleIds: ['car-1', 'car-4'], fromS: 4, untilS: 9 }];
  const run = start({ ...SCENARIOS['ordinary-cars'], faults }, { seed: '1' });
  run.until(4);
  const seen = run.until(10).filter(({ vehicleId }) => !faults[0].vehicleIds.includes(vehicleId));
  expect(worstError(seen)).toBeLessThan(0.7);
});

test.each(['fix-jumps', 'azimuths-mirrored'])(
  'where every vehicle has the fault %s, the ellipse spans both answers',
  (kind) => {
    const run = start({ ...STREET, vehicles: 8, faults: [{ kind }] });
    run.until(6);
    const seen = run.until(8);
    expect(meanError(seen)).toBeGreaterThan(5);
    expect(misleading(seen)).toEqual([]);
  },
);

test('where most fixes have been contradicted and no station is surveyed, no level is stated', () => {
  const run = start({ ...SCENARIOS.unsurveyed, repeatedFixes: true, faults: [{ kind: 'fix-stuck' }] });
  run.until(7);
  const seen = run.until(9);
  expect(modesOf(seen)).toContain('cooperative');
  expect(seen.filter(({ protectionLevelM }) => protectionLevelM !== undefined).length).toBe(0);
});

test('the turn that askew arrays give a map is found from the mounts and the compasses', () => {
  const run = start(SCENARIOS['askew-array'], { seed: '4' });
  run.until(8);
  expect(meanError(run.until(15).filter(({ truth }) => truth.ageS > 3))).toBeLessThan(0.2);
});

test.each(['fix-jumps', 'fix-overconfident'])('angles at the station anchor a fleet that all has %s', (kind) => {
  const run = start({ ...SCENARIOS['uplink-5g'], faults: [{ kind }] });
  run.until(7);
  const seen = run.until(9).filter(({ truth }) => truth.ageS > 6);
  expect(modesOf(seen)).toEqual(['anchored']);
  expect(meanError(seen)).toBeLessThan(1);
});
