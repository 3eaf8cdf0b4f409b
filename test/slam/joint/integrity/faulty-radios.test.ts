// A radio that is worse than it states, or gives values that it did not measure.
import { expect, test } from 'vitest';
import { DEGREE } from '../../../../src/slam/model/angles.js';
import { meanError, misleading, ofOthers, ofSuspect, STREET, SUSPECT, start, worstError } from './run.js';

const CROWD = { ...STREET, vehicles: 8 };
const faulty = (kind, times = {}) => ({ ...CROWD, faults: [{ kind, vehicleIds: [SUSPECT], ...times }] });

test.each(['ranges-coarse', 'paths-repeated', 'zeniths-constant'])('%s costs its vehicle little', (fault) => {
  const run = start(faulty(fault));
  run.until(6);
  const seen = run.until(12);
  expect.soft(misleading(seen)).toEqual([]);
  expect.soft(meanError(ofSuspect(seen))).toBeLessThan(0.15);
  expect.soft(meanError(ofOthers(seen))).toBeLessThan(0.07);
});

test('constant azimuths mislead nobody', () => {
  const run = start(faulty('azimuths-constant'));
  run.until(3);
  expect(misleading(run.until(12))).toEqual([]);
});

test('coarse ranges are found and sized, give no protection level, and count in full again once they are mended', () => {
  const run = start(faulty('ranges-coarse', { fromS: 3, untilS: 8 }));
  run.until(7);
  expect(ofSuspect(run.until(8)).filter(({ protectionLevelM }) => protectionLevelM !== undefined)).toEqual([]);
  const [finding, ...others] = run.estimator.findings();
  expect([finding, ...others]).toMatchObject([{ kind: 'noise', vehicleIds: [SUSPECT] }]);
  // Steps of 2.44 m err by 0.7 m, which is 3.5 stated sigmas.
  expect(Math.abs(finding.value - 3.5)).toBeLessThan(1);
  run.until(13);
  expect(run.estimator.findings()).toEqual([]);
  expect(ofSuspect(run.until(14)).at(-1).protectionLevelM).toBeLessThan(1);
});

test('an array that is 10° askew is measured against the others, and again once it is mended', () => {
  const run = start({ ...faulty('azimuths-askew', { untilS: 8 }), speedsMps: [5, 6] });
  run.until(6.5);
  const seen = run.until(8);
  const [finding, ...others] = run.estimator.findings();
  expect([finding, ...others]).toMatchObject([{ kind: 'askew', vehicleIds: [SUSPECT] }]);
  expect(finding.value / DEGREE).toBeCloseTo(-10, 0);
  run.until(12);
  seen.push(...run.until(14));
  expect(run.estimator.findings()).toEqual([]);
  expect(misleading(seen)).toEqual([]);
  expect(worstError(seen)).toBeLessThan(0.4);
});

test('a fleet whose azimuths are all mirrored is not sure of the map that its fixes place', () => {
  const run = start({ ...CROWD, vehicles: 12, speedsMps: [7, 12], faults: [{ kind: 'azimuths-mirrored' }] });
  run.until(5);
  const seen = run.until(8);
  expect(worstError(seen)).toBeGreaterThan(10);
  expect(misleading(seen)).toEqual([]);
});
