import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:https';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { serveCommand } from '../../src/cli/serve.js';
import { openHost } from '../../src/segments/index.js';
import { COSTLY, range, report, slot } from '../segments/traffic.js';
import { fixAt, refusal, SECRET, sign } from '../server/harness.js';
import { scratchFolder } from '../storage/scratch.js';
import { selfSigned } from './certificate.js';
import { start } from './serve-process.js';

test.each([
  ['--host 0.0.0.0', 'give --token, or --allow-anonymous'],
  ['--host 0.0.0.0 --allow-anonymous --tls-cert chain.pem', 'give both --tls-cert and --tls-key'],
  ['--token=', '--token is empty'],
  ['--tls-cert package.json --tls-key package.json', 'cannot use --tls-cert and --tls-key'],
])('serve %s stops before it listens', async (flags, message) => {
  await expect(serveCommand().parseAsync(flags.split(' '), { from: 'user' })).rejects.toThrow(message);
});

test('over TLS it serves routes and the stream, and logs no secret and no vehicle', async () => {
  const folder = scratchFolder();
  const { cert, key } = selfSigned();
  writeFileSync(join(folder, 'cert'), cert);
  writeFileSync(join(folder, 'key'), key);
  const origin = 'https://maps.example.org';
  const { url, stop } = await start(
    ['--data-dir', join(folder, 'data'), '--tls-cert', join(folder, 'cert'), '--tls-key', join(folder, 'key')],
    { env: { TCSLAM_TOKEN: SECRET, TCSLAM_LOG_LEVEL: 'debug', TCSLAM_ALLOW_ORIGIN: `${origin}/` } },
  );
  const trust = { ca: cert, servername: 'localhost' };
  async function call(method, path, token, body?) {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json', origin };
    const [response] = await once(request(url + path, { method, headers, ...trust }).end(body), 'response');
    await text(response);
    expect(response.headers['access-control-allow-origin']).toBe(origin);
    return response.statusCode;
  }
  const token = await sign({ scopes: ['read', 'ingest'], vehicleId: 'bus-7' });
  const connect = (path, bearer) => new WebSocket(url + path, ['tcslam', `bearer.${bearer}`], trust);

  expect([
    await call('PUT', '/v1/segments/s', SECRET, '{}'),
    await call('POST', '/v1/segments/s/measurements', token, JSON.stringify({ reports: [fixAt('bus-7', 0)] })),
    await call('POST', '/v1/segments/s/measurements', token, `{${SECRET}`),
    await call('GET', `/v1/segments/s/vehicles/bus-7?token=${token}`, token),
    await call('GET', `/${SECRET}`, SECRET),
    await call('GET', '/metrics', `${SECRET}!`),
  ]).toEqual([201, 200, 400, 422, 404, 401]);
  expect((await once(connect('/v1/segments/s/stream', `${token}x`), 'error'))[0].message).toContain('401');
  expect((await once(connect(`/healthz?token=${token}`, token), 'error'))[0].message).toContain('200');
  await expect(fetch(`${url.replace('https', 'http')}/healthz`)).rejects.toThrow();
  const socket = connect('/v1/segments/s/stream', token);
  expect(JSON.parse((await once(socket, 'message'))[0]).positions).toMatchObject([{ vehicleId: 'bus-7' }]);

  const [log, [closeCode]] = await Promise.all([stop(), once(socket, 'close')]);
  expect(closeCode).toBe(1001);
  expect(log).toContain('/v1/segments/:id/measurements');
  for (const secret of [SECRET, ...token.split('.'), key.split('\n')[1], 'bus-7']) expect(log).not.toContain(secret);
});

test.skipIf(process.platform === 'win32')(
  'when its store cannot grow it says so, stays up and loses nothing',
  async () => {
    const dataDir = scratchFolder();
    const { url, stop } = await start(['--data-dir', dataDir], {
      wrapper: ['sh', '-c', 'ulimit -f 2000 && exec "$@"', 'sh'],
    });
    const send = (method, path, body?) =>
      fetch(`${url}/v1/segments/s${path}`, { method, body, headers: { 'content-type': 'application/json' } });
    await send('PUT', '', '{}');
    let acknowledged: unknown;
    for (let step = 0; ; step++) {
      const response = await send('POST', '/measurements', JSON.stringify({ reports: slot(step) }).padEnd(100_000));
      if (!response.ok) {
        expect(await refusal(response)).toBe('503 unavailable retry');
        break;
      }
      acknowledged = (await response.json()).positions;
    }
    await vi.waitFor(
      async () => expect((await (await send('GET', '/positions')).json()).positions).toEqual(acknowledged),
      20_000,
    );
    expect(await stop()).toContain('check that its disk has room');

    const host = await openHost({ dataDir, workers: 0 });
    onTestFinished(() => host.close());
    expect(JSON.stringify(await host.positions('s'))).toBe(JSON.stringify(acknowledged));
  },
);

test('at SIGTERM every caller of a long backlog gets an answer, and only what got 200 is stored', async () => {
  const dataDir = scratchFolder();
  const { url, call, stop } = await start(['--data-dir', dataDir]);
  await call('PUT', 's', JSON.stringify(COSTLY));
  const answers = range(0, 100).map(async (car) => {
    const reports = range(0, 100).map((step) => report(car, step));
    return (await call('POST', 's/measurements', JSON.stringify({ reports }))).status;
  });
  let finished = 0;
  for (const answer of answers) void answer.then(() => finished++);
  const queued = async () =>
    Number(/^tcslam_queued_batches (\d+)/m.exec(await (await fetch(`${url}/metrics`)).text())[1]);
  await vi.waitUntil(async () => finished + (await queued()) >= answers.length, 50_000);
  await stop();
  const statuses = await Promise.all(answers);
  expect(statuses.filter((status) => status !== 200 && status !== 503)).toEqual([]);
  expect(statuses).toContain(503);

  const host = await openHost({ dataDir, workers: 0 });
  onTestFinished(() => host.close());
  const stored = (await host.positions('s')).map(({ vehicleId }) => vehicleId);
  expect(stored).toEqual(statuses.flatMap((status, car) => (status === 200 ? `car-${car}` : [])).sort());
});

test("a Kubernetes Service's TCSLAM_PORT is not taken for a setting", () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const portOf = (variable, ...flags) => {
    vi.stubEnv('TCSLAM_PORT', variable);
    const command = serveCommand()
      .exitOverride()
      .configureOutput({ writeErr() {} });
    return command
      .action(() => {})
      .parse(flags, { from: 'user' })
      .opts().port;
  };
  const link = 'tcp://10.96.0.7:80';
  expect([portOf(link), portOf(link, '--port', '81'), portOf('82')]).toEqual([8080, 81, 82]);
  expect(() => portOf('eighty')).toThrow('whole number');
});

test('a Node that cannot require ES modules is told which one can', () => {
  const args = ['--no-experimental-require-module', '--import', 'tsx', 'src/cli/main.ts', 'serve', '--help'];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect([status, stderr]).toEqual([1, expect.stringContaining('use 22.12 or later')]);
});
