// A report's paths as vectors of rows, each with the density of false paths around it.
import { wrapAngle } from '../../model/angles.js';
import {
  AZIMUTH,
  has,
  RANGE,
  ROWS,
  type RowSet,
  STATION_AZIMUTH,
  STATION_ZENITH,
  ZENITH,
  zeroRows,
} from '../../model/path-rows.js';
import type { Path } from '../../observation.js';

/** Some rows of a path. An azimuth counts from the x axis of the vehicle's travel. */
export interface Measured {
  rows: RowSet;
  value: number[];
  variance: number[];
}

export interface Measurement extends Measured {
  path: Path;
  index: number;
  /** The paths of its report, and those of them that lie close to it. */
  peers: number;
  neighbours: number;
  /** How far below the strongest path of its report it arrived, where powers are given. */
  fadeDb: number | undefined;
  /** Whether a transmitter or a track has had it. */
  isTaken: boolean;
}

/** By row: over what a false path is spread, and how near a diffuse path lies to its own, in metres and radians. */
const SPREAD = [100, 6, 0.5, 6, 0.5, 1];
const NEAR = [3, 0.2, 0.2, 0.2, 0.2, 0.5];
/** About one path in so many is false. */
const PATHS_PER_FALSE_ONE = 5;
/** More neighbours than this are not looked for, which bounds the work. */
const MOST_COMPARED = 16;

const volumes = (sizes: number[]): number[] =>
  Array.from({ length: 1 << ROWS }, (_, rows) =>
    sizes.reduce((volume, size, row) => (has(rows, row) ? volume * size : volume), 1),
  );
const SPREAD_VOLUME = volumes(SPREAD);
const NEAR_VOLUME = volumes(NEAR.map((size) => 2 * size));

/** Diffuse paths crowd around real ones, so a path's neighbours raise the density. It is that in the space of `rows`. */
export function clutterDensity({ peers, neighbours }: Measurement, rows: RowSet): number {
  return Math.max(1, peers / PATHS_PER_FALSE_ONE) / SPREAD_VOLUME[rows] + neighbours / NEAR_VOLUME[rows];
}

function areNeighbours(a: Measurement, b: Measurement): boolean {
  if (a.path.stationId !== b.path.stationId) return false;
  for (let row = AZIMUTH; row <= STATION_ZENITH; row++)
    if (has(a.rows & b.rows, row) && Math.abs(wrapAngle(a.value[row] - b.value[row])) >= NEAR[row]) return false;
  return true;
}

function setRows(measured: Measured, path: Path, yaw: number, yawVariance: number, sigmaStationAngle: number): void {
  const { value, variance } = measured;
  const { range, azimuth, zenith, stationAzimuth, stationZenith } = path;
  if (range !== undefined) {
    measured.rows |= 1 << RANGE;
    value[RANGE] = range;
    variance[RANGE] = path.sigmaRange ** 2;
  }
  if (azimuth !== undefined) {
    measured.rows |= 1 << AZIMUTH;
    value[AZIMUTH] = wrapAngle(azimuth + yaw);
    variance[AZIMUTH] = path.sigmaAngle ** 2 + yawVariance;
  }
  if (zenith !== undefined) {
    measured.rows |= 1 << ZENITH;
    value[ZENITH] = zenith;
    variance[ZENITH] = path.sigmaAngle ** 2;
  }
  if (stationAzimuth !== undefined) {
    measured.rows |= 1 << STATION_AZIMUTH;
    value[STATION_AZIMUTH] = stationAzimuth;
    variance[STATION_AZIMUTH] = (path.sigmaStationAngle ?? sigmaStationAngle) ** 2;
  }
  if (stationZenith !== undefined) {
    measured.rows |= 1 << STATION_ZENITH;
    value[STATION_ZENITH] = stationZenith;
    variance[STATION_ZENITH] = (path.sigmaStationAngle ?? sigmaStationAngle) ** 2;
  }
}

/** Gives them by rising range. `yaw` turns the azimuths, with an error of `yawVariance`. */
export function toMeasurements(
  paths: readonly Path[],
  yaw: number,
  yawVariance: number,
  sigmaStationAngle: number,
): Measurement[] {
  let strongestDb = Number.NEGATIVE_INFINITY;
  for (const { powerDb } of paths) if (powerDb !== undefined && powerDb > strongestDb) strongestDb = powerDb;
  const measurements: Measurement[] = [];
  for (let index = 0; index < paths.length; index++) {
    const path = paths[index];
    const fadeDb = path.powerDb === undefined ? undefined : strongestDb - path.powerDb;
    const value = zeroRows();
    const variance = zeroRows();
    const measurement = {
      rows: 0,
      value,
      variance,
      path,
      index,
      peers: paths.length,
      neighbours: 0,
      fadeDb,
      isTaken: false,
    };
    setRows(measurement, path, yaw, yawVariance, sigmaStationAngle);
    let at = index;
    for (; at > 0 && measurements[at - 1].value[RANGE] > value[RANGE]; at--) measurements[at] = measurements[at - 1];
    measurements[at] = measurement;
  }
  for (let i = 1; i < measurements.length; i++) {
    const measurement = measurements[i];
    for (let j = i - 1; j >= 0 && j >= i - MOST_COMPARED; j--) {
      const other = measurements[j];
      if (measurement.value[RANGE] - other.value[RANGE] >= NEAR[RANGE]) break;
      if (!areNeighbours(measurement, other)) continue;
      measurement.neighbours++;
      other.neighbours++;
    }
  }
  return measurements;
}

/** The widest variance of a report's ranges; infinite where a path has none. */
export function widestRangeVariance(measurements: readonly Measurement[]): number {
  let widest = 0;
  for (const { rows, variance } of measurements)
    widest = Math.max(widest, has(rows, RANGE) ? variance[RANGE] : Number.POSITIVE_INFINITY);
  return widest;
}

/** The index of the first of a report's measurements with at least this range. */
export function firstFrom(measurements: readonly Measurement[], range: number): number {
  let low = 0;
  let high = measurements.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (measurements[middle].value[RANGE] < range) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A station that did not speak in a report has not been missed. Paths that name none could come from any. */
export function hasSpoken(measurements: readonly Measurement[], stationId: string | undefined): boolean {
  if (stationId === undefined) return true;
  for (const { path } of measurements) if (path.stationId === undefined || path.stationId === stationId) return true;
  return false;
}
