import { setImmediate as nextTurn } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { Gathering } from '../../src/segments/main/gathering.js';
import { Runner } from '../../src/segments/main/runner.js';

/** Answers only when it is told to. */
class SlowRunner extends Runner {
  readonly started = Promise.resolve();
  readonly isUp = true;
  readonly delivered = [];

  async end() {}

  async sendOpen(segmentId) {
    void this.send({ segmentId, close: () => ({ segmentId, name: 'drop' }) });
    await nextTurn();
  }

  async answer(number) {
    this.receive([[number, { value: undefined }]]);
    await nextTurn();
  }

  protected deliver(requests) {
    this.delivered.push(...requests.map(([number]) => number));
  }
}

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
  return () => vi.useRealTimers();
});

it("keeps a group open while two of its segment's requests are unanswered, and holds up no other segment", async () => {
  const runner = new SlowRunner(new Gathering());
  for (const id of ['a', 'a', 'a', 'b']) await runner.sendOpen(id);
  expect(runner.delivered).toEqual([1, 2, 4]);
  await runner.answer(1);
  expect(runner.delivered).toEqual([1, 2, 4, 3]);
});

it('lets an open group leave ahead of a later request of its segment', async () => {
  const runner = new SlowRunner(new Gathering());
  for (const id of ['a', 'a', 'a']) await runner.sendOpen(id);
  void runner.send({ segmentId: 'a', name: 'drop' });
  await nextTurn();
  expect(runner.delivered).toEqual([1, 2, 3, 4]);
});

it('lets an open group leave after a short while, so that the newest reports are seen under overload', async () => {
  const runner = new SlowRunner(new Gathering());
  for (const id of ['a', 'a', 'a']) await runner.sendOpen(id);
  vi.advanceTimersByTime(50);
  await nextTurn();
  expect(runner.delivered).toEqual([1, 2, 3]);
});
