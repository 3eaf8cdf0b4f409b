import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { DEFAULT_LIMITS } from '../../src/protocol/index.js';
import { type RunningService, startService } from '../../src/server/service.js';
import { cam, LAYOUTS, ORIGIN, TIME_MS } from '../protocol/cams.js';
import { scratch } from '../recordings/scratch.js';
import { run } from './run-replay.js';

const { folder, write } = scratch();
const at = (name) => join(folder, name);
const text = (name) => readFileSync(at(name), 'utf8');

// Two cars that drive east at 10 m/s with no paths. The truth lies 3 m east and 4 m north of their fixes.
const IDS = ['car-1', '=1+1'];
const STEPS = Array.from({ length: 21 }, (_, step) => step);
const REPORTS = STEPS.flatMap((step) =>
  IDS.map((vehicleId) => ({
    vehicleId,
    timeMs: 100 * step,
    motion: { vx: 10, vy: 0 },
    fix: step === 0 ? { x: 0, y: 0 } : undefined,
  })),
);
const ndjson = (reports) => reports.map((report) => JSON.stringify(report)).join('\n');
write('reports.ndjson', ndjson(REPORTS));
write('segment.json', '\uFEFF{ "origin": { "lat": 48, "lon": 11 } }');
write(
  'truth.csv',
  ['vehicleId,timeMs,x,y', ...REPORTS.map((r) => `${r.vehicleId},${r.timeMs},${3 + r.timeMs / 100},4`)].join('\n'),
);

describe('offline', () => {
  it('scores a recording against its truth, and plots the error', async () => {
    const { status, printed } = await run(folder, '--plot', at('error.svg'));
    expect(status).toBe(0);
    expect(printed).toContain('reports: 42, positions: 42, vehicles: 2, rejected: none');
    expect(printed).toMatch(/^\(all\) +12 +5\.000 +5\.000 /m);
    expect(text('error.svg')).toMatch(/^<svg.*car-1/s);
  });

  it('writes CSV in which an id cannot be a formula', async () => {
    await run(folder, '--out', at('out.csv'));
    const rows = parse(text('out.csv'), { columns: true });
    expect(rows).toHaveLength(42);
    expect(new Set(rows.map((row) => row.vehicleId))).toEqual(new Set(['car-1', "'=1+1"]));
    expect(Number(rows.at(-1).x)).toBeCloseTo(20);
  });

  it('writes GeoJSON with the longitude first', async () => {
    await run(folder, '--out', at('out.geojson'));
    const { features } = JSON.parse(text('out.geojson'));
    expect(features).toHaveLength(42);
    expect(features[0].geometry.coordinates).toEqual([expect.closeTo(11, 7), expect.closeTo(48, 7)]);
  });

  it('writes one vehicle as TUM, in seconds', async () => {
    await run(folder, '--out', at('out.tum'), '--vehicle', 'car-1');
    const lines = text('out.tum').trim().split('\n');
    expect(lines).toHaveLength(21);
    expect(lines[20].split(' ').map(Number)).toEqual([2, 20, 0, 0, 0, 0, 0, 1].map((value) => expect.closeTo(value)));
  });

  it('writes the map, and an export from which a new segment starts', async () => {
    const station = { id: 'bs-1', x: 70, y: 0, z: 1.5 };
    const settings = { origin: { lat: 48, lon: 11 }, baseStations: [station] };
    const rows = STEPS.map((step) => `${100 * step},10,0,${step === 0 ? '1,1' : ','},${70 - step},0,90`);
    const table = write('heard/drive.csv', ['timeMs,vx,vy,fixX,fixY,rangeM,azimuthDeg,zenithDeg', ...rows].join('\n'));
    const inputs = [
      table,
      '--settings',
      write('heard/segment.json', JSON.stringify(settings)),
      '--out',
      at('heard.csv'),
    ];
    await run(...inputs, '--map', at('map.json'), '--map-export', at('export.json'));
    const expected = [{ kind: 'station', x: expect.closeTo(70, 0), y: expect.closeTo(0, 0) }];
    expect(JSON.parse(text('map.json')).transmitters).toMatchObject(expected);
    expect(new Positioner(settings, JSON.parse(text('export.json'))).map().transmitters).toMatchObject(expected);
    await run(...inputs, '--map', at('map.geojson'));
    const [{ geometry }] = JSON.parse(text('map.geojson')).features;
    expect(geometry.coordinates).toEqual([expect.closeTo(11.00094, 5), expect.closeTo(48, 5)]);
  });

  it('joins several files, with options for each', async () => {
    const odometry = write('parts/can.txt', '0 36\n100 36');
    const fixes = write('parts/gnss.csv', 'time,x,y\n1970-01-01 01:00:05,3,4');
    const flags = ['--header', 'timeMs,vx (km/h)', '--set', 'vehicleId=bus', '--set', 'can.txt:vy=0'];
    await run(
      odometry,
      fixes,
      ...flags,
      '--utc-offset',
      '+01:00',
      '--shift-ms',
      'gnss.csv=-5000',
      '--out',
      at('bus.csv'),
    );
    const last = parse(text('bus.csv'), { columns: true, cast: true }).at(-1);
    expect(last).toMatchObject({ vehicleId: 'bus', timeMs: 100, x: expect.closeTo(4, 1), y: expect.closeTo(4, 1) });
  });

  it('goes on past a bad report, and names its line', async () => {
    const file = write('bad.ndjson', ndjson([REPORTS[0], { ...REPORTS[2], speed: 1 }, REPORTS[4], REPORTS[4]]));
    const { status, printed } = await run(file, '--out', at('bad.csv'));
    expect(status).toBe(2);
    expect(printed).toMatch(/bad\.ndjson, line 2: unknown field "speed"/);
    expect(printed).toContain('positions: 2, vehicles: 1, rejected: 1 invalid_report, 1 duplicate');
  });

  it('says why a vehicle has no position', async () => {
    const { status, printed } = await run(write('lost.ndjson', ndjson([REPORTS[2]])), '--out', at('lost.csv'));
    expect(status).toBe(2);
    expect(printed).toMatch(/never placed.*"car-1"/);
  });

  it('reads the table that the docs print', async () => {
    const [, table] = /```csv\n(.*?)```/s.exec(readFileSync('docs/recordings.md', 'utf8'));
    const { printed } = await run(write('docs.csv', table), '--out', at('docs-out.csv'));
    expect(printed).toBe('reports: 2, positions: 2, vehicles: 1, rejected: none');
  });

  it.each([
    [[at('absent.csv')], /absent\.csv: no such file/],
    [[folder, '--out', at('truth.csv')], /is an input/],
    [[folder, '--out', at('all.tum')], /one vehicle; add --vehicle/],
    [[folder, '--out', at('all.nmea')], /one vehicle; add --vehicle/],
    [[folder, '--out', at('out.xlsx')], /add --format/],
    [[folder, '--vehicle', 'car-2'], /"car-2".*"car-1"/],
    [[folder, '--column', 'car=vehicle'], /"vehicle" is none of vehicleId/],
    [[folder, '--set', 'gps.csv:vehicleId=a'], /"gps.csv" is none of the files/],
    [[folder, '--map', at('map.png')], /--map writes JSON/],
    [[folder, '--map', at('same.json'), '--map-export', at('same.json')], /name the same file/],
    [[folder, '--map', at('segment.json')], /is an input/],
    [[folder, '--map', at('absent/map.json')], /there is no folder/],
    [[folder, '--truth', write('slow.csv', 'vehicleId,timeMs,x,y\ncar-1,0,0,0\ncar-1,5000,50,0')], /--truth-gap-ms/],
    [[folder, '--segment', 'main'], /--segment needs --url/],
    [[folder, '--settings', write('odd.json', '{"noize":{}}')], /odd\.json: unknown field "noize"/],
    [[folder, '--truth', write('other.csv', 'vehicleId,timeMs,x,y\nbus,0,0,0')], /no position has a truth/],
    [[at('reports.ndjson'), '--out', at('none.geojson')], /need an "origin"/],
    [[at('reports.ndjson'), '--plot', at('none.svg')], /needs --truth/],
  ])('refuses case %#', async (args, message) => {
    await expect(run(...args)).rejects.toThrow(message);
  });
});

describe('with a service', () => {
  const token = 'a-secret-for-this-test-and-no-other';
  let service: RunningService;
  const online = (...args) => run(folder, '--url', service.url, '--token', token, ...args);
  const get = (path) => fetch(`${service.url}/v1/segments${path}`, { headers: { authorization: `Bearer ${token}` } });
  beforeAll(async () => {
    const options = { host: '127.0.0.1', port: 0, workers: 0, logLevel: 'silent', limits: DEFAULT_LIMITS, token };
    service = await startService(options);
  });
  afterAll(() => service.stop());

  it('gives the offline positions, and leaves no segment behind', async () => {
    await run(folder, '--out', at('offline.ndjson'), '--map-export', at('offline.json'));
    await online('--out', at('online.ndjson'), '--map-export', at('online.json'));
    expect(JSON.parse(text('online.json'))).toEqual(JSON.parse(text('offline.json')));
    expect(text('online.ndjson')).toBe(text('offline.ndjson'));
    expect((await (await get('')).json()).segments).toEqual([]);
  });

  it('keeps a named segment until told to reset it', async () => {
    await online('--segment', 'kept');
    expect((await online('--segment', 'kept')).printed).toMatch(/"kept" exists.*positions: 0,/s);
    expect((await online('--segment', 'kept', '--reset')).printed).toContain('positions: 42,');
  });

  it('stops without the token', async () => {
    await expect(run(folder, '--url', service.url)).rejects.toThrow(/token/i);
  });
});

describe('CAMs', () => {
  write('road.json', JSON.stringify({ origin: ORIGIN }));
  const replayCams = async (...inputs) => {
    const outcome = await run(...inputs, '--settings', at('road.json'), '--out', at('cam-positions.csv'));
    return { ...outcome, rows: parse(text('cam-positions.csv'), { columns: true, cast: true }) };
  };

  it.each(Object.keys(LAYOUTS))('are read in the layout of %s: alone, as a list, and one a line', async (name) => {
    const cams = [0, 100].map((afterMs) => LAYOUTS[name]({ timeMs: TIME_MS + afterMs }));
    for (const [content, count] of [
      [JSON.stringify(cams[0], null, 2), 1],
      [JSON.stringify(cams, null, 2), 2],
      [ndjson(cams), 2],
    ]) {
      write('cams.json', content);
      const { rows, status } = await replayCams(at('cams.json'));
      expect([status, rows.length]).toEqual([0, count]);
      expect(rows[0]).toMatchObject({ vehicleId: 4711, timeMs: TIME_MS, x: expect.closeTo(-2) });
    }
  });

  it('join a table of paths, leave out roadside units, and are named where they are faulty', async () => {
    write('cams.ndjson', ndjson([cam({ stationType: 15 }), cam(), cam({ speed: -1 })]));
    write('radio.csv', `vehicleId,timeMs,rangeM,azimuthDeg\n4711,${TIME_MS + 100},40,10\n`);
    const { rows, printed } = await replayCams(at('cams.ndjson'), at('radio.csv'));
    expect(rows.map(({ x }) => x)).toEqual([expect.closeTo(-2), expect.closeTo(-0.92, 1)]);
    expect(printed).toMatch(/roadside units are passed over/);
    expect(printed).toMatch(/cams.ndjson, line 3: message.*speed.value: expected 0 to 16381/);
  });
});
