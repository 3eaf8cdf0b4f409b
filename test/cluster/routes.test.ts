import { expect, it } from 'vitest';
import { CLOSE_CODES } from '../../src/protocol/index.js';
import { COSTLY, range, report, slot } from '../segments/traffic.js';
import { call, connect, drive, newRig, SETTINGS, subscribe, tryOnce } from './callers.js';
import { ownerOf, until } from './processes.js';

async function pair(natsSettings = '', ...flags: string[]) {
  const rig = newRig();
  const server = await rig.nats(natsSettings);
  const instances = await Promise.all([0, 1].map(() => rig.serve('--nats', server.url, ...flags)));
  const nats = await connect(server);
  const otherThanOwnerOf = async (id: string) => {
    const owner = await ownerOf(nats, id, instances);
    return instances.find((instance) => instance !== owner);
  };
  return { rig, nats, instances, otherThanOwnerOf };
}

it('answers every route through another instance as a single service does, past the maximum payload', async () => {
  const { rig, otherThanOwnerOf } = await pair('max_payload: 8192');
  const single = await rig.serve('--data-dir', rig.folder());
  const same = async (method: string, path: string, body?: unknown) => {
    const front = await otherThanOwnerOf(decodeURIComponent(path.split(/[/?]/)[0]));
    const [answer, expected] = await Promise.all([front, single].map((to) => call(to, method, path, body)));
    // Each service reads its own clock.
    const untimed = (one) => JSON.stringify(one).replace(/(lastReceivedMs\W+)\d+/g, '$1');
    expect(untimed(answer), `${method} ${path}`).toBe(untimed(expected));
    return answer;
  };
  expect((await same('GET', 's')).status).toBe(404);
  expect((await same('PUT', 's', SETTINGS)).status).toBe(201);
  await same('PUT', 's', SETTINGS);
  const heard = await subscribe(await otherThanOwnerOf('s'), 's');
  const large = await same('POST', 's/measurements', { reports: range(0, 10).flatMap((step) => slot(step, 60)) });
  expect(large.text.length).toBeGreaterThan(10 * 8192);
  await until('all vehicles are pushed', () => heard.latest.size === 60);
  await same('POST', 's/measurements', { reports: [{ vehicleId: 'x' }, ...slot(9)] });
  await same('POST', 's/measurements', { wrong: true });
  expect((await same('PUT', 's', { estimator: 'particle' })).status).toBe(409);
  const reads = ['positions', 'map', 'reports', 'vehicles/car-1', 'vehicles/car-1/track?format=csv', 'vehicles/nobody'];
  for (const path of reads) await same('GET', `s/${path}`);

  const exported = await same('GET', 's/map/export');
  await same('PUT', encodeURIComponent('ü. *>'), SETTINGS);
  expect((await same('PUT', `${encodeURIComponent('ü. *>')}/map`, exported.json)).status).toBe(204);
  expect((await same('GET', '/v1/segments')).json.segments).toHaveLength(2);

  expect((await same('DELETE', 's/vehicles/car-1')).status).toBe(204);
  for (const path of [...reads, 'vehicles/car-2/track']) await same('GET', `s/${path}`);
  await same('PUT', 's?reset=true', SETTINGS);
  for (const path of reads) await same('GET', `s/${path}`);
  await same('DELETE', 's');
  expect((await same('GET', 's/positions')).status).toBe(404);
});

it('carries a stream both ways, with the map, departures and the end of the segment', async () => {
  const { nats, instances, otherThanOwnerOf } = await pair();
  await call(instances[0], 'PUT', 's', SETTINGS);
  const front = await otherThanOwnerOf('s');
  await drive(front, 's', 0, 3);
  const all = await Promise.all(instances.map((instance) => subscribe(instance, 's')));
  const one = await subscribe(front, 's', '?vehicleId=car-1&map=true');
  expect([...all, one].map(({ messages }) => messages[0].positions.length)).toEqual([3, 3, 1]);

  one.socket.send(JSON.stringify({ type: 'measurements', id: 7, reports: slot(3) }));
  const heardOf = (type: string, { messages } = one) => until(type, () => messages.find((m) => m.type === type));
  expect(await heardOf('ack')).toMatchObject({ id: 7, rejected: [] });
  await heardOf('map');
  await call(front, 'DELETE', 's/vehicles/car-1');
  for (const heard of [...all, one]) expect((await heardOf('left', heard)).vehicleIds).toEqual(['car-1']);

  await call(front, 'DELETE', 's');
  for (const heard of [...all, one])
    expect(await until('it closes', () => heard.closeCode)).toBe(CLOSE_CODES.segmentDeleted);
  expect((await nats.manager.streams.names().next()).filter((name) => !name.startsWith('KV_'))).toEqual([]);
});

it('holds tokens and the limit on segments across instances', async () => {
  const secret = 'a-secret-of-thirty-two-characters';
  const { rig, instances, otherThanOwnerOf } = await pair('', '--token', secret, '--max-segments', '3');
  const bearer = (token: string) => ({ authorization: `Bearer ${token}` });
  const put = async (id: string, i: number) =>
    (await call(instances[i % 2], 'PUT', id, SETTINGS, bearer(secret))).status;
  expect((await Promise.all(['s', 's', 's', 's'].map(put))).sort()).toEqual([200, 200, 200, 201]);
  expect((await Promise.all(['a', 'b', 'c', 'd'].map(put))).sort()).toEqual([201, 201, 429, 429]);

  const token = await rig
    .tcslam('token', '--token', secret, '--scope', 'ingest', '--vehicle', 'car-1')
    .printed(/(ey\S+)\n/);
  const front = await otherThanOwnerOf('s');
  expect((await call(front, 'GET', 's/positions')).status).toBe(401);
  const { json } = await call(front, 'POST', 's/measurements', { reports: slot(0) }, bearer(token));
  expect(json.rejected.map(({ code }) => code)).toEqual(['forbidden', 'forbidden']);
});

it('sheds at the owner what another instance forwards, and that one answers its callers when it stops', async () => {
  const { otherThanOwnerOf, instances } = await pair('', '--nats-lease-ms', '20000');
  await call(instances[0], 'PUT', 's', COSTLY);
  const front = await otherThanOwnerOf('s');
  const flood = (startMs, name) =>
    range(0, 100).map((step) => {
      const reports = range(0, 40).map((car) =>
        report(car, step, { vehicleId: name + car, timeMs: startMs + 100 * step }),
      );
      return tryOnce(front, 'POST', 's/measurements', { reports });
    });

  const live = await Promise.all(flood(Date.now(), 'live-'));
  const shed = live.flatMap(({ json }) => json.rejected).filter(({ message }) => message.includes('overloaded'));
  expect(shed.length).toBeGreaterThan(2000);
  expect(live.at(-1).json.positions).toHaveLength(40);
  expect((await tryOnce(front, 'GET', '/metrics')).text).toContain(`tcslam_reports_shed_total ${shed.length}\n`);

  let answered = 0;
  const recorded = flood(0, 'recorded-').map((answer) => answer.finally(() => answered++));
  const owner = instances.find((instance) => instance !== front);
  await until('the owner has them all', async () => {
    const before = answered;
    return (
      before + Number(/^tcslam_queued_batches (\d+)/m.exec((await tryOnce(owner, 'GET', '/metrics')).text)[1]) >= 100
    );
  });
  expect(await front.end('SIGTERM')).toBe(0);
  const statuses = (await Promise.all(recorded)).map(({ status }) => status);
  expect(statuses.filter((status) => status !== 200 && status !== 503)).toEqual([]);
  expect(statuses).toContain(503);
});
