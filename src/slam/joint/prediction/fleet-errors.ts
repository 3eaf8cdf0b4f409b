// How large a segment's vehicles' errors really are. Allowing for errors that they do not have costs accuracy, so the
// spread of each is learned from the vehicles that a map has calibrated (empirical Bayes), and narrows the others' priors.

import { wrapAngle } from '../../model/angles.js';
import type { StateName } from '../../model/layout.js';
import { type Gaussian, zeros } from '../../model/matrix.js';
import { ORDINARY, priorsOf } from '../../model/vehicle-blocks.js';
import { vehicleMean } from '../filter/factored-filter.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { compassSigma } from './model-choice.js';

const LEARNED = ['heading', 'scale', 'grade', 'lever', 'mount'] as const satisfies StateName[];
export type LearnedState = (typeof LEARNED)[number];

/** What one vehicle's paths said of one of its errors, without the prior. */
export interface Calibration {
  serial: number;
  value: number;
  variance: number;
}
export type FleetErrors = Record<LearnedState, Calibration[]>;

export const newFleetErrors = (): FleetErrors => ({ heading: [], scale: [], grade: [], lever: [], mount: [] });

/** An array that is turned by more than this is at fault, and says nothing of the others. */
const GROSS_MOUNT = 4 * ORDINARY.mount;

/** The fleet's sigma as a share of the settings', with the chance of each. */
const SPREADS = [
  { share: 1 / 15, chance: 0.2 },
  { share: 1 / 4, chance: 0.15 },
  { share: 1 / 2, chance: 0.15 },
  { share: 1, chance: 0.5 },
];
const MOST_CALIBRATIONS = 32;
/** A prior is narrowed once that divides its variance by this, and only where the vehicle's own estimate agrees to so many sigmas. */
const NARROWED = { by: 4, sigmas: 2.5 };
const LEAST_VEHICLES = 3;

function priorSigma(
  context: Context,
  { layout, motion }: Vehicle,
  name: LearnedState,
  priors: Partial<Record<StateName, number>>,
): number {
  if (layout.at[name] < 0 || motion.wasContradicted) return 0;
  if (name === 'heading') return motion.steering === 'compass' && !layout.vehicleFrame ? compassSigma(context) : 0;
  return name === 'mount' && !layout.vehicleFrame && context.state.faults.mountVariance === 0 ? 0 : (priors[name] ?? 0);
}

/** Variances are multiplied up to save logarithms, but not beyond this or below its inverse. */
const LARGEST_PRODUCT = 1e100;

/** But for a constant, the log likelihood of calibrations where the fleet's errors have this variance. */
function logLikelihood(calibrations: Calibration[], spread: number): number {
  let sum = 0;
  let product = 1;
  for (const { value, variance } of calibrations) {
    const total = variance + spread;
    sum += (value * value) / total;
    product *= total;
    if (product < LARGEST_PRODUCT && product * LARGEST_PRODUCT > 1) continue;
    sum += Math.log(product);
    product = 1;
  }
  return -(sum + Math.log(product)) / 2;
}

/** The variance to expect of one more vehicle's error. */
export function expectedVariance(calibrations: Calibration[], sigma: number): number {
  const logs = zeros(SPREADS.length);
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < SPREADS.length; i++) {
    logs[i] = Math.log(SPREADS[i].chance) + logLikelihood(calibrations, (SPREADS[i].share * sigma) ** 2);
    most = Math.max(most, logs[i]);
  }
  let sum = 0;
  let weights = 0;
  for (let i = 0; i < SPREADS.length; i++) {
    const weight = Math.exp(logs[i] - most);
    sum += weight * (SPREADS[i].share * sigma) ** 2;
    weights += weight;
  }
  return sum / weights;
}

/** How far the vehicle's azimuths are turned, where that is more than a sound array's are; otherwise 0. */
export function grossMount({ layout, submap, belief }: Vehicle): number {
  const mount =
    layout.vehicleFrame || layout.at.mount < 0 ? 0 : wrapAngle(vehicleMean(submap, belief)[layout.at.mount]);
  return Math.abs(mount) > GROSS_MOUNT ? mount : 0;
}

/** The compasses' or the arrays' errors, of the vehicles that are here and of those before. `sigma` is their prior's. */
export function measuredErrors({ state }: Context, submap: Submap, name: 'heading' | 'mount', sigma: number): number[] {
  const errors = new Map(state.fleetErrors[name].map(({ serial, value }) => [serial, value]));
  for (const { serial, layout, motion, belief } of submap.vehicles.filter((vehicle) => grossMount(vehicle) === 0)) {
    const at = layout.at[name];
    if (at < 0 || (name === 'heading' && (motion.steering !== 'compass' || motion.wasContradicted))) continue;
    // Until paths have measured it, an error is only its prior.
    if (belief.C[at * (layout.size + 1)] < sigma ** 2 / 4) errors.set(serial, vehicleMean(submap, belief)[at]);
  }
  return [...errors.values()];
}

/**
 * Records what the vehicle's marginal says of its errors. Gives the measurements, each that a state is zero, which turn
 * its priors into the fleet's.
 */
export function learnFleetErrors(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
): { state: number; variance: number }[] {
  const { layout, motion, serial } = vehicle;
  if (grossMount(vehicle) !== 0) return [];
  const priors = priorsOf(layout.blocks, context);
  const measurements: { state: number; variance: number }[] = [];
  for (const name of LEARNED) {
    const sigma = priorSigma(context, vehicle, name, priors);
    if (sigma === 0) continue;
    const state = layout.at[name];
    const [mean, variance] = [own.mean[state], own.covariance[state * (layout.size + 1)]];
    const calibrations = context.state.fleetErrors[name];
    const prior = motion.narrowedTo[name] ?? sigma ** 2;
    const information = 1 / variance - 1 / prior;
    if (motion.narrowedTo[name] === undefined && information * prior > 1) {
      const calibration = { serial, value: mean / (variance * information), variance: 1 / information };
      const at = calibrations.findIndex((other) => other.serial === serial);
      if (at >= 0) calibrations[at] = calibration;
      else if (calibrations.push(calibration) > MOST_CALIBRATIONS) calibrations.shift();
    }
    if (calibrations.length < LEAST_VEHICLES || (SPREADS[0].share * sigma) ** 2 * NARROWED.by > prior) continue;
    const wanted = expectedVariance(calibrations, sigma);
    if (wanted * NARROWED.by > prior || mean ** 2 > NARROWED.sigmas ** 2 * (variance + wanted)) continue;
    motion.narrowedTo[name] = wanted;
    measurements.push({ state, variance: 1 / (1 / wanted - 1 / prior) });
  }
  return measurements;
}
