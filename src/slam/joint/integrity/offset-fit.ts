// The offset of the ranges that best lines up a pass's direct paths with the odometry. The fit needs only running sums.
import { type Matrix, zeros } from '../../model/matrix.js';

/** Residuals beyond this multiple of the noise's variance show a wrong path, or wrong odometry. */
const MOST_MISFIT = 2.5;
/** The echo of a truck in the next lane lines up too, but not at the scale of the odometry. */
const MOST_SCALE_ERROR = 0.08;

/** A direct path: the level part of its unit vector, its range, and the variances of its range and of its direction. */
export interface Sighting {
  x: number;
  y: number;
  range: number;
  rangeVariance: number;
  angleVariance: number;
}

/** Three vectors in the plane are summed: the odometry's place, the unit vector, and that times the range. */
const [TRAVEL, UNIT, STATION, PARTS] = [0, 2, 4, 6];

export interface SightingSums {
  count: number;
  /** The noise of the unit vector, of its product with the range per axis, and what the two share. */
  unitNoise: number;
  stationNoise: number;
  sharedNoise: number;
  latest: number[];
  mean: number[];
  /** The sum of the outer products about the mean. */
  scatter: Matrix;
}

type Place = { x: number; y: number };

export function noSightings(): SightingSums {
  const [latest, mean, scatter] = [zeros(PARTS), zeros(PARTS), zeros(PARTS ** 2)];
  return { count: 0, unitNoise: 0, stationNoise: 0, sharedNoise: 0, latest, mean, scatter };
}

export const travelSince = ({ latest }: SightingSums, { x, y }: Place): number =>
  Math.sqrt((x - latest[TRAVEL]) ** 2 + (y - latest[TRAVEL + 1]) ** 2);

export const swingSince = ({ latest }: SightingSums, { x, y }: Sighting): number =>
  Math.sqrt((x - latest[UNIT]) ** 2 + (y - latest[UNIT + 1]) ** 2);

/** By Welford's update, which keeps its precision however far the vehicle has travelled. */
export function addSighting(sums: SightingSums, travel: Place, sighting: Sighting): void {
  const { x, y, range, rangeVariance, angleVariance } = sighting;
  const { mean, scatter } = sums;
  const parts = [travel.x, travel.y, x, y, range * x, range * y];
  const count = ++sums.count;
  for (let i = 0; i < PARTS; i++) {
    const away = ((parts[i] - mean[i]) * (count - 1)) / count;
    for (let j = 0; j < PARTS; j++) scatter[i * PARTS + j] += away * (parts[j] - mean[j]);
  }
  for (let i = 0; i < PARTS; i++) {
    mean[i] += (parts[i] - mean[i]) / count;
    sums.latest[i] = parts[i];
  }
  sums.unitNoise += angleVariance;
  sums.sharedNoise += range * angleVariance;
  sums.stationNoise += (rangeVariance + range ** 2 * angleVariance) / 2;
}

const dot = (scatter: Matrix, a: number, b: number): number =>
  scatter[a * PARTS + b] + scatter[(a + 1) * PARTS + b + 1];
const cross = (scatter: Matrix, a: number, b: number): number =>
  scatter[a * PARTS + b + 1] - scatter[(a + 1) * PARTS + b];

/** The inner product of what the travel, scaled and turned at will, does not explain of two vectors. */
function unexplained(scatter: Matrix, a: number, b: number): number {
  const explained =
    dot(scatter, TRAVEL, a) * dot(scatter, TRAVEL, b) + cross(scatter, TRAVEL, a) * cross(scatter, TRAVEL, b);
  return dot(scatter, a, b) - explained / dot(scatter, TRAVEL, TRAVEL);
}

/**
 * Least squares, with the travel's origin, scale and direction left free. An angle's noise is on both sides of the fit,
 * and would pass for an offset, so its share of the sums is taken out (errors in variables).
 */
export function offsetOf(sums: SightingSums): { offset: number; variance: number } {
  const { count, scatter } = sums;
  const noise = sums.stationNoise / count;
  const [units, shared] = [unexplained(scatter, UNIT, UNIT), unexplained(scatter, UNIT, STATION)];
  const residual = (unexplained(scatter, STATION, STATION) - shared ** 2 / units) / (2 * count - 5);
  // The residuals say how much of the stated noise is really there.
  const present = ((1 - 2 / count) * residual) / noise;
  const information = units - present * sums.unitNoise;
  const offset = (shared - present * sums.sharedNoise) / information;
  const along = dot(scatter, TRAVEL, STATION) - offset * dot(scatter, TRAVEL, UNIT);
  const across = cross(scatter, TRAVEL, STATION) - offset * cross(scatter, TRAVEL, UNIT);
  const scale = Math.hypot(along, across) / dot(scatter, TRAVEL, TRAVEL);
  const fits = residual < MOST_MISFIT * noise && information > 0 && Math.abs(scale - 1) < MOST_SCALE_ERROR;
  const variance = (Math.max(residual, noise / 2) * units) / information ** 2;
  return { offset, variance: fits ? variance : Number.POSITIVE_INFINITY };
}
