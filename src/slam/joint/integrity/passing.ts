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
import type { Context, Submap, Vehicle } from '../state.js';
import {
  addSighting,
  noSightings,
  offsetOf,
  type Sighting,
  type SightingSums,
  swingSince,
  travelSince,
} from './offset-fit.js';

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

/** A pass that is under way, with the travel's yaw and the heading's error at its start. */
export interface Passing {
  yaw: number;
  headingError: number;
  sums: SightingSums;
}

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
    return { x, y, range: value[RANGE], rangeVariance: variance[RANGE], angleVariance: variance[azimuth] };
  }
  return undefined;
}

/** Odometry that misses a change of lane, or of speed, bends the track as an offset does. */
function isOdometrySound(vehicle: Vehicle, s: number[]): boolean {
  const { layout, motion } = vehicle;
  const { passing } = vehicle.integrity;
  if (layout.at.vx >= 0 || motion.wasContradicted) return false;
  return (
    !passing ||
    (Math.abs(wrapAngle(headingError(vehicle, s) - passing.headingError)) < STRAIGHT.drift &&
      Math.abs(wrapAngle(motion.travel.yaw - passing.yaw)) < STRAIGHT.turn)
  );
}

function stationNear(submap: Submap, pose: number[]): Transmitter | undefined {
  for (const each of submap.transmitters)
    if (isStation(submap, each) && lengthTo(submap, each, pose[X], pose[Y], pose[Z]) < NEAR_M) return each;
  return undefined;
}

/** After a report's paths are matched. `s` is the vehicle's mean. Now and then gives what its pass has shown so far. */
export function followPass(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  measurements: Measurement[],
): Pass | undefined {
  const { submap, integrity, motion, serial, errors } = vehicle;
  const { travel } = motion;
  const earlier = integrity.passing?.sums;
  const pose = poseOf(context, vehicle, s);
  const station = stationNear(submap, pose);
  if (!station || !isOdometrySound(vehicle, s) || earlier?.count === SIGHTINGS.most) {
    integrity.passing = undefined;
    return undefined;
  }
  if (earlier && travelSince(earlier, travel) < STEP_M) return undefined;
  const sighting = directPath(context, vehicle, pose, station, measurements);
  if (!sighting) return undefined;
  if (earlier && swingSince(earlier, sighting) > WIDEST_GAP) integrity.passing = undefined;
  integrity.passing ??= { yaw: travel.yaw, headingError: headingError(vehicle, s), sums: noSightings() };
  const { sums } = integrity.passing;
  addSighting(sums, travel, sighting);
  if (sums.count < SIGHTINGS.least || sums.count % SIGHTINGS.every !== 0) return undefined;
  const { offset, variance } = offsetOf(sums);
  const inflated = variance * Math.min(errors.inflation, MOST_INFLATION);
  return inflated < USEFUL_SIGMA_M ** 2 ? { serial, offset, variance: inflated, bias: pose[CLOCK] } : undefined;
}
