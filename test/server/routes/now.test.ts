import { expect, test } from 'vitest';
import { parseSettings } from '../../../src/protocol/index.js';
import { SECRET, serve, sign } from '../harness.js';

const driving = (vehicleId, timeMs) => ({ vehicleId, timeMs, fix: { x: 0, y: 0 }, motion: { vx: 15, vy: 0 } });
const located = parseSettings({ origin: { lat: 48.1, lon: 11.5 } });

test('atMs predicts in every format, leaves out who is too far behind, and changes nothing', async () => {
  const { host, call, post } = await serve();
  await host.putSegment('s', located);
  await post([driving('a', 10_000), driving('gone', 4000)]);
  const get = async (path) => (await call('GET', `s/${path}`)).json();
  const before = await get('positions');

  const predicted = await get('vehicles/a?atMs=10200');
  expect(predicted).toMatchObject({ timeMs: 10_200, x: expect.closeTo(3) });
  expect(await get('positions?atMs=10200')).toEqual({ positions: [predicted] });
  expect((await get('positions?atMs=10200&format=geojson')).features[0].properties).toEqual(predicted);
  expect((await get('vehicles/a?atMs=10200&format=gad')).point.lon).toBe(predicted.lon);
  for (const path of ['vehicles/gone?atMs=10200', 'positions?atMs=', 'positions?atMs=now', 'positions?atMs=Infinity']) {
    expect(await get(path)).toMatchObject({ status: 422, detail: expect.stringMatching(/^atMs: /) });
  }
  expect(await get('positions')).toEqual(before);
  expect((await (await post([driving('a', 10_100)])).json()).rejected).toEqual([]);
});

test('NMEA is of one vehicle, and needs an origin', async () => {
  const { host, call, post } = await serve({ token: SECRET });
  const bearing = (token) => ({ authorization: `Bearer ${token}` });
  const get = async (path, token = SECRET) =>
    (await call('GET', `s/${path}?format=nmea`, undefined, bearing(token))).text();
  await post([driving('a', 0), driving('a', 100), driving('b', 0)], bearing(SECRET));
  expect(await get('vehicles/a')).toContain('needs an origin');

  await host.putSegment('s', { ...(await host.getSegment('s')).settings, origin: located.origin });
  const latest = await get('vehicles/a');
  expect(latest.match(/^\$GP.../gm)).toEqual(['$GPGGA', '$GPRMC', '$GPGST']);
  expect((await get('vehicles/a/track')).split(latest).map((part) => part.split('\r\n').length - 1)).toEqual([3, 0]);
  expect(await get('positions')).toContain('there are several');
  expect(await get('positions', await sign({ scopes: ['read'], vehicleId: 'a' }))).toBe(latest);
});
