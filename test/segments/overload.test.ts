import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEFAULT_LIMITS, parseSettings } from '../../src/protocol/index.js';
import { openHost } from '../../src/segments/index.js';
import { runWhole } from '../../src/segments/session/slices.js';
import { packBatches } from '../../src/segments/worker/batch-group.js';
import { Engine } from '../../src/segments/worker/engine.js';
import { JournaledSession } from '../../src/segments/worker/journaled-session.js';
import { Turns } from '../../src/segments/worker/turns.js';
import { openStorage } from '../../src/storage/index.js';
import { cam, ORIGIN, TIME_MS } from '../protocol/cams.js';
import { scratchFolder } from '../storage/scratch.js';
import { slowEstimator } from './slow-estimator.js';
import { COSTLY, post, range, report, results, SETTINGS, START_MS, slot } from './traffic.js';

const bodyOf = (reports) => Buffer.from(JSON.stringify({ reports }));
const shedOf = ({ rejected }) =>
  rejected.filter(({ code, message }) => code === 'stale' && /overloaded/.test(message)).map(({ index }) => index);

describe('four times the traffic that a thread can serve', () => {
  const [SEGMENTS, CARS, SLOTS] = [5, 8, 100];

  /** Gives the greatest age that a position reaches in the busy segments and in a quiet one, and the share served. */
  async function offer(shape: 'batches' | 'singles' | 'awaited', maxWaitMs = 500) {
    const clock = slowEstimator((4 * 100) / (SEGMENTS * CARS));
    const engine = new Engine({ limits: DEFAULT_LIMITS, maxWaitMs });
    const segments = range(0, SEGMENTS + 1).map((index) => ({
      segmentId: String(index),
      newestMs: range(0, index < SEGMENTS ? CARS : 1).map(() => START_MS),
      unsent: [],
      unanswered: 0,
      mostAgeMs: 0,
    }));
    let served = 0;
    const turns = new Turns(engine, (replies) => {
      for (const [index, { value }] of replies) {
        segments[index].unanswered--;
        for (const { vehicleId, timeMs } of value.answers.flatMap((text) => JSON.parse(text).positions)) {
          segments[index].newestMs[vehicleId] = timeMs;
          served++;
        }
      }
    });
    for (const { segmentId } of segments) runWhole(engine.handle({ segmentId, name: 'create', settings: SETTINGS }));

    for (const step of range(1, SLOTS + 1)) {
      const timeMs = START_MS + 100 * step;
      while (clock.nowMs < timeMs && segments.some(({ unanswered }) => unanswered > 0)) await setImmediate();
      clock.nowMs = Math.max(clock.nowMs, timeMs);
      const requests = segments.flatMap((segment, index) => {
        const { segmentId, newestMs, unsent } = segment;
        // At the start nobody has had a turn, and a quiet segment cannot be told from a busy one.
        if (index < SEGMENTS || step > 20)
          segment.mostAgeMs = Math.max(segment.mostAgeMs, clock.nowMs - Math.min(...newestMs));
        unsent.push(...newestMs.map((_, car) => ({ vehicleId: String(car), timeMs, fix: { x: step, y: 5 * car } })));
        if (shape === 'awaited' && segment.unanswered > 0) return [];
        const lists = shape === 'singles' ? unsent.splice(0).map((one) => [one]) : [unsent.splice(0)];
        segment.unanswered += lists.length;
        return lists.map((reports) => {
          const group = packBatches([{ batch: { body: bodyOf(reports), format: 'json' }, arrivedMs: timeMs }]);
          return [index, { segmentId, name: 'ingest', args: [group, timeMs, false] }];
        });
      });
      turns.take(requests);
    }
    turns.abandon();
    const [quietMs, ...busyMs] = segments.map(({ mostAgeMs }) => mostAgeMs).reverse();
    return { busyMs: Math.max(...busyMs), quietMs, share: served / (SEGMENTS * CARS * SLOTS) };
  }

  it.each(['batches', 'singles', 'awaited'])('leaves every vehicle fresh, when sent as %s', async (shape) => {
    const { busyMs, quietMs, share } = await offer(shape);
    expect(busyMs).toBeLessThan(1500);
    expect(quietMs).toBeLessThan(400);
    // The thread is never idle.
    expect(share).toBeGreaterThan(0.24);
  });

  it('makes positions ever older with a longest wait of 0', async () => {
    const { busyMs, quietMs } = await offer('batches', 0);
    expect(busyMs).toBeGreaterThan(7000);
    expect(quietMs).toBeLessThan(400);
  });
});

describe('batches that have waited too long', () => {
  async function open(settings = SETTINGS) {
    const storage = await openStorage();
    const host = await openHost({ workers: 0, maxWaitMs: 500 }, storage);
    onTestFinished(() => host.close());
    await host.putSegment('s', settings);
    const send = async (batches) => {
      const late = batches.map((batch) => ({ format: 'json', waitedMs: 600, ...batch }));
      return (await host.ingestSeries('s', late)).map((answer) => (answer.json ? JSON.parse(answer.json) : answer));
    };
    return { host, storage, send, sendReports: (...lists) => send(lists.map((list) => ({ body: bodyOf(list) }))) };
  }

  it('lose the reports that have a newer one, which then change nothing and are not logged', async () => {
    slowEstimator(0);
    const [{ host, storage, sendReports }, calm] = [await open(), await open()];
    const lone = report(3, 0);
    const answers = await sendReports(slot(0), slot(1), [...slot(2), { bad: true }, lone], slot(3));
    // The first reports hold the only fixes.
    expect(answers.map(shedOf)).toEqual([[], [0, 1, 2], [0, 1, 2], []]);
    expect(answers[2].rejected[3]).toMatchObject({ index: 3, code: 'invalid_report' });

    for (const reports of [slot(0), [lone], slot(3)]) await post(calm.host, 's', reports);
    expect(await results(host, 's')).toEqual(await results(calm.host, 's'));
    expect(await host.retainedInput('s')).toEqual(await calm.host.retainedInput('s'));
    const { snapshot, log } = await storage.load('s');
    expect(log.map(({ bytes }) => Buffer.from(bytes)).join()).not.toContain(report(0, 2).timeMs);
    const restored = runWhole(JournaledSession.restore(snapshot.bytes, log, DEFAULT_LIMITS));
    expect(restored.session.positions()).toEqual(await host.positions('s'));
  });

  it('keep recorded times, however late', async () => {
    slowEstimator(0).nowMs += 61_000;
    const { sendReports } = await open();
    expect((await sendReports(slot(0), slot(1), slot(2))).flatMap(({ rejected }) => rejected)).toEqual([]);
  });

  it('keep the newest motion and the newest paths, where those come apart', async () => {
    slowEstimator(0);
    const { sendReports } = await open();
    const apart = range(1, 5).map((step) => report(0, step, step % 2 ? { paths: undefined } : { motion: undefined }));
    expect((await sendReports(apart)).map(shedOf)).toEqual([[0, 1]]);
  });

  it.each([
    ['is invalid', { body: bodyOf([report(0, 2, { speed: 1 })]) }],
    ['has a wild time', { body: bodyOf([report(0, 2, { timeMs: START_MS + 3_600_000 })]) }],
    ["comes with another vehicle's token", { body: bodyOf([report(0, 2)]), onlyVehicleId: 'car-1' }],
    ['is in a batch that is refused', { body: Buffer.from(`${bodyOf([report(0, 2)])}`.replace(']}]}', ']},x]}')) }],
  ])('keep a report whose successor %s', async (_, successor) => {
    slowEstimator(0);
    const { send } = await open();
    expect((await send([{ body: bodyOf([report(0, 1)]) }, successor]))[0].rejected).toEqual([]);
  });

  it('are thinned as lines and as CAMs too', async () => {
    slowEstimator(0).nowMs = TIME_MS;
    const { send } = await open(parseSettings({ origin: ORIGIN }));
    const lines = (items) => Buffer.from(items.map((item) => JSON.stringify(item)).join('\n\n'));
    const fixes = [2, 0, 1].map((step) => ({ vehicleId: 'a', timeMs: TIME_MS + step, fix: { x: 0, y: 0 } }));
    const cams = (stationId) => [2, 0, 1].map((step) => cam({ stationId, timeMs: TIME_MS + 100 * step }));
    const answers = await send([
      { body: lines(fixes), format: 'ndjson' },
      { body: lines(cams(1)), format: 'ndjson', holdsCams: true },
      { body: Buffer.from(JSON.stringify(cams(2))), holdsCams: true },
      { body: Buffer.from(JSON.stringify(cams(2)[1])), holdsCams: true },
    ]);
    expect(answers.map(shedOf)).toEqual([[1, 2], [1, 2], [1, 2], [0]]);
    const times = answers.flatMap(({ positions }) => positions.map(({ timeMs }) => timeMs - TIME_MS));
    expect(times).toEqual([2, 200, 200]);
  });

  it('lose what was kept, where the estimator turns out slower than it was', async () => {
    const clock = slowEstimator(0.1);
    const { host, send } = await open();
    await post(host, 's', slot(0));
    clock.msPerReport = 200;
    const waits = [600, 300, 200, 100];
    const answers = await send(waits.map((waitedMs, index) => ({ body: bodyOf(slot(index + 1)), waitedMs })));
    expect(answers.map((answer) => shedOf(answer).length)).toEqual([3, 0, 3, 0]);
  });

  it('after one stall, lose only what is overdue', async () => {
    slowEstimator(0.1);
    const { host, send } = await open();
    await post(host, 's', slot(0));
    const waits = [700, 600, 400, 300, 200];
    const answers = await send(waits.map((waitedMs, index) => ({ body: bodyOf(slot(index + 1)), waitedMs })));
    expect(answers.map((answer) => shedOf(answer).length)).toEqual([3, 3, 0, 0, 0]);
  });
});

it.each([0, 1])('a drain refuses a backlog, of which nothing is then stored, with %i workers', async (workers) => {
  const dataDir = scratchFolder();
  const host = await openHost({ workers, dataDir });
  await host.putSegment('s', COSTLY);
  const { positions } = await post(host, 's', slot(0));
  const backlog = Promise.allSettled(
    [1, 2].map((lap) =>
      post(
        host,
        's',
        range(2000 * lap, 2000 * lap + 2000).map((step) => report(0, step)),
      ),
    ),
  );
  host.drain(0);
  expect((await backlog).map(({ reason }) => reason?.code)).toEqual(['unavailable', 'unavailable']);
  await host.close();

  const next = await openHost({ workers: 0, dataDir });
  onTestFinished(() => next.close());
  expect(await next.positions('s')).toEqual(positions);
});
