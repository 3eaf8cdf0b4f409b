// Lists that change while they are being used.
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';
import { eventually, fixOf, listed, open, PATIENT, serve, textOf } from './harness.js';

/** A page that shows one car of a street, and a function that drives on until the page has followed. */
async function openStreet() {
  const { url, client } = await serve();
  const street = { ...SCENARIOS.street, vehicles: 2, speedsMps: [3, 4] } as const;
  const batches = [...traffic(street, 'lists', 200)].map((batch) => batch.map(({ report }) => report));
  await client.putSegment('s', { ...segmentOf(street), ...PATIENT });
  await client.post('s', batches.splice(0, 50).flat());
  const page = await open(`${url}/#segment=s&vehicle=car-1`);
  await textOf(page, '#path-headings').toContain('Range');
  async function driveOn() {
    const before = await page.locator('#path-rows').innerText();
    await client.post('s', batches.splice(0, 2).flat());
    await eventually(() => page.locator('#path-rows').innerText()).not.toBe(before);
  }
  return { page, driveOn };
}

const focused = (page) => page.evaluate(() => document.activeElement.textContent);

test("every click on a path's transmitter arrives, though reports come while the button is down", async () => {
  const { page, driveOn } = await openStreet();
  for (let turn = 0; turn < 8; turn++) {
    await page.locator('#path-rows').hover();
    const button = page.locator('#path-rows button').nth(turn % 3);
    const [name, { x, y }] = [await button.innerText(), await button.boundingBox()];
    await page.mouse.move(x + 4, y + 8);
    await page.mouse.down();
    await driveOn();
    await page.mouse.up();
    expect(await page.locator('#transmitter-id:visible').allInnerTexts()).toEqual([name]);
    await page.evaluate(() => location.assign('#segment=s&vehicle=car-1'));
    await textOf(page, '#path-headings').toContain('Range');
  }
});

test("Tab goes through a live vehicle's paths to its downloads", async () => {
  const { page, driveOn } = await openStreet();
  await page.getByRole('button', { name: 'Follow' }).focus();
  const stops = [];
  while (stops.at(-1) !== 'CSV' && stops.length < 25) {
    await page.keyboard.press('Tab');
    stops.push(await focused(page));
    await driveOn();
    expect(await focused(page)).toBe(stops.at(-1));
  }
  expect(stops.at(-1)).toBe('CSV');
  expect(stops.length).toBeGreaterThan(3);
});

test("Tab goes through a changing card to the next segment's", async () => {
  const { url, client } = await serve();
  for (const id of ['a', 'b']) await client.putSegment(id, PATIENT);
  await client.post('a', [fixOf('x'), fixOf('y')]);
  const page = await open(`${url}/#overview`);
  await textOf(page, '#segment-cards').toMatch(/x\s+y/);
  await page.getByLabel('Find a segment').focus();
  for (const [step, stop] of ['a', 'x', 'y', 'b'].entries()) {
    await page.keyboard.press('Tab');
    // These come first in the card, and are behind the focus by the time that they appear.
    if (step > 0) await client.post('a', [fixOf(`new-${step}`)]);
    if (step > 0) await textOf(page, '#segment-cards').toContain(`new-${step}`);
    expect(await focused(page)).toBe(stop);
  }
});

test('a vehicle that leaves keeps its row while the pointer or the focus is in the list', async () => {
  const { url, client } = await serve();
  await client.putSegment('s', PATIENT);
  await client.post(
    's',
    [...'abcd'].map((id) => fixOf(id)),
  );
  const page = await open(url);
  await page.getByTitle('c', { exact: true }).hover();
  await page.mouse.down();
  await client.deleteVehicle('s', 'a');
  await textOf(page, '#vehicle-count').toBe('3');
  await textOf(page, '#vehicles .gone bdi').toBe('a');
  await page.mouse.up();
  await textOf(page, '#vehicle-id').toBe('c');

  await page.keyboard.press('Escape');
  await client.deleteVehicle('s', 'c');
  await textOf(page, '#vehicles .gone bdi').toBe('c');
  await page.keyboard.press('Tab');
  await listed(page).toEqual(['b', 'd']);
  expect(await focused(page)).toMatch(/^d/);
});
