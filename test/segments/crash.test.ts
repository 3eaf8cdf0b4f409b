import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { openHost } from '../../src/segments/index.js';
import { scratchFolder } from '../storage/scratch.js';
import { drive, results, SETTINGS } from './traffic.js';

const SCRIPT = fileURLToPath(new URL('./traffic-process.ts', import.meta.url));

function startTraffic(dataDir: string, from: number, wrapper: string[] = []) {
  const [command, ...args] = [...wrapper, process.execPath, '--import', 'tsx', SCRIPT, dataDir, String(from)];
  const child = spawn(command, args);
  onTestFinished(() => void child.kill('SIGKILL'));
  const traffic = { child, lines: createInterface(child.stdout), next: from, errors: '', ended: once(child, 'close') };
  traffic.lines.on('line', (line) => {
    traffic.next = Number(line) + 1;
  });
  child.stderr.on('data', (text) => {
    traffic.errors += text;
  });
  return traffic;
}

/** Retries the step that was in flight and drives on a little. Gives the results, and those of a run that nothing disturbed. */
async function recover(dataDir: string, inFlight: number) {
  const [recovered, undisturbed] = await Promise.all([openHost({ dataDir, workers: 0 }), openHost({ workers: 0 })]);
  await drive(recovered, 's', inFlight, inFlight + 5);
  await undisturbed.putSegment('s', SETTINGS);
  await drive(undisturbed, 's', 0, inFlight + 5);
  const [actual, expected] = [await results(recovered, 's'), await results(undisturbed, 's')];
  await Promise.all([recovered.close(), undisturbed.close()]);
  expect(expected.positions).toHaveLength(3);
  return { actual, expected };
}

it('loses nothing when its process is killed under traffic, again and again', async () => {
  const dataDir = scratchFolder();
  let next = 0;
  for (const steps of [3, 70, 25]) {
    const traffic = startTraffic(dataDir, next);
    const killAt = next + steps;
    traffic.lines.on(
      'line',
      () => traffic.next === killAt && setTimeout(() => traffic.child.kill('SIGKILL'), steps % 4),
    );
    expect(await traffic.ended, traffic.errors).toEqual([null, 'SIGKILL']);
    next = traffic.next;
  }
  const { actual, expected } = await recover(dataDir, next);
  expect(actual).toEqual(expected);
});

it('refuses a folder that another process has open', async () => {
  const dataDir = scratchFolder();
  const { child, lines, ended } = startTraffic(dataDir, 0);
  await once(lines, 'line');
  await expect(openHost({ dataDir, workers: 0 })).rejects.toThrow(`in use by process ${child.pid}`);
  child.kill('SIGKILL');
  await ended;
});

it.skipIf(process.platform === 'win32')('refuses batches once its file cannot grow, and keeps its state', async () => {
  const dataDir = scratchFolder();
  const traffic = startTraffic(dataDir, 0, ['sh', '-c', 'ulimit -f 800 && exec "$@"', 'sh']);
  expect(await traffic.ended, traffic.errors).toEqual([0, null]);
  expect(traffic.errors).toContain('refused: unavailable');
  expect(traffic.next).toBeGreaterThan(0);
  const { actual, expected } = await recover(dataDir, traffic.next);
  expect({ ...actual, tracks: [] }).toEqual({ ...expected, tracks: [] });
  // A full store gives up history first, and the clock decides whether a snapshot meets it.
  expect(actual.tracks).toHaveLength(expected.tracks.length);
  for (const [car, { positions }] of actual.tracks.entries()) {
    const all = expected.tracks[car].positions;
    expect(positions).toEqual(all.filter(({ timeMs }) => positions.some((kept) => kept.timeMs === timeMs)));
    expect(positions.slice(-5)).toEqual(all.slice(-5));
  }
});
