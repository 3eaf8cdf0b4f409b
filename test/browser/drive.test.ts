import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { writeDrivePage } from '../../src/cli/replay/drive-page.js';
import { Positioner } from '../../src/positioner.js';
import { DriveRecorder } from '../../src/recordings/drive.js';
import { eventually, fixOf, listed, open, overflowOf, PHONE, painted, serve, textOf } from './harness.js';

/** A folder in which to run the built command, and to open the page that it writes with the network off. */
async function workspace() {
  const cwd = await mkdtemp(join(tmpdir(), 'tcslam-drive-'));
  onTestFinished(() => rm(cwd, { recursive: true }));
  return {
    at: (name) => join(cwd, name),
    tcslam: (...words) => promisify(execFile)(process.execPath, [resolve('dist/cli/main.js'), ...words], { cwd }),
    view: (name, options?) => open(pathToFileURL(join(cwd, name)).href, { offline: true, ...options }),
  };
}

async function driveOf(reports, transmitters, diagnostics = []) {
  const positioner = new Positioner();
  const map = async () => ({ transmitters, walls: [] });
  const recorder = new DriveRecorder({ settings: positioner.settings, map }, undefined);
  await recorder.add({ entries: reports.map((report) => ({ report })), ...positioner.post(reports) });
  return recorder.finish('drive', diagnostics);
}

test('a simulated drive plays by itself from one file, with truth, paths, walls and error', async () => {
  const { tcslam, view } = await workspace();
  await tcslam('simulate', '--out', 'drive', '--seconds', '8');
  await tcslam('replay', 'drive', '--html', 'drive.html');
  const page = await view('drive.html');
  await textOf(page, '#clock').toMatch(/^0:0[1-9]/);
  await page.getByRole('slider').fill('1');
  await textOf(page, '#play').toBe('Play');
  await textOf(page, '#drive-error-facts').toMatch(/Median\s+[\d.]+ cm/);
  await textOf(page, '#legend').toContain('True position');
  for (const colour of ['anchored', 'wall', 'transmitter'])
    await eventually(() => painted(page, colour)).not.toBeNull();

  // The panels follow the slider a moment later.
  await eventually(() => page.getByRole('button', { name: 'bs-1' }).allTextContents()).toEqual(['bs-1']);
  await page.getByRole('button', { name: 'bs-1', exact: true }).click();
  await page.locator('#seen-by button').first().click();
  await textOf(page, '#paths').toMatch(/bs-1\s+[\d.]+ m\s+-?\d+°/);
  await textOf(page, '#vehicle-facts').toContain('True error');
  await textOf(page, '#downloads').toBe('');
  await page.getByRole('button', { name: 'Play' }).click();
  await textOf(page, '#clock').toMatch(/^0:0[0-4]/);
});

test('the error is the true one, ids stay text, and a replay through a service gives the same page', async () => {
  const { at, tcslam, view } = await workspace();
  const vehicleId = '</script><img src=x>$&';
  const times = [0, 100, 200].map((ms) => 1_780_000_000_000.25 + ms);
  const reports = times.map((timeMs) => ({ vehicleId, timeMs, motion: { vx: 0, vy: 0 }, fix: { x: 500_000, y: 0 } }));
  await writeFile(at('reports.ndjson'), reports.map((report) => JSON.stringify(report)).join('\n'));
  await writeFile(
    at('truth.csv'),
    ['vehicleId,timeMs,x,y', ...times.map((ms) => `${vehicleId},${ms},500003,4`)].join('\n'),
  );
  await tcslam('replay', '.', '--settle-s', '0', '--html', 'offline.html');
  await tcslam('replay', '.', '--settle-s', '0', '--html', 'online.html', '--url', (await serve()).url);
  expect(await readFile(at('online.html'), 'utf8')).toBe(await readFile(at('offline.html'), 'utf8'));

  const page = await view('offline.html', { ...PHONE, reducedMotion: 'reduce' });
  await listed(page).toEqual([vehicleId]);
  await textOf(page, '#clock').toBe('0:00.0 / 0:00.2');
  await textOf(page, '#drive-error-facts').toMatch(/Median\s+5 m[\s\S]*Worst\s+5 m[\s\S]*\s3$/);
  expect([await page.locator('img').count(), await overflowOf(page)]).toEqual([0, 0]);
});

test('a diagnostic leads to the time when its vehicle drove, however far off its clock was', async () => {
  const { at, view } = await workspace();
  const reports = [fixOf('early'), { ...fixOf('late', 50), timeMs: 1_780_000_000_000 }];
  const diagnostics = [{ code: 'time_offset', message: 'Set the clock.', vehicleIds: ['late'] }];
  await writeDrivePage(at('drive.html'), await driveOf(reports, [], diagnostics));
  const page = await view('drive.html', { reducedMotion: 'reduce' });
  await listed(page).toEqual(['early']);
  await page.getByRole('button', { name: 'late' }).click();
  await textOf(page, '#vehicle-id').toBe('late');
  await textOf(page, '#clock').toBe('0:03.0 / 0:03.0');
});

test('a station that two young maps each hold is listed under two names', async () => {
  const { at, view } = await workspace();
  const station = { kind: 'station', baseStationId: 'bs-1', x: 0, y: 0, z: 8, extraDistance: 0, seenBy: [] };
  const covariance = { xx: 1, xy: 0, yy: 1 };
  const transmitters = ['t1', 't2'].map((id) => ({ ...station, id, covariance }));
  await writeDrivePage(at('drive.html'), await driveOf([fixOf('car-1')], transmitters));
  const page = await view('drive.html');
  await eventually(() => page.locator('#transmitters button').allTextContents()).toEqual(['bs-1 (t1)', 'bs-1 (t2)']);
});

test('a page that could not be written is refused before the replay', async () => {
  const { at, tcslam } = await workspace();
  await writeFile(at('reports.ndjson'), JSON.stringify({ vehicleId: 'a', timeMs: 0, fix: { x: 0, y: 0 } }));
  await expect(tcslam('replay', '.', '--html', 'drive.csv')).rejects.toThrow('ending in .html');
  await expect(tcslam('replay', '.', '--html', 'missing/drive.html')).rejects.toThrow('folder');
});
