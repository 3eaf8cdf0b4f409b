// The `radios` suite: the accuracy that each mix of measurements reaches.
import type { ScenarioName } from '../scenarios.js';
import { SCENARIOS } from '../scenarios.js';
import { stationsOf } from '../stations.js';
import { figureCells, type StreetResult } from './streets.js';
import { markdownTable } from './tables.js';

export const RADIOS = {
  street: 'Range and angles at the vehicle',
  'no-elevation': 'Range and azimuth at the vehicle',
  'free-clocks': 'Arrival time and angles at the vehicle, free clock',
  'station-angles': 'Range and angles at the station',
  'station-angles-2d': 'Range and azimuth at the station',
  'station-angles-free-clocks': 'Arrival time and angles at the station, free clock',
  'array-turned': 'Range and angles at the station, array turned by 2°',
  'uplink-5g': '5G uplink at 5 Hz, ordinary cars',
  'both-ends': 'Range and angles at both ends',
  'both-ends-free-clocks': 'Arrival time and angles at both ends, free clock',
  ranges: 'Ranges alone',
  'ranges-late': 'Ranges alone, late where the direct path is blocked',
  tdoa: 'Arrival times alone (TDoA)',
  beacons: 'Ranges to UWB beacons polled in turn',
  'vehicle-angles-alone': 'Angles at the vehicle alone',
  'station-angles-alone': 'Angles at the station alone',
} satisfies Partial<Record<ScenarioName, string>>;

const TITLES = ['Mean m', 'p95 m', 'In ellipse', 'Pending', 'Level m'];

export function radiosTable(results: StreetResult[]): string {
  const rows = (Object.keys(RADIOS) as (keyof typeof RADIOS)[]).map((name) => [
    RADIOS[name],
    `\`${name}\``,
    String(stationsOf(SCENARIOS[name]).length),
    ...figureCells(
      results.filter(({ scenario }) => scenario === name),
      TITLES,
    ),
  ]);
  return markdownTable(['Measured', 'Scenario', 'Stations', ...TITLES], rows);
}
