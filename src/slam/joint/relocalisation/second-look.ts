// A vehicle that has joined at a wrong place maps the street again from there, and then feels at home among its own
// transmitters. Under a free clock or with angles at the station alone, that copy is bent, and no audit finds it. So
// while the join is new, the vehicle's paths are also tried against what the other vehicles have mapped. An array
// that is askew leads to such a join too.
import { wrapAngle } from '../../model/angles.js';
import { POSE, YAW } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Measurement } from '../association/measurement.js';
import { poseOf } from '../association/view.js';
import { marginal, resetState } from '../filter/factored-filter.js';
import { retireOwn } from '../map/retirement.js';
import { isStation, newReception, noteHit, type Transmitter } from '../map/transmitters.js';
import { forgetErrors, hasFreeClocks } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';
import { takeMount } from './joining.js';
import { moveFixes } from './merging.js';
import { type Found, find, isNewlyJoined, searchIn } from './search.js';
import { MOST_SIGNATURES, pathSignature } from './signatures.js';

/** Azimuths and a known clock make a join firm, unless the azimuths are turned. */
const EVERY_REPORTS = { usual: 3, firm: 8 };
/** A vehicle that matches this share of its paths to the others' transmitters needs no second look. */
const VOUCHED_SHARE = 0.6;
const LEAST_PLACES = 3;
const DISPLACED = { sigmas: 4, metres: 1 };
/** One report has placed it, so the filter starts from this multiple of that fit's variance. */
const FIT_INFLATION = 4;
/** The share of the move's square that the ellipse keeps on each axis, until the new place is borne out. */
const DOUBTED_SHARE = 1 / 8;

/** Puts the vehicle where it was found, without leaving the submap. `s` is its mean. */
function moveTo(context: Context, vehicle: Vehicle, s: number[], { mean, covariance, pairs, fault }: Found): void {
  const { submap, layout, search } = vehicle;
  const from = poseOf(context, vehicle, s);
  retireOwn(context, submap, vehicle, () => true);
  forgetErrors(context, vehicle);
  layout.measured.forEach((part, state) => {
    if (part === YAW && !layout.vehicleFrame) return;
    const change = part === YAW ? wrapAngle(mean[part] - from[part]) : mean[part] - from[part];
    resetState(vehicle.belief, state, s[state] + change, FIT_INFLATION * covariance[part * (POSE + 1)]);
  });
  if (fault === 'askew') takeMount(context, vehicle, mean[YAW]);
  moveFixes({ from, to: mean, rotation: 0 }, vehicle);
  vehicle.motion.run++;
  vehicle.reception = newReception(vehicle.reception.fieldOfView);
  for (const { transmitter } of pairs) noteHit(vehicle, transmitter, mean, 1, false);
  vehicle.integrity.corrections.fill(0);
  search.joinedAt = vehicle.reports;
  search.isProvisional = true;
  search.doubt = DOUBTED_SHARE * ((mean[X] - from[X]) ** 2 + (mean[Y] - from[Y]) ** 2);
  context.state.counters.events.rejoined++;
}

export function takeSecondLook(context: Context, vehicle: Vehicle, measurements: Measurement[]): void {
  const { submap, reception, serial, layout, motion } = vehicle;
  const isFirm = motion.hasAzimuth && !hasFreeClocks(context);
  if (isFirm && layout.vehicleFrame) return;
  const look = (vehicle.reports - vehicle.search.joinedAt) / EVERY_REPORTS[isFirm ? 'firm' : 'usual'];
  if (!isNewlyJoined(vehicle) || look === 0 || !Number.isInteger(look) || submap.vehicles.length < 2) return;
  // The wrong pair is often that with a station, so every other look does without them. Diffuse paths fit anywhere.
  const isWitness = (each: Transmitter): boolean =>
    isStation(submap, each) ? look % 2 === 0 : each.firstHeardBy !== serial && !each.mayBeDiffuse;
  const vouching = reception.matches.filter(({ transmitter }) => isWitness(transmitter)).length;
  if (vouching >= VOUCHED_SHARE * measurements.length || measurements.length < LEAST_PLACES) return;
  const own = marginal(submap, vehicle.belief);
  const search = searchIn(context, vehicle, own, submap, measurements.slice(0, 2 * MOST_SIGNATURES).map(pathSignature));
  search.transmitters = search.transmitters.filter(isWitness);
  if (search.transmitters.length < Math.max(vouching + 1, LEAST_PLACES)) return;
  const found = find(search, isFirm ? ['askew'] : [], LEAST_PLACES);
  if (!found || found.pairs.length <= vouching) return;
  const variance =
    own.covariance[0] + own.covariance[layout.size + 1] + found.covariance[0] + found.covariance[POSE + 1];
  const away = Math.hypot(found.mean[X] - own.mean[X], found.mean[Y] - own.mean[Y]);
  if (found.fault || away > Math.max(DISPLACED.sigmas * Math.sqrt(variance / 2), DISPLACED.metres))
    moveTo(context, vehicle, own.mean, found);
}
