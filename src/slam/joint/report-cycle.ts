// One vehicle's observations of one time: predict, associate, update, track, and test its sources.
import { gapAt, logMotion } from '../model/dead-reckoning.js';
import { rotate } from '../model/matrix.js';
import { has, isArrival, RANGE } from '../model/path-rows.js';
import { withoutPlaceholders } from '../model/placeholders.js';
import type { Fix, Observation, Path } from '../observation.js';
import { associate } from './association/association.js';
import { limitClaims } from './association/claims.js';
import { addExcessNoise } from './association/excess-noise.js';
import { toMeasurements } from './association/measurement.js';
import { newPathErrors } from './association/path-errors.js';
import { independentVehicle, vehicleMean } from './filter/factored-filter.js';
import { takeFixAlone } from './georeference/receiver.js';
import { addFixToTie, silentTie, takeHeading } from './georeference/tie-points.js';
import { takeHandover } from './handover.js';
import { isConfirmed, type Platform, updateTracks } from './initiation/tracks.js';
import { reviewBiases } from './integrity/biases.js';
import { carryDelay, weighDelay } from './integrity/delay.js';
import { testFix } from './integrity/fix-test.js';
import { takeRangeRates, takeReportedVelocity } from './integrity/free-velocity.js';
import { testMotion } from './integrity/motion-test.js';
import { notePass } from './integrity/range-offset.js';
import { isErratic, isTrusted, noteContinuity, noteImpossibleMotion, noteSlip, vote } from './integrity/sources.js';
import { areStale } from './integrity/stale-paths.js';
import { newIntegrity } from './integrity/state.js';
import { loosenUnusualErrors } from './integrity/unusual-errors.js';
import { emptySubmap } from './map/submaps.js';
import { newReception } from './map/transmitters.js';
import { chooseModel, hasFreeClocks, layoutWith } from './prediction/model-choice.js';
import { advance, newMotionState, notePlace, yawVariance } from './prediction/predictor.js';
import { resumeCourse, skipJumpOfCourse } from './prediction/standstill.js';
import { reviewJoin } from './relocalisation/joining.js';
import { newSearchState, startSubmap } from './relocalisation/membership.js';
import { catchUp, leaveIfJumped, leaveIfLost } from './relocalisation/recovery.js';
import { takeSecondLook } from './relocalisation/second-look.js';
import type { Context, Vehicle } from './state.js';

/** A vehicle with no odometry starts a map once its velocity has this variance, in m²/s². */
const MAPPING_VELOCITY = 2 ** 2;
const GAP_MEMORY = 8;

export function newVehicle(context: Context, id: string, timeMs: number): Vehicle {
  const { state } = context;
  const vehicle: Vehicle = {
    id,
    serial: state.nextVehicle++,
    submap: emptySubmap(state.nextSubmap++),
    layout: layoutWith(context, []),
    belief: independentVehicle({ mean: [0, 0], covariance: [0, 0, 0, 0] }),
    timeMs,
    antennaHeight: undefined,
    reports: 0,
    motion: newMotionState(timeMs, context.ordinary),
    reception: newReception(),
    errors: newPathErrors(),
    tracks: [],
    fixes: { tie: silentTie(), last: undefined, outliers: 0 },
    search: newSearchState(),
    integrity: Object.assign(newIntegrity(timeMs), {
      delayS: state.faults.delayS,
      delayVariance: state.faults.delayVariance,
    }),
  };
  vehicle.submap.vehicles.push(vehicle);
  return vehicle;
}

export function platformOf(context: Context, vehicle: Vehicle): Platform {
  const { motion, layout, submap, belief, integrity } = vehicle;
  const { at, size, vehicleFrame } = layout;
  const variance = (state: number): number => (state < 0 ? 0 : belief.C[state * (size + 1)]);
  const [vx, vy] = motion.velocity;
  const isKnown = at.vx < 0 && integrity.motionByPaths.count >= 0;
  return {
    velocity: !isKnown
      ? undefined
      : vehicleFrame
        ? rotate(vx, vy, -vehicleMean(submap, belief)[at.heading])
        : motion.velocity,
    rateVariance:
      (2 * context.noise.speed) ** 2 +
      variance(at.drift) +
      (variance(at.scale) + (vehicleFrame ? 0 : variance(at.heading))) * (vx * vx + vy * vy),
    travel: motion.travel,
    speed: Math.sqrt(vx * vx + vy * vy),
    turnsUnseen: layout.vehicleFrame && motion.steering === 'blind',
    hasFreeClock: hasFreeClocks(context),
    isSearching:
      submap.vehicles.length === 1 &&
      submap.kind !== 'surveyed' &&
      context.state.submaps.length > (submap.kind === 'empty' ? 0 : 1),
  };
}

function predict(context: Context, vehicle: Vehicle, timeMs: number): void {
  if (timeMs !== vehicle.timeMs) {
    const { velocity } = vehicle.motion;
    const dt = (timeMs - vehicle.timeMs) / 1000;
    carryDelay(vehicle, advance(context, vehicle, timeMs).F, velocity, dt);
  }
  takeHeading(context, vehicle);
  takeReportedVelocity(context, vehicle);
  leaveIfLost(context, vehicle);
}

/** Paths with angles at the vehicle can be mapped with no survey, once the vehicle knows how it moves among them. */
function canStartMap({ tracks, layout, belief, integrity }: Vehicle): boolean {
  const { at, size } = layout;
  if (integrity.arePathsAside || !tracks.some((track) => isArrival(track.rows) && isConfirmed(track))) return false;
  if (at.vx < 0 || (layout.vehicleFrame && belief.C[at.heading * (size + 1)] > 0.1)) return true;
  return belief.C[at.vx * (size + 1)] + belief.C[at.vy * (size + 1)] < MAPPING_VELOCITY;
}

function takePaths(context: Context, vehicle: Vehicle, paths: Path[]): void {
  const { submap, belief, layout, motion, reception } = vehicle;
  vehicle.reports++;
  submap.reports++;
  const [yaw, variance] = layout.vehicleFrame ? [motion.travel.yaw, yawVariance(vehicle)] : [0, 0];
  const measurements = toMeasurements(paths, yaw, variance, context.noise.stationAngle);
  const { rangeOffset } = context.state.faults;
  if (rangeOffset !== 0) for (const { rows, value } of measurements) if (has(rows, RANGE)) value[RANGE] -= rangeOffset;
  limitClaims(context, vehicle, measurements);
  addExcessNoise(vehicle.errors.excess, measurements);
  const before = { s: vehicleMean(submap, belief), variance: belief.C[0] + belief.C[layout.size + 1] };
  associate(context, vehicle, before.s, measurements, isTrusted(vehicle));
  const matched = reception.matches.length;
  const s = matched > 0 ? vehicleMean(submap, belief) : before.s;
  if (matched > 0) {
    weighDelay(context, vehicle);
    notePlace(vehicle, s);
  }
  const extended = updateTracks(vehicle.tracks, measurements, platformOf(context, vehicle));

  noteContinuity(vehicle, measurements);
  testMotion(context, vehicle, s, before);
  loosenUnusualErrors(context, vehicle, s);
  if (!vehicle.integrity.arePathsAside) takeRangeRates(context, vehicle);
  notePass(context, vehicle, s, measurements);

  reviewBiases(context, vehicle);
  reviewJoin(vehicle);
  if (vehicle.integrity.isUnexplained && !isErratic(vehicle) && catchUp(context, vehicle)) noteSlip(vehicle);
  leaveIfJumped(context, vehicle);
  takeSecondLook(context, vehicle, measurements);

  const counters = context.state.counters.paths;
  counters.matched += matched;
  counters.tracked += extended;
  counters.unmatched += paths.length - matched - extended;
}

function takeFix(context: Context, vehicle: Vehicle, fix: Fix): void {
  const { integrity, submap } = vehicle;
  if (!testFix(context, vehicle, fix) && submap.placement.frame) return;
  if (submap.kind !== 'empty') {
    if (!(vehicle.fixes.tie.isContradicted && integrity.fixesByPaths.count < 0)) addFixToTie(context, vehicle, fix);
    return;
  }
  const away = takeFixAlone(context, vehicle, fix);
  if (away) [integrity.fixGap, integrity.skipsFixes] = [away, true];
}

/** Tells whether the observations had paths. */
export function takeObservations(context: Context, vehicle: Vehicle, group: Observation[]): boolean {
  const { settings, noise } = context;
  const { motion, integrity } = vehicle;
  const { timeMs } = group[0];
  let paths: Path[] | undefined;
  let hasFix = false;
  for (const observation of group) {
    const isPossible =
      !observation.motion || logMotion(motion.log, timeMs, observation.motion, noise, 2 * settings.maxLateMs);
    if (!isPossible && !skipJumpOfCourse(vehicle, timeMs)) noteImpossibleMotion(vehicle, timeMs);
    if (observation.paths) paths = paths ? [...paths, ...observation.paths] : observation.paths;
    vehicle.antennaHeight = observation.antennaHeight ?? vehicle.antennaHeight;
    hasFix ||= observation.fix !== undefined;
  }
  paths = paths && !areStale(vehicle, paths, timeMs) ? withoutPlaceholders(paths, settings) : undefined;
  resumeCourse(vehicle, timeMs);
  if (paths && motion.log.length > 0)
    motion.gapS += (Math.min(gapAt(motion.log, timeMs), 1) - motion.gapS) / GAP_MEMORY;
  if (paths && !motion.hasAzimuth) motion.hasAzimuth = paths.some(({ azimuth }) => azimuth !== undefined);
  if (paths && !motion.hasAngles)
    motion.hasAngles = motion.hasAzimuth || paths.some(({ stationAzimuth }) => stationAzimuth !== undefined);
  if (paths && !motion.hasZenith)
    motion.hasZenith = paths.some(({ zenith, stationZenith }) => (zenith ?? stationZenith) !== undefined);
  if (!chooseModel(context, vehicle, timeMs, !integrity.isMotionAside))
    for (const track of vehicle.tracks) track.points = [];
  const handover = group.find((observation) => observation.handover)?.handover;
  if (handover) takeHandover(vehicle, handover);

  const dt = (timeMs - vehicle.timeMs) / 1000;
  if (!paths && !hasFix && timeMs - vehicle.timeMs < settings.maxLateMs) return false;
  predict(context, vehicle, timeMs);
  if (paths) takePaths(context, vehicle, paths);
  if (hasFix) for (const { fix } of group) if (fix) takeFix(context, vehicle, fix);
  vote(context, vehicle, dt);
  if (paths && vehicle.submap.kind === 'empty' && canStartMap(vehicle)) startSubmap(context, vehicle);
  return paths !== undefined;
}
