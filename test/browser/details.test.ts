import { expect, test } from 'vitest';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import {
  eventually,
  fixOf,
  listed,
  near,
  open,
  overflowOf,
  PATIENT,
  PHONE,
  painted,
  pixelsPerMetre,
  serve,
  textOf,
} from './harness.js';

/** The page of a real segment with one vehicle, to which a mock adds fields whose values the test chooses. */
async function openWith(
  { settings = {}, position = {}, segment = {}, paths = [] },
  hash = '#segment=s&vehicle=bus',
  options?,
) {
  const { url, client } = await serve();
  const real = await client.putSegment('s', { ...PATIENT, ...settings });
  const { positions } = await client.post('s', [fixOf('bus')]);
  const page = await open(`${url}/${hash}`, options);
  const quiet = { ...real, id: 'a-quiet-one' };
  await page.route('**/v1/segments', (route) =>
    route.fulfill({ json: { segments: [quiet, { ...real, vehicles: 1, ...segment }] } }),
  );
  await page.route('**/paths', (route) => route.fulfill({ json: { timeMs: 0, paths } }));
  await page.routeWebSocket(/stream/, (socket) =>
    socket.send(JSON.stringify({ type: 'positions', positions: [{ ...positions[0], ...position }] })),
  );
  await page.reload();
  return page;
}

test('the protection level is a ring to scale, beside the height and the heading', async () => {
  const page = await openWith({ position: { protectionLevelM: 20, z: 1.62, headingDeg: 271.26 } });
  await textOf(page, '#vehicle-facts').toMatch(/Heading\s+271.3°[\s\S]*Height\s+1.62 m[\s\S]*Protection level\s+20 m/);
  await textOf(page, '#legend').toContain('Protection level');
  await eventually(async () => [
    (await painted(page, 'dead-reckoning')).width - 40 * (await pixelsPerMetre(page)),
  ]).toEqual(near(0));
});

test('a range alone is a circle around its station', async () => {
  const baseStations = [{ id: 'beacon', x: 16, y: 0, z: 13.5 }];
  const page = await openWith({ settings: { baseStations }, paths: [{ rangeM: 20 }] });
  await textOf(page, '#paths').toMatch(/Transmitter\s+Range\s+0\s+no match\s+20.0 m$/);
  await textOf(page, '#legend').toContain('Range alone');
  await eventually(async () => [(await painted(page, 'fault'))?.width - 32 * (await pixelsPerMetre(page))]).toEqual(
    near(0),
  );
});

test("an angle at the station leaves it in the segment's frame, and the array's turn is told", async () => {
  const baseStations = [{ id: 'gnb', x: 0, y: 20, z: 8, array: { bearingDeg: 60 } }];
  const arrays = [{ baseStationId: 'gnb', turnDeg: -2.5, sigmaDeg: 0.1, bearingDeg: 57.5 }];
  const page = await openWith({
    settings: { baseStations },
    segment: { arrays },
    paths: [{ delayNs: 100, stationAzimuthDeg: 30 }],
  });
  await textOf(page, '#paths').toMatch(/Range\s+At station\s+0\s+no match\s+30.0 m\s+30°/);
  await eventually(() => painted(page, 'fault')).not.toBeNull();
  const [arrow, vehicle] = [await painted(page, 'fault'), await painted(page, 'dead-reckoning')];
  const stationY = vehicle.y - 20 * (await pixelsPerMetre(page));
  expect([arrow.x, arrow.y + arrow.height / 2]).toEqual(near(vehicle.x, stationY - 13));
  await page.keyboard.press('Escape');
  await textOf(page, '#arrays').toMatch(/gnb[\s\S]*2.5° ± 0.1° clockwise[\s\S]*57.5°/);
});

test('the overview puts a segment with diagnostics first, and leads to the vehicle at fault', async () => {
  const diagnostics = [{ code: 'speed_in_wrong_unit', message: 'Send m/s.', vehicleIds: ['bus', 'gone'] }];
  const page = await openWith({ segment: { diagnostics } }, '', PHONE);
  await listed(page).toEqual(['bus']);
  await page.getByRole('link', { name: 'All segments' }).tap();
  await textOf(page, '#overview-totals').toBe('2 segments · 1 vehicle · 1 with diagnostics · 2 silent');
  await textOf(page, '#segment-cards').toMatch(
    /^s\s+No reports yet\s+1 vehicle[\s\S]*1 dead reckoning[\s\S]*Send m\/s.[\s\S]*a-quiet-one/,
  );
  expect(await overflowOf(page)).toBe(0);
  await page.getByLabel('Find a segment').fill('QUIET');
  await textOf(page, '#segment-cards h3').toBe('a-quiet-one');
  await page.getByLabel('Find a segment').fill('');
  await page.locator('#segment-cards .diagnostics').getByRole('button', { name: 'bus' }).tap();
  await textOf(page, '#vehicle-id').toBe('bus');
  await textOf(page, '#diagnostics').toMatch(/Send m\/s.\s+bus/);
  await eventually(() => painted(page, 'fault')).not.toBeNull();
  await page.getByRole('button', { name: 'gone' }).tap();
  await textOf(page, '#map-note').toContain('“gone” has no position');
});

test('a transmitter is inspected from the list or the map, and leads to the vehicles that see it', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', { ...segmentOf(SCENARIOS.street), ...PATIENT });
  for (const batch of traffic(SCENARIOS.street, '0', 40))
    await client.post(
      's',
      batch.map(({ report }) => report),
    );
  const { transmitters } = await client.map('s');
  const mirror = transmitters.find(({ kind, seenBy }) => kind === 'mirror' && seenBy.length > 0);
  const seers = [...new Set(mirror.seenBy.map(({ vehicleId }) => vehicleId))];

  const page = await open(url);
  await page.getByRole('button', { name: mirror.id, exact: true }).press('Enter');
  await textOf(page, '#transmitter h2.name').toMatch(new RegExp(`${mirror.id}\\s+Mirror`));
  await textOf(page, '#transmitter-facts').toContain(`${mirror.x.toFixed(2)} m, ${mirror.y.toFixed(2)} m`);
  expect((await page.locator('#seen-by button').allTextContents()).sort()).toEqual(seers.sort());
  await page.locator('#seen-by').getByRole('button', { name: seers[0], exact: true }).click();
  await textOf(page, '#vehicle-id').toBe(seers[0]);
  await textOf(page, '#path-headings').toMatch(/Range\s+At vehicle/);

  // Following puts the vehicle in the middle, from where the station's place on the screen is known.
  await page.getByRole('button', { name: 'Zoom out' }).click();
  await page.getByRole('button', { name: 'Follow' }).click();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  const [box, scale, { x, y }] = [
    await page.locator('canvas').boundingBox(),
    await pixelsPerMetre(page),
    await client.vehicle('s', seers[0]),
  ];
  const station = transmitters.find(({ kind }) => kind === 'station');
  await page
    .locator('canvas')
    .click({ position: { x: box.width / 2 + (station.x - x) * scale, y: box.height / 2 - (station.y - y) * scale } });
  await textOf(page, '#transmitter h2.name').toMatch(/bs-1\s+Station/);
});
