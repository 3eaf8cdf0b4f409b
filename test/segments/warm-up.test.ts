import { afterEach, expect, it, vi } from 'vitest';
import { DEFAULT_LIMITS } from '../../src/protocol/index.js';
import { Gathering } from '../../src/segments/main/gathering.js';
import { InlineRunner } from '../../src/segments/main/runner.js';
import { warmUp } from '../../src/segments/main/warm-up.js';
import { GroupResults } from '../../src/segments/worker/batch-group.js';
import { practiceTraffic } from '../../src/server/practice.js';

afterEach(() => vi.restoreAllMocks());

it('places simulated vehicles, and stops as soon as there is real work', async () => {
  const answered = vi.spyOn(GroupResults.prototype, 'add');
  const runner = new InlineRunner(new Gathering(), { limits: DEFAULT_LIMITS, maxWaitMs: 0 });
  await warmUp(runner, practiceTraffic(), () => answered.mock.calls.length < 3);
  expect(answered.mock.calls.map(([{ positions }]) => positions.length > 0)).toEqual([true, true, true]);
});

it('practises on reports that are all taken', async () => {
  const answered = vi.spyOn(GroupResults.prototype, 'add');
  const refused = vi.spyOn(GroupResults.prototype, 'refuse');
  await warmUp(
    new InlineRunner(new Gathering(), { limits: DEFAULT_LIMITS, maxWaitMs: 0 }),
    practiceTraffic().slice(0, 3),
    () => true,
  );
  expect(answered.mock.calls.length).toBeGreaterThan(100);
  expect(answered.mock.calls.flatMap(([{ rejected }]) => rejected)).toEqual([]);
  expect(refused).not.toHaveBeenCalled();
});
