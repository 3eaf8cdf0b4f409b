// What a true path says of the vehicle and of the map: the estimators' own rows, at the true geometry.
import { DEGREE } from '../../slam/model/angles.js';
import type { Point } from '../../slam/model/path.js';
import {
  ARRAY_TURN,
  AZIMUTH,
  CLOCK,
  PathRows,
  POSE,
  type Propagation,
  RANGE,
  type Site,
  SOURCE,
  STATION_AZIMUTH,
  STATION_ZENITH,
  siteOf,
  YAW,
  ZENITH,
} from '../../slam/model/path-rows.js';
import { type Measurement, radioSigmas, type Scenario } from '../options.js';
import type { Source } from '../sources.js';
import { stationsOf, trueMounting } from '../stations.js';
import type { Row, Terms } from './chains.js';
import { AT } from './vehicle-model.js';

const PROPAGATIONS: Record<Source['kind'], Propagation> = {
  direct: 'direct',
  ground: 'mirror',
  wall: 'mirror',
  'two-walls': 'double',
  scatterer: 'scatterer',
};
const ROWS_OF: Record<Measurement, number[]> = {
  range: [RANGE],
  'vehicle-angles': [AZIMUTH, ZENITH],
  'station-angles': [STATION_AZIMUTH, STATION_ZENITH],
};

/** The map's indices of a transmitter's x, y, z and fourth number, and of its station's errors. What is known has none. */
export interface Unknowns {
  transmitter: number[];
  arrayTurn?: number | undefined;
  rangeOffset?: number | undefined;
}

export interface PathRow extends Row {
  /** Which of the model's rows it is, and its value with no clock error and no turn. */
  row: number;
  value: number;
}

export class PathModel {
  private readonly rows = new PathRows();
  private readonly sites: Map<string, Site>;

  constructor(private readonly scenario: Scenario) {
    const sites = stationsOf(scenario).map((station, index) => {
      const { bearingDeg, downtiltDeg, slantDeg } = trueMounting(scenario, index);
      const array = { bearing: bearingDeg * DEGREE, downtilt: downtiltDeg * DEGREE, slant: slantDeg * DEGREE };
      return siteOf({ ...station, array });
    });
    this.sites = new Map(sites.map((site) => [site.id, site]));
  }

  rowsOf(source: Source, antenna: Point, measures: readonly Measurement[], unknowns?: Unknowns): PathRow[] {
    const { scenario, rows } = this;
    const surveyed = measures.includes('station-angles') ? this.sites.get(source.stationId) : undefined;
    const site = surveyed && { ...surveyed, ...source.origin };
    const fourth = source.kind === 'two-walls' && site ? turnOf(source, site, antenna) : source.extraDistance;
    const pose = [antenna.x, antenna.y, antenna.z, 0, 0];
    rows.predict(pose, [source.x, source.y, source.z, fourth, 0], PROPAGATIONS[source.kind], site);
    const sigmas = radioSigmas(scenario);
    return measures
      .filter((measure) => measure !== 'station-angles' || site)
      .flatMap((measure) => ROWS_OF[measure].slice(0, scenario.elevation ? 2 : 1))
      .map((row) => {
        const byPose = (part: number): number => rows.byPose[row * POSE + part];
        const byState: Terms = [AT.x, AT.y, AT.z].map((state, axis) => [state, byPose(axis)]);
        if (row === RANGE) byState.push([AT.clock, byPose(CLOCK)]);
        if (row === AZIMUTH) byState.push([AT.mount, byPose(YAW)]);
        if (row === AZIMUTH && scenario.angleFrame === 'vehicle') byState.push([AT.yaw, byPose(YAW)]);
        const { transmitter = [], arrayTurn, rangeOffset } = unknowns ?? {};
        const byMap: Terms = transmitter.map((index, part) => [index, rows.bySource[row * SOURCE + part]]);
        if (arrayTurn !== undefined) byMap.push([arrayTurn, rows.bySource[row * SOURCE + ARRAY_TURN]]);
        if (rangeOffset !== undefined && row === RANGE) byMap.push([rangeOffset, 1]);
        return {
          row,
          value: rows.value[row],
          byState,
          byMap,
          variance: (row === RANGE ? sigmas.range : sigmas.angle) ** 2,
        };
      });
  }
}

/** The angle from the way in which a path arrives to the way in which it left. */
function turnOf(source: Source, station: Point, antenna: Point): number {
  const aim = source.aim(antenna);
  return Math.atan2(aim.y - station.y, aim.x - station.x) - Math.atan2(antenna.y - source.y, antenna.x - source.x);
}
