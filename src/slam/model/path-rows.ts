// The measurement model, (3) and (4), as rows: a path is any of a range, angles at the vehicle and angles at the station.
import type { Station } from '../settings.js';
import { wrapAngle } from './angles.js';
import { type Matrix, zeros } from './matrix.js';
import { direction, type Point } from './path.js';

/** `NEARNESS` is the inverse distance. No radio measures it, but parallax does. */
export const [RANGE, AZIMUTH, ZENITH, STATION_AZIMUTH, STATION_ZENITH, NEARNESS, ROWS] = [0, 1, 2, 3, 4, 5, 6];
/** A set of rows, one bit for each. */
export type RowSet = number;
export const has = (rows: RowSet, row: number): boolean => ((rows >> row) & 1) === 1;
export const AT_STATION: RowSet = (1 << STATION_AZIMUTH) | (1 << STATION_ZENITH);
/** What places a transmitter with no survey, as in the paper. */
const ARRIVAL: RowSet = (1 << RANGE) | (1 << AZIMUTH);
export const isArrival = (rows: RowSet): boolean => (rows & ARRIVAL) === ARRIVAL;
export const isAngle = (row: number): boolean => row !== RANGE && row !== NEARNESS;

/** `zeros(ROWS)` for what every path needs: compiled code makes a literal in place. The half makes it one of doubles. */
export function zeroRows(): number[] {
  const rows = [0.5, 0, 0, 0, 0, 0];
  rows[0] = 0;
  return rows;
}

export function countRows(rows: RowSet): number {
  let count = 0;
  for (let rest = rows; rest > 0; rest >>= 1) count += rest & 1;
  return count;
}

export function residualOf(row: number, measured: number, expected: number): number {
  return row === AZIMUTH || row === STATION_AZIMUTH ? wrapAngle(measured - expected) : measured - expected;
}

/** A pose is all that a path measures of a vehicle: x, y and z of its antenna, its clock and its array's yaw. */
export const [Z, CLOCK, YAW, POSE] = [2, 3, 4, 5];
/** A source is all that it measures of the map: a transmitter's x, y, z and fourth number, and its station's array turn. */
export const [FOURTH, ARRAY_TURN, SOURCE] = [3, 4, 5];

/**
 * How a path gets from its station to the vehicle. The fourth number of a `scatterer` is its extra distance, and that
 * of a `double`, an image in two upright walls, is the angle by which they turn the path. The others have none.
 */
export type Propagation = 'direct' | 'mirror' | 'double' | 'scatterer';

/** A surveyed station. The rows of `axes` are its array's axes in the segment's frame. */
export interface Site extends Point {
  id: string;
  axes: Matrix;
}

export function siteOf({ id, x, y, z, array }: Station): Site {
  const { bearing = 0, downtilt = 0, slant = 0 } = array ?? {};
  const [ca, sa, cb, sb, cg, sg] = [bearing, downtilt, slant].flatMap((angle) => [Math.cos(angle), Math.sin(angle)]);
  // The transpose of 3GPP TR 38.901 (7.1-4).
  const axes = [
    [ca * cb, sa * cb, -sb],
    [ca * sb * sg - sa * cg, sa * sb * sg + ca * cg, cb * sg],
    [ca * sb * cg + sa * sg, sa * sb * cg - ca * sg, cb * cg],
  ].flat();
  return { id, x, y, z, axes };
}

/** Straight overhead the azimuth has no derivative. */
const LEAST_LEVEL_M = 0.01;

/** A path's expected rows, with their Jacobians by the pose and by the source. */
export class PathRows {
  readonly value = zeros(ROWS);
  readonly byPose = zeros(ROWS * POSE);
  readonly bySource = zeros(ROWS * SOURCE);
  /** From the vehicle to the transmitter. */
  distance = 0.5;
  /** The way that the path leaves the station, and its Jacobians by the vehicle's place and by the transmitter. */
  private readonly way = zeros(3);
  private readonly wayByPlace = zeros(9);
  private readonly wayByTransmitter = zeros(12);

  /** Range and the vehicle's angles are always worked out; the station's only where a `site` is given. */
  predict(pose: number[], source: number[], propagation: Propagation, site?: Site): void {
    const { value, byPose, bySource } = this;
    const dx = source[0] - pose[0];
    const dy = source[1] - pose[1];
    const dz = source[2] - pose[Z];
    const level = Math.max(Math.sqrt(dx * dx + dy * dy), LEAST_LEVEL_M);
    const distance = Math.sqrt(level * level + dz * dz);
    const near = 1 / distance;
    const scatters = propagation === 'scatterer' ? 1 : 0;
    this.distance = distance;
    value[RANGE] = distance + scatters * source[FOURTH] + pose[CLOCK];
    value[AZIMUTH] = Math.atan2(dy, dx) - pose[YAW];
    value[ZENITH] = Math.atan2(level, dz);
    value[NEARNESS] = near;
    const turn = 1 / (level * level);
    const tilt = (dz * near * near) / level;
    const fade = -near * near * near;
    // Written out, since V8 boxes each number that is passed to a call which it does not inline.
    bySource[RANGE * SOURCE] = dx * near;
    bySource[RANGE * SOURCE + 1] = dy * near;
    bySource[RANGE * SOURCE + 2] = dz * near;
    bySource[AZIMUTH * SOURCE] = -dy * turn;
    bySource[AZIMUTH * SOURCE + 1] = dx * turn;
    bySource[ZENITH * SOURCE] = dx * tilt;
    bySource[ZENITH * SOURCE + 1] = dy * tilt;
    bySource[ZENITH * SOURCE + 2] = -level * near * near;
    bySource[NEARNESS * SOURCE] = dx * fade;
    bySource[NEARNESS * SOURCE + 1] = dy * fade;
    bySource[NEARNESS * SOURCE + 2] = dz * fade;
    for (let axis = 0; axis <= Z; axis++) {
      for (let row = RANGE; row <= ZENITH; row++) byPose[row * POSE + axis] = -bySource[row * SOURCE + axis];
      byPose[NEARNESS * POSE + axis] = -bySource[NEARNESS * SOURCE + axis];
    }
    byPose[RANGE * POSE + CLOCK] = 1;
    byPose[AZIMUTH * POSE + YAW] = -1;
    bySource[RANGE * SOURCE + FOURTH] = scatters;
    if (!site) return;
    this.depart(pose, source, propagation, site);
    this.seeFromArray(source[ARRAY_TURN], site);
  }

  private depart(pose: number[], source: number[], propagation: Propagation, site: Site): void {
    const { way, wayByPlace, wayByTransmitter } = this;
    const m = [source[0] - site.x, source[1] - site.y, source[2] - site.z];
    const q = [pose[0] - source[0], pose[1] - source[1], pose[Z] - source[2]];
    wayByPlace.fill(0);
    wayByTransmitter.fill(0);
    if (propagation === 'scatterer') {
      for (let i = 0; i < 3; i++) [way[i], wayByTransmitter[5 * i]] = [m[i], 1];
      return;
    }
    if (propagation === 'mirror') {
      // The wall bisects the station and its image: way = (I − 2·m·mᵀ/|m|²)·q.
      const twice = 2 / Math.max(m[0] * m[0] + m[1] * m[1] + m[2] * m[2], LEAST_LEVEL_M);
      const share = twice * (m[0] * q[0] + m[1] * q[1] + m[2] * q[2]);
      for (let i = 0; i < 3; i++) {
        way[i] = q[i] - share * m[i];
        for (let j = 0; j < 3; j++) {
          const reflection = (i === j ? 1 : 0) - twice * m[i] * m[j];
          wayByPlace[3 * i + j] = reflection;
          wayByTransmitter[4 * i + j] = -reflection - (i === j ? share : 0) + twice * m[i] * (share * m[j] - q[j]);
        }
      }
      return;
    }
    const angle = propagation === 'double' ? source[FOURTH] : 0;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    [way[0], way[1], way[2]] = [cos * q[0] - sin * q[1], sin * q[0] + cos * q[1], q[2]];
    [wayByPlace[0], wayByPlace[1], wayByPlace[3], wayByPlace[4], wayByPlace[8]] = [cos, -sin, sin, cos, 1];
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) wayByTransmitter[4 * i + j] = -wayByPlace[3 * i + j];
    if (propagation === 'double') [wayByTransmitter[3], wayByTransmitter[7]] = [-way[1], way[0]];
  }

  private seeFromArray(arrayTurn: number, site: Site): void {
    const { way, wayByPlace, wayByTransmitter, value, byPose, bySource } = this;
    const axes = turnedAxes(site, arrayTurn);
    const x = axes[0] * way[0] + axes[1] * way[1] + axes[2] * way[2];
    const y = axes[3] * way[0] + axes[4] * way[1] + axes[5] * way[2];
    const z = axes[6] * way[0] + axes[7] * way[1] + axes[8] * way[2];
    const level = Math.max(Math.sqrt(x * x + y * y), LEAST_LEVEL_M);
    const squared = level * level + z * z;
    value[STATION_AZIMUTH] = Math.atan2(y, x);
    value[STATION_ZENITH] = Math.atan2(level, z);
    for (let row = STATION_AZIMUTH; row <= STATION_ZENITH; row++) {
      const isAzimuth = row === STATION_AZIMUTH;
      const a = isAzimuth ? -y / (level * level) : (x * z) / (level * squared);
      const b = isAzimuth ? x / (level * level) : (y * z) / (level * squared);
      const c = isAzimuth ? 0 : -level / squared;
      const g0 = a * axes[0] + b * axes[3] + c * axes[6];
      const g1 = a * axes[1] + b * axes[4] + c * axes[7];
      const g2 = a * axes[2] + b * axes[5] + c * axes[8];
      for (let j = 0; j < 3; j++)
        byPose[row * POSE + j] = g0 * wayByPlace[j] + g1 * wayByPlace[3 + j] + g2 * wayByPlace[6 + j];
      for (let j = 0; j < 4; j++)
        bySource[row * SOURCE + j] =
          g0 * wayByTransmitter[j] + g1 * wayByTransmitter[4 + j] + g2 * wayByTransmitter[8 + j];
      bySource[row * SOURCE + ARRAY_TURN] = g0 * way[1] - g1 * way[0];
    }
  }
}

function turnedAxes({ axes }: Site, arrayTurn: number): Matrix {
  if (arrayTurn === 0) return axes;
  const turned = axes.slice();
  const cos = Math.cos(arrayTurn);
  const sin = Math.sin(arrayTurn);
  for (let i = 0; i < 9; i += 3) {
    turned[i] = cos * axes[i] - sin * axes[i + 1];
    turned[i + 1] = sin * axes[i] + cos * axes[i + 1];
  }
  return turned;
}

/** The unit vector along which a path leaves the station. Without a zenith, it is the one that rises by `rise`. */
export function departure(rows: RowSet, value: number[], site: Site, arrayTurn: number, rise: number): number[] {
  const axes = turnedAxes(site, arrayTurn);
  const zenith = has(rows, STATION_ZENITH) ? value[STATION_ZENITH] : Math.acos(Math.min(Math.max(rise, -0.99), 0.99));
  const { x, y, z } = direction(value[STATION_AZIMUTH], zenith);
  return [0, 1, 2].map((j) => axes[j] * x + axes[3 + j] * y + axes[6 + j] * z);
}

/**
 * The inverse of `predict`: x, y and z of a vehicle that gets this path from this source, with the clock and the yaw
 * of `pose`. What the path does not measure is also taken from `pose`. Nothing, where the rows give no direction.
 */
export function placeOf(
  rows: RowSet,
  value: number[],
  pose: number[],
  source: number[],
  propagation: Propagation,
  site: Site | undefined,
  trustsRange: boolean,
): number[] | undefined {
  const rise = source[2] - pose[Z];
  const distance = trustsRange
    ? value[RANGE] - pose[CLOCK] - (propagation === 'scatterer' ? source[FOURTH] : 0)
    : Math.hypot(source[0] - pose[0], source[1] - pose[1], rise);
  let q: number[];
  if (has(rows, AZIMUTH)) {
    const zenith = has(rows, ZENITH) ? value[ZENITH] : Math.acos(Math.min(Math.max(rise / distance, -0.99), 0.99));
    const { x, y, z } = direction(value[AZIMUTH] + pose[YAW], zenith);
    q = [-x, -y, -z];
  } else if (site && has(rows, STATION_AZIMUTH) && propagation !== 'scatterer') {
    const isGround = source[2] < pose[Z] && site.z > pose[Z];
    q = departure(rows, value, site, source[ARRAY_TURN], (isGround ? rise : -rise) / distance);
    if (propagation === 'mirror') {
      const m = [source[0] - site.x, source[1] - site.y, source[2] - site.z];
      const share =
        (2 * (m[0] * q[0] + m[1] * q[1] + m[2] * q[2])) / Math.max(m[0] ** 2 + m[1] ** 2 + m[2] ** 2, LEAST_LEVEL_M);
      q = q.map((part, i) => part - share * m[i]);
    } else if (propagation === 'double') {
      const [cos, sin] = [Math.cos(source[FOURTH]), Math.sin(source[FOURTH])];
      q = [cos * q[0] + sin * q[1], cos * q[1] - sin * q[0], q[2]];
    }
  } else return undefined;
  return [source[0] + distance * q[0], source[1] + distance * q[1], source[2] + distance * q[2]];
}
