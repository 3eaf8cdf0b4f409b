// The pooled figures of the drawn scenes may not get worse. `npm run yardstick:renew` writes figures.json anew.
import { beforeAll, expect, test } from 'vitest';
import { measure, readHeld } from './measure.js';

/** A gain of more than this share must go into the file, or it could be lost again unseen. */
const MOST_UNHELD_GAIN = 0.1;

const listed = (groups) =>
  Object.entries(groups).flatMap(([group, figures]) => Object.keys(figures).map((name) => [group, name]));
const held = readHeld();
let measured: ReturnType<typeof measure>;

beforeAll(() => {
  measured = measure();
}, 1_800_000);

test('every figure is held', () => {
  expect(listed(measured)).toEqual(listed(held));
});

test.each(listed(held))('%s: %s', (group, name) => {
  expect(measured[group][name], 'worse than before').toBeLessThanOrEqual(held[group][name]);
  expect(measured[group][name], 'better: run "npm run yardstick:renew"').toBeGreaterThanOrEqual(
    (1 - MOST_UNHELD_GAIN) * held[group][name],
  );
});
