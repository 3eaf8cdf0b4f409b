import { expect, onTestFinished, test, vi } from 'vitest';
import { parseSettings } from '../../../src/protocol/index.js';
import { runWhole } from '../../../src/segments/session/slices.js';
import { JournaledSession } from '../../../src/segments/worker/journaled-session.js';
import { TrackIndex } from '../../../src/segments/worker/track-index.js';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../../src/simulation/traffic.js';
import { fixAt, refusal, SECRET, serve, sign } from '../harness.js';

const read = async (answer) => (await answer).json();
const spansOf = (tracks) => tracks.map(({ vehicleId, fromMs, toMs }) => [vehicleId, fromMs, toMs]);

test('the list of tracks has vehicles that have left, but none that was deleted or has expired', async () => {
  const { call, post } = await serve();
  await call('PUT', 's', { vehicleTimeoutS: 0.2, historyS: 60 });
  await post([fixAt('gone', 0), fixAt('gone', 100), fixAt('erased', 50)]);
  await expect.poll(async () => (await read(call('GET', 's'))).vehicles, { timeout: 30_000 }).toBe(0);
  await call('DELETE', 's/vehicles/erased');
  expect(spansOf((await read(call('GET', 's/tracks'))).tracks)).toEqual([['gone', 0, 100]]);

  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 61_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await read(call('GET', 's/tracks'))).toEqual({ tracks: [] });
});

test('a span breaks at a jump of the clock, shrinks as it expires, and outlasts a restart', () => {
  const settings = parseSettings({ historyS: 100 });
  const index = new TrackIndex();
  const placed = (timeMs) => ({ position: { vehicleId: 'a', timeMs }, estimatorMs: timeMs });
  for (let second = 0; second <= 150; second++) index.add(placed(second * 1000), second * 1000, settings);
  index.add(placed(9e9), 151_000, settings);
  expect(spansOf(index.list(175_000, settings))).toEqual([
    ['a', 75_000, 150_000],
    ['a', 9e9, 9e9],
  ]);
  expect([index.prune(200_000, settings), index.prune(300_000, settings), index.list(0, settings).length]).toEqual([
    false,
    true,
    0,
  ]);

  const journal = JournaledSession.create(settings, undefined);
  runWhole(journal.ingest({ body: Buffer.from(JSON.stringify({ reports: [fixAt('a', 7)] })), format: 'json' }, 1000));
  const restored = runWhole(JournaledSession.restore(journal.checkpoint().bytes, [], journal.session.limits));
  expect(spansOf(restored.tracks.list(1000, settings))).toEqual([['a', 7, 7]]);
});

test("a vehicle's latest paths come as they were sent, with the transmitters that they match", async () => {
  const { call, post } = await serve();
  await call('PUT', 's', segmentOf(SCENARIOS.street));
  const reports = [...traffic(SCENARIOS.street, '0', 40)].flat().map(({ report }) => report);
  const last = reports.findLast(({ vehicleId }) => vehicleId === 'car-2');
  await post([...reports.toReversed(), { ...last, timeMs: last.timeMs + 1, paths: [{ nonsense: 1 }] }, null]);
  const { timeMs, paths } = await read(call('GET', 's/vehicles/car-2/paths'));
  expect({ timeMs, paths }).toMatchObject({ timeMs: last.timeMs, paths: last.paths });
  const { transmitters } = await read(call('GET', 's/map'));
  const matches = transmitters.flatMap(({ id, seenBy }) =>
    seenBy.filter(({ vehicleId }) => vehicleId === 'car-2').map(({ pathIndex }) => [id, pathIndex]),
  );
  expect(matches.length).toBeGreaterThan(1);
  for (const [id, pathIndex] of matches) expect(paths[pathIndex].transmitterId).toBe(id);
  expect(await refusal(call('GET', 's/vehicles/nobody/paths'))).toBe('404 vehicle_not_found');
});

test('the latest paths are those of the right report, in a small batch as in a large one', async () => {
  const { call, post } = await serve();
  for (const [i, count] of [2, 2000].entries()) {
    const reports = Array.from({ length: count }, (_, k) => ({
      vehicleId: `v${k % 2}`,
      timeMs: 10 * i + k,
      paths: [{ rangeM: 1 + k }],
    }));
    await post([null, ...reports]);
    const { timeMs, paths } = reports[count - 2];
    expect(await read(call('GET', 's/vehicles/v0/paths'))).toEqual({ timeMs, paths });
  }
});

test("a vehicle's token reads its own tracks and paths only", async () => {
  const { call, post } = await serve({ token: SECRET });
  await post([fixAt('a', 0), fixAt('b', 0)], { authorization: `Bearer ${SECRET}` });
  const headers = { authorization: `Bearer ${await sign({ scopes: ['read'], vehicleId: 'a' })}` };
  expect(spansOf((await read(call('GET', 's/tracks', undefined, headers))).tracks)).toEqual([['a', 0, 0]]);
  expect(await read(call('GET', 's/vehicles/a/paths', undefined, headers))).toEqual({ paths: [] });
  expect(await refusal(call('GET', 's/vehicles/b/paths', undefined, headers))).toBe('403 forbidden');
});
