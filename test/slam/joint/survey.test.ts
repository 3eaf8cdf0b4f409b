import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { addTransmitter, stationIn } from '../../../src/slam/joint/map/submaps.js';
import { misleading, start } from './integrity/run.js';

test('a false transmitter in front of a station does not refute a survey of two over and over', () => {
  const run = start(SCENARIOS['two-stations-named']);
  run.until(3);
  const { context, counters } = run.estimator;
  const submap = context.state.submaps.find(({ kind }) => kind === 'surveyed');
  const [{ id, x, y, z }] = context.sites;
  const stray = addTransmitter(context, submap, 'mirror', id, [x + 20, y, z - 3, 0], [0.01, 0.01, 0.01, 0]);
  Object.assign(stray, { hits: 60, isShared: true, lastSeenFrom: [x + 40, y, 0] });
  stray.distinctFrom.add(stationIn(submap, id).id);
  const before = counters.events.reanchored;
  const seen = run.until(6);
  expect(counters.events.reanchored - before).toBe(1);
  expect(context.state.submaps.flatMap(({ transmitters }) => transmitters)).not.toContain(stray);
  expect(misleading(seen)).toEqual([]);
});
