// A probe is about three seconds of one vehicle's reports, as they were sent. While it fills, it is a flat list of
// numbers, which is cheap to keep and to store.
import { zeros } from '../model/matrix.js';
import type { Observation, Path } from '../observation.js';
import type { EstimatorSettings } from '../settings.js';

const USUAL_S = 2.9;
/** A probe waits this long for a fix that spans it, and this long for a slow vehicle to get somewhere. */
const WITH_FIXES_S = 4.1;
const CRAWLING_S = 8;
const CRAWLING_M = { from: 1, to: 6 };
const LEAST_REPORTS = 16;
const MOST_REPORTS = 1000;
const SCANS_PER_S = 25;
const MOST_SCANS = 100;
const PATHS_PER_SCAN = 12;
/** No vehicle reports this often, so such times are more likely seconds than milliseconds. */
export const SHORTEST_STEP_MS = 1.5;
/** A longer step counts for this much, since it may be a jump of the clock, or a finer unit. */
export const LONGEST_STEP_MS = 1000;

const REPORT_FIELDS = 11;
const PATH_FIELDS = 9;

export interface OpenProbe {
  values: number[];
  reports: number;
  scans: number;
  elapsedMs: number;
  /** The reports in a row by which time has hardly moved on. */
  stalled: number;
  /** By the speed as it was sent. */
  driven: number;
  /** The `elapsedMs` of the first fix and of the latest; -1 without one. */
  firstFixMs: number;
  lastFixMs: number;
}

/** A path as one of its two ends measured it. Here and below, NaN stands for what was not sent. */
export interface Ray {
  range: number;
  azimuth: number;
  zenith: number;
  sigmaRange: number;
  sigmaAngle: number;
  /** The index of the station that it names: `UNNAMED`, or past the surveyed ones for any other. */
  station: number;
}
export const UNNAMED = -1;

export interface Sample {
  timeMs: number;
  vx: number;
  vy: number;
  yaw: number;
  speed: number;
  yawRate: number;
  sigmaYaw: number;
  fixX: number;
  fixY: number;
  fixSigma: number;
  /** All paths that have a range. */
  atVehicle: Ray[];
  /** Those of them that have angles at the station. */
  atStation: Ray[];
}

export function openProbe(): OpenProbe {
  return { values: zeros(0), reports: 0, scans: 0, elapsedMs: 0, stalled: 0, driven: 0, firstFixMs: -1, lastFixMs: -1 };
}

function leadingPaths(paths: Path[]): Path[] {
  if (paths.length <= PATHS_PER_SCAN) return paths;
  return [...paths]
    .sort((a, b) => (b.powerDb ?? 0) - (a.powerDb ?? 0) || (a.range ?? 0) - (b.range ?? 0))
    .slice(0, PATHS_PER_SCAN);
}

function secondsPerMs({ elapsedMs, reports }: OpenProbe): number {
  return elapsedMs < SHORTEST_STEP_MS * (reports - 1) && reports > LEAST_REPORTS ? 1 : 0.001;
}

export function addReport(
  probe: OpenProbe,
  { timeMs, motion, fix, paths = [] }: Observation,
  stepMs: number,
  distance: number,
  { stations, noise }: EstimatorSettings,
): void {
  const { values } = probe;
  const absent = Number.NaN;
  if (probe.reports++ > 0) {
    probe.elapsedMs += stepMs;
    probe.driven += distance;
    probe.stalled = stepMs < SHORTEST_STEP_MS ? probe.stalled + 1 : 0;
  }
  if (fix && probe.firstFixMs < 0) probe.firstFixMs = probe.elapsedMs;
  if (fix) probe.lastFixMs = probe.elapsedMs;
  const isDue = probe.scans <= LEAST_REPORTS + SCANS_PER_S * probe.elapsedMs * secondsPerMs(probe);
  const kept = isDue ? leadingPaths(paths) : [];
  if (kept.length > 0) probe.scans++;

  values.push(timeMs, motion?.vx ?? absent, motion?.vy ?? absent, motion?.yaw ?? absent, motion?.speed ?? absent);
  values.push(motion?.yawRate ?? absent, motion?.sigmaYaw ?? noise.heading);
  values.push(fix?.x ?? absent, fix?.y ?? absent, fix?.sigma ?? absent, kept.length);
  for (const path of kept) {
    const surveyed = path.stationId === undefined ? UNNAMED : stations.findIndex(({ id }) => id === path.stationId);
    values.push(path.range ?? absent, path.azimuth ?? absent, path.zenith ?? absent, path.sigmaRange, path.sigmaAngle);
    values.push(path.stationAzimuth ?? absent, path.stationZenith ?? absent);
    values.push(path.sigmaStationAngle ?? noise.stationAngle ?? noise.angle);
    values.push(path.stationId !== undefined && surveyed < 0 ? stations.length : surveyed);
  }
}

/** It lasts at least `extraS` longer than usual, unless it is full. */
export function isComplete(probe: OpenProbe, extraS = 0): boolean {
  const { reports, driven, firstFixMs, lastFixMs } = probe;
  if (reports >= MOST_REPORTS || probe.scans >= MOST_SCANS) return true;
  const unit = secondsPerMs(probe);
  // The unit of time has changed, or the clock has stopped.
  if (unit < 1 && probe.stalled > LEAST_REPORTS) return true;
  const seconds = probe.elapsedMs * unit;
  if (reports < LEAST_REPORTS || seconds < USUAL_S + extraS) return false;
  if (driven > CRAWLING_M.from && driven < CRAWLING_M.to) return seconds >= CRAWLING_S;
  return firstFixMs === lastFixMs || (lastFixMs - firstFixMs) * unit >= USUAL_S || seconds >= WITH_FIXES_S;
}

/** In the order in which they came. */
export function samplesOf({ values }: OpenProbe): Sample[] {
  const samples: Sample[] = [];
  for (let at = 0; at < values.length; ) {
    const sample: Sample = {
      timeMs: values[at],
      vx: values[at + 1],
      vy: values[at + 2],
      yaw: values[at + 3],
      speed: values[at + 4],
      yawRate: values[at + 5],
      sigmaYaw: values[at + 6],
      fixX: values[at + 7],
      fixY: values[at + 8],
      fixSigma: values[at + 9],
      atVehicle: [],
      atStation: [],
    };
    const end = at + REPORT_FIELDS + PATH_FIELDS * values[at + 10];
    for (at += REPORT_FIELDS; at < end; at += PATH_FIELDS) {
      if (!isSent(values[at])) continue;
      sample.atVehicle.push(rayAt(values, at, at + 1, at + 4));
      if (isSent(values[at + 5])) sample.atStation.push(rayAt(values, at, at + 5, at + 7));
    }
    samples.push(sample);
  }
  return samples;
}

function rayAt(values: number[], path: number, angles: number, sigma: number): Ray {
  return {
    range: values[path],
    azimuth: values[angles],
    zenith: values[angles + 1],
    sigmaRange: values[path + 3],
    sigmaAngle: values[sigma],
    station: values[path + 8],
  };
}

export function copyRay({ range, azimuth, zenith, sigmaRange, sigmaAngle, station }: Ray): Ray {
  return { range, azimuth, zenith, sigmaRange, sigmaAngle, station };
}

export const isSent = (value: number): boolean => !Number.isNaN(value);
