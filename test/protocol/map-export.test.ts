import { expect, test } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { DEFAULT_LIMITS, mapExportSchemaFor } from '../../src/protocol/index.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';

test('a map that was made from fixes at the limit of coordinates loads again', () => {
  const settings = segmentOf(SCENARIOS.street);
  const positioner = new Positioner(settings);
  const far = ({ x, y }) => ({ x: x + 9.999e6, y: y - 9.999e6 });
  let loaded = 0;
  for (const batch of traffic(SCENARIOS.street, '1', 40)) {
    positioner.post(batch.map(({ report }) => ({ ...report, fix: report.fix && far(report.fix) })));
    loaded += new Positioner(settings, JSON.parse(JSON.stringify(positioner.exportMap()))).map().transmitters.length;
  }
  expect(loaded).toBeGreaterThan(0);
});

test('a map may have walls with distant ends, and more pieces of wall than it may have transmitters', () => {
  const wall = (_, piece) => ({ id: `w${piece}`, transmitterId: 't1', from: { x: 0, y: 0 }, to: { x: 1e12, y: 0 } });
  const map = {
    version: 1,
    transmitters: [{ id: 't1', kind: 'mirror', x: 3e7, y: 0, z: 0, extraDistance: 0 }],
    walls: Array.from({ length: DEFAULT_LIMITS.maxTransmittersPerSegment + 1 }, wall),
    covariance: Array(16).fill(0),
  };
  expect(mapExportSchemaFor(DEFAULT_LIMITS).parse(map)).toEqual(map);
});
