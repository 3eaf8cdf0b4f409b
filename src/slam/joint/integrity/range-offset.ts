// An offset in the ranges of a whole fleet, such as the delay of the station's cable. The map takes it up, so no
// vehicle's own bias shows it. It is measured as vehicles pass the station, and then taken out of every path.
import { weightedMedian } from '../../model/statistics.js';
import type { Measurement } from '../association/measurement.js';
import { resetState } from '../filter/factored-filter.js';
import { dropSubmap } from '../map/submaps.js';
import { hasFreeClocks, refreshLayout } from '../prediction/model-choice.js';
import { leaveMap } from '../relocalisation/membership.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { followPass, type Pass } from './passing.js';

/** So many vehicles, and such a share of those that could tell, make an offset the fleet's. */
const FLEET = { vehicles: 3, share: 0.6 };
/** The latest passes that are kept. Once there are so many, only every so-manyth vehicle's is followed. */
const PASSES = { kept: 7, thenEvery: 4 };
/** An offset must be this large, in metres, and this many sigmas. A pass agrees with it to so many of its own. */
const NOTICED = { metres: 0.3, sigmas: 5, agreeingSigmas: 3 };

/** How much of the fleet's offset may be left in the ranges once it has been measured. */
export const offsetLeft = ({ state }: Context): number => (state.faults.rangeOffset === 0 ? 0 : NOTICED.metres);

const isSound = ({ offset, bias, variance }: Pass, sigmas: number): boolean =>
  Math.abs(offset - bias) < NOTICED.metres + sigmas * Math.sqrt(variance);

/** Among sources that lie all to one side, an offset only moves a vehicle, and it joins at a wrong place. */
function isOwnOffset(pass: Pass, others: Pass[]): boolean {
  return !isSound(pass, NOTICED.sigmas) && 2 * others.filter((other) => isSound(other, 2)).length > others.length;
}

function joinAgainWith(context: Context, vehicle: Vehicle, { offset, variance }: Pass): void {
  leaveMap(context, vehicle, 0, true);
  vehicle.motion.suspectsRangeBias = true;
  refreshLayout(context, vehicle);
  resetState(vehicle.belief, vehicle.layout.at.clock, offset, variance);
  vehicle.integrity.hasRetestedBias = true;
  vehicle.integrity.passing = undefined;
  context.state.faults.passes.pop();
  context.state.counters.events.rejoined++;
}

export function notePass(context: Context, vehicle: Vehicle, s: number[], measurements: Measurement[]): void {
  const { passes } = context.state.faults;
  if (hasFreeClocks(context)) return;
  if (passes.length >= PASSES.kept && !vehicle.integrity.passing && vehicle.serial % PASSES.thenEvery !== 0) return;
  const pass = followPass(context, vehicle, s, measurements);
  if (!pass) return;
  const others = passes.filter(({ serial }) => serial !== pass.serial);
  context.state.faults.passes = [...others, pass].slice(-PASSES.kept);
  if (isOwnOffset(pass, others)) joinAgainWith(context, vehicle, pass);
}

/** What most passes agree on, or 0 unless that stands out. */
function sharedBy({ state: { faults, vehicles } }: Context, read: (pass: Pass) => number): number {
  const { passes } = faults;
  const least = Math.min(FLEET.vehicles, vehicles.size);
  if (passes.length < least) return 0;
  const middle = weightedMedian(passes.map((pass) => ({ value: read(pass), weight: 1 })));
  const agreeing = passes.filter(
    (pass) =>
      Math.abs(read(pass) - middle) <
      Math.min(NOTICED.agreeingSigmas * Math.sqrt(pass.variance) + NOTICED.metres, Math.abs(middle)),
  );
  if (agreeing.length < Math.max(least, FLEET.share * passes.length)) return 0;
  const information = agreeing.reduce((sum, { variance }) => sum + 1 / variance, 0);
  const mean = agreeing.reduce((sum, pass) => sum + read(pass) / pass.variance, 0) / information;
  return Math.abs(mean) > Math.max(NOTICED.metres, NOTICED.sigmas / Math.sqrt(information)) ? mean : 0;
}

/** All that was mapped with the offset in it is bent. */
function startAfresh(context: Context): void {
  const { state } = context;
  state.faults.passes = [];
  for (const vehicle of state.vehicles.values()) {
    if (vehicle.submap.kind !== 'empty') leaveMap(context, vehicle, 0, true);
    vehicle.tracks = [];
    vehicle.integrity.passing = undefined;
    state.counters.events.rejoined++;
  }
  for (const submap of state.submaps) dropSubmap(context, submap);
}

/** A bias that most vehicles have measured against a sound map becomes the fleet's, so that later ones start with it. */
function shareBias({ state }: Context, { vehicles }: Submap): void {
  const biases = vehicles.flatMap(({ integrity: { rangeBias } }) =>
    rangeBias === 0 ? [] : { value: rangeBias, weight: 1 },
  );
  if (biases.length < Math.max(FLEET.vehicles, FLEET.share * state.vehicles.size)) return;
  const bias = weightedMedian(biases);
  if (biases.filter(({ value }) => Math.abs(value / bias - 1) < 0.5).length < FLEET.share * state.vehicles.size) return;
  state.faults.rangeOffset += bias;
  state.faults.passes = [];
  for (const vehicle of state.vehicles.values()) {
    const { layout, belief, integrity } = vehicle;
    if (layout.at.clock >= 0 && integrity.rangeBias !== 0) belief.a[layout.at.clock] -= bias;
    integrity.rangeBias = 0;
    integrity.passing = undefined;
    vehicle.tracks = [];
  }
}

export function reviewRangeOffset(context: Context, submap: Submap): void {
  if (hasFreeClocks(context)) return;
  shareBias(context, submap);
  // Odometry that is wrong in many vehicles is wrong in others that have not been caught.
  if (4 * submap.vehicles.filter(({ motion }) => motion.wasContradicted).length > submap.vehicles.length) return;
  // The map can also have it from a few vehicles that came first, and then the fleet's own offset is 0.
  if (sharedBy(context, ({ offset, bias }) => offset - bias) === 0) return;
  context.state.faults.rangeOffset += sharedBy(context, ({ offset }) => offset);
  startAfresh(context);
}
