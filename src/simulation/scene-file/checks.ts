// What the schema cannot see: the parts of a scene that contradict each other.
import { quote } from '../../protocol/validation.js';
import { DEGREE } from '../../slam/model/angles.js';
import { areaOf, isInside } from '../buildings.js';
import type { Scenario } from '../options.js';
import type { Place } from '../places.js';
import { cornersOf, shifted } from '../roads.js';

const SHARPEST_TURN_DEG = 150;

function* stationProblems(
  { radios, namesStations, siteFaults, antennaHeightM }: Scenario,
  place: Place,
): Generator<string> {
  const { stations, buildings = [], ceilingM = Number.POSITIVE_INFINITY } = place;
  const hasStationAngles = radios.flat().includes('station-angles');
  if (hasStationAngles && stations.length === 0) yield 'radio: station-angles needs a station';
  if (hasStationAngles && stations.length > 1 && !namesStations)
    yield 'radio.namesStations: needed with station-angles at several stations';
  if (antennaHeightM >= ceilingM) yield 'traffic.antennaHeightM: it must be below the ceiling';
  for (const [index, { id, x, y, z, surveyed }] of stations.entries()) {
    const field = `stations[${index}]`;
    if (stations.findIndex((other) => other.id === id) < index) yield `${field}.id: ${quote(id)} is given twice`;
    if (hasStationAngles && !surveyed) yield `${field}.surveyed: station-angles needs every station's place`;
    if (z >= ceilingM) yield `${field}.z: it must be below the ceiling`;
    const around = buildings.find((building) => z < building.heightM && isInside(building, x, y));
    if (around)
      yield `${field}: it stands inside a building; move it out, or raise it above the roof at ${around.heightM} m`;
  }
  for (const [index, fault] of siteFaults.entries()) {
    const named = Object.entries(fault).flatMap(([name, id]) => (name.endsWith('Id') ? String(id) : []));
    const unknown = named.find((name) => !stations.some(({ id }) => id === name));
    if (unknown !== undefined) yield `siteFaults[${index}]: there is no station ${quote(unknown)}`;
    if (fault.kind === 'ids-swapped' && !namesStations)
      yield `siteFaults[${index}]: ids-swapped needs radio.namesStations`;
    if (fault.kind === 'array-tilted' && !hasStationAngles)
      yield `siteFaults[${index}]: array-tilted needs a radio with station-angles`;
  }
}

function* trafficProblems({ driving, trucks }: Scenario, { roads = [] }: Place): Generator<string> {
  if (driving === 'routes' && roads.length === 0)
    yield 'routes: give at least one, such as {"points": [[0, 0], [100, 0]]}';
  if (driving !== 'routes' && roads.length > 0)
    yield `routes: traffic.driving is "${driving}", which follows none; leave out one of them`;
  if (driving === 'routes' && trucks > 0)
    yield "traffic.trucks: they drive only on the named scenarios' street, not on routes";
  for (const [index, { points, closed, twoWay, laneM }] of roads.entries()) {
    const field = `routes[${index}]`;
    if (points.length < (closed ? 3 : 2))
      yield `${field}.points: give ${closed ? 'three' : 'two'} or more different points`;
    const corners = cornersOf(points, closed);
    const sharp = corners.findIndex(({ turn }) => Math.abs(turn) > SHARPEST_TURN_DEG * DEGREE);
    if (sharp >= 0)
      yield `${field}.points: it turns by over ${SHARPEST_TURN_DEG}° at [${points[sharp]}]; make the turn in two corners`;
    for (const rightM of twoWay ? [laneM, -laneM] : [laneM]) {
      const folded = cornersOf(shifted(points, closed, rightM), closed).findIndex(
        ({ yaw }, i) => Math.cos(yaw - corners[i].yaw) < 0.5,
      );
      if (folded >= 0)
        yield `${field}.laneM: the bend at [${points[folded]}] is too tight for a lane ${laneM} m to the side`;
    }
  }
}

export function firstProblem(scenario: Scenario, place: Place): string | undefined {
  const flat = place.buildings?.findIndex(({ rings }) => areaOf(rings[0]) === 0) ?? -1;
  if (flat >= 0) return `buildings[${flat}].outline: it encloses nothing; give its corners in order`;
  return stationProblems(scenario, place).next().value ?? trafficProblems(scenario, place).next().value;
}
