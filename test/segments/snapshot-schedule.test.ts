import { expect, it } from 'vitest';
import { Patience, SnapshotSchedule } from '../../src/segments/worker/snapshot-schedule.js';
import { range } from './traffic.js';

/** The turns in which a snapshot was taken, with segments taking turns at batches of 40 reports. */
function snapshotTurns(segments, elapsedMsAt, bytes = 1000, patience = 1) {
  const schedules = range(0, segments).map(() => new SnapshotSchedule());
  return range(0, 2000).filter((turn) => {
    const schedule = schedules[turn % segments];
    schedule.add(bytes, 40, elapsedMsAt(turn));
    const isDue = schedule.takeTurn(() => schedules, patience);
    if (isDue) schedule.noteSnapshot(1);
    return isDue;
  });
}
const gaps = (turns) => turns.slice(1).map((turn, i) => turn - turns[i]);

it('lets a lone segment use the whole budget, up to the limit of bytes', () => {
  expect(new Set(gaps(snapshotTurns(1, () => 5)))).toEqual(new Set([31]));
  expect(new Set(gaps(snapshotTurns(1, () => 5, 2 ** 20)))).toEqual(new Set([9]));
});

it('takes no two snapshots in a row for segments that began together', () => {
  const turns = snapshotTurns(10, () => 5);
  expect(turns.length).toBeGreaterThan(100);
  expect(Math.min(...gaps(turns))).toBeGreaterThan(1);
});

it('takes no more snapshots when the thread is often made to wait', () => {
  expect(snapshotTurns(1, (turn) => (turn % 2 ? 15 : 5)).length).toBeLessThanOrEqual(
    // The rate that is charged may rise by 5% from one batch to the next.
    1.05 * snapshotTurns(1, () => 5).length,
  );
});

it('puts snapshots off for a while after the thread has fallen behind, but not past the limit of bytes', () => {
  const patience = new Patience();
  patience.noteWait(5, 0);
  expect(patience.at(0)).toBe(1);
  patience.noteWait(50, 1000);
  expect([1000, 2500, 4000, 9000].map((nowMs) => patience.at(nowMs))).toEqual([4, 2.5, 1, 1]);
  expect(new Set(gaps(snapshotTurns(1, () => 5, 1000, 4)))).toEqual(new Set([121]));
  expect(new Set(gaps(snapshotTurns(1, () => 5, 2 ** 20, 4)))).toEqual(new Set([9]));
});
