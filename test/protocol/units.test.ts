import geodesic from 'geographiclib-geodesic';
import { expect, test } from 'vitest';
import { parseReport, parseSettings, toEllipse95, toLatLon, toLocal } from '../../src/protocol/index.js';

const parse = (fields) => parseReport({ vehicleId: 'a', timeMs: 0, ...fields }, parseSettings({}));
const near = (value) => expect.closeTo(value, 9);

test.each([
  { lat: 48, lon: 11 },
  { lat: -70, lon: 179.999 },
])('the frame at %o agrees with GeographicLib to a millimetre at 1 km', (origin) => {
  const { lat2: lat, lon2: lon } = geodesic.Geodesic.WGS84.Direct(origin.lat, origin.lon, 30, 1000);
  const point = { x: 500, y: 500 * Math.sqrt(3) };
  expect(toLocal(origin, { lat, lon })).toEqual({ x: expect.closeTo(point.x, 3), y: expect.closeTo(point.y, 3) });
  expect(toLatLon(origin, point)).toEqual({ lat: expect.closeTo(lat, 8), lon: expect.closeTo(lon, 8) });
});

test('headings are compass headings, and either unit of a path or a time is taken', () => {
  const motion = { speedMps: 2, headingDeg: 90 };
  const paths = [{ delayNs: 100, azimuthDeg: -270, elevationDeg: 30 }];
  expect(parse({ timeMs: null, time: '1970-01-01T01:00:01.0005+01:00', motion, paths })).toMatchObject({
    timeMs: 1000.5,
    motion: { vx: 2, vy: 0 },
    paths: [{ range: near(29.9792458), azimuth: near(Math.PI / 2), zenith: near(Math.PI / 3) }],
  });
});

test.each([
  [{ paths: [{ range: 1, azimuthDeg: 0 }] }, 'did you mean "rangeM"'],
  [{ paths: [{ rangeM: 1, delayNs: 1, azimuthDeg: 0 }] }, 'not both'],
  [{ paths: [{ rangeM: -1, azimuthDeg: 0 }] }, 'free clock'],
  [{ fix: { lat: 1, lon: 1 } }, 'origin'],
])('%j is rejected with its cause', (fields, cause) => {
  expect(parse(fields)).toEqual({ code: 'invalid_report', message: expect.stringContaining(cause) });
});

test.each([
  [{ fix: { x: 0, y: 0, delayNs: 1 } }, 'fix: unknown field "delayNs"'],
  [{ fix: { x: 0, y: 0, z: 1 } }, 'fix: unknown field "z"'],
  [{ paths: [{ rangeM: 1, sigmaM: 1 }] }, 'paths[0]: unknown field "sigmaM"'],
  [{ fix: { latitude: 1 } }, 'fix: unknown field "latitude", did you mean "lat"?'],
  [{ motion: { speed_kmh: 1 } }, 'motion: unknown field "speed_kmh", did you mean "speedMps"?'],
  [{ tiemMs: 1 }, 'unknown field "tiemMs", did you mean "timeMs"?'],
])('%j is offered a name only if one is near', (fields, message) => {
  expect(parse(fields).message).toBe(message);
});

test('an ellipse is oriented clockwise from north', () => {
  expect(toEllipse95({ xx: 1, xy: 0, yy: 4 }).orientationDeg).toBe(0);
  expect(toEllipse95({ xx: 2, xy: 1, yy: 2 }).orientationDeg).toBeCloseTo(45);
});
