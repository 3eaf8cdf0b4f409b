// A vehicle that passes a station measures the offset of its ranges without any map. Each direct path says where it is
// from the station, and only with the right offset do those places line up as its odometry does.
import { DEGREE, wrapAngle } from '../../model/angles.js';
import { direction } from '../../model/path.js';
import {
  AZIMUTH,
  CLOCK,
  departure,
  has,
  RANGE,
  residualOf,
  STATION_AZIMUTH,
  STATION_ZENITH,
  Z,
  ZENITH,
} from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Measurement } from '../association/measurement.js';
import { poseOf, sourceOf } from '../association/view.js';
import { isStation, lengthTo, mayShareStation, type Transmitter } from '../map/transmitters.js';
import { headingError } from '../prediction/predictor.js';
import type { Context, Vehicle } from '../state.js';

/** In metres: how near the station paths count, and how far the vehicle moves from one to the next. */
const NEAR_M = 28;
const STEP_M = 0.5;
const SIGHTINGS = { least: 12, every: 4, most: 120 };
/** A path this near the expected one, in metres and radians, is taken for the direct one even if the gate refuses it. */
const WINDOW = { range: 4, azimuth: 0.45, zenith: 0.2 };
/** In radians, roughly. A path from so far beside the last one may be another, and would decide the fit alone. */
const WIDEST_GAP = 0.6;
const USEFUL_SIGMA_M = 0.7;
/** How far the heading's error may drift in a pass, and the vehicle turn, which swings the antenna about the axle. */
const STRAIGHT = { drift: 2 * DEGREE, turn: 6 * DEGREE };
/** The fit takes up the slowest part of errors that last. */
const MOST_INFLATION = 2.5;
/** Residuals beyond this multiple of the noise's variance show a wrong path, or wrong odometry. */
const MOST_MISFIT = 2.5;
/** The echo of a truck in the next lane lines up too, but not at the scale of the odometry. */
const MOST_SCALE_ERROR = 0.08;

/**
 * Three vectors in the plane: the odometry's place, the direction to the station, and that direction times the range.
 * Then the last one's variance, the heading and the heading's error.
 */
export type Sighting = number[];
const [TRAVEL, UNIT, STATION, VARIANCE, HEADING, HEADING_ERROR] = [0, 2, 4, 6, 7, 8];

export interface Pass {
  serial: number;
  offset: number;
  variance: number;
  /** The part of the offset that the filter has as the vehicle's own. The map has taken up the rest. */
  bias: number;
}

function directPath(
  context: Context,
  vehicle: Vehicle,
  pose: number[],
  station: Transmitter,
  measurements: Measurement[],
): Sighting | undefined {
  const expected = context.work.rows;
  for (const { rows, value, variance, path } of measurements) {
    const [azimuth, zenith] = has(rows, ZENITH) ? [AZIMUTH, ZENITH] : [STATION_AZIMUTH, STATION_ZENITH];
    if (!has(rows, RANGE) || !has(rows, zenith) || !mayShareStation(path.stationId, station.stationId)) continue;
    const { site, value: source } = sourceOf(
      context,
      vehicle.submap,
      station,
      path.stationId,
      rows,
      context.work.source,
    );
    if (azimuth === STATION_AZIMUTH && !site) continue;
    expected.predict(pose, source, 'direct', site);
    const miss = (row: number): number => Math.abs(residualOf(row, value[row], expected.value[row]));
    if (miss(RANGE) > WINDOW.range || miss(azimuth) > WINDOW.azimuth || miss(zenith) > WINDOW.zenith) continue;
    const arrival = direction(value[AZIMUTH], value[ZENITH]);
    const [x, y] =
      site && azimuth === STATION_AZIMUTH
        ? departure(rows, value, site, 0, 0).map((part) => -part)
        : [arrival.x, arrival.y];
    const range = value[RANGE];
    const { travel } = vehicle.motion;
    return [travel.x, travel.y, x, y, range * x, range * y, (variance[RANGE] + range ** 2 * variance[azimuth]) / 2];
  }
  return undefined;
}

/** Least squares, with the travel's origin, scale and direction left free. Plane vectors are complex numbers here. */
export function offsetOf(sightings: Sighting[]): Pick<Pass, 'offset' | 'variance'> {
  const n = sightings.length;
  const mean = sightings[0].map((_, i) => sightings.reduce((sum, each) => sum + each[i], 0) / n);
  const centred = sightings.map((each) => each.map((part, i) => part - mean[i]));
  const product = (a: number, b: number): number[] => [
    centred.reduce((sum, each) => sum + each[a] * each[b] + each[a + 1] * each[b + 1], 0),
    centred.reduce((sum, each) => sum + each[a] * each[b + 1] - each[a + 1] * each[b], 0),
  ];
  const [travelled] = product(TRAVEL, TRAVEL);
  // The inner product of what the travel does not explain of each.
  const rest = (a: number, b: number): number => {
    const [one, other] = [product(TRAVEL, a), product(TRAVEL, b)];
    return product(a, b)[0] - (one[0] * other[0] + one[1] * other[1]) / travelled;
  };
  const information = rest(UNIT, UNIT);
  const offset = rest(UNIT, STATION) / information;
  const residual = (rest(STATION, STATION) - offset ** 2 * information) / (2 * n - 5);
  const [toStation, unit] = [product(TRAVEL, STATION), product(TRAVEL, UNIT)];
  const scale = Math.hypot(...toStation.map((part, i) => part - offset * unit[i])) / travelled;
  const fits = residual < MOST_MISFIT * mean[VARIANCE] && information > 0 && Math.abs(scale - 1) < MOST_SCALE_ERROR;
  return { offset, variance: fits ? Math.max(residual, mean[VARIANCE] / 2) / information : Number.POSITIVE_INFINITY };
}

/** Odometry that misses a change of lane, or of speed, bends the track as an offset does. */
function isOdometrySound(vehicle: Vehicle, s: number[]): boolean {
  const { layout, motion, integrity } = vehicle;
  const [first] = integrity.passing;
  if (layout.at.vx >= 0 || motion.wasContradicted) return false;
  return (
    !first ||
    (Math.abs(wrapAngle(headingError(vehicle, s) - first[HEADING_ERROR])) < STRAIGHT.drift &&
      Math.abs(wrapAngle(motion.travel.yaw - first[HEADING])) < STRAIGHT.turn)
  );
}

/** After a report's paths are matched. `s` is the vehicle's mean. Now and then gives what its pass has shown so far. */
export function followPass(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  measurements: Measurement[],
): Pass | undefined {
  const { submap, integrity, motion, serial, errors } = vehicle;
  const { passing } = integrity;
  const pose = poseOf(context, vehicle, s);
  const station = submap.transmitters.find(
    (each) => isStation(submap, each) && lengthTo(submap, each, pose[X], pose[Y], pose[Z]) < NEAR_M,
  );
  const last = passing.at(-1);
  if (!station || !isOdometrySound(vehicle, s) || passing.length >= SIGHTINGS.most) {
    if (last) integrity.passing = [];
    return undefined;
  }
  if (last && Math.hypot(motion.travel.x - last[TRAVEL], motion.travel.y - last[TRAVEL + 1]) < STEP_M) return undefined;
  const sighting = directPath(context, vehicle, pose, station, measurements);
  if (!sighting) return undefined;
  if (last && Math.hypot(sighting[UNIT] - last[UNIT], sighting[UNIT + 1] - last[UNIT + 1]) > WIDEST_GAP)
    passing.length = 0;
  passing.push([...sighting, motion.travel.yaw, headingError(vehicle, s)]);
  if (passing.length < SIGHTINGS.least || passing.length % SIGHTINGS.every !== 0) return undefined;
  const { offset, variance } = offsetOf(passing);
  const inflated = variance * Math.min(errors.inflation, MOST_INFLATION);
  return inflated < USEFUL_SIGMA_M ** 2 ? { serial, offset, variance: inflated, bias: pose[CLOCK] } : undefined;
}
