// The sources that are set aside or corrected for, as the diagnostics are told of them.
import type { Finding } from '../../estimator.js';
import { wrapAngle } from '../../model/angles.js';
import { weightedMedian } from '../../model/statistics.js';
import { excessOf } from '../association/excess-noise.js';
import { vehicleMean } from '../filter/factored-filter.js';
import { grossMount } from '../prediction/fleet-errors.js';
import { compassSigma } from '../prediction/model-choice.js';
import { SURE } from '../relocalisation/joining.js';
import type { Context, Vehicle } from '../state.js';
import { CONTRADICTIONS_TO_NAME } from './sources.js';

/** Odometry whose scale or heading is off by more than this is at fault, though the filter allows for it. */
const MOST_SCALE = 0.1;
const MOST_HEADING_SIGMAS = 5;
const CONTRADICTED_FIXES = 2;
/** Paths are named noisy from this many stated sigmas on. */
const LEAST_EXCESS = 2;
/** What is left of the fleet's offset once it is mended. */
const LEAST_OFFSET_M = 0.5;

function isCompassWrong(vehicle: Vehicle, context: Context): boolean {
  const { layout, motion, submap, belief } = vehicle;
  if (layout.vehicleFrame || layout.at.heading < 0 || motion.steering !== 'compass') return false;
  const error = Math.abs(wrapAngle(vehicleMean(submap, belief)[layout.at.heading]));
  const sigma = Math.sqrt(belief.C[layout.at.heading * (layout.size + 1)]);
  return (
    error > MOST_HEADING_SIGMAS * compassSigma(context) + sigma &&
    grossMount(vehicle) === 0 &&
    arePathsBorneOut(vehicle)
  );
}

function isMotionWrong(vehicle: Vehicle, context: Context): boolean {
  const { integrity, layout, submap, belief } = vehicle;
  if (integrity.isMotionAside)
    return integrity.contradictions >= CONTRADICTIONS_TO_NAME || integrity.motionByFixes.count < 0;
  if (isCompassWrong(vehicle, context)) return true;
  const { scale } = layout.at;
  return (
    scale >= 0 &&
    Math.abs(vehicleMean(submap, belief)[scale]) > MOST_SCALE + 3 * Math.sqrt(belief.C[scale * (layout.size + 1)])
  );
}

function areFixesWrong({ integrity }: Vehicle): boolean {
  const { fixesByPaths, motionByFixes, motionByPaths, distantFixes } = integrity;
  const isLatest = fixesByPaths.atMs >= motionByFixes.atMs;
  return (
    distantFixes >= CONTRADICTED_FIXES ||
    (isLatest ? fixesByPaths.count < 0 : motionByFixes.count < 0 && motionByPaths.count > 0)
  );
}

function arePathsBorneOut({ submap, search, reception }: Vehicle): boolean {
  const { anchor, byFixes } = submap.placement;
  const isAnchored = submap.kind === 'surveyed' || (anchor !== undefined && !byFixes);
  const shared = [...reception.links.keys()].filter(({ isShared }) => isShared);
  return isAnchored && !search.isProvisional && shared.length >= SURE.places;
}

/** Each kind's test gives a size, true where there is none, or else 0 or false. */
const TESTS: Record<Finding['kind'], (vehicle: Vehicle, context: Context) => number | boolean> = {
  motion: isMotionWrong,
  fix: areFixesWrong,
  paths: ({ integrity }) => integrity.arePathsAside,
  'range-bias': ({ integrity }, { state }) => {
    const { rangeOffset } = state.faults;
    const bias = integrity.rangeBias + rangeOffset;
    return (rangeOffset === 0 || Math.abs(bias) > LEAST_OFFSET_M) && bias;
  },
  'time-offset': ({ integrity }) => integrity.delayS,
  noise: ({ errors, reception }) => {
    const excess = excessOf(errors.excess);
    return reception.links.size > 0 && excess > LEAST_EXCESS && excess;
  },
  askew: grossMount,
};

export function findings(context: Context): Finding[] {
  return (Object.keys(TESTS) as Finding['kind'][]).flatMap((kind) => {
    const found = [...context.state.vehicles.values()]
      .map((vehicle) => ({ id: vehicle.id, value: TESTS[kind](vehicle, context), vehicle }))
      .filter(({ value }) => value);
    if (found.length === 0) return [];
    const sizes = found.flatMap(({ value }) => (typeof value === 'number' ? { value, weight: 1 } : []));
    const sound = kind === 'motion' ? found.filter(({ vehicle }) => arePathsBorneOut(vehicle)) : [];
    return {
      kind,
      vehicleIds: found.map(({ id }) => id).sort(),
      value: sizes.length > 0 ? weightedMedian(sizes) : undefined,
      withSoundPaths: sound.length > 0 ? sound.map(({ id }) => id).sort() : undefined,
    };
  });
}
