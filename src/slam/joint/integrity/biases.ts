// Biases that most vehicles do not have. Carrying one as a state costs accuracy, so it is carried only while it is
// suspected: a range bias from a vehicle's start until it is ruled out, and either kind once the innovations show it.
import { DEGREE } from '../../model/angles.js';
import { ORDINARY } from '../../model/vehicle-blocks.js';
import { observeStates, pendingFor } from '../association/association.js';
import { BIAS_MEMORY } from '../association/path-errors.js';
import { marginal, marginalCovariance, vehicleMean } from '../filter/factored-filter.js';
import { countVisitors } from '../georeference/consensus.js';
import { retireOwn } from '../map/retirement.js';
import { dropSubmap, isBusy } from '../map/submaps.js';
import { learnFleetErrors } from '../prediction/fleet-errors.js';
import { forgetErrors, hasFreeClocks, refreshLayout } from '../prediction/model-choice.js';
import { isOnTrial, isYoung } from '../relocalisation/joining.js';
import { leaveMap } from '../relocalisation/membership.js';
import type { Context, Vehicle } from '../state.js';

/** A running mean of innovations raises suspicion at this many of its own sigmas. */
const SUSPECTED_SIGMAS = { range: 4.5, azimuth: 3.5 };
/** A bias is ruled out once it is under this size by two or three sigmas, and stands out once it is over it. */
const HARMLESS = { range: 0.45, mount: 0.25 * DEGREE };
const STANDS_OUT = { sigmas: 5, range: 0.3 };
/** A bias of so many sigmas is tested again, from a place with this sigma. */
const RETEST = { sigmas: 2.5, metres: 3 };
/** In reports; and in a busy submap, half as often. */
const CALIBRATED = { after: 10, every: 5, slowerAfter: 40 };
const REVIEWED_EVERY = 3;
/** A map that no more have seen is given up along with a bias that may have bent it. */
const FEW_VISITORS = 2;

/** Takes a state as zero for good. */
function ruleOut(context: Context, vehicle: Vehicle, s: number[], state: number, variance: number): void {
  observeStates(context, vehicle, s, [[state, 1]], -s[state], 1e-4 * variance);
  const pending = pendingFor(vehicle, s);
  if (pending) pending.isDue = true;
}

/** A wrong pair at a join is as common as a range bias, and the bias's state takes it up. Only a real one comes back. */
function retestRangeBias(context: Context, vehicle: Vehicle, size: number): void {
  const { submap } = vehicle;
  vehicle.integrity.hasRetestedBias = true;
  leaveMap(context, vehicle, Math.max(RETEST.metres, size) ** 2);
  if (submap.vehicles.length > 0) retireOwn(context, submap, vehicle, () => true);
  else if (submap.kind === 'floating' && countVisitors(submap) <= FEW_VISITORS) dropSubmap(context, submap);
  forgetErrors(context, vehicle);
  context.state.counters.events.rejoined++;
}

function reviewRangeBias(context: Context, vehicle: Vehicle, limit: number): void {
  const { motion, errors, layout, integrity, submap, belief } = vehicle;
  const { clock } = layout.at;
  if (clock < 0) {
    motion.suspectsRangeBias = Math.abs(errors.meanRange) > limit;
    return;
  }
  const s = vehicleMean(submap, belief);
  const variance = marginalCovariance(submap, belief, clock + 1)[clock * (clock + 2)];
  const [size, sigma] = [Math.abs(s[clock]), Math.sqrt(variance)];

  const isLikely = size > STANDS_OUT.range + sigma && size > RETEST.sigmas * sigma;
  // A wrong join bends a young map for those who were in it too.
  const mayBeByJoin = isOnTrial(vehicle) || (isYoung(vehicle) && submap.transmitters.some(({ isShared }) => isShared));
  if (isLikely && !integrity.hasRetestedBias && mayBeByJoin) {
    ruleOut(context, vehicle, s, clock, variance);
    retestRangeBias(context, vehicle, size);
    return;
  }
  const standsOut = size > STANDS_OUT.range + (STANDS_OUT.sigmas - 3) * sigma && size > STANDS_OUT.sigmas * sigma;
  integrity.rangeBias = standsOut && Math.abs(errors.meanRange) < limit ? s[clock] : 0;
  // A bias that has changed, as when a sender is mended, is learned anew.
  if (Math.abs(errors.meanRange) > limit) {
    belief.C[clock * (layout.size + 1)] += ORDINARY.rangeBias ** 2;
    errors.meanRange = 0;
  } else if (size + 2 * sigma < HARMLESS.range && size < 3.5 * sigma) {
    ruleOut(context, vehicle, s, clock, variance);
    motion.suspectsRangeBias = false;
  }
}

/** Where azimuths count from +x, an array that is askew turns all of its vehicle's. */
function reviewMount(context: Context, vehicle: Vehicle, limit: number): void {
  const { motion, errors, layout, submap, belief } = vehicle;
  const isCommon = context.state.faults.mountVariance > 0;
  const { mount } = layout.at;
  if (mount < 0) motion.suspectsMount = isCommon || Math.abs(errors.meanAzimuth) > limit;
  if (mount < 0 || isCommon) return;
  const s = vehicleMean(submap, belief);
  const variance = belief.C[mount * (layout.size + 1)];
  if (Math.abs(s[mount]) + Math.sqrt(variance) > HARMLESS.mount || s[mount] ** 2 > 9 * variance) return;
  ruleOut(context, vehicle, s, mount, variance);
  motion.suspectsMount = false;
}

function narrowPriors(context: Context, vehicle: Vehicle): void {
  const { submap, belief } = vehicle;
  for (const { state, variance } of learnFleetErrors(context, vehicle, marginal(submap, belief))) {
    const s = vehicleMean(submap, belief);
    observeStates(context, vehicle, s, [[state, 1]], -s[state], variance);
  }
}

/** Ever more seldom, since a vehicle's own paths soon know more than the fleet does. */
function isCalibrationDue({ reports, submap }: Vehicle): boolean {
  const usual = CALIBRATED.every * Math.ceil(reports / CALIBRATED.slowerAfter);
  const period = isBusy(submap) ? 2 * usual : usual;
  return reports >= CALIBRATED.after && reports % period === 0;
}

export function reviewBiases(context: Context, vehicle: Vehicle): void {
  if (context.ordinary && isCalibrationDue(vehicle)) narrowPriors(context, vehicle);
  if (vehicle.reception.matches.length === 0 || vehicle.reports % REVIEWED_EVERY !== 0) return;
  const limit = (row: 'range' | 'azimuth'): number =>
    SUSPECTED_SIGMAS[row] * Math.sqrt(Math.min(vehicle.errors.inflation, 6) / (2 * BIAS_MEMORY[row]));
  if (!hasFreeClocks(context)) reviewRangeBias(context, vehicle, limit('range'));
  if (context.ordinary && !vehicle.layout.vehicleFrame) reviewMount(context, vehicle, limit('azimuth'));
  refreshLayout(context, vehicle);
}
