import { expect, test } from 'vitest';
import { withoutPlaceholders } from '../../../src/slam/model/placeholders.js';
import { DEFAULT_SETTINGS } from '../../../src/slam/settings.js';

const LEVEL = Math.PI / 2;
const withMastOf = (z) => ({ ...DEFAULT_SETTINGS, antennaHeight: 1.5, stations: [{ id: 'bs', x: 0, y: 0, z }] });
const pathsWith = (anglesOf, ranges = [30, 45, 60]) =>
  ranges.map((range, i) => ({ range, sigmaRange: 0.2, sigmaAngle: 0.017, ...anglesOf(i) }));

test.each([
  ['zenith', (i) => ({ azimuth: i, zenith: LEVEL }), (i) => ({ azimuth: i })],
  ['azimuth', (i) => ({ azimuth: 0, zenith: 1 + i / 10 }), () => ({})],
  ['zenith at the station', (i) => ({ stationAzimuth: i, stationZenith: LEVEL }), (i) => ({ stationAzimuth: i })],
])('a %s that all paths share is left out', (_, sent, kept) => {
  expect(withoutPlaceholders(pathsWith(sent), withMastOf(8))).toEqual(pathsWith(kept));
});

test.each([
  ['a flat scene', pathsWith((i) => ({ azimuth: i, zenith: LEVEL })), 1.5],
  ['a far station', pathsWith((i) => ({ azimuth: i, zenith: LEVEL }), [300, 320, 350]), 8],
  ['a path and its image in the road', pathsWith((i) => ({ azimuth: 0, zenith: 1 + i }), [30, 31]), 8],
  ['one path that is sent three times', pathsWith(() => ({ azimuth: 1, zenith: 1 }), [30, 30, 30]), 8],
])('the angles of %s stay', (_, paths, mastM) => {
  expect(withoutPlaceholders(paths, withMastOf(mastM))).toEqual(paths);
});
