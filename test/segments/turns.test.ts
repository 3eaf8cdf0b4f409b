import { setImmediate } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/protocol/index.js';
import { openHost, Session } from '../../src/segments/index.js';
import { Gathering } from '../../src/segments/main/gathering.js';
import { runWhole } from '../../src/segments/session/slices.js';
import { JournaledSession } from '../../src/segments/worker/journaled-session.js';
import { Turns } from '../../src/segments/worker/turns.js';
import { openStorage } from '../../src/storage/index.js';
import { drive, post, range, report, results, SETTINGS, slot } from './traffic.js';

async function open(limits = {}) {
  const storage = await openStorage();
  const host = await openHost({ workers: 0, limits }, storage);
  onTestFinished(() => host.close());
  for (const id of ['s', 't']) await host.putSegment(id, SETTINGS);
  return { host, storage };
}

function spyOnUpdate() {
  const update = vi.spyOn(Object.getPrototypeOf(new Session(SETTINGS).estimator), 'update');
  onTestFinished(() => update.mockRestore());
  return update;
}

async function replayed(storage) {
  const { snapshot, log } = await storage.load('s');
  return runWhole(JournaledSession.restore(snapshot.bytes, log, DEFAULT_LIMITS)).session;
}

const long = (steps) =>
  range(0, steps).flatMap((step) => [report(0, step, step % 50 ? {} : { fix: { x: step, y: 3 } })]);
const clutter = (count, seed) => range(0, count).map((i) => ({ rangeM: 20 + i + seed / 7, azimuthDeg: 37 * i }));

describe('turns', () => {
  /** Each request is so many slices of so many milliseconds. */
  function thread() {
    let nowMs = 0;
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => nowMs);
    onTestFinished(() => clock.mockRestore());
    const served = [];
    function* handle({ segmentId, slices, ms }) {
      for (const slice of range(0, slices)) {
        if (slice > 0) yield;
        nowMs += ms;
        served.push(segmentId);
      }
    }
    const turns = new Turns({ handle, expect() {} }, () => {});
    return { served, ask: (segmentId, slices, ms) => turns.take([[0, { segmentId, slices, ms }]]) };
  }

  it('serve a quiet segment before the next slice of any busy one', async () => {
    const { served, ask } = thread();
    for (const id of 'abc') ask(id, 3, 30);
    while (served.length < 4) await setImmediate();
    ask('q', 1, 1);
    await vi.waitUntil(() => served.length === 10);
    expect(served.indexOf('q')).toBe(4);
  });

  it('do not make one segment pay for a pause of the thread', async () => {
    const { served, ask } = thread();
    ask('b', 20, 25);
    ask('a', 2, 25);
    ask('a', 1, 400);
    ask('a', 3, 25);
    await vi.waitUntil(() => served.length === 26);
    expect(served.join('')).not.toMatch(/abbb+a/);
  });

  it('give busy segments equal time, whatever the size of their slices', async () => {
    const { served, ask } = thread();
    ask('a', 100, 20);
    ask('b', 100, 5);
    await vi.waitUntil(() => served.length === 200);
    // The first slice was served before the other segment came.
    expect(served.slice(1, 101).filter((id) => id === 'a')).toHaveLength(20);
  });
});

describe('a large batch', () => {
  it('lets another segment of its thread be answered, changed and made meanwhile', async () => {
    const { host, storage } = await open();
    const update = spyOnUpdate();
    const large = post(host, 's', long(7000));
    const changed = host.putSegment('s', SETTINGS);
    await vi.waitUntil(() => update.mock.calls.length > 0, { interval: 1, timeout: 30_000 });
    const other = (async () => [await post(host, 't', slot(0)), await host.putSegment('u', SETTINGS)])();
    expect(await Promise.race([large, other])).toMatchObject([{ rejected: [] }, { created: true }]);
    expect((await large).positions).toHaveLength(7000);
    await changed;
    expect((await replayed(storage)).positions()).toEqual(await host.positions('s'));
  });

  it('is cut by its paths too, at the same places in any order', () => {
    const reports = range(0, 7).map((step) => report(0, step, { paths: clutter(200, step) }));
    const update = spyOnUpdate().mockReturnValue([]);
    for (const batch of [reports, reports.toReversed()]) new Session(SETTINGS).ingest(batch);
    expect(update.mock.calls.map(([slice]) => slice.length)).toEqual([3, 3, 1, 3, 3, 1]);
  });

  it('is cut within one time of one vehicle only if it must be, and still gives one position', () => {
    const update = spyOnUpdate();
    const atOneTime = (count) => range(0, count).map((i) => report(0, 0, { paths: clutter(50, i) }));
    expect(new Session(SETTINGS).ingest(atOneTime(9)).positions).toHaveLength(1);
    expect(update).toHaveBeenCalledTimes(1);
    expect(new Session(SETTINGS).ingest(atOneTime(12)).positions).toHaveLength(1);
    expect(update).toHaveBeenCalledTimes(3);
  });

  it("cannot take all of the queue's room", async () => {
    const bytes = JSON.stringify({ reports: slot(1) }).length;
    const { host } = await open({ maxQueueBytes: 5 * bytes });
    const sent = [...range(1, 6).map((step) => post(host, 's', slot(step))), post(host, 't', slot(0))];
    const outcomes = (await Promise.allSettled(sent)).map(({ reason }) => reason?.code ?? 'taken');
    expect(outcomes).toEqual(['taken', 'taken', 'queue_full', 'queue_full', 'queue_full', 'taken']);
  });
});

describe('batches that arrive together', () => {
  const singles = range(0, 12).flatMap((step) => slot(step).map((one) => [one]));

  it('share one log entry, and each gets the answer that it would get alone', async () => {
    const [together, alone] = [await open(), await open()];
    const batches = [...singles, singles[4], 'no list', [{ bad: true }], ...singles.slice(0, 2)];
    const send = ({ host }, batch) => post(host, 's', batch).catch(({ code }) => code);
    const expected = [];
    for (const batch of batches) expected.push(await send(alone, batch));
    expect(await Promise.all(batches.map((batch) => send(together, batch)))).toEqual(expected);
    expect(await together.storage.readLog('s', 0, 99)).toHaveLength(1);
    expect(await results(together.host, 's')).toEqual(await results(alone.host, 's'));
    expect(await together.host.retainedInput('s')).toEqual(await alone.host.retainedInput('s'));
    expect((await replayed(together.storage)).positions()).toEqual(await alone.host.positions('s'));
  });

  it('are all counted once, and all pushed in order', async () => {
    const { host } = await open();
    const heard = [];
    const positions = (texts) => heard.push(...texts.map(({ json }) => JSON.parse(json).timeMs));
    await host.subscribe('s', { vehicleIds: new Set(['car-1']), positions, left() {}, ended() {} });
    const bodies = ['{', ...singles.map((reports) => JSON.stringify({ reports }))];
    const answers = await Promise.allSettled(
      bodies.map((text) => host.ingest('s', { body: Buffer.from(text), format: 'json' })),
    );
    expect(answers.reduce((sum, { value }) => sum + (value?.stats.reports.accepted ?? 0), 0)).toBe(singles.length);
    expect(heard).toEqual(range(0, 12).map((step) => report(1, step).timeMs));
  });

  it('keep their order with other requests', async () => {
    const { host } = await open();
    const [, between] = await Promise.all([post(host, 's', slot(0)), host.positions('s'), post(host, 's', slot(1))]);
    expect(between[0].timeMs).toBe(report(0, 0).timeMs);
  });

  it('lose only the one on which the estimator throws', async () => {
    const [together, alone] = [await open(), await open()];
    await drive(alone.host, 's', 0, 6);
    const { update } = Object.getPrototypeOf(new Session(SETTINGS).estimator);
    spyOnUpdate().mockImplementation(function (observations) {
      const estimates = update.call(this, observations);
      if (observations[0].timeMs === report(0, 9).timeMs) throw new Error('half done');
      return estimates;
    });
    await drive(together.host, 's', 0, 2);
    const outcomes = await Promise.allSettled([2, 3, 9, 4, 5].map((step) => post(together.host, 's', slot(step))));
    expect(outcomes.map(({ reason }) => reason?.code)).toEqual([
      undefined,
      undefined,
      'estimator_failed',
      undefined,
      undefined,
    ]);
    expect(await results(together.host, 's')).toEqual(await results(alone.host, 's'));
    expect((await replayed(together.storage)).positions()).toEqual(await alone.host.positions('s'));
  });
});

it('requests wait for each other only while batches come thick and fast', () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setImmediate', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
  const gathering = new Gathering();
  function longestWait(batchesPerMs, everyMs) {
    const waits = [];
    for (const _ of range(0, 50)) {
      const sentMs = performance.now();
      for (const _ of range(0, batchesPerMs)) gathering.countBatch();
      gathering.join(() => waits.push(performance.now() - sentMs));
      vi.advanceTimersByTime(everyMs);
    }
    return Math.max(...waits.slice(20));
  }
  expect([longestWait(1, 1), longestWait(10, 1), longestWait(1, 1), longestWait(40, 100)]).toEqual([0, 12, 0, 0]);
});
