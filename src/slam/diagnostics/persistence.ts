// Paths against motion. Read rightly, a path's range and direction change with the vehicle's motion as those of a
// static source do: the path persists. That needs no map, and holds for mirrors and scatterers alike.
import { DEGREE, wrapAngle } from '../model/angles.js';
import type { Point } from '../model/path.js';
import type { EstimatorSettings } from '../settings.js';
import { bearing, isFromNose, unseenRise } from './bearing.js';
import { type Course, distanceBetween, type Pose, turned } from './course.js';
import { isSent, type Ray } from './probe.js';
import type { Reading } from './readings/reading.js';
import { least } from './statistics.js';
import type { End, Scan } from './stretch.js';

/** A match counts for 1 where it is perfect, and for nothing from this χ² on. */
const GATE = 20;
/** A scatterer's range does not tell how near it is, so any distance above this many metres is allowed. */
const NEAREST_SOURCE = 3;
/** It is no farther than its range, but for a clock that the settings may have left out: this many metres. */
const UNDECLARED_CLOCK = 20;
const PAIRS = 6;
/** The two scans of a pair are at least this share of the probe apart, or else one second, and at most half of it. */
const LEAST_SHARE = 0.25;
const BASELINE_IN_SIGMAS = 25;
/** The road's rise per metre. */
const GRADE = 0.05;
/** No vehicle turns this far from one report to the next: a heading was missing, as it often is at a standstill. */
const YAW_JUMP = 60 * DEGREE;
const TURNS_TRIED = 24;

export type ScanPair = [from: Scan, to: Scan];

export interface Persistence {
  /** About the number of paths that persisted. */
  score: number;
  /** The paths of each pair's first scan that did. */
  rays: Ray[][];
  /** The course that was used, which is turned to fit where it has no heading. */
  course: Course;
}

/** How much a static source's range grows over a step, from its bearings before and after. Exact at any distance. */
export function rangeGrowth(dx: number, dy: number, before: Point, after: Point): number {
  const cosine = before.x * after.x + before.y * after.y + before.z * after.z;
  return -(dx * (before.x + after.x) + dy * (before.y + after.y)) / (1 + cosine);
}

export function hasYawJump(poses: Pose[], from: number, to: number): boolean {
  for (let i = from; i < to; i++) if (Math.abs(wrapAngle(poses[i + 1].yaw - poses[i].yaw)) > YAW_JUMP) return true;
  return false;
}

/** Scans far enough apart for the motion to show above the noise. All readings are tried on the same pairs. */
export function scanPairs(scans: Scan[], { poses }: Course, favoursTurns: boolean): ScanPair[] {
  const pairs: ScanPair[] = [];
  const spanS = poses[poses.length - 1].timeS;
  const leastS = spanS > 100 ? LEAST_SHARE * spanS : Math.min(LEAST_SHARE * spanS, 1);
  const wanted = favoursTurns ? 2 * PAIRS : PAIRS;
  const stride = Math.max(1, Math.round((0.7 * scans.length) / wanted));
  for (let i = 0; i < scans.length && pairs.length < wanted; i += stride) {
    const from = scans[i];
    const start = poses[from.at];
    const baseline = BASELINE_IN_SIGMAS * from.rays[0].sigmaRange;
    const to = scans.find(({ at, rays }) => {
      const seconds = poses[at].timeS - start.timeS;
      const isFar = seconds >= spanS / 2 || (seconds >= leastS && distanceBetween(start, poses[at]) >= baseline);
      // Stations may speak in turn.
      return isFar && at > from.at && rays.some(({ station }) => station === from.rays[0].station);
    });
    if (to && !hasYawJump(poses, from.at, to.at)) pairs.push([from, to]);
  }

  const turn = ([from, to]: ScanPair): number => Math.abs(poses[to.at].yaw - poses[from.at].yaw);
  return favoursTurns ? pairs.sort((a, b) => turn(b) - turn(a)).slice(0, PAIRS) : pairs;
}

/** Whether the vehicle gets far enough in a pair for its paths to tell where it went. */
export function moves(pairs: ScanPair[], { poses }: Course): boolean {
  return pairs.some(([from, to]) => distanceBetween(poses[from.at], poses[to.at]) > 5 * from.rays[0].sigmaRange);
}

function match(
  pairs: ScanPair[],
  end: End,
  course: Course,
  reading: Reading,
  settings: EstimatorSettings,
): Persistence {
  const { rangeUnit = 1 } = reading;
  const { clockDrift, clockBias, clockWalk } = settings.noise;
  const result: Persistence = { score: 0, rays: [], course };
  for (const { 0: from, 1: to } of pairs) {
    const start = course.poses[from.at];
    const stop = course.poses[to.at];
    const dx = stop.x - start.x;
    const dy = stop.y - start.y;
    const seconds = stop.timeS - start.timeS;
    const step = Math.sqrt(dx * dx + dy * dy);
    const slackSquared = course.slack ** 2 + (course.lever * Math.min(2, Math.abs(stop.yaw - start.yaw))) ** 2;
    const clockSquared = (clockDrift * seconds) ** 2 + (clockBias > 0 ? clockWalk ** 2 * seconds : 0);
    const afters: Point[] = [];
    const persisted: Ray[] = [];
    for (const ray of from.rays) {
      const before = bearing(ray, end, start.yaw, reading, settings);
      // A static source's bearing swings against the part of the step that lies across it.
      const along = dx * before.x + dy * before.y;
      const swingX = along * before.x - dx;
      const swingY = along * before.y - dy;
      const swingZ = along * before.z;
      const across = Math.sqrt(swingX ** 2 + swingY ** 2 + swingZ ** 2) || Number.MIN_VALUE;
      const angleVariance = 2 * ray.sigmaAngle ** 2;
      const rangeVariance =
        2 * ray.sigmaRange ** 2 +
        (along * course.along) ** 2 +
        across ** 2 * (course.across ** 2 + angleVariance / 4) +
        (step * GRADE * before.z) ** 2 +
        slackSquared +
        clockSquared;
      const reach = step + Math.sqrt(GATE * rangeVariance);
      // A 2D path from above grows more slowly than a level one.
      const flatness = isSent(ray.zenith)
        ? 1
        : Math.sqrt(Math.max(0, 1 - (unseenRise(settings) / ray.range) ** 2 || 0));
      const leastSwing = across / (Math.max(0, rangeUnit * ray.range) + step + UNDECLARED_CLOCK + 3 * clockBias);
      let best = GATE;
      for (let j = 0; j < to.rays.length; j++) {
        const growth = rangeUnit * (to.rays[j].range - ray.range);
        if (Math.abs(growth) > reach || to.rays[j].station !== ray.station) continue;
        afters[j] ??= bearing(to.rays[j], end, stop.yaw, reading, settings);
        const after = afters[j];
        const cosine = before.x * after.x + before.y * after.y + before.z * after.z;
        if (cosine <= 0) continue;
        const expected = rangeGrowth(dx, dy, before, after);
        const rangeMiss = Math.abs(growth - (expected * (1 + flatness)) / 2) - Math.abs(expected * (1 - flatness)) / 2;
        const swung = (after.x * swingX + after.y * swingY + after.z * swingZ) / across;
        const swingMiss = Math.max(0, leastSwing - swung, swung - across / NEAREST_SOURCE);
        const astraySquared = 1 - cosine ** 2 - swung ** 2;
        const tilt = Math.min(Math.abs(swung), across / NEAREST_SOURCE) * Math.max(GRADE, course.across);
        const misfit =
          Math.max(0, rangeMiss) ** 2 / rangeVariance + (astraySquared + swingMiss ** 2) / (angleVariance + tilt ** 2);
        if (misfit < best) best = misfit;
      }
      result.score += 1 - best / GATE;
      if (best < GATE / 2) persisted.push(ray);
    }
    result.rays.push(persisted);
  }
  return result;
}

/** How well the paths of one end persist along a course. */
export function persistence(
  pairs: ScanPair[],
  end: End,
  course: Course,
  reading: Reading,
  settings: EstimatorSettings,
): Persistence {
  if (course.isOriented || isFromNose(end, reading, settings)) return match(pairs, end, course, reading, settings);
  const spacing = (2 * Math.PI) / TURNS_TRIED;
  const courses = Array.from({ length: TURNS_TRIED }, (_, i) => turned(course, i * spacing, spacing / 3));
  const some = pairs.filter((_, i) => i % 2 === 0);
  const best = least(courses, (tried) => -match(some, end, tried, reading, settings).score);
  return match(pairs, end, best ?? course, reading, settings);
}

/**
 * How many of those paths would persist as well if the vehicle drove backwards. They prove nothing: a reading that
 * crowds all paths together, or shrinks all their changes, matches by chance in both directions.
 */
export function chanceScore(
  pairs: ScanPair[],
  end: End,
  { course }: Persistence,
  reading: Reading,
  settings: EstimatorSettings,
): number {
  const poses = course.poses.map(({ timeS, x, y, yaw }) => ({ timeS, x: -x, y: -y, yaw }));
  return match(pairs, end, { ...course, poses }, reading, settings).score;
}
