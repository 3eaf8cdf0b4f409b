import { expect, test } from 'vitest';
import { MOST_SIGNATURES, mostTelling } from '../../../src/slam/joint/relocalisation/signatures.js';

const track = (stationId, range, score, misses = 0) => ({ stationId, rows: 1, filters: [range], score, misses });

test("a search takes each station's two shortest live tracks, however low they score, and then the best", () => {
  const echoes = Array.from({ length: 12 }, (_, i) => track(i % 2 ? 'east' : 'west', 100 + i, 100 + i));
  const direct = [track('west', 30, 10), track('west', 31, 12), track('east', 88, 11), track('east', 89, 9)];
  const lost = track('west', 20, 15, 10);
  const chosen = mostTelling([lost, ...direct, ...echoes]);
  expect(chosen).toHaveLength(MOST_SIGNATURES);
  expect(new Set(chosen)).toEqual(new Set([...direct, ...echoes.slice(-6)]));
});
