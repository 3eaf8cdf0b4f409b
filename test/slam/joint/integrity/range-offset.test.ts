// An offset in the ranges, as it shows while vehicles pass the station.
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../../src/simulation/scenarios.js';
import { mean } from '../../../../src/simulation/scoring.js';
import { addSighting, noSightings, offsetOf } from '../../../../src/slam/joint/integrity/offset-fit.js';
import { rotate } from '../../../../src/slam/model/matrix.js';
import { direction } from '../../../../src/slam/model/path.js';
import { drive, gaussian, joint, play, SOURCES, STATION } from '../scene.js';
import { meanError, misleading, ofOthers, ofSuspect, STREET, SUSPECT, start, worstError } from './run.js';

const SIGMA_M = 0.1;

/** Sightings along a straight lane, 40 m unless told. `toSource` gives the source's place from the vehicle's. */
function pass(
  toSource,
  offset,
  { scale = 1, turn = 0, travelled = 100, count = 80, sigmaAngle = 0.007, seed = 0 } = {},
) {
  const noise = gaussian(`pass ${seed}`);
  const sums = noSightings();
  const variances = { rangeVariance: SIGMA_M ** 2, angleVariance: sigmaAngle ** 2 };
  for (let i = 0; i < count; i++) {
    const driven = i / 2 - 20;
    const [x, y] = toSource(driven);
    const length = Math.hypot(x, y, 6.5);
    const unit = direction(Math.atan2(y, x) + noise(sigmaAngle), Math.acos(6.5 / length) + noise(sigmaAngle));
    const [travelX, travelY] = rotate(travelled + scale * driven, 7, turn);
    const range = length + offset + noise(SIGMA_M);
    addSighting(sums, { x: travelX, y: travelY }, { x: unit.x, y: unit.y, range, ...variances });
  }
  return sums;
}

test.each([0, 1.5, -2])('a pass measures an offset of %d m, though speed and heading are off', (offset) => {
  const measured = offsetOf(pass((driven) => [-driven, 6], offset, { scale: 1.03, turn: 0.1 }));
  expect(measured.variance).toBeLessThan(0.1 ** 2);
  expect(Math.abs(measured.offset - offset)).toBeLessThan(3 * Math.sqrt(measured.variance));
});

test('noise in the angles of a short pass does not pass for an offset', () => {
  const offsets = Array.from({ length: 200 }, (_, seed) =>
    offsetOf(pass((driven) => [-driven, 6], 0, { count: 44, sigmaAngle: 0.02, seed })),
  ).filter(({ variance }) => Number.isFinite(variance));
  expect(offsets.length).toBeGreaterThan(190);
  expect(Math.abs(mean(offsets.map(({ offset }) => offset)))).toBeLessThan(0.1);
  expect(mean(offsets.map(({ offset, variance }) => offset ** 2 / variance))).toBeLessThan(1.5);
});

test('a pass measures the same after a thousand kilometres of travel', () => {
  const [early, late] = [100, 1e6].map((travelled) => offsetOf(pass((driven) => [-driven, 6], 1.5, { travelled })));
  expect(late.offset).toBeCloseTo(early.offset, 6);
});

test('the echo of a truck that drives along measures no offset', () => {
  expect(offsetOf(pass((driven) => [-driven / 2, 6], 0)).variance).toBe(Number.POSITIVE_INFINITY);
});

test('a path that takes the place of the blocked direct one measures no offset', () => {
  const others = SOURCES.slice(1);
  const stranger = { ...STATION, x: STATION.x - 3, extra: 0 };
  const sees = (slot) => (slot < 26 ? SOURCES : slot < 48 ? others : [stranger, ...others]);
  const estimator = joint();
  play(estimator, drive([{ x: 0, y: -6, vx: 10, sees }], 62, 'blocked'));
  expect(estimator.findings()).toEqual([]);
});

test('an offset in the ranges of the whole fleet is measured, named and taken out', () => {
  const run = start({ ...SCENARIOS.street, faults: [{ kind: 'ranges-biased' }] });
  run.until(22);
  const seen = run.until(25).filter(({ truth }) => truth.ageS > 3);
  expect(worstError(seen)).toBeLessThan(0.5);
  expect(misleading(seen)).toEqual([]);
  const [finding] = run.estimator.findings();
  expect(finding.kind).toBe('range-bias');
  expect(finding.value).toBeCloseTo(3, 0);
});

test('an offset in the ranges of one vehicle stays its own', () => {
  const run = start({ ...STREET, faults: [{ kind: 'ranges-biased', vehicleIds: [SUSPECT] }] });
  run.until(6);
  const seen = run.until(10);
  expect(worstError(ofOthers(seen))).toBeLessThan(0.3);
  expect(worstError(ofSuspect(seen))).toBeLessThan(0.5);
  expect(run.estimator.findings()).toMatchObject([{ kind: 'range-bias', vehicleIds: [SUSPECT] }]);
});

test.each(['1', '2', '3'])('antennas that swing about the axle in a turn show no offset (seed %s)', (seed) => {
  const run = start(SCENARIOS['lever-arm'], { seed });
  run.until(4);
  const seen = run.until(20).filter(({ truth }) => truth.ageS > 3);
  expect(meanError(seen)).toBeLessThan(0.1);
  expect(run.estimator.findings()).toEqual([]);
});
