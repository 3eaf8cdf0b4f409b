// Matches one report's paths to the transmitters of the vehicle's submap, and updates the filter by them.

import { zeros } from '../../model/matrix.js';
import { AZIMUTH, has, RANGE, YAW } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Rows } from '../filter/correction.js';
import type { PendingInformation } from '../filter/factored-filter.js';
import { pendingNear } from '../filter/pending-information.js';
import { isBusy } from '../map/submaps.js';
import {
  bearingTo,
  noteHit,
  outside,
  type Reception,
  roomForLinks,
  slidingInflation,
  type Transmitter,
} from '../map/transmitters.js';
import type { Context, Vehicle } from '../state.js';
import type { Candidate } from './candidates.js';
import { claimTrust, testClaims } from './claims.js';
import { watchNoise } from './excess-noise.js';
import { gate, isSettled } from './gate.js';
import { hasSpoken, type Measurement } from './measurement.js';
import { noteInnovations, refreshInflation } from './path-errors.js';
import { poseOf } from './view.js';

/** A transmitter that fits worse than this is trusted less, in proportion. */
const TOLERATED_MISFIT = 1.5;
/** In paths. It grows with the hits, so that one faulty radio cannot discredit an old transmitter. */
const MISFIT_MEMORY = { least: 20, most: 400, perHit: 0.02 };
const FADE_MEMORY = 3;
const LEAST_PROBABILITY = 0.3;
/** A link ends after so many reports that should have had it, or after so long. */
const LINK_LIFE = { misses: 10, ms: 5000 };
/** Transmitters with so many hits learn from every second report; with twice as many from every third, and so on. */
const OLD_MAP = { hits: 500, busyHits: 150, longestPause: 8 };
const UNREPORTED_TURN_SIGMAS = 3.7;
const VIEW_MARGIN_M = 1;
const VIEW_SECTORS = 12;

function areRivals(a: Candidate, b: Candidate): boolean {
  return a.transmitter === b.transmitter || a.measurement === b.measurement;
}

/** The chance that a candidate is right, against a false path and its rivals for the path or the transmitter. */
function probability(candidate: Candidate, candidates: Candidate[]): number {
  let total = 1;
  for (const rival of candidates) if (rival.isOpen && areRivals(rival, candidate)) total += rival.odds;
  return candidate.odds / total;
}

/** Takes the likeliest pairs in turn, each weighted by its doubt. */
function choose(candidates: Candidate[], inflation: number): Candidate[] {
  const chosen: Candidate[] = [];
  for (const best of candidates) {
    if (!best.isOpen) continue;
    const chance = probability(best, candidates);
    best.isOpen = false;
    if (!(chance >= LEAST_PROBABILITY)) continue;
    for (const rival of candidates) if (areRivals(rival, best)) rival.isOpen = false;
    best.measurement.isTaken = true;
    best.inflation =
      (Math.max(inflation, slidingInflation(best.transmitter)) *
        Math.max(1, best.transmitter.misfit / TOLERATED_MISFIT) ** 2) /
      chance ** 2;
    chosen.push(best);
  }
  return chosen;
}

/** Leaves out the least likely of the pairs that would each need a new link, where there are too many. */
function withinRoom(reception: Reception, chosen: Candidate[]): Candidate[] {
  let room = roomForLinks(reception);
  if (chosen.length <= room) return chosen;
  return chosen.filter(
    ({ transmitter }) => reception.links.has(transmitter) || transmitter.kind === 'station' || room-- > 0,
  );
}

function judgeTransmitter({ transmitter, chiSquare, residual, measurement }: Candidate): void {
  const memory = Math.min(Math.max(MISFIT_MEMORY.perHit * transmitter.hits, MISFIT_MEMORY.least), MISFIT_MEMORY.most);
  transmitter.misfit += (chiSquare / residual.length - transmitter.misfit) / memory;
  if (measurement.fadeDb !== undefined) transmitter.fadeDb += (measurement.fadeDb - transmitter.fadeDb) / FADE_MEMORY;
}

const viewBit = (azimuth: number): number =>
  1 << (((Math.floor((azimuth * VIEW_SECTORS) / (2 * Math.PI)) % VIEW_SECTORS) + VIEW_SECTORS) % VIEW_SECTORS);

/** Whether a report should have had the transmitter. `nose` is the yaw in the submap, where angles count from it. */
function isMissed(
  { submap, reception, layout }: Vehicle,
  transmitter: Transmitter,
  s: number[],
  nose: number,
  measurements: Measurement[],
): boolean {
  if (!hasSpoken(measurements, transmitter.stationId)) return false;
  if (!layout.vehicleFrame) return true;
  return (reception.fieldOfView & viewBit(bearingTo(submap, transmitter, s[X], s[Y]) + Math.PI - nose)) !== 0;
}

/** A miss counts from where the transmitter has been heard and, while it is unproven, by whoever heard it just before. */
function noteMisses(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  measurements: Measurement[],
  isTrusted: boolean,
): void {
  const { submap, reception, layout } = vehicle;
  const { links } = reception;
  const nose = layout.vehicleFrame ? poseOf(context, vehicle, s)[YAW] + vehicle.motion.travel.yaw : 0;
  if (layout.vehicleFrame)
    for (const { path } of measurements)
      reception.fieldOfView |= path.azimuth === undefined ? -1 : viewBit(path.azimuth);
  if (isTrusted)
    for (const transmitter of roomForLinks(reception) > 0 ? submap.transmitters : [...links.keys()]) {
      if (!(outside(transmitter.seenFrom, s[X], s[Y]) < VIEW_MARGIN_M)) continue;
      if (links.get(transmitter)?.report === vehicle.reports) continue;
      if (isMissed(vehicle, transmitter, s, nose, measurements)) transmitter.misses++;
    }
  links.forEach((link, transmitter) => {
    if (link.report === vehicle.reports) return;
    if (isMissed(vehicle, transmitter, s, nose, measurements)) {
      link.misses++;
      if (isTrusted && transmitter.kind === 'unknown') transmitter.misses += 3;
    }
    if (link.misses > LINK_LIFE.misses || Math.abs(vehicle.timeMs - link.timeMs) > LINK_LIFE.ms)
      links.delete(transmitter);
  });
}

/** Where a vehicle's information for the map goes. */
export function pendingFor({ submap }: Vehicle, s: number[]): PendingInformation | undefined {
  return submap.mu.length > 0 ? pendingNear(submap, s[X], s[Y]) : undefined;
}

/** Updates the vehicle by one linear measurement of its own states, whose mean is `s`. */
export function observeStates(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  terms: [state: number, slope: number][],
  residual: number,
  variance: number,
): void {
  const width = Math.max(...terms.map(([state]) => state)) + 1;
  const Hs = zeros(width);
  for (const [state, slope] of terms) Hs[state] += slope;
  const rows: Rows = { columns: [], Hs, Hm: [], residual: [residual], variances: [variance] };
  const pending = vehicle.belief.columns.length > 0 ? pendingFor(vehicle, s) : undefined;
  context.work.corrector.correct(vehicle.submap, vehicle.belief, s, width, [rows], pending);
}

/** Azimuths that all err one way show that the array has turned by more than was reported. */
function loosenYaw({ layout, belief }: Vehicle, chosen: Candidate[]): void {
  let [sum, weight, count] = [0, 0, 0];
  for (const { rows, residual, measurement } of chosen) {
    if (!has(rows, AZIMUTH)) continue;
    sum += residual[has(rows, RANGE) ? 1 : 0] / measurement.variance[AZIMUTH];
    weight += 1 / measurement.variance[AZIMUTH];
    count++;
  }
  const at = layout.yaw * (layout.size + 1);
  if (count > 1 && (sum / weight) ** 2 > UNREPORTED_TURN_SIGMAS ** 2 * (1 / weight + belief.C[at]))
    belief.C[at] += (sum / weight) ** 2;
}

/** `s` is the vehicle's mean. Marks the paths that it takes. What a vehicle that is not trusted says stays out of the map. */
export function associate(
  context: Context,
  vehicle: Vehicle,
  s: number[],
  measurements: Measurement[],
  isTrusted: boolean,
): void {
  const { submap, belief, reception } = vehicle;
  const { counters } = context.state;
  const settled = isSettled(vehicle, measurements);
  reception.matches = [];
  if (submap.transmitters.length === 0) return;
  if (context.ordinary) refreshInflation(context, vehicle);
  const chosen = withinRoom(
    reception,
    choose(gate(context, vehicle, s, measurements, settled), vehicle.errors.inflation),
  );
  let leastHits = Number.POSITIVE_INFINITY;
  let trust = 1;
  let isDue = false;
  for (const candidate of chosen) {
    const { transmitter, measurement, variances } = candidate;
    if (isTrusted) judgeTransmitter(candidate);
    const before = reception.links.get(transmitter);
    if (before) testClaims(context, vehicle, before, candidate);
    if (before) watchNoise(vehicle.errors.excess, before, candidate);
    noteInnovations(vehicle, before, candidate);
    const link = noteHit(vehicle, transmitter, s, 1, isTrusted);
    if (isTrusted && link.hits <= 3)
      for (const other of chosen) if (other !== candidate) transmitter.distinctFrom.add(other.transmitter.id);
    reception.matches.push({ transmitter, pathIndex: measurement.index, pathId: measurement.path.id });

    for (let i = 0; i < variances.length; i++) variances[i] *= candidate.inflation;
    counters.innovationSum += candidate.chiSquare;
    counters.innovationDegrees += variances.length;
    leastHits = Math.min(leastHits, transmitter.hits);
    trust = Math.min(trust, claimTrust(context, measurement.rows, measurement.variance));
    isDue ||= transmitter.hits >= transmitter.updateAt;
  }
  if (chosen.length > 0) {
    if (vehicle.layout.vehicleFrame && context.ordinary) loosenYaw(vehicle, chosen);
    const age = leastHits / (isBusy(submap) ? OLD_MAP.busyHits : OLD_MAP.hits);
    const every = Math.min(1 + Math.floor(age), OLD_MAP.longestPause);
    const pending = isTrusted && vehicle.reports % every === 0 ? pendingFor(vehicle, s) : undefined;
    if (pending && isDue) pending.isDue = true;
    context.work.corrector.correct(submap, belief, s, vehicle.layout.measured.length, chosen, pending, trust);
  }
  noteMisses(context, vehicle, s, measurements, isTrusted);
}
