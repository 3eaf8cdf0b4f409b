import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { eventually, fixOf, listed, open, PATIENT, serve, textOf } from './harness.js';

/** Eastwards at 10 m/s, so that x is a hundredth of the time. */
const driveOf = (vehicleId, fromMs, toMs, stepMs = 500) =>
  Array.from({ length: (toMs - fromMs) / stepMs + 1 }, (_, step) => ({
    vehicleId,
    timeMs: fromMs + step * stepMs,
    motion: { vx: 10, vy: 0 },
    fix: step === 0 ? { x: fromMs / 100, y: 0 } : undefined,
  }));

async function download(page, format) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: format }).click()]);
  return { name: file.suggestedFilename(), text: await readFile(await file.path(), 'utf8') };
}

test('a pause holds the picture while the stream goes on, and Live catches up', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  await client.post('s', [fixOf('bus')]);
  const page = await open(url);
  const witness = await open(url);
  await listed(page).toEqual(['bus']);
  await page.locator('canvas').press(' ');
  await textOf(page, '#status').toBe('Paused');
  await client.post('s', [fixOf('tram')]);
  await listed(witness).toEqual(['bus', 'tram']);
  await listed(page).toEqual(['bus']);
  await page.getByRole('button', { name: 'Live' }).click();
  await listed(page).toEqual(['bus', 'tram']);
  await textOf(page, '#status').toBe('Live');
});

test('the slider reaches a vehicle that left before the page was opened, and playing runs on into the present', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', { vehicleTimeoutS: 1 });
  await client.post('s', driveOf('early', 0, 40_000));
  await eventually(async () => (await client.getSegment('s')).vehicles).toBe(0);
  await client.putSegment('s', PATIENT);
  await client.post('s', driveOf('late', 30_000, 100_000));
  const page = await open(url);
  await listed(page).toEqual(['late']);

  await page.getByRole('slider').fill('0.1');
  await listed(page).toEqual(['early']);
  await textOf(page, '#clock').toBe('0:10.0 / 1:40.0');
  await textOf(page, '#map-note').toContain('not those of this moment');
  await page.getByRole('button', { name: 'early' }).click();
  await page.getByRole('slider').press('ArrowRight');
  const [{ x }] = (await (await fetch(`${url}/v1/segments/s/vehicles/early/track?fromMs=11000`)).json()).positions;
  await textOf(page, '#vehicle-facts').toMatch(new RegExp(`Time\\s+11.00 s[\\s\\S]*north\\s+${x.toFixed(2)} m`));
  expect((await download(page, 'TUM')).text.trim().split('\n')).toHaveLength(81);

  await page.getByRole('slider').fill('0.8');
  await textOf(page, '#vehicle-mode').toBe('Not here at this time');
  await page.getByLabel('Speed of playback').selectOption('16');
  await page.getByRole('button', { name: 'Play' }).click();
  await textOf(page, '#status').toBe('Live');
  await textOf(page, '#vehicle-mode').toBe('Has left');
});

test('keys that are pressed on the slider while the history loads all count', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  await client.post('s', driveOf('bus', 0, 20_000));
  const page = await open(url);
  await listed(page).toEqual(['bus']);
  const held = [];
  await page.route('**/tracks', (route) => void held.push(route));
  for (const key of ['Right', 'Left', 'Left', 'Left']) await page.getByRole('slider').press(`Arrow${key}`);
  await textOf(page, '#map-note').toContain('Loading');
  await eventually(() => held.length).toBeGreaterThan(0);
  for (const route of held) await route.continue();
  await textOf(page, '#clock').toBe('0:17.0 / 0:20.0');
});

test('a segment that keeps no history says so', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', { ...PATIENT, historyS: 0 });
  await client.post('s', [fixOf('bus')]);
  const page = await open(url);
  await listed(page).toEqual(['bus']);
  await page.getByRole('slider').fill('0.5');
  await textOf(page, '#map-note').toContain('no history');
});

test('a track of several pages downloads as one file, with a token', async () => {
  const token = 'a-secret-of-thirty-two-characters';
  const { url, client } = await serve({ token });
  await client.putSegment('s', { ...PATIENT, origin: { lat: 48, lon: 11 } });
  const reports = driveOf('bus/7', 0, 100_040, 10);
  for (const batch of [reports.slice(0, 6000), reports.slice(6000)]) await client.post('s', batch);
  const page = await open(`${url}/#${new URLSearchParams({ segment: 's', vehicle: 'bus/7' })}`);
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');

  const { name, text } = await download(page, 'CSV');
  const [header, ...rows] = text.trim().split('\n');
  expect([name, header.split(',')[0]]).toEqual(['s-bus_7.csv', 'vehicleId']);
  expect(rows.map((row) => Number(row.split(',')[1]))).toEqual(reports.map(({ timeMs }) => timeMs));
  expect(JSON.parse((await download(page, 'GeoJSON')).text).features).toHaveLength(reports.length);
  await client.deleteVehicle('s', 'bus/7');
  await page.getByRole('button', { name: 'CSV' }).click();
  await textOf(page, '#download-fault').toContain('bus/7');
});
