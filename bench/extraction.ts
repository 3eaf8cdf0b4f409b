import { PathExtractor } from '../src/channel/index.js';
import { csiOf, noiseFor, panel, range, scatter, seeded, tones } from '../test/channel/channels.js';
import { median, type Table } from './table.js';

const SNAPSHOTS = 100;
const ROUNDS = 5;
const SNR_DB = 45;
const CASES = [
  { toneCount: 128, columns: 8, rows: 4, paths: 1 },
  { toneCount: 128, columns: 8, rows: 4, paths: 6 },
  { toneCount: 128, columns: 8, rows: 4, paths: 12 },
  { toneCount: 512, columns: 1, rows: 1, paths: 6 },
];

/** The CPU time of a snapshot, as the median of several rounds. */
export function extractionTable(): Table {
  const rows = CASES.map(({ toneCount, columns, rows, paths }) => {
    const radio = { frequencyHz: tones(toneCount), elementsM: panel(columns, rows) };
    const random = seeded('bench');
    const snapshots = range(SNAPSHOTS).map(() => csiOf(radio, scatter(random, paths), noiseFor(radio, SNR_DB), random));
    const extractor = new PathExtractor(radio);
    // This round also compiles the code.
    const found = snapshots.flatMap((snapshot) => extractor.extract(snapshot)).length;
    const times = range(ROUNDS).map(() => {
      const start = process.cpuUsage();
      for (const snapshot of snapshots) extractor.extract(snapshot);
      const { user, system } = process.cpuUsage(start);
      return (user + system) / 1000 / SNAPSHOTS;
    });
    return [toneCount, columns * rows, paths, (found / SNAPSHOTS).toFixed(2), median(times).toFixed(1)];
  });
  return { titles: ['Tones', 'Elements', 'Paths', 'Found', 'CPU ms'], rows };
}
