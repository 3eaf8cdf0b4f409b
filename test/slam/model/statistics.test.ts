import { expect, test } from 'vitest';
import { winsorisedMean } from '../../../src/slam/model/statistics.js';

test('a winsorised mean is the plain one of values that lie together, and pulls in a wild one', () => {
  expect(winsorisedMean([1, 2, 3, 4, 6])).toBeCloseTo(3.2, 12);
  expect(winsorisedMean([1, 2, 3, 4, 1000])).toBeCloseTo(3.2, 12);
});
