import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { Client } from '../../src/client/index.js';
import { toEllipse95, toNmea } from '../../src/protocol/index.js';
import { useService } from '../client/servers.js';
import { scratch } from '../recordings/scratch.js';
import { range, report, SETTINGS, START_MS } from '../segments/traffic.js';

const service = useService();
const { write } = scratch();

/** The last fix and the last errors that gpsd's decoder makes of each time. */
function decode(input) {
  const lines = execFileSync('gpsdecode', { input, encoding: 'utf8' }).trim().split('\n');
  const messages = lines.map((line) => JSON.parse(line)).filter(({ time }) => time);
  const byTime = (name) =>
    new Map(messages.filter((one) => one.class === name).map((one) => [Date.parse(one.time), one]));
  return { fixes: byTime('TPV'), errors: byTime('GST') };
}

const within = (value, error) => expect.toSatisfy((decoded) => Math.abs(decoded - value) <= error);

function expectDecoded(text, positions) {
  for (const line of text.split(/(?<=\n)/)) expect(line.length).toBeLessThanOrEqual(82);
  const { fixes, errors } = decode(text);
  // The decoder needs one round of sentences to learn which is the last.
  for (const { timeMs, lat, lon, vx, vy, covariance, ellipse95, mode } of positions.slice(1)) {
    expect(fixes.get(timeMs)).toMatchObject({
      mode: 2,
      lat: within(lat, 2e-9),
      lon: within(lon, 2e-9),
      speed: within(Math.hypot(vx, vy), 0.005),
      track: within(((Math.atan2(vx, vy) * 180) / Math.PI + 360) % 360, 0.051),
    });
    // gpsd's status 5 is dead reckoning.
    expect(fixes.get(timeMs).status === 5).toBe(mode === 'dead-reckoning');
    expect(errors.get(timeMs)).toMatchObject({
      lat: within(Math.sqrt(covariance.yy), 0.0011),
      lon: within(Math.sqrt(covariance.xx), 0.0011),
      major: within(ellipse95.semiMajorM / 2.44775, 0.0011),
      minor: within(ellipse95.semiMinorM / 2.44775, 0.0011),
      orient: expect.toSatisfy((degrees) => Math.abs(((degrees - ellipse95.orientationDeg + 270) % 180) - 90) <= 0.051),
    });
  }
}

it("gpsd reads a vehicle's track as the service has it, and replay writes the same", async () => {
  const settings = { baseStations: SETTINGS.baseStations, origin: { lat: -33.9, lon: -70.7 } };
  const reports = range(0, 30).map((step) => report(0, step));
  const client = new Client(service);
  await client.putSegment('s', settings);
  const positions = [];
  for (const one of reports) positions.push(...(await client.post('s', [one])).positions);
  expect(new Set(positions.slice(1).map(({ mode }) => mode === 'dead-reckoning')).size).toBe(2);
  const headers = { authorization: `Bearer ${service.token}` };
  const text = await (await fetch(`${service.url}/v1/segments/s/vehicles/car-0/track?format=nmea`, { headers })).text();
  expectDecoded(text, positions);

  const files = [
    write('reports.json', JSON.stringify({ reports })),
    '--settings',
    write('s.json', JSON.stringify(settings)),
  ];
  const replay = ['--import', 'tsx', 'src/cli/main.ts', 'replay', ...files, '--format', 'nmea'];
  expect(execFileSync(process.execPath, replay, { encoding: 'utf8', stdio: 'pipe' })).toBe(text);
});

it('gpsd reads places at the edges of a degree, and times across midnight', () => {
  const midnightMs = 86_400_000 * Math.ceil(START_MS / 86_400_000);
  const covariance = { xx: 4, xy: -1, yy: 1 };
  const places = [
    [1, 1],
    [47.999_999_999_9, 8.999_999_999_9],
    [-0.000_001, 0.000_001],
    [89.5, -179.999_999],
    [5.01, 100.1],
  ];
  const positions = places.map(([lat, lon], index) => ({
    ...{ timeMs: midnightMs + 125 * (index - 2), lat, lon, vx: -3, vy: 4, mode: 'anchored', pathsUsed: 120 },
    ...{ covariance, ellipse95: toEllipse95(covariance) },
  }));
  expectDecoded(positions.map(toNmea).join(''), positions);
});
