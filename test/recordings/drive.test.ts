import { expect, test } from 'vitest';
import { parseSettings } from '../../src/protocol/index.js';
import { DriveRecorder } from '../../src/recordings/drive.js';

/** A vehicle that stands at 0, and is placed 1 cm off but for one position that is 9 m off. */
async function record(steps, maxPositions?) {
  let step = 0;
  const transmitter = () => ({ id: `t${step}`, seenBy: [{ vehicleId: 'a', pathIndex: 1 }] });
  const source = { settings: parseSettings({}), map: async () => ({ transmitters: [transmitter()], walls: [] }) };
  const recorder = new DriveRecorder(source, { at: () => ({ x: 0, y: 0 }) }, undefined, maxPositions);
  for (; step < steps; step++) {
    const stamp = { vehicleId: 'a', timeMs: 100 * step };
    await recorder.add({
      entries: [{ report: { ...stamp, paths: [{ rangeM: step }, { rangeM: 5 }] } }],
      positions: [{ ...stamp, x: step === 7 ? 9 : 0.01, y: 0 }],
      rejected: [],
    });
  }
  return recorder.finish('name', []);
}

test('a position keeps its truth and its matched paths', async () => {
  const { tracks, spacingMs } = await record(10);
  expect([tracks[0].length, spacingMs]).toEqual([10, 0]);
  expect(tracks[0][3]).toMatchObject({
    truth: { x: 0, y: 0 },
    heard: { paths: [{ rangeM: 3 }, { rangeM: 5, transmitterId: 't3' }] },
  });
});

test('a long drive is thinned, but keeps its worst error, its statistics and its last map', async () => {
  const { tracks, errors, maps } = await record(2002, 100);
  expect(tracks[0].length).toBeLessThanOrEqual(100);
  expect(tracks[0][0]).toMatchObject({ timeMs: 700, x: 9 });
  expect(errors).toEqual({ count: 2002, medianM: 0.01, p95M: 0.01, maxM: 9 });
  expect(maps.length).toBeLessThanOrEqual(300);
  const gaps = maps.slice(1).map(({ after }, index) => after.timeMs - maps[index].after.timeMs);
  expect(Math.max(...gaps)).toBeLessThanOrEqual(1600);
  expect(maps.at(-1).map.transmitters[0].id).toBe('t2001');
});
