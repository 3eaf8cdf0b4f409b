// A scenario's stations: as they are, and as the settings say.
import type { Scenario } from './options.js';
import { type PlacedStation, placeOf, SECOND_STATION } from './places.js';
import { faultsAt } from './site-faults.js';
import type { Span, Station } from './sources.js';
import type { Mounting } from './station-array.js';
import { groundHeight } from './terrain.js';

/** With the scenario's options applied, and heights that still count from the ground. */
export function placedStations(scenario: Scenario): PlacedStation[] {
  const { surveyed, surveyEvery, secondStation, arrayFrame, elevation } = scenario;
  const own = placeOf(scenario).stations.map((station, index) => ({
    surveyed: surveyed && index % surveyEvery === 0,
    ...station,
  }));
  const second = secondStation === 'none' ? [] : [{ ...SECOND_STATION, surveyed: secondStation === 'surveyed' }];
  // An array that measures no elevation stands upright.
  const arrayOf = (index: number): Mounting => ({
    bearingDeg: (30 + 110 * index) % 360,
    downtiltDeg: elevation ? 8 : 0,
    slantDeg: elevation ? 3 : 0,
  });
  return [...own, ...second].map((station: PlacedStation, index) => ({
    ...station,
    array: station.array ?? (arrayFrame ? arrayOf(index) : undefined),
  }));
}

/** Where they stand at the start. */
export const stationsOf = (scenario: Scenario): Station[] =>
  placedStations(scenario).map(({ id, x, y, z }) => ({ id, x, y, z: z + groundHeight(scenario, x) }));

const displaced = ({ id, x, y, z }: Station, [east, north, up]: readonly number[]): Station => ({
  id,
  x: x + east,
  y: y + north,
  z: z + up,
});

/** A station once for each place at which it stands during the run. */
export function stationStays(scenario: Scenario): (Station & { duringS?: Span })[] {
  return stationsOf(scenario).flatMap((station) => {
    const moves = faultsAt(scenario.siteFaults, 'station-moves', station.id).sort((a, b) => a.atS - b.atS);
    if (moves.length === 0) return [station];
    const times = [0, ...moves.map(({ atS }) => atS), Number.POSITIVE_INFINITY];
    return times.slice(1).map((untilS, done) => ({
      ...moves.slice(0, done).reduce((at, { byM }) => displaced(at, byM), station),
      duringS: [times[done], untilS],
    }));
  });
}

/** The stations that the settings give, as they give them. */
export function surveyedStations(scenario: Scenario): (Station & { array?: Mounting })[] {
  const placed = placedStations(scenario);
  return stationsOf(scenario).flatMap((station, index) => {
    const { surveyed, array } = placed[index];
    const stated = faultsAt(scenario.siteFaults, 'survey-error', station.id).reduce(
      (at, { byM }) => displaced(at, byM),
      station,
    );
    return surveyed ? { ...stated, ...(array && { array }) } : [];
  });
}

export function trueMounting(scenario: Scenario, index: number): Mounting {
  const { id, array = { bearingDeg: 0, downtiltDeg: 0, slantDeg: 0 } } = placedStations(scenario)[index];
  return faultsAt(scenario.siteFaults, 'array-tilted', id).reduce(
    (mounting, tilt) => ({
      bearingDeg: mounting.bearingDeg + tilt.bearingDeg,
      downtiltDeg: mounting.downtiltDeg + tilt.downtiltDeg,
      slantDeg: mounting.slantDeg + tilt.slantDeg,
    }),
    { ...array, bearingDeg: array.bearingDeg + (index % 2 === 0 ? 1 : -1) * scenario.arrayTurnDeg },
  );
}
