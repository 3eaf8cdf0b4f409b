// One simulated vehicle: what its odometry, receiver and radio report along its route.
import type { Report } from '../protocol/index.js';
import { DEGREE } from '../slam/model/angles.js';
import type { Point } from '../slam/model/path.js';
import { DEFAULT_SETTINGS } from '../slam/settings.js';
import { Odometer } from './odometer.js';
import { type Scenario, SLOT_MS } from './options.js';
import { LANE_WIDTH_M, placeOf } from './places.js';
import { type Antenna, Radio } from './radio.js';
import { Random } from './random.js';
import { MOST_HEAD_START_M, routeOf } from './routes.js';
import type { Source } from './sources.js';
import { groundHeight } from './terrain.js';

export { SLOT_MS };

const BLOCKAGE_SLOTS = 20;
const FIX_SLOTS = 10;
/** In split reports: how long after the odometry the others are measured, and how late some radios deliver. */
const SPLIT = { fixMs: 11, leastPathsMs: 20, mostPathsMs: 80, lateSlots: 3 };
const { noise } = DEFAULT_SETTINGS;

/** Of the antenna. */
export interface Truth {
  vehicleId: string;
  timeMs: number;
  ageS: number;
  x: number;
  y: number;
  z: number;
  /** Of the nose, clockwise from north. */
  headingDeg: number;
  /** Where its receiver alone would put it. */
  gnssX: number;
  gnssY: number;
}

export interface Sample {
  report: Report;
  truth: Truth;
  /** The transmitters that reach the radio; and those whose own path is in the report, and is not late. */
  heard: Source[];
  measured: Source[];
}

export interface World {
  scenario: Scenario;
  seed: string;
  /** When the run began. */
  startMs: number;
  /** Without those that a shadow hides from this antenna. */
  sourcesAt(timeMs: number, antenna: Point): Source[];
}

export const indexOfCar = (vehicleId: string): number => Number(vehicleId.slice('car-'.length)) - 1;

/** A receiver's error one slot later: a Gauss-Markov process around the gross error. */
function wander(error: number[], gross: number[], sigma: number, random: Random): number[] {
  const kept = Math.exp(-SLOT_MS / 1000 / noise.fixCorrelationS);
  const fresh = sigma * Math.sqrt(1 - kept ** 2);
  return error.map((value, axis) => gross[axis] + kept * (value - gross[axis]) + random.gaussian(fresh));
}

/** Yields what arrives in each slot from `startMs`, until the car has left the road. */
export function* driveCar(world: World, index: number, startMs: number): Generator<Sample[], void> {
  const { scenario } = world;
  const random = new Random(`${world.seed}/car-${index}`, scenario.paper ? 2 : undefined);
  const vehicleId = `car-${index + 1}`;
  const lane = LANE_WIDTH_M * (Math.floor(random.uniform(0, 4)) + 0.5);
  const start = index < scenario.vehicles && scenario.headwayS === 0 ? random.uniform(0, MOST_HEAD_START_M) : 0;
  const [speed, offsetMs] = scenario.paper
    ? [10, 0]
    : [random.uniform(...scenario.speedsMps), Math.floor(random.uniform(0, SLOT_MS))];
  const phase = random.uniform(0, 2 * Math.PI);
  const grossM = index < scenario.wrongFixes ? random.uniform(25, 50) : 0;
  const gross = [Math.cos(phase) * grossM, Math.sin(phase) * grossM];
  let error = gross.map((value) => value + random.gaussian(scenario.fixM));
  const hasFix = index >= scenario.vehicles || index < scenario.vehicles - scenario.withoutFix;
  const route = routeOf(scenario, { index, way: index % 2 === 0 ? 1 : -1, lane, start, speed, phase }, random);
  const odometer = new Odometer(scenario, route, random);
  const radio = new Radio(scenario, index, random);
  const leverM = scenario.leverM > 0 ? scenario.leverM * random.uniform(0.5, 1.5) : 0;
  const lateSlots = index % 3 === 2 ? SPLIT.lateSlots : 0;
  const onTheirWay: Sample[][] = [];

  const at = (ageMs: number): { antenna: Antenna; truth: Truth } => {
    const [ageS, timeMs] = [ageMs / 1000, startMs + offsetMs + ageMs];
    const { compass, ...axle } = route(ageS);
    const [x, y] = [axle.x + leverM * Math.sin(compass), axle.y + leverM * Math.cos(compass)];
    const z = scenario.antennaHeightM + groundHeight(scenario, x);
    const [headingDeg, gnssX, gnssY] = [(compass / DEGREE + 720) % 360, x + error[0], y + error[1]];
    return { antenna: { x, y, z, compass }, truth: { vehicleId, timeMs, ageS, x, y, z, headingDeg, gnssX, gnssY } };
  };
  const sample = (
    truth: Truth,
    content: Omit<Report, 'vehicleId'>,
    heard: Source[] = [],
    measured: Source[] = [],
  ): Sample => ({
    report: { vehicleId, timeMs: truth.timeMs, ...content },
    truth,
    heard,
    measured,
  });

  for (let slot = 0; ; slot++) {
    const ageMs = slot * SLOT_MS;
    if (scenario.repeatedFixes) error = wander(error, gross, scenario.fixM, random);
    const { truth } = at(ageMs);
    const { driven, hasLeft = driven > placeOf(scenario).lengthM } = route(truth.ageS);
    if (hasLeft) return;
    const split = scenario.splitReports;
    const atFix = split ? at(ageMs + SPLIT.fixMs).truth : truth;
    const atPaths = at(ageMs + (split ? Math.round(random.uniform(SPLIT.leastPathsMs, SPLIT.mostPathsMs)) : 0));

    if (slot % BLOCKAGE_SLOTS === 0) radio.shadow();
    const pathsAreDue = slot % scenario.pathsEvery === 0;
    const sources = pathsAreDue ? world.sourcesAt(atPaths.truth.timeMs, atPaths.antenna) : [];
    const heard = pathsAreDue ? radio.detect(sources, atPaths.antenna) : [];
    const reading = slot % scenario.motionEvery === 0 ? odometer.read(truth.ageS) : undefined;
    const motion = reading && { motion: reading };
    const fixIsDue = hasFix && (scenario.repeatedFixes ? slot % FIX_SLOTS === 0 : slot === 0);
    const fix = fixIsDue ? { fix: { x: atFix.gnssX, y: atFix.gnssY, sigmaM: scenario.fixM } } : undefined;
    const runS = (atPaths.truth.timeMs - world.startMs) / 1000;
    const echoes = pathsAreDue ? radio.measure(sources, heard, atPaths.antenna, atPaths.truth.ageS, runS) : undefined;
    const paths = echoes && { paths: echoes.paths };
    if (!split) {
      yield motion || fix || paths ? [sample(truth, { ...motion, ...fix, ...paths }, heard, echoes?.measured)] : [];
      continue;
    }
    onTheirWay.push(paths ? [sample(atPaths.truth, paths, heard, echoes?.measured)] : []);
    const arrived = onTheirWay.splice(0, onTheirWay.length - lateSlots).flat();
    const due = [...(motion ? [sample(truth, motion)] : []), ...(fix ? [sample(atFix, fix)] : []), ...arrived];
    yield due.sort((a, b) => a.truth.timeMs - b.truth.timeMs);
  }
}
