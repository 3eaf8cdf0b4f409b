import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/protocol/index.js';
import { ReadAhead } from '../../src/server/stream/read-ahead.js';
import { slowEstimator } from '../segments/slow-estimator.js';
import { range, START_MS } from '../segments/traffic.js';
import { fixAt, serve } from './harness.js';

test('a stream that speaks for many vehicles is read far enough to shed, and the metrics count that', async () => {
  slowEstimator(10);
  const { url, connect } = await serve({ maxWaitMs: 500 });
  const { socket, next } = await connect('s/stream?vehicleId=none');
  const send = (one) => socket.send(JSON.stringify({ type: 'measurements', id: 0, reports: [one] }).padEnd(2000));
  send(fixAt('first', START_MS));
  await next('ack');
  const reports = range(0, 10).flatMap((step) => range(0, 80).map((car) => fixAt(`car-${car}`, START_MS + 100 * step)));
  for (const one of reports) send(one);
  const acks = [];
  for (const _ of reports) acks.push(await next('ack', 'error'));

  const rejected = acks.flatMap(({ rejected }) => rejected);
  expect(rejected.length).toBeGreaterThan(reports.length / 2);
  expect(rejected[0]).toEqual({ index: 0, code: 'stale', message: expect.stringMatching(/overloaded.* 500 ms/) });
  expect(acks.slice(-80).map(({ positions }) => positions.length)).toEqual(Array(80).fill(1));
  const metrics = await (await fetch(`${url}/metrics`)).text();
  expect(metrics).toContain(`tcslam_reports_shed_total ${rejected.length}\n`);
  expect(metrics).toContain(`tcslam_reports_total{outcome="stale"} ${rejected.length}\n`);
});

test('a recording is held back early, and the time that live reports are held back counts as waiting', () => {
  const clock = slowEstimator(0);
  const ahead = new ReadAhead(DEFAULT_LIMITS);
  function fill() {
    const waits = [];
    while (!ahead.isFull) waits.push(ahead.begin(100));
    return waits;
  }
  expect(fill()).toEqual(Array(32).fill(0));
  ahead.end(100, true);
  expect(fill()).toEqual(Array(1024 - 31).fill(0));
  for (const waitedMs of [300, 600]) {
    clock.nowMs += 300;
    ahead.end(100, true);
    expect(fill()).toEqual([waitedMs]);
  }
  ahead.end(100, true);
  clock.nowMs += 200;
  expect(fill()).toEqual([0]);
});
