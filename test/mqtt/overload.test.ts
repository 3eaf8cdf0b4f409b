import { expect, it } from 'vitest';
import { until } from '../cluster/processes.js';
import { COSTLY, range, report, START_MS } from '../segments/traffic.js';
import { call, metric, mosquitto, step, useRig, user } from './broker.js';

const [CARS, SLOTS] = [10, 300];

/** Publishes far more than the segment "busy" can take, one report a message. */
async function overload(startMs) {
  const rig = useRig();
  const broker = await mosquitto(rig);
  const service = await rig.serve('--data-dir', rig.folder(), '--mqtt', broker.url);
  await call(service, 'PUT', 'busy', COSTLY);
  await call(service, 'PUT', 'quiet', {});
  const listener = await user(broker.url);
  for (const slot of range(0, SLOTS)) {
    const reports = range(0, CARS).map((car) => report(car, slot, { timeMs: startMs + 100 * slot }));
    await Promise.all(reports.map((one) => listener.send('tcslam/busy/measurements', { reports: [one] })));
  }
  return { service, ...listener };
}

it('serves a quiet segment past the backlog of another, which the gauge counts whole', async () => {
  const { service, send, heard, positions } = await overload(START_MS - 1e10);
  await send('tcslam/quiet/measurements', step(0));
  await until('the quiet one is answered', () => heard.some(({ topic }) => topic === 'tcslam/quiet/positions/car'));
  const queued = await metric(service, 'queued_batches');
  expect(queued).toBeGreaterThan((CARS * SLOTS) / 2);
  expect(queued + positions().length).toBeGreaterThan(0.95 * CARS * SLOTS);
  expect(await service.end('SIGTERM')).toBe(0);
});

it("sheds live reports, says so, and places each vehicle's newest", async () => {
  const startMs = Date.now();
  const { service, positions, rejections } = await overload(startMs);
  await until('all are dealt with', () => positions().length + rejections().length === CARS * SLOTS);
  expect(positions().filter(({ timeMs }) => timeMs === startMs + 100 * (SLOTS - 1))).toHaveLength(CARS);
  expect(rejections().length).toBeGreaterThan((CARS * SLOTS) / 2);
  expect(rejections()[0]).toMatchObject({ code: 'stale', message: expect.stringContaining('overloaded') });
  expect(await metric(service, 'reports_shed_total')).toBe(rejections().length);
});
