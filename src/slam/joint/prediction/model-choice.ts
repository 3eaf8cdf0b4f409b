// Chooses a vehicle's blocks from what it sends and what of that is believed, and carries its belief over.
import { wrapAngle } from '../../model/angles.js';
import { type MotionSample, reckonAt, STALE_MS, type Steering, sampleAt } from '../../model/dead-reckoning.js';
import { type Layout, layoutOf, type StateName } from '../../model/layout.js';
import { BLOCKS, type BlockName, ORDINARY, priorsOf } from '../../model/vehicle-blocks.js';
import { resetState, vehicleMean, withStates } from '../filter/factored-filter.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { headingError, notNarrowed, travelWith } from './predictor.js';

/** Beyond this sigma, in radians, a heading is too uncertain to linearise the odometry at. */
const MOST_HEADING_SIGMA = 0.5;
/** A velocity gives the heading once its direction has this sigma. */
const COURSE_SIGMA = 0.25;
/** Priors for odometry that has once been contradicted, and for a road under a vehicle that is already in a map. */
const CONTRADICTED = { scale: 0.1, heading: 0.15 };
const MAPPED_ROAD_M = 1;
/** One sigma of a velocity that odometry gave until just now, in m/s. */
const HANDED_VELOCITY = 1;

/** Where paths lie this far from the nearest motion report on average, in seconds, the velocity between is estimated. */
const SPARSE_GAP_S = 0.15;

const NAMES = Object.keys(BLOCKS) as BlockName[];
const BIT = Object.fromEntries(NAMES.map((name, i) => [name, 1 << i])) as Record<BlockName, number>;

export const isVehicleFrame = ({ settings }: Context): boolean => settings.angleFrame === 'vehicle';
/** With angles from the nose, nothing inside a floating submap says where north is. */
export const canRotate = (context: Context, submap: Submap): boolean =>
  submap.kind === 'floating' && isVehicleFrame(context);
export const hasFreeClocks = ({ noise }: Context): boolean => noise.clockBias > 0 || noise.clockDrift > 0;
export const compassSigma = ({ noise, ordinary }: Context): number =>
  Math.max(noise.headingBias, ordinary ? ORDINARY.headingBias : 0);

function layoutFor(context: Context, bits: number): Layout {
  const { layouts } = context.work;
  const layout =
    layouts.get(bits) ??
    layoutOf(
      NAMES.filter((name) => bits & BIT[name]),
      isVehicleFrame(context),
      context,
    );
  layouts.set(bits, layout);
  return layout;
}

export function layoutWith(context: Context, blocks: readonly BlockName[]): Layout {
  return layoutFor(
    context,
    blocks.reduce((bits, name) => bits | BIT[name], 0),
  );
}

function wantedLayout(context: Context, { motion, submap }: Vehicle, usesOdometer: boolean): Layout {
  const { noise, ordinary } = context;
  const { steering } = motion;
  const fromNose = isVehicleFrame(context);
  const hasHeading =
    fromNose || (usesOdometer && (steering !== 'compass' || compassSigma(context) > 0 || motion.wasContradicted));
  let bits = usesOdometer ? BIT.odometer : BIT.velocity;
  if (hasHeading) bits |= BIT.heading | (steering === 'gyro' ? BIT.gyroBias : steering === 'blind' ? BIT.turnRate : 0);
  if (usesOdometer && (noise.speedScale > 0 || motion.wasContradicted)) bits |= BIT.scale;
  if (usesOdometer && noise.lever > 0 && steering !== 'blind') bits |= BIT.lever;
  if (noise.grade > 0 && motion.hasZenith) bits |= BIT.road;
  if (fromNose ? ordinary && usesOdometer : motion.suspectsMount) bits |= BIT.mount;
  if (hasFreeClocks(context)) bits |= BIT.clock;
  else if (motion.suspectsRangeBias) bits |= BIT.rangeBias;
  if (submap.kind === 'empty') bits |= BIT.receiver;
  return layoutFor(context, bits);
}

function changeLayout(context: Context, vehicle: Vehicle, layout: Layout): void {
  const { motion, submap, layout: old } = vehicle;
  if (layout === old) return;
  if (old.at.z >= 0) motion.roadZ = vehicleMean(submap, vehicle.belief)[old.at.z];
  vehicle.belief = withStates(
    vehicle.belief,
    layout.names.map((name) => old.at[name]),
  );
  vehicle.layout = layout;
  const sigmas = priorsOf(layout.blocks, context);
  if (motion.wasContradicted) sigmas.scale = CONTRADICTED.scale;
  if (old.blocks.includes('odometer')) sigmas.heading = compassSigma(context);
  if (submap.kind !== 'empty') sigmas.z = MAPPED_ROAD_M;
  sigmas.vx = sigmas.vy = Math.sqrt(motion.velocityVariance);
  const means: typeof sigmas = { z: motion.roadZ, vx: motion.velocity[0], vy: motion.velocity[1] };
  layout.names.forEach((name, state) => {
    if (old.at[name] >= 0) return;
    resetState(vehicle.belief, state, means[name] ?? 0, (sigmas[name] ?? 0) ** 2);
    if (name in motion.narrowedTo) motion.narrowedTo[name] = undefined;
  });
  if (layout.at.vx < 0) motion.velocityVariance = HANDED_VELOCITY ** 2;
}

/** Forgets the errors that a vehicle has learned in the wrong place. */
export function forgetErrors(context: Context, { layout, belief, motion }: Vehicle): void {
  const sigmas = priorsOf(layout.blocks, context);
  const isCompass = motion.steering === 'compass' && !layout.vehicleFrame && !motion.wasContradicted;
  const names: StateName[] = [
    'scale',
    'lever',
    'grade',
    'drift',
    'gyroBias',
    ...(hasFreeClocks(context) ? [] : ['clock' as const]),
    ...(isCompass ? ['heading' as const] : []),
  ];
  for (const name of names)
    if (layout.at[name] >= 0)
      resetState(belief, layout.at[name], 0, (name === 'heading' ? compassSigma(context) : (sigmas[name] ?? 0)) ** 2);
  motion.narrowedTo = notNarrowed();
}

/** For a change in what calls for a block, other than the motion reports. */
export function refreshLayout(context: Context, vehicle: Vehicle): void {
  changeLayout(context, vehicle, wantedLayout(context, vehicle, vehicle.layout.blocks.includes('odometer')));
}

/** What must be added to the travel's yaw to give the nose's. */
export interface HeadingPrior {
  error: number;
  variance: number;
}

/** By the latest heading, in the world's frame. */
export function reportedHeading(
  context: Context,
  { motion }: Vehicle,
  sample: MotionSample,
  timeMs: number,
): HeadingPrior | undefined {
  if (
    motion.steering === 'blind' ||
    (motion.steering === 'gyro' && !(Math.abs(timeMs - sample.headingAtMs) <= STALE_MS))
  )
    return undefined;
  const sigma = Math.max(compassSigma(context), motion.wasContradicted ? CONTRADICTED.heading : 0);
  return { error: sample.headingOffset - motion.yawOffset, variance: sigma ** 2 + sample.sigmaYaw ** 2 };
}

/** By the estimated velocity, in the submap's frame. */
function headingByCourse(
  { layout: { at, size }, belief, submap, motion }: Vehicle,
  sample: MotionSample,
): HeadingPrior | undefined {
  if (at.vx < 0) return undefined;
  const s = vehicleMean(submap, belief);
  const variance = (belief.C[at.vx * (size + 1)] + belief.C[at.vy * (size + 1)]) / (s[at.vx] ** 2 + s[at.vy] ** 2);
  if (!(variance < COURSE_SIGMA ** 2) || Math.abs(sample.speed) < 3 * sample.sigmaSpeed) return undefined;
  const course = Math.atan2(s[at.vy], s[at.vx]) + (sample.speed < 0 ? Math.PI : 0);
  return { error: wrapAngle(course - motion.travel.yaw), variance };
}

function steeringAt(context: Context, sample: MotionSample | undefined, timeMs: number): Steering {
  if (!sample || !(Math.abs(timeMs - sample.steeredAtMs) <= STALE_MS)) return 'blind';
  // A velocity too slow to have a direction does not say where the nose is.
  return sample.steering === 'compass' && isVehicleFrame(context) && !Number.isFinite(sample.headingAtMs)
    ? 'blind'
    : sample.steering;
}

/** Angles from the nose need a yaw that never jumps; otherwise the travel simply lies in the log's frame. */
function startSteering(context: Context, { motion, timeMs }: Vehicle): void {
  const { yaw } = reckonAt(motion.log, timeMs);
  if (isVehicleFrame(context)) motion.yawOffset = motion.travel.yaw - yaw;
  else motion.travel = travelWith(motion.travel, yaw, motion.travel.held);
}

/**
 * Readies the vehicle for the step to `timeMs`. Tells whether its earlier travel can still be used to step back:
 * it cannot once a speed or a steering comes into use that was missing from it.
 */
export function chooseModel(context: Context, vehicle: Vehicle, timeMs: number, believesMotion: boolean): boolean {
  const { motion, layout, belief } = vehicle;
  const sample = believesMotion ? sampleAt(motion.log, timeMs) : undefined;
  const steering = steeringAt(context, sample, timeMs);
  const hasSpeed = sample !== undefined && Math.abs(timeMs - sample.speedAtMs) <= STALE_MS;
  const startsSteering = motion.steering === 'blind' && steering !== 'blind';
  const keepsTravel = !startsSteering && (motion.hasSpeed || !hasSpeed);
  if (startsSteering) startSteering(context, vehicle);
  motion.steering = steering;
  motion.hasSpeed = hasSpeed;

  const { heading } = layout.at;
  const isLost =
    heading < 0
      ? layout.at.vx >= 0 || steering !== 'compass'
      : belief.C[heading * (layout.size + 1)] > MOST_HEADING_SIGMA ** 2;
  const isSparse = motion.gapS > SPARSE_GAP_S * (layout.at.vx < 0 ? 1 : 0.5);
  const needsPrior = isLost || (startsSteering && !isVehicleFrame(context));
  let prior: HeadingPrior | undefined;
  if (sample && needsPrior) {
    if (!canRotate(context, vehicle.submap)) prior = reportedHeading(context, vehicle, sample, timeMs);
    if (prior && prior.variance > MOST_HEADING_SIGMA ** 2) prior = undefined;
    if (hasSpeed) prior ??= headingByCourse(vehicle, sample);
  }
  changeLayout(
    context,
    vehicle,
    wantedLayout(context, vehicle, hasSpeed && !isSparse && (!needsPrior || prior !== undefined)),
  );
  if (sample && prior) setHeading(vehicle, prior, sample.headingAtMs);
  return keepsTravel;
}

export function setHeading(vehicle: Vehicle, { error, variance }: HeadingPrior, headingAtMs: number): void {
  const { layout, belief, motion } = vehicle;
  const { at, size } = layout;
  motion.headingAtMs = headingAtMs;
  if (at.heading < 0) return;
  const s = vehicleMean(vehicle.submap, belief);
  const mount = layout.vehicleFrame && at.mount >= 0 ? belief.C[at.mount * (size + 1)] : 0;
  resetState(belief, at.heading, error + s[at.heading] - headingError(vehicle, s), variance + mount);
  // A heading tells of the nose, so the array's yaw shares the mount's error.
  if (mount > 0) belief.C[at.heading * size + at.mount] = belief.C[at.mount * size + at.heading] = mount;
}
