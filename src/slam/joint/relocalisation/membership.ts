// A vehicle's way between having no map and being in one.
import { type Gaussian, setVariance } from '../../model/matrix.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { independentVehicle, marginal, resetState } from '../filter/factored-filter.js';
import { placeSubmap } from '../georeference/anchoring.js';
import { keepTie } from '../georeference/consensus.js';
import { roadVariance } from '../georeference/directness.js';
import { type Frame, frameThrough } from '../georeference/frame.js';
import { markPlaced } from '../georeference/receiver.js';
import { silentTie } from '../georeference/tie-points.js';
import { anchoredCovariance, majorVariance, spreadOf, worldSpread } from '../georeference/world.js';
import { retireOwn } from '../map/retirement.js';
import { dropSubmap, emptySubmap, isHeard, outranks, updateSubmap } from '../map/submaps.js';
import { newReception, type Transmitter } from '../map/transmitters.js';
import { forgetErrors, hasFreeClocks, refreshLayout } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';
import { moveStates } from './merging.js';

/** Submaps that no vehicle is on are kept for later traffic, up to this many. */
const MOST_IDLE_SUBMAPS = 4;
/** One sigma of how far a wrong place has turned a heading, in radians. */
const MISPLACED_TURN = 0.25;

export function newSearchState(): Vehicle['search'] {
  return {
    dueAt: 0,
    failures: 0,
    isProvisional: false,
    doubt: 0,
    wasFoundWithoutMotion: false,
    joinedAt: Number.NEGATIVE_INFINITY,
  };
}

/** Starts a floating submap where the vehicle believes that it is. What it knew of its place becomes its tie point. */
export function startSubmap(context: Context, vehicle: Vehicle): void {
  const { submap, belief, layout, fixes } = vehicle;
  const { a, C } = belief;
  const { at, size } = layout;
  const place: [number, number] = [a[X], a[Y]];
  const tie = silentTie(fixes.tie.votes);
  if (submap.placement.frame)
    Object.assign(tie, { local: place, world: [...place], variance: majorVariance(spreadOf(C, size)) + 1e-6 });
  if (tie.variance > context.noise.fix ** 2 / 4 && fixes.last) tie.votes = 1;
  if (fixes.last) fixes.last = { ...fixes.last, x: a[X] + a[at.fixX], y: a[Y] + a[at.fixY], local: [...place] };
  if (layout.vehicleFrame) {
    const variance = C[at.heading * (size + 1)];
    if (variance < 1) tie.heading = { rotation: 0, variance };
    resetState(belief, at.heading, a[at.heading], 0);
  }
  for (const state of [X, Y, at.z]) if (state >= 0) resetState(belief, state, a[state], 0);
  fixes.tie = tie;
  submap.kind = 'floating';
  submap.errorCorrelation = context.state.errorCorrelation;
  context.state.submaps.push(submap);
  refreshLayout(context, vehicle);
  placeSubmap(context, submap);
}

/** Takes the vehicle out of its submap's lists, and ends the submap if nothing of worth is left. */
export function depart(context: Context, vehicle: Vehicle, leavesTie = true): void {
  const { submap } = vehicle;
  submap.vehicles = submap.vehicles.filter((other) => other !== vehicle);
  if (submap.kind === 'empty') return;
  const hasMap = submap.transmitters.some(isHeard);
  if (hasMap && leavesTie) keepTie(context, submap, vehicle.fixes.tie);
  if (submap.vehicles.length > 0) return;
  updateSubmap(submap, true);
  placeSubmap(context, submap);
  if (!hasMap || !submap.placement.frame) dropSubmap(context, submap);
  const idle = context.state.submaps.filter(({ vehicles }) => vehicles.length === 0);
  if (idle.length > MOST_IDLE_SUBMAPS)
    dropSubmap(
      context,
      idle.reduce((least, other) => (outranks(least, other) ? other : least)),
    );
}

/** The frame that the vehicle's own fixes alone give its submap. */
function frameByOwnFixes({ fixes: { tie }, submap }: Vehicle): Frame | undefined {
  if (!Number.isFinite(tie.variance)) return undefined;
  const { rotation = 0, rotationVariance = 0 } = submap.placement.frame ?? {};
  return {
    ...frameThrough(tie.local, tie.world, tie.variance, Number.POSITIVE_INFINITY),
    rotation,
    rotationVariance: rotationVariance + 0.02 ** 2,
  };
}

/** The heading, the height and a free clock have all made up for the wrong place. */
function forgetPose(context: Context, { layout }: Vehicle, { mean, covariance }: Gaussian): void {
  const { at, size } = layout;
  const { clockBias, clockDrift } = context.noise;
  if (layout.vehicleFrame) covariance[at.heading * (size + 1)] += MISPLACED_TURN ** 2;
  if (at.z >= 0) setVariance(covariance, size, at.z, covariance[at.z * (size + 1)] + roadVariance(context));
  if (!hasFreeClocks(context)) return;
  // A clock that drifts may be far from zero by now.
  if (clockDrift === 0) mean[at.clock] = 0;
  setVariance(covariance, size, at.clock, clockBias ** 2 + (clockDrift === 0 ? 0 : context.noise.fix ** 2));
}

/**
 * Leaves the map, from where it puts the vehicle, with `doubt` added to the variance. A vehicle that the map has
 * misplaced goes back to its own fixes instead, and what it alone has mapped goes, as far as `isSpoiled` says.
 */
export function leaveMap(
  context: Context,
  vehicle: Vehicle,
  doubt: number,
  wasMisplaced = false,
  isSpoiled: (transmitter: Transmitter) => boolean = () => true,
): void {
  const { submap, layout, fixes, motion } = vehicle;
  const { at, size } = layout;
  const frame = wasMisplaced ? frameByOwnFixes(vehicle) : submap.placement.frame;
  const own = marginal(submap, vehicle.belief);
  const { mean, covariance } = own;
  if (frame) {
    const { xx, xy, yy } = worldSpread(
      frame,
      mean[X],
      mean[Y],
      spreadOf(anchoredCovariance(submap, vehicle.belief, 2), 2),
    );
    moveStates(
      { from: [...frame.pivot, 0], to: [...frame.world, frame.rise], rotation: frame.rotation },
      vehicle,
      mean,
      covariance,
    );
    // Where the submap's own covariance is only the vehicle's, its place stays tied to its velocity and heading.
    if (submap.transmitters.length > 0) for (const axis of [X, Y]) setVariance(covariance, size, axis, 0);
    covariance[0] = xx + doubt + frame.doubtVariance;
    covariance[size + 1] = yy + doubt + frame.doubtVariance;
    covariance[1] = covariance[size] = xy;
  }
  if (layout.vehicleFrame && submap.kind === 'floating')
    covariance[at.heading * (size + 1)] += frame?.rotationVariance ?? Math.PI;
  if (at.z >= 0 && submap.kind === 'floating')
    covariance[at.z * (size + 1)] += submap.placement.anchor ? doubt : roadVariance(context);
  if (wasMisplaced) forgetPose(context, vehicle, own);
  const keepsVote = wasMisplaced || !submap.transmitters.some(isHeard);
  depart(context, vehicle, !keepsVote);
  if (wasMisplaced && (submap.vehicles.length > 0 || submap.kind === 'surveyed'))
    retireOwn(context, submap, vehicle, isSpoiled);

  vehicle.submap = emptySubmap(context.state.nextSubmap++);
  vehicle.submap.vehicles.push(vehicle);
  vehicle.belief = independentVehicle(own);
  vehicle.fixes = { tie: silentTie(keepsVote ? fixes.tie.votes : 0), last: undefined, outliers: 0 };
  vehicle.reception = newReception(vehicle.reception.fieldOfView);
  vehicle.search = newSearchState();
  vehicle.errors.meanRange = vehicle.errors.meanAzimuth = 0;
  if (vehicle.integrity.lastFix) vehicle.integrity.lastFix.local = undefined;
  motion.suspectsRangeBias ||= context.ordinary;
  if (frame) markPlaced(vehicle);
  if (wasMisplaced) forgetErrors(context, vehicle);
  refreshLayout(context, vehicle);
}
