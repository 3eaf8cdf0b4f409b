// What the page says of senders that are faulty or have stopped.
import { expect, onTestFinished, test, vi } from 'vitest';
import { KMH_SETTINGS, kmhReports } from '../segments/kmh.js';
import { eventually, fixOf, listed, open, PATIENT, serve, textOf } from './harness.js';

test('a fault that came and went within one batch is shown, and one of the whole fleet is called so', async () => {
  const { url, client } = await serve();
  for (const id of ['two', 'all']) await client.putSegment(id, { ...KMH_SETTINGS, ...PATIENT });
  await client.post('two', kmhReports());
  await client.post('all', kmhReports(['car-1', 'car-2', 'car-3'], 15));
  expect((await client.getSegment('two')).diagnostics).toEqual([]);

  const page = await open(`${url}/#segment=two`);
  await textOf(page, '#cleared').toMatch(
    /speed_in_wrong_unit\s.*km\/h.*\s+car-2\s+car-3\s+Listed from [\d.]+ s for \d+ s/,
  );
  await textOf(page, '#view').not.toContain('whole fleet');
  await page.locator('#cleared').getByRole('button', { name: 'car-3' }).click();
  await textOf(page, '#vehicle-id').toBe('car-3');

  await page.getByRole('link', { name: 'All segments' }).click();
  await textOf(page, '#segment-cards > li:nth-child(1)').toMatch(/^all\s[\s\S]*km\/h.*\s+Affects the whole fleet/);
  await textOf(page, '#segment-cards > li:nth-child(2)').toMatch(/^two\s[\s\S]*Cleared:\s+speed_in_wrong_unit/);
  await textOf(page, '#segment-cards').not.toContain('No diagnostics');
  await page.getByRole('link', { name: 'all', exact: true }).click();
  await textOf(page, '#diagnostics').toContain('Affects the whole fleet');
});

/** Segments whose last reports came five minutes ago, by the service's clock. */
async function serveStopped() {
  const service = await serve();
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() - 310_000 });
  onTestFinished(() => vi.useRealTimers());
  for (const [id, historyS] of Object.entries({ busy: 600, stopped: 600, unrecorded: 0 })) {
    await service.client.putSegment(id, { ...PATIENT, historyS });
    await service.client.post(id, [fixOf('bus')]);
  }
  vi.useRealTimers();
  let timeMs = 0;
  const keepBusy = () => service.client.post('busy', [{ ...fixOf('tram'), timeMs: ++timeMs }]);
  await keepBusy();
  return { ...service, keepBusy };
}

test("silence counts from the last report, whatever the page's age and the browser's clock", async () => {
  const { url, client, keepBusy } = await serveStopped();
  const page = await open(`${url}/#segment=busy`);
  await page.clock.setSystemTime(Date.now() + 3 * 3_600_000);
  await page.reload();
  await eventually(async () => (await keepBusy()) && page.locator('#vehicles').innerText()).toMatch(
    /bus\s+Silent for [5-7] min[\s\S]*tram\s+Dead reckoning/,
  );
  await page.locator('#segment').selectOption('unrecorded');
  await textOf(page, '#vehicles').toMatch(/Silent for at least [5-7] min/);
  await client.post('unrecorded', [{ ...fixOf('bus'), timeMs: 1 }]);
  await textOf(page, '#vehicles').toMatch(/Silent for \d+ s/);
});

test('the overview marks a segment whose senders have all stopped, and puts it before a sound one', async () => {
  const { url, keepBusy } = await serveStopped();
  const page = await open(`${url}/#overview`);
  await eventually(async () => (await keepBusy()) && page.locator('#segment-cards > li').allInnerTexts()).toEqual([
    expect.stringMatching(/^stopped\s+Silent for [5-7] min(?![\s\S]*No diagnostics)/),
    expect.stringMatching(/^unrecorded\s+Silent for [5-7] min/),
    expect.stringMatching(/^busy\s+2 vehicles[\s\S]*No diagnostics/),
  ]);
  await textOf(page, '#overview-totals').toContain('2 silent');
  await page.getByRole('link', { name: 'stopped' }).click();
  await listed(page).toEqual(['bus']);
});
