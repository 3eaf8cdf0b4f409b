import { expect, test } from 'vitest';
import { signToken } from '../../src/server/tokens.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import { fixOf, listed, open, overflowOf, PATIENT, PHONE, painted, serve, textOf } from './harness.js';

const SECRET = 'a/secret+that=no-subprotocol-can-carry';
const sign = (grant = {}) => signToken(SECRET, { scopes: ['read'], expiresAtMs: Date.now() + 600_000, ...grant });

async function enter(page, token) {
  await page.getByLabel('Token').fill(token);
  await page.keyboard.press('Enter');
}

test('an empty service is explained, and the page follows its first segment from start to end', async () => {
  const { url, client } = await serve();
  const page = await open(url);
  await textOf(page, '#empty').toContain('tcslam serve --demo');
  await textOf(page, '#empty').toContain(`${url}/v1/segments/main-street`);
  await client.putSegment('main-street', PATIENT);
  await textOf(page, '#map-note').toContain('No vehicle');
  await client.post('main-street', [fixOf('bus')]);
  await listed(page).toEqual(['bus']);
  await textOf(page, '#map-note').toBe('');
  await textOf(page, '#vehicles').toMatch(/Silent for \d+ s/);
  await client.putSegment('main-street', PATIENT, { reset: true });
  await client.post('main-street', [fixOf('tram')]);
  await listed(page).toEqual(['tram']);
  await client.deleteSegment('main-street');
  await textOf(page, '#empty h2').toBe('No segments yet');
});

test('the chosen segment is in the address, and one that does not exist is named', async () => {
  const { url, client } = await serve();
  for (const id of ['a', 'b & c']) {
    await client.putSegment(id, PATIENT);
    await client.post(id, [fixOf(`car of ${id}`)]);
  }
  const page = await open(`${url}/#segment=gone`);
  await textOf(page, '#map-note').toContain('no segment “gone”');
  await page.locator('#segment').selectOption('b & c');
  await listed(page).toEqual(['car of b & c']);
  await page.reload();
  await listed(page).toEqual(['car of b & c']);
  await page.locator('#segment').selectOption('a');
  await listed(page).toEqual(['car of a']);
});

test('a token is asked for, refused with its cause, kept for the tab, and never put in an address', async () => {
  const { url, client } = await serve({ token: SECRET });
  await client.putSegment('s', PATIENT);
  await client.post('s', [fixOf('bus')]);
  const page = await open(url, PHONE);
  const addresses = [];
  page.on('request', (request) => addresses.push(request.url()));
  page.on('websocket', (socket) => addresses.push(socket.url()));
  await textOf(page, '#token-form h2').toContain('needs a token');
  for (const [token, cause] of [
    ['wrong', 'not valid'],
    ['“quoted”', 'Copy it again'],
    [await sign({ scopes: ['ingest'] }), 'scope read'],
    [await sign({ vehicleId: 'bus' }), 'one vehicle'],
    [SECRET, 'tcslam token'],
  ]) {
    await enter(page, token);
    await textOf(page, '#token-fault').toContain(cause);
  }
  expect(await overflowOf(page)).toBe(0);
  await enter(page, await sign({ segments: ['other'] }));
  await textOf(page, '#empty').toContain('Your token may be held');
  expect(await overflowOf(page)).toBe(0);
  await page.getByRole('button', { name: 'Forget token' }).click();

  const token = await sign();
  await enter(page, token);
  await listed(page).toEqual(['bus']);
  await page.reload();
  await listed(page).toEqual(['bus']);
  expect(addresses.join()).toContain('/stream');
  expect(addresses.join() + page.url()).not.toContain(token);
  await page.getByRole('button', { name: 'Forget token' }).click();
  await textOf(page, '#status').toBe('Token needed');
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);

  await enter(page, await sign({ expiresAtMs: Date.now() + 3000 }));
  await textOf(page, '#token-fault').toContain('expired');
});

test('after an outage the page comes back by itself, without the vehicles that have gone', async () => {
  const first = await serve();
  await first.client.putSegment('s', PATIENT);
  await first.client.post('s', [fixOf('before')]);
  const page = await open(first.url);
  await listed(page).toEqual(['before']);
  await first.stop();
  await textOf(page, '#status').toBe('Reconnecting');
  await textOf(page, '#map-note').toContain('last known state');
  await listed(page).toEqual(['before']);

  const second = await serve({ port: Number(new URL(first.url).port) });
  await second.client.putSegment('s', PATIENT);
  await second.client.post('s', [fixOf('after')]);
  await listed(page).toEqual(['after']);
  await textOf(page, '#status').toBe('Live');
  await textOf(page, '#map-note').toBe('');
});

test('the last picture of the demo stays when its service stops', async () => {
  const { url, stop } = await serve({ demo: true });
  const page = await open(url);
  await listed(page).not.toEqual([]);
  await stop();
  await page.waitForEvent('requestfailed', (request) => request.url().endsWith('/v1/segments'));
  await page.waitForEvent('requestfailed', (request) => request.url().endsWith('/v1/segments'));
  await textOf(page, '#map-note').toContain('last known state');
  await listed(page).not.toEqual([]);
  expect(await painted(page, 'ink')).not.toBeNull();
});

test('the address holds the chosen vehicle, and waits for one that is not there', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  await client.post('s', [fixOf('bus & 7')]);
  const page = await open(url);
  await page.getByRole('button', { name: 'bus & 7' }).click();
  await page.reload();
  await textOf(page, '#vehicle-id').toBe('bus & 7');
  await page.keyboard.press('Escape');
  expect(page.url()).toBe(`${url}/#segment=s`);
  await page.goto(`${url}/#segment=s&vehicle=tram`);
  await textOf(page, '#map-note').toContain('“tram” has no position');
  await client.post('s', [fixOf('tram')]);
  await textOf(page, '#vehicle-id').toBe('tram');
  await page.goBack();
  await listed(page).toEqual(['bus & 7', 'tram']);
});

test('a diagnostic appears with its remedy', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', { ...segmentOf(SCENARIOS.street), ...PATIENT });
  const page = await open(url);
  await textOf(page, '#segment-facts').toMatch(/Diagnostics\s+none/);
  const reports = [...traffic(SCENARIOS.street, '0', 120)].flat().map(({ report }) => ({
    ...report,
    paths: report.paths.map((path) => ({ ...path, azimuthDeg: path.azimuthDeg + 90 })),
  }));
  await client.post('s', reports);
  const [{ code, message }] = (await client.getSegment('s')).diagnostics;
  await textOf(page, '#diagnostics').toContain(`${code}\n${message}`);
});

test('ids stay text, and long ones do not widen a phone', async () => {
  const { url, client } = await serve();
  const markup = '<img src=x onerror=alert(1)>"\'&amp;#?%/';
  const ids = [markup, '__proto__', 'W'.repeat(128), '\u202Eright-to-left'];
  await client.putSegment(markup, { ...PATIENT, baseStations: [{ id: markup, x: 0, y: 9, z: 8 }] });
  await client.putSegment('W'.repeat(128));
  await client.post(
    markup,
    ids.map((id, index) => fixOf(id, 10 * index)),
  );
  const page = await open(`${url}/#${new URLSearchParams({ segment: markup })}`, PHONE);
  await listed(page).toHaveLength(ids.length);
  expect(await page.locator('option').allTextContents()).toContain(markup);
  expect(await page.title()).toContain(markup);
  for (const id of ids) {
    expect(await overflowOf(page)).toBe(0);
    await page.getByTitle(id, { exact: true }).tap();
    await textOf(page, '#vehicle-id').toBe(id);
    expect(await overflowOf(page)).toBe(0);
    expect(await page.locator('main img, select img').count()).toBe(0);
    await page.locator('#back').tap();
  }
});

test('/docs renders the routes in groups, with no token', async () => {
  const { url } = await serve({ token: SECRET });
  const page = await open(url);
  await page.getByRole('link', { name: 'API', exact: true }).click();
  await textOf(page, '.opblock-summary').toContain('List the segments');
  await textOf(page, '.opblock-tag > a').toBe('Segments\nMeasurements\nVehicles\nMap\nOperations');
  await page.getByText('Send reports and get positions').click();
  await page.getByLabel('Request content type').selectOption('application/x-ndjson');
  await textOf(page, '.body-param__example').toMatch(/^\{"vehicleId":"bus-7".*\}\n\{"vehicleId"/);
});
