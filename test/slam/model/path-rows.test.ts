import { describe, expect, test } from 'vitest';
import { inverseDistanceChart } from '../../../src/slam/joint/initiation/kind-fits.js';
import { DEGREE } from '../../../src/slam/model/angles.js';
import { AT_STATION, PathRows, placeOf, siteOf } from '../../../src/slam/model/path-rows.js';
import { largestDifference, numericJacobian } from './numeric.js';

const STATION = { id: 'bs', x: 0, y: 0, z: 10 };
const TILTED = siteOf({ ...STATION, array: { bearing: 0.7, downtilt: 0.2, slant: -0.3 } });
const POSE = [31, -7, 1.8, 2.5, 0.4];
const SOURCES = {
  direct: [0, 0, 10, 0, 0.02],
  mirror: [4, 44, 9, 0, 0.02],
  double: [3, -80, 10, 0.3, 0.02],
  scatterer: [20, 15, 4, 26, 0.02],
};

function predict(pose, source, propagation, site) {
  const rows = new PathRows();
  rows.predict(pose, source, propagation, site);
  return rows;
}

describe.each(Object.entries(SOURCES))('a %s path', (propagation, source) => {
  const rows = predict(POSE, source, propagation, TILTED);

  test('has the numeric Jacobians in every row', () => {
    const byPose = numericJacobian((pose) => predict(pose, source, propagation, TILTED).value, POSE);
    const bySource = numericJacobian((at) => predict(POSE, at, propagation, TILTED).value, source);
    expect(largestDifference(rows.byPose, byPose)).toBeLessThan(1e-7);
    expect(largestDifference(rows.bySource, bySource)).toBeLessThan(1e-7);
  });

  test('gives the vehicle’s place back from either end, but for a scatterer seen from the station', () => {
    const near = POSE.slice(0, 3).map((value) => expect.closeTo(value, 9));
    const from = (set) => placeOf(set, rows.value, [0, 0, 0, POSE[3], POSE[4]], source, propagation, TILTED, true);
    expect(from(0b111)).toEqual(near);
    expect(from(1 | AT_STATION)).toEqual(propagation === 'scatterer' ? undefined : near);
  });
});

test('the chart of inverse distance has the numeric Jacobian', () => {
  const chart = inverseDistanceChart([3, -2, 1.5]);
  const at = [40, 0.7, 1.3, 0.06];
  expect(
    largestDifference(
      chart(at).jacobian,
      numericJacobian((p) => chart(p).value, at),
    ),
  ).toBeLessThan(1e-5);
});

describe('angles at the station, solved by hand', () => {
  const degreesAt = (place, array, source = [0, 0, 10, 0, 0], propagation = 'direct') => {
    const inRadians = array && Object.fromEntries(Object.entries(array).map(([name, value]) => [name, value * DEGREE]));
    const { value } = predict([...place, 0, 0], source, propagation, siteOf({ ...STATION, array: inRadians }));
    return value.slice(3, 5).map((angle) => Math.round((1e6 * angle) / DEGREE) / 1e6 + 0);
  };
  const level = { bearing: 0, downtilt: 0, slant: 0 };

  test.each([
    ['in the segment’s frame, north and 45° down', [0, 10, 0], undefined, [90, 135]],
    ['an array that faces north has north ahead', [0, 10, 10], { ...level, bearing: 90 }, [0, 90]],
    ['and east to its right', [10, 0, 10], { ...level, bearing: 90 }, [-90, 90]],
    ['a downtilt of 45° looks at the road 10 m out', [10, 0, 0], { ...level, downtilt: 45 }, [0, 90]],
    [
      'a slant of 90° lifts the array’s left side, so what is above lies to its left',
      [10, 0, 20],
      { ...level, slant: 90 },
      [45, 90],
    ],
    ['the bearing is applied before the downtilt', [0, 10, 0], { ...level, bearing: 90, downtilt: 45 }, [0, 90]],
  ])('%s', (_, place, array, expected) => {
    expect(degreesAt(place, array)).toEqual(expected);
  });

  test('an array that is turned 10° to the left sees everything 10° further right', () => {
    expect(degreesAt([10, 0, 10], undefined, [0, 0, 10, 0, 10 * DEGREE])).toEqual([-10, 90]);
  });

  test('a path over the wall at y = 10 leaves towards the wall', () => {
    expect(degreesAt([20, 0, 10], undefined, [0, 20, 10, 0, 0], 'mirror')).toEqual([45, 90]);
  });

  test('a path over two parallel walls leaves as it arrives', () => {
    expect(degreesAt([40, 0, 10], undefined, [0, -40, 10, 0, 0], 'double')).toEqual([45, 90]);
  });

  test('a path over a pole leaves towards the pole, wherever the vehicle is', () => {
    expect(degreesAt([70, 3, 1], undefined, [-5, 5, 10, 7, 0], 'scatterer')).toEqual([135, 90]);
  });
});
