import { expect, test } from 'vitest';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import {
  eventually,
  fixOf,
  listed,
  metresIn,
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

/** A vehicle that has only a fix has this mode. */
const FIX_ONLY = 'dead-reckoning';
/** As far out as a UTM coordinate, where a canvas's single precision would show. */
const FAR = { x: 500_000, y: 5_000_000 };

async function openLoneVehicle(options?) {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  const [position] = (await client.post('s', [fixOf('bus', FAR.x, FAR.y)])).positions;
  const page = await open(url, options);
  await eventually(() => painted(page, FIX_ONLY)).not.toBeNull();
  return { page, client, position, start: await painted(page, FIX_ONLY) };
}

const movedFrom = (page, start) =>
  eventually(async () => {
    const now = await painted(page, FIX_ONLY);
    return now && [now.x - start.x, now.y - start.y];
  });

test('the demo draws its street, and puts its error beside that of GNSS alone', async () => {
  const { url } = await serve({ demo: true });
  const page = await open(url);
  await textOf(page, '#legend').toMatch(/Anchored[\s\S]*Mirror[\s\S]*True position\s+GNSS alone/);
  for (const colour of ['anchored', 'transmitter', 'wall', 'ink']) {
    await eventually(() => painted(page, colour)).not.toBeNull();
  }
  const median = (name) => eventually(async () => metresIn(await page.locator(`#${name}-median`).innerText()));
  await median('service').toBeLessThan(0.3);
  await median('gnss').toBeGreaterThan(1);
  await page.locator('#vehicles button').last().click();
  await textOf(page, '#vehicle-facts').toMatch(/True error[\s\S]*GNSS alone/);
  await textOf(page, '#chart .key').toMatch(/95% radius[\s\S]*True error\s+GNSS alone/);
});

test("selecting by keyboard shows a vehicle's transmitters and stored past, which stay when it leaves", async () => {
  const { url, client } = await serve();
  await client.putSegment('s', { ...segmentOf(SCENARIOS.street), ...PATIENT });
  for (const batch of traffic(SCENARIOS.street, '0', 40)) {
    const reports = batch.map(({ report }) => report);
    await client.post('s', reports);
  }
  const { transmitters } = await client.map('s');
  const heard = transmitters.filter(({ seenBy }) => seenBy.some(({ vehicleId }) => vehicleId === 'car-2'));
  expect(heard.length).toBeGreaterThan(1);

  const page = await open(url);
  await page.getByRole('button', { name: 'car-2' }).press('Enter');
  await textOf(page, '#vehicle h2.name').toMatch(/car-2\s+Anchored/);
  await eventually(async () => (await page.locator('#path-rows button').allTextContents()).sort()).toEqual(
    heard.map(({ id, kind, baseStationId }) => (kind === 'station' ? baseStationId : id)).sort(),
  );
  await eventually(
    async () => (await page.locator('#chart > svg path').first().getAttribute('d')).split('L').length,
  ).toBe(40);
  await textOf(page, '#legend').not.toContain('True position');

  await page.keyboard.press('Escape');
  expect(await page.locator(':focus').innerText()).toContain('car-2');
  await page.keyboard.press('Enter');
  await client.deleteVehicle('s', 'car-2');
  await textOf(page, '#vehicle h2.name').toMatch(/car-2\s+Has left/);
});

test('an ellipse has the size that the scale bar gives it, and mouse and keys pan and zoom', async () => {
  const { page, position, start } = await openLoneVehicle();
  const scale = await pixelsPerMetre(page);
  expect([start.width]).toEqual(near(2 * position.ellipse95.semiMajorM * scale));

  await page.mouse.move(300, 300);
  await page.mouse.down();
  await page.mouse.move(380, 260, { steps: 2 });
  await page.mouse.up();
  await movedFrom(page, start).toEqual(near(80, -40));
  await page.locator('canvas').press('ArrowRight');
  await movedFrom(page, start).toEqual(near(20, -40));
  await page.getByRole('button', { name: 'Zoom in' }).click();
  await eventually(() => pixelsPerMetre(page)).toBeCloseTo(2 * scale, 1);
  await page.mouse.move(300, 300);
  await page.mouse.wheel(0, 1000);
  await eventually(() => pixelsPerMetre(page)).toBeLessThan(scale);
  await page.locator('canvas').press('0');
  await movedFrom(page, start).toEqual(near(0, 0));
});

test('an ellipse that is long to the north-east is drawn so', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  const [position] = (await client.post('s', [fixOf('bus')])).positions;
  const ellipse95 = { semiMajorM: 20, semiMinorM: 2, orientationDeg: 30 };
  const page = await open(url);
  await page.routeWebSocket(/stream/, (socket) =>
    socket.send(JSON.stringify({ type: 'positions', positions: [{ ...position, ellipse95 }] })),
  );
  await page.reload();
  await eventually(() => painted(page, FIX_ONLY)).not.toBeNull();
  const [{ x, y }, scale] = [await painted(page, FIX_ONLY), await pixelsPerMetre(page)];
  const isRed = (east, north) =>
    page.locator('canvas').evaluate(
      (canvas: HTMLCanvasElement, at) => {
        const [red, green] = canvas.getContext('2d').getImageData(at.x, at.y, 1, 1).data;
        return red > green + 10;
      },
      { x: x + east * scale, y: y - north * scale },
    );
  expect([await isRed(8, 14), await isRed(-8, 14), await isRed(14, 8)]).toEqual([true, false, false]);
});

test('a click picks a vehicle, north is up, and the map can follow it', async () => {
  const { page, client, start } = await openLoneVehicle();
  const scale = await pixelsPerMetre(page);
  await page.locator('canvas').click({ position: start });
  await textOf(page, '#vehicle-id').toBe('bus');
  const reports = [1, 1000].map((timeMs) => ({ vehicleId: 'bus', timeMs, motion: { vx: 2, vy: 4 } }));
  const { x, y } = (await client.post('s', reports)).positions.at(-1);
  await movedFrom(page, start).toEqual(near((x - FAR.x) * scale, (FAR.y - y) * scale));
  await page.getByRole('button', { name: 'Follow' }).click();
  await movedFrom(page, start).toEqual(near(0, 0));
  await page.locator('canvas').click({ position: { x: 100, y: 100 } });
  await listed(page).toEqual(['bus']);
});

test('on a phone the map takes the full width, and a tap selects and a pinch zooms', async () => {
  const { page, start } = await openLoneVehicle(PHONE);
  const box = await page.locator('canvas').boundingBox();
  expect(box.width).toBe(PHONE.viewport.width);
  expect(await overflowOf(page)).toBe(0);
  await page.locator('canvas').tap({ position: start });
  await textOf(page, '#vehicle-id').toBe('bus');

  const scale = await pixelsPerMetre(page);
  const session = await page.context().newCDPSession(page);
  const fingers = (gap) => [-gap, gap].map((dx) => ({ x: start.x + dx, y: box.y + start.y }));
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: fingers(40) });
  await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: fingers(80) });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await eventually(() => pixelsPerMetre(page)).toBeCloseTo(2 * scale, 1);
});

test('a large fleet is listed in part, and searched in full', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  const fleet = Array.from({ length: 300 }, (_, index) => fixOf(`car-${index}`, 10 * index));
  await client.post('s', fleet);
  const page = await open(url);
  await textOf(page, '#vehicles-note').toContain('250 more');
  await page.getByRole('searchbox').fill('CAR-299');
  await listed(page).toEqual(['car-299']);
});

test('on a phone that lies on its side the map has most of the height, and a tap tells what the marks mean', async () => {
  const { page, start } = await openLoneVehicle({ ...PHONE, viewport: { width: 844, height: 390 } });
  expect((await page.locator('canvas').boundingBox()).height).toBeGreaterThan(290);
  expect(await overflowOf(page)).toBe(0);
  await page.locator('canvas').tap({ position: start });
  await page.getByRole('button', { name: 'What the marks mean' }).tap();
  await textOf(page, '#meanings').toMatch(/Anchored\s+Tied to a surveyed station/);
  await page.keyboard.press('Escape');
  await textOf(page, '#meanings').toBe('');
  await textOf(page, '#vehicle-id').toBe('bus');
});

test("a click on a wall selects the wall's mirror", async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  const page = await open(url);
  const covariance = { xx: 1, xy: 0, yy: 1, zz: 1 };
  const transmitters = [{ id: 't1', kind: 'mirror', x: 0, y: 30, z: 8, extraDistanceM: 0, covariance, seenBy: [] }];
  const walls = [{ id: 'w1', transmitterId: 't1', from: { x: -20, y: 0 }, to: { x: 20, y: 0 } }];
  await page.routeWebSocket(/stream/, (socket) => socket.send(JSON.stringify({ type: 'map', transmitters, walls })));
  await page.reload();
  await eventually(() => painted(page, 'wall')).not.toBeNull();
  const { x, y, width } = await painted(page, 'wall');
  await page.locator('canvas').click({ position: { x: x + width / 4, y: y + 5 } });
  await textOf(page, '#transmitter').toMatch(/t1\s+Mirror[\s\S]*Wall seen\s+40 m/);
  await page.locator('canvas').click({ position: { x: x + width / 2 + 30, y } });
  await textOf(page, '#transmitter').toBe('');
});
