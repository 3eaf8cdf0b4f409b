// What is known of each vehicle's three sources: its motion, its fixes and its paths.
import type { Pass, Passing } from './passing.js';
import type { HeardPaths } from './stale-paths.js';

/** The outcomes of one test in a row: above 0 the two sources agree, and below 0 they do not. */
export interface Run {
  count: number;
  atMs: number;
}

/** Sums from which the delay of the paths behind the motion is estimated. */
export interface DelaySums {
  /** How the estimate's error would grow with the delay, state by state. */
  sensitivity: number[];
  /** The vehicle's `motion.run` for which that holds. */
  run: number;
  information: number;
  pull: number;
}

export interface Integrity {
  motionByPaths: Run;
  motionByFixes: Run;
  fixesByPaths: Run;
  isMotionAside: boolean;
  /** Whether a map has borne the motion out since it last jumped. */
  isMotionProven: boolean;
  arePathsAside: boolean;
  /** When the motion was last borne out, and when and how often it has been contradicted since it was set aside. */
  verifiedAtMs: number;
  contradictedAtMs: number;
  contradictions: number;
  /** By how much the motion was last found off, in m/s. */
  speedError: number;
  /** By how much the speed's scale has lately been off beyond what is usual. */
  scaleExcess: number;
  /** The reported yaw less the estimated one, when the motion was last contradicted. */
  yawGap: number;
  /** The fading sum of the paths' corrections, and the variance that it would have by chance. */
  corrections: [number, number];
  correctionVariance: number;
  /** How far off, in metres, a source that could not be outvoted would put the vehicle. */
  separation: number;
  /** The fix that the next one is compared with, and where odometry and the filter then had the vehicle. */
  lastFix:
    | {
        timeMs: number;
        x: number;
        y: number;
        sigma: number;
        reckoned: [number, number] | undefined;
        local: [number, number] | undefined;
      }
    | undefined;
  /** The sum of the fixes' steps that did not match the vehicle's, and whether the last did not. */
  fixGap: [number, number];
  skipsFixes: boolean;
  /** Fixes in a row that lay far from an anchored position. */
  distantFixes: number;
  /** Whether the last report's paths were all strangers just after several had matched, and a fading count of such breaks. */
  isUnexplained: boolean;
  breaks: number;
  /** A range bias that stands out, in metres. */
  rangeBias: number;
  /** Whether the vehicle has once joined anew, to see if such a bias comes back. */
  hasRetestedBias: boolean;
  passing: Passing | undefined;
  heard: HeardPaths;
  delay: DelaySums;
  /** The delay that is allowed for, in seconds, and its variance. */
  delayS: number;
  delayVariance: number;
}

/** What the vehicles of a segment have in common. */
export interface FleetFaults {
  delayS: number;
  delayVariance: number;
  /** Of the errors of the arrays' mounts, in rad²; 0 while they are taken to be true. */
  mountVariance: number;
  /** What is taken out of every range, in metres. */
  rangeOffset: number;
  /** What was left of that in the latest vehicles to pass a station. */
  passes: Pass[];
}

export function newIntegrity(timeMs: number): Integrity {
  const run = (): Run => ({ count: 0, atMs: timeMs });
  return {
    motionByPaths: run(),
    motionByFixes: run(),
    fixesByPaths: run(),
    isMotionAside: false,
    isMotionProven: false,
    arePathsAside: false,
    verifiedAtMs: timeMs,
    contradictedAtMs: timeMs,
    contradictions: 0,
    speedError: 0,
    scaleExcess: 0,
    yawGap: 0,
    corrections: [0, 0],
    correctionVariance: 0,
    separation: 0,
    lastFix: undefined,
    fixGap: [0, 0],
    skipsFixes: false,
    distantFixes: 0,
    isUnexplained: false,
    breaks: 0,
    rangeBias: 0,
    hasRetestedBias: false,
    passing: undefined,
    heard: { sum: Number.NaN, timeMs },
    delay: { sensitivity: [], run: 0, information: 0, pull: 0 },
    delayS: 0,
    delayVariance: 0,
  };
}

export const newFleetFaults = (): FleetFaults => ({
  delayS: 0,
  delayVariance: 0,
  mountVariance: 0,
  rangeOffset: 0,
  passes: [],
});

const LONGEST_RUN = 10;

export function record(run: Run, agrees: boolean, timeMs: number): void {
  run.count = agrees
    ? Math.min(Math.max(run.count, 0) + 1, LONGEST_RUN)
    : Math.max(Math.min(run.count, 0) - 1, -LONGEST_RUN);
  run.atMs = timeMs;
}
