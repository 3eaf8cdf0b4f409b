// Forty vehicles that come in the same moment.
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { meanError, misleading, modesOf, start } from './integrity/run.js';

test.each(['1', '2'])('a crowd maps its street about once, and is anchored within 3 s (seed %s)', (seed) => {
  const run = start({ ...SCENARIOS.street, vehicles: 40 }, { seed });
  run.until(3);
  const { born } = run.estimator.counters.events;
  const seen = run.until(6);
  expect(born).toBeLessThan(3 * run.estimator.transmitterCount);
  expect(modesOf(seen)).toEqual(['anchored']);
  expect(meanError(seen)).toBeLessThan(0.06);
  expect(misleading(seen)).toEqual([]);
});
