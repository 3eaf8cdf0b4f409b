// One vehicle's motion, fixes or paths go wrong.
import { expect, test } from 'vitest';
import { meanError, misleading, modesOf, ofOthers, ofSuspect, STREET, SUSPECT, start, worstError } from './run.js';

const faulty = (kind, fromS, untilS) => ({ ...STREET, faults: [{ kind, vehicleIds: [SUSPECT], fromS, untilS }] });

test.each([0, 5])('one fix at second %d that is 6 m off and claims 0.02 m moves nobody', (atS) => {
  const run = start(faulty('fix-overconfident', atS, atS + 0.1));
  expect(misleading(ofOthers(run.until(4)))).toEqual([]);
  const seen = run.until(8);
  expect(worstError(seen)).toBeLessThan(0.3);
  expect(modesOf(seen)).toEqual(['anchored']);
});

test('a second of "unavailable" speed misleads nobody, and the motion is taken back', () => {
  let isDeaf = false;
  const change = ({ report }) => (isDeaf && report.vehicleId === SUSPECT ? { ...report, paths: undefined } : report);
  const run = start(faulty('speed-unavailable', 4, 5), { change });
  run.until(4);
  const during = run.until(5);
  expect(run.estimator.findings()).toEqual([{ kind: 'motion', vehicleIds: [SUSPECT], withSoundPaths: [SUSPECT] }]);
  const seen = [...during, ...run.until(9)];
  expect(misleading(seen)).toEqual([]);
  expect(worstError(seen)).toBeLessThan(1);
  expect(run.estimator.findings()).toEqual([]);

  // With no paths, only its motion can keep it this close.
  isDeaf = true;
  expect(worstError(ofSuspect(run.until(11)))).toBeLessThan(0.5);
});

test.each([
  ['speed-in-kmh', 'motion'],
  ['heading-reversed', 'motion'],
  ['heading-off', 'motion'],
  ['fix-jumps', 'fix'],
  ['fix-stuck', 'fix'],
])('%s is found in the %s of that vehicle alone, until it is mended', (fault, kind) => {
  const run = start({ ...faulty(fault, 4, 10), speedsMps: [5, 6] });
  run.until(4);
  expect(run.estimator.findings()).toEqual([]);
  const seen = run.until(10);
  expect.soft(run.estimator.findings()).toMatchObject([{ kind, vehicleIds: [SUSPECT] }]);
  seen.push(...run.until(15));
  expect.soft(run.estimator.findings()).toEqual([]);
  expect.soft(misleading(seen)).toEqual([]);
  expect.soft(modesOf(ofOthers(seen))).toEqual(['anchored']);
  expect.soft(meanError(ofOthers(seen))).toBeLessThan(0.1);
});

test.each(['wheels-slip', 'motion-stuck', 'heading-runs-away'])('%s, which grows slowly, misleads nobody', (fault) => {
  const run = start(faulty(fault, 3));
  run.until(3);
  const seen = run.until(12);
  expect.soft(misleading(seen)).toEqual([]);
  expect.soft(meanError(ofSuspect(seen))).toBeLessThan(0.2);
  expect.soft(meanError(ofOthers(seen))).toBeLessThan(0.1);
});

test('paths that repeat themselves to the last digit are passed over', () => {
  const run = start(faulty('paths-stuck', 4, 9));
  run.until(4);
  const during = ofSuspect(run.until(9));
  expect(misleading(during)).toEqual([]);
  expect(worstError(during)).toBeLessThan(1);
  expect(during.at(-1).mode).toBe('dead-reckoning');
});

test('paths that stand still are outvoted by the motion and the fixes, and taken back', () => {
  const change = ({ report }, timeS) => ({
    ...report,
    paths: report.paths.map((path) => ({ ...path, rangeM: path.rangeM + timeS / 1e6 })),
  });
  const run = start(faulty('paths-stuck', 4, 9), { change });
  run.until(6);
  const during = ofSuspect(run.until(9));
  expect(run.estimator.findings()).toEqual([{ kind: 'paths', vehicleIds: [SUSPECT] }]);
  expect(misleading(during)).toEqual([]);
  expect(worstError(during)).toBeLessThan(10);
  run.until(11);
  expect(worstError(ofSuspect(run.until(12)))).toBeLessThan(0.3);
});

test.each([0, 4])('paths that claim a hundredth of their noise from second %d on do no harm', (fromS) => {
  const run = start(faulty('paths-overconfident', fromS));
  run.until(4);
  const seen = run.until(10);
  expect(misleading(seen)).toEqual([]);
  expect(worstError(seen)).toBeLessThan(0.3);
});

test('paths that are as fine as they claim are believed, though the settings say less', () => {
  const change = ({ report }) => ({
    ...report,
    paths: report.paths.map((path) => ({ ...path, sigmaRangeM: 0.02, sigmaAngleDeg: 0.1 })),
  });
  const run = start({ ...STREET, radioNoise: 0.1 }, { change, settings: { noise: {} } });
  run.until(6);
  const seen = run.until(10);
  expect(Math.max(...seen.map(({ covariance }) => Math.sqrt(covariance.xx + covariance.yy)))).toBeLessThan(0.04);
  expect(meanError(seen)).toBeLessThan(0.02);
});

test('a fix that is hundreds of metres off and moves wrongly gives way to the map', () => {
  const run = start(faulty('fix-in-feet', 0));
  run.until(5);
  expect(worstError(run.until(8))).toBeLessThan(0.3);
});

test.each(['segment', 'vehicle'])(
  'a course of zero at a standstill is no fault, with angles from the %s',
  (angleFrame) => {
    let zeroed = 0;
    const change = ({ report }, atS) => {
      if (atS < 4 || Math.abs(report.motion.speedMps) > 0.4) return report;
      zeroed++;
      return { ...report, motion: { ...report.motion, headingDeg: 0 } };
    };
    const scenario = { ...STREET, driving: 'stop-and-go', angleFrame };
    const [sound, zeroing] = [start(scenario), start(scenario, { change })];
    for (const run of [sound, zeroing]) run.until(8);
    const seen = [];
    for (let endS = 9; endS <= 20; endS++) {
      seen.push(...zeroing.until(endS));
      expect(zeroing.estimator.findings()).toEqual([]);
    }
    expect(zeroed).toBeGreaterThan(50);
    expect(misleading(seen)).toEqual([]);
    expect(meanError(seen)).toBeLessThan(1.5 * meanError(sound.until(20)));
  },
);
