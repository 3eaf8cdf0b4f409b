import { expect, test, vi } from 'vitest';
import { SeenDiagnostics } from '../../src/cli/replay/seen-diagnostics.js';
import { parseSettings } from '../../src/protocol/index.js';
import { openHost } from '../../src/segments/index.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import { refusal, SECRET, serve, sign } from './harness.js';

const faults = [{ kind: 'delays-relative', vehicleIds: ['car-2'], untilS: 4 }];
const scenario = { ...SCENARIOS.street, vehicles: 3, speedsMps: [5, 6], faults } as const;
const batches = [...traffic(scenario, 'outlets', 120)].map((batch) => batch.map(({ report }) => report));
const [faulty, mended] = [batches.slice(0, 40).flat(), batches.slice(40).flat()];

test('a diagnostic is on the segment and in the metrics, and no token of one vehicle reads it', async () => {
  const { url, call, post } = await serve({ token: SECRET });
  const admin = { authorization: `Bearer ${SECRET}` };
  const metrics = async () => (await fetch(`${url}/metrics`, { headers: admin })).text();
  await call('PUT', 's?reset=true', segmentOf(scenario), admin);
  await post(faulty, admin);
  expect((await (await call('GET', 's', undefined, admin)).json()).diagnostics).toEqual([
    { code: 'delays_relative', message: expect.not.stringContaining('car-'), vehicleIds: ['car-2'] },
  ]);
  expect(await metrics()).toContain('tcslam_diagnostics{code="delays_relative"} 1\n');
  expect(await metrics()).not.toContain('car-');

  const own = { authorization: `Bearer ${await sign({ scopes: ['admin'], vehicleId: 'car-1' })}` };
  for (const [method, path, body] of [
    ['GET', 's'],
    ['GET', '/v1/segments'],
    ['PUT', 's', segmentOf(scenario)],
  ]) {
    expect(await refusal(call(method, path, body, own))).toBe('403 forbidden');
  }
  await post(mended, admin);
  expect(await metrics()).toContain('tcslam_diagnostics{code="delays_relative"} 0\n');
});

test('the log says once that it appeared and once that it cleared, and a replay still tells of it', async () => {
  const log = { warn: vi.fn(), error: vi.fn() };
  const host = await openHost({ workers: 0, log });
  await host.putSegment('s', parseSettings(segmentOf(scenario)));
  const seen = new SeenDiagnostics({ diagnostics: async () => (await host.getSegment('s')).diagnostics });
  for (const reports of batches) {
    await host.ingest('s', { format: 'json', body: Buffer.from(JSON.stringify({ reports })) });
    await seen.afterStep();
  }
  expect(await seen.all()).toMatchObject([{ code: 'delays_relative', vehicleIds: ['car-2'] }]);
  await host.close();
  const fields = { segmentId: 's', code: 'delays_relative' };
  expect(log.warn.mock.calls).toEqual([
    [{ ...fields, vehicleIds: ['car-2'], detail: expect.stringContaining('first') }, 'a diagnostic appeared'],
    [fields, 'a diagnostic cleared'],
  ]);
});
