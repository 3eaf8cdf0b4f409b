// The stored form of each part of the state. Any change to the order or the meaning of fields is a new version.
import type { Counters } from '../../estimator.js';
import type { MotionSample } from '../../model/dead-reckoning.js';
import type { Motion } from '../../observation.js';
import { noExcessNoise } from '../association/excess-noise.js';
import { newPathErrors, type PathErrors } from '../association/path-errors.js';
import type { PendingInformation, VehicleBelief } from '../filter/factored-filter.js';
import type { Frame } from '../georeference/frame.js';
import type { FixState, TiePoint } from '../georeference/tie-points.js';
import type { NormalPoint, Track } from '../initiation/tracks.js';
import type { Pass, Passing } from '../integrity/passing.js';
import { type DelaySums, type FleetFaults, type Integrity, newIntegrity, type Run } from '../integrity/state.js';
import type { Sector } from '../map/sectors.js';
import type { Box, Link, Transmitter } from '../map/transmitters.js';
import type { Calibration, FleetErrors, LearnedState } from '../prediction/fleet-errors.js';
import type { HeldPlace, MotionState, Travel } from '../prediction/predictor.js';
import type { SearchState } from '../relocalisation/joining.js';
import {
  flag,
  floats,
  integers,
  list,
  maybeNumber,
  maybeText,
  number,
  numbers,
  optional,
  record,
  scalar,
  since,
  text,
  through,
} from './codec.js';

const vector = numbers<number[]>();
const pair = numbers<[number, number]>();

export const counters = record<Counters>({
  __proto__: null,
  paths: record({ __proto__: null, matched: number, tracked: number, unmatched: number }),
  events: record({
    __proto__: null,
    joined: number,
    rejoined: number,
    anchored: number,
    reanchored: number,
    born: number,
    merged: number,
    retired: number,
  }),
  innovationSum: number,
  innovationDegrees: number,
});

export const belief = through<VehicleBelief, VehicleBelief>(
  record({ __proto__: null, a: vector, columns: integers, B: floats, C: vector }),
  (live) => ({ ...live, B: live.B.subarray(0, live.columns.length * live.a.length) }),
  (stored) => stored,
);

function withoutSpareRoom(live: PendingInformation): PendingInformation {
  const [k, stride] = [live.columns.length, live.pull.length];
  const information = new Float64Array(k * k);
  for (let i = 0; i < k; i++) information.set(live.information.subarray(i * stride, i * stride + k), i * k);
  return { ...live, information, pull: live.pull.subarray(0, k) };
}

export const pending = through<PendingInformation, PendingInformation>(
  record({ __proto__: null, x: number, y: number, columns: integers, information: floats, pull: floats, isDue: flag }),
  withoutSpareRoom,
  (stored) => stored,
);

const travel = record<Travel>({
  __proto__: null,
  timeMs: number,
  x: number,
  y: number,
  distance: number,
  yaw: number,
  variance: number,
  turnVariance: number,
  held: optional(
    record<HeldPlace>({ __proto__: null, run: number, x: number, y: number, heading: number, variance: number }),
  ),
});

const motionSample = record<MotionSample>({
  __proto__: null,
  timeMs: number,
  x: number,
  y: number,
  distance: number,
  yaw: number,
  speed: number,
  sideways: number,
  yawRate: number,
  motion: record<Motion>({
    __proto__: null,
    vx: maybeNumber,
    vy: maybeNumber,
    yaw: maybeNumber,
    speed: maybeNumber,
    yawRate: maybeNumber,
    sigmaSpeed: maybeNumber,
    sigmaYaw: maybeNumber,
  }),
  steering: scalar(),
  speedAtMs: number,
  steeredAtMs: number,
  headingAtMs: number,
  headingOffset: number,
  sigmaSpeed: number,
  sigmaYaw: number,
  intervalS: number,
});

export const motion = record<MotionState>({
  __proto__: null,
  log: list(motionSample),
  travel,
  run: number,
  steering: scalar(),
  hasSpeed: flag,
  yawOffset: number,
  headingAtMs: number,
  velocity: pair,
  velocityVariance: number,
  roadZ: number,
  gapS: number,
  velocityAtMs: number,
  hasZenith: flag,
  hasAzimuth: flag,
  hasAngles: flag,
  suspectsRangeBias: flag,
  suspectsMount: flag,
  wasContradicted: flag,
  narrowedTo: record<Partial<Record<LearnedState, number>>>({
    __proto__: null,
    heading: maybeNumber,
    scale: maybeNumber,
    grade: maybeNumber,
    lever: maybeNumber,
    mount: maybeNumber,
  }),
});

const calibrations = list(record<Calibration>({ __proto__: null, serial: number, value: number, variance: number }));
export const fleetErrors = record<FleetErrors>({
  __proto__: null,
  heading: calibrations,
  scale: calibrations,
  grade: calibrations,
  lever: calibrations,
  mount: calibrations,
});

export const transmitter = record<Transmitter>({
  __proto__: null,
  id: text,
  column: number,
  kind: scalar(),
  stationId: maybeText,
  hits: number,
  misses: number,
  updateAt: number,
  misfit: number,
  fadeDb: number,
  mayBeDiffuse: flag,
  seenFrom: record<Box>({ __proto__: null, minX: number, minY: number, maxX: number, maxY: number }),
  lastSeenFrom: numbers(),
  sector: record<Sector>({ __proto__: null, centre: number, least: number, most: number, spans: list(pair) }),
  distinctFrom: through(
    list(text),
    (ids: Set<string>) => [...ids],
    (ids) => new Set(ids),
  ),
  firstHeardBy: number,
  isShared: flag,
});

export const link = record<Link>({
  __proto__: null,
  report: number,
  timeMs: number,
  misses: number,
  hits: number,
  innovations: vector,
  meanRangeInnovation: number,
  bearing: number,
  earlierBearing: number,
});

export const pathErrors = record<PathErrors>({
  __proto__: null,
  pairs: number,
  product: number,
  white: number,
  lagS: number,
  inflation: number,
  meanRange: number,
  meanAzimuth: number,
  provenShare: since(4, vector, () => newPathErrors().provenShare),
  excess: since(5, record({ __proto__: null, factors: vector, scatter: vector, misfit: vector }), noExcessNoise),
});

export const track = record<Track>({
  __proto__: null,
  rows: number,
  stationId: maybeText,
  pathId: maybeText,
  startMs: number,
  travel,
  filters: vector,
  points: list(
    record<NormalPoint>({ __proto__: null, rows: number, value: vector, variance: vector, count: number, travel }),
  ),
  hits: number,
  misses: number,
  score: number,
  misfit: number,
  crowdedHits: number,
  fadeDb: maybeNumber,
  fitAt: number,
});

export const frame = record<Frame>({
  __proto__: null,
  pivot: pair,
  world: pair,
  rotation: number,
  rise: number,
  variance: number,
  rotationVariance: number,
  doubtVariance: number,
  exposure: number,
  turnExposure: since(4, number, () => 0),
});

export const tie = record<TiePoint>({
  __proto__: null,
  local: pair,
  world: pair,
  variance: number,
  moment: pair,
  heading: optional(record({ __proto__: null, rotation: number, variance: number })),
  votes: number,
  isContradicted: since(4, flag, () => false),
});

export const fixes = record<FixState>({
  __proto__: null,
  tie,
  last: optional(record({ __proto__: null, timeMs: number, x: number, y: number, sigma: number, local: pair })),
  outliers: number,
});

export const search = record<SearchState>({
  __proto__: null,
  dueAt: number,
  failures: number,
  isProvisional: flag,
  doubt: number,
  wasFoundWithoutMotion: flag,
  joinedAt: number,
});

const run = record<Run>({ __proto__: null, count: number, atMs: number });

const passing = record<Passing>({
  __proto__: null,
  yaw: number,
  headingError: number,
  sums: record({
    __proto__: null,
    count: number,
    unitNoise: number,
    stationNoise: number,
    sharedNoise: number,
    latest: vector,
    mean: vector,
    scatter: vector,
  }),
});

export const integrity = record<Integrity>({
  __proto__: null,
  motionByPaths: run,
  motionByFixes: run,
  fixesByPaths: run,
  isMotionAside: flag,
  isMotionProven: flag,
  arePathsAside: flag,
  verifiedAtMs: number,
  contradictedAtMs: number,
  contradictions: number,
  speedError: number,
  scaleExcess: since(4, number, () => 0),
  yawGap: number,
  corrections: pair,
  correctionVariance: number,
  separation: number,
  lastFix: optional(
    record({
      __proto__: null,
      timeMs: number,
      x: number,
      y: number,
      sigma: number,
      reckoned: optional(pair),
      local: optional(pair),
    }),
  ),
  fixGap: pair,
  skipsFixes: flag,
  distantFixes: number,
  isUnexplained: flag,
  breaks: number,
  rangeBias: number,
  hasRetestedBias: since(4, flag, () => false),
  passing: since(5, optional(passing), () => undefined),
  heard: since(5, record({ __proto__: null, sum: number, timeMs: number }), () => newIntegrity(0).heard),
  delay: record<DelaySums>({ __proto__: null, sensitivity: vector, run: number, information: number, pull: number }),
  delayS: number,
  delayVariance: number,
});

export const fleetFaults = record<FleetFaults>({
  __proto__: null,
  delayS: number,
  delayVariance: number,
  mountVariance: number,
  rangeOffset: since(5, number, () => 0),
  passes: since(
    5,
    list(record<Pass>({ __proto__: null, serial: number, offset: number, variance: number, bias: number })),
    () => [],
  ),
});
