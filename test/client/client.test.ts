import { describe, expect, it } from 'vitest';
import { Client, ClientError } from '../../src/client/index.js';
import { faultyLink, report, scripted, useService } from './servers.js';

const service = useService();
const problem = (code) => ({ code, detail: `told of ${code}` });

describe('against the service', () => {
  it('reaches every route, with ids that need escaping', async () => {
    const client = new Client(service);
    const [id, car] = ['A1/north ü?#', 'car/1 %2F&'];
    await client.checkHealth();
    await client.checkReady();
    expect(await client.putSegment(id, { origin: { lat: 48, lon: 11 } })).toMatchObject({ id, vehicles: 0 });
    const times = [0, 100, 200, 300, 400];
    const { positions } = await client.post(
      id,
      times.map((timeMs) => report(timeMs, car)),
    );
    expect(positions.map(({ timeMs }) => timeMs)).toEqual(times);

    expect(await client.listSegments()).toEqual([await client.getSegment(id)]);
    expect(await client.positions(id)).toEqual([positions[4]]);
    expect(await client.vehicle(id, car)).toEqual(positions[4]);
    expect((await client.positionsAsGeoJson(id)).features).toEqual([await client.vehicleAsGeoJson(id, car)]);
    expect(await client.vehicleAsGad(id, car)).toMatchObject({ shape: 'POINT_UNCERTAINTY_ELLIPSE' });
    const now = { atMs: positions[4].timeMs + 500 };
    const predicted = await client.vehicle(id, car, now);
    expect(predicted).toMatchObject({ timeMs: now.atMs, x: expect.closeTo(positions[4].x + 5, 1) });
    expect(await client.positions(id, now)).toEqual([predicted]);
    expect(await client.vehicleAsNmea(id, car, now)).toMatch(/^\$GPGGA,000000\.900,/);
    expect(await client.map(id)).toEqual({ transmitters: [], walls: [] });
    expect(await client.mapAsGeoJson(id)).toEqual({ type: 'FeatureCollection', features: [] });
    expect((await client.reports(id)).trim().split('\n')).toHaveLength(5);
    expect(await client.metrics()).toContain('tcslam_reports_total{outcome="accepted"} 5');
    const track = [];
    for await (const position of client.track(id, car, { fromMs: 100, pageSize: 3 })) track.push(position);
    expect(track).toEqual(positions.slice(1));

    const map = await client.exportMap(id);
    await expect(client.importMap(id, map)).rejects.toMatchObject({ code: 'map_conflict' });
    await client.deleteVehicle(id, car);
    expect(await client.positions(id)).toEqual([]);
    await client.putSegment(id, {}, { reset: true });
    await client.importMap(id, map);
    await client.deleteSegment(id);
    expect(await client.listSegments()).toEqual([]);
    expect(await client.damagedSegments()).toEqual([]);
  });

  it('gives the code, status and request id of a refusal', async () => {
    const error = await new Client({ url: service.url }).listSegments().catch((error) => error);
    expect(error).toBeInstanceOf(ClientError);
    expect(error).toMatchObject({ code: 'unauthorized', status: 401, retryable: false, requestId: expect.any(String) });
  });

  it('counts a batch once where its answer was lost', async () => {
    const link = await faultyLink(service.url);
    const client = new Client({ ...service, url: link.url });
    await client.putSegment('lossy');
    link.state = 'lossy';
    const reports = [report(0)];
    const answer = client.post('lossy', reports);
    reports[0].timeMs = 999;
    expect((await answer).rejected).toMatchObject([{ index: 0, code: 'duplicate' }]);
    expect(await client.positions('lossy')).toMatchObject([{ timeMs: 0 }]);
  });

  it('lets no NaN pass as an absent value', async () => {
    const client = new Client(service);
    await client.putSegment('nan');
    const paths = [{ rangeM: 10, azimuthDeg: 0, zenithDeg: Number.NaN }];
    const { rejected } = await client.post('nan', [{ ...report(0), paths }]);
    expect(rejected).toMatchObject([{ code: 'invalid_report', message: expect.stringContaining('zenithDeg') }]);
  });

  it.each(['', '.', '..'])('refuses the id "%s", which a URL would drop', async (id) => {
    await expect(new Client(service).deleteVehicle('nan', id)).rejects.toMatchObject({ code: 'invalid_request' });
  });

  it('keeps a token that no header can carry out of its error', async () => {
    const error = await new Client({ ...service, token: 'hunter\n2' }).listSegments().catch((error) => error);
    expect(error.code).toBe('unauthorized');
    expect(`${error.stack} ${error.cause}`).not.toContain('hunter');
  });
});

describe('retries', () => {
  it('waits as long as Retry-After says', async () => {
    const { url, requests } = await scripted(
      [429, problem('queue_full'), { 'retry-after': 1 }],
      [200, { pending: [] }],
    );
    expect(await new Client({ url }).post('a', [])).toEqual({ pending: [] });
    expect(requests[1].atMs - requests[0].atMs).toBeGreaterThan(990);
  });

  it.each([
    ['a proxy with no service', [502, '<h1>Bad Gateway</h1>'], 'unexpected_answer', 3],
    ['silence', [0], 'timeout', 3],
    ['a bad request', [422, problem('invalid_request')], 'invalid_request', 1],
    ['a limit that waiting does not lift', [429, problem('too_many_segments')], 'too_many_segments', 1],
    ['a Retry-After of an hour', [503, problem('unavailable'), { 'retry-after': 3600 }], 'unavailable', 1],
    ['a far date', [503, '', { 'retry-after': 'Fri, 01 Jan 2100 00:00:00 GMT' }], 'unexpected_answer', 1],
    ["another server's page", [200, '<html>'], 'unexpected_answer', 1],
  ])('after %s', async (_name, answer, code, attempts) => {
    const { url } = await scripted(answer);
    let made = 0;
    const token = () => `token-${++made}`;
    const client = new Client({ url, token, retries: 2, timeoutMs: code === 'timeout' ? 50 : undefined });
    await expect(client.post('a', [])).rejects.toMatchObject({ code });
    expect(made).toBe(attempts);
  });

  it('repeats a deletion or a reset only when the service asks for that', async () => {
    const later = [503, problem('unavailable'), { 'retry-after': 0 }];
    const { url, requests } = await scripted([504], [504], later, [204]);
    const client = new Client({ url });
    await expect(client.deleteSegment('a')).rejects.toMatchObject({ status: 504 });
    await expect(client.putSegment('a', {}, { reset: true })).rejects.toMatchObject({ status: 504 });
    await client.deleteSegment('a');
    expect(requests).toHaveLength(4);
  });

  it.each([[[0]], [[503, problem('unavailable'), { 'retry-after': 59 }]]])('ends on abort in %j', async (answer) => {
    const { url } = await scripted(answer);
    const call = new Client({ url }).post('a', [], { signal: AbortSignal.timeout(100) });
    await expect(call).rejects.toMatchObject({ name: 'TimeoutError' });
  });
});

it("keeps the path of the service's address", async () => {
  const { url, requests } = await scripted([200, { segments: [] }]);
  for (const path of ['/slam', '/slam/']) await new Client({ url: url + path }).listSegments();
  expect(requests.map((request) => request.url)).toEqual(['/slam/v1/segments', '/slam/v1/segments']);
  expect(() => new Client({ url: 'localhost:8080' })).toThrow(/like http:/);
});
