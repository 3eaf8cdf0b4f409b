// Follows paths through a probe with gates far wider than the stated noise, and measures what each track shows.
import { wrapAngle } from '../model/angles.js';
import type { Point } from '../model/path.js';
import type { EstimatorSettings } from '../settings.js';
import { bearing, unseenRise } from './bearing.js';
import { type Course, distanceBetween, type Pose } from './course.js';
import { rangeGrowth } from './persistence.js';
import { isSent, type Ray } from './probe.js';
import { AS_DECLARED } from './readings/reading.js';
import { mean, median, robustSigma } from './statistics.js';
import type { Scan } from './stretch.js';

const MOST_SCANS = 16;
const GATE_IN_SIGMAS = 40;
const FAR_SOURCE = 200;
const JUMP_IN_SIGMAS = 3.5;
const LEAST_POINTS = 8;
/** The first and the last few points are averaged into the two ends of a track. */
const END_POINTS = 4;

interface TrackPoint {
  pose: Pose;
  path: Ray;
  unit: Point;
}

export interface Measured {
  value: number;
  sigma: number;
}

export interface Track {
  azimuth: number;
  range: number;
  /** The scatter from report to report, over the stated sigma. */
  rangeScatter: number;
  angleScatter: number;
  /** False where the track jumped from one source to another. */
  unbroken: boolean;
  /** How fast the range grows beyond what the motion explains, in m/s. */
  drift: Measured;
  /** The range less the distance by triangulation. Absent where the bearing hardly swung. */
  excess?: Measured | undefined;
}

function unexplainedRange(from: TrackPoint, to: TrackPoint): number {
  const growth = rangeGrowth(to.pose.x - from.pose.x, to.pose.y - from.pose.y, from.unit, to.unit);
  return to.path.range - from.path.range - growth;
}

function chord(a: Point, b: Point): number {
  return Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2 + (a.z - b.z) ** 2);
}

function linkCost(from: TrackPoint, to: TrackPoint): number {
  if (from.path.station !== to.path.station) return Number.POSITIVE_INFINITY;
  const { sigmaRange, sigmaAngle } = from.path;
  // However fine the radio, the bearing swings as the vehicle moves.
  const swingSquared = ((to.pose.x - from.pose.x) ** 2 + (to.pose.y - from.pose.y) ** 2) / FAR_SOURCE ** 2;
  return (
    (unexplainedRange(from, to) / sigmaRange) ** 2 + chord(from.unit, to.unit) ** 2 / (sigmaAngle ** 2 + swingSquared)
  );
}

function link(seed: TrackPoint, byScan: TrackPoint[][]): TrackPoint[] {
  const points = [seed];
  let rivals = byScan[0];
  for (let scan = 1; scan < byScan.length; scan++) {
    const candidates = byScan[scan];
    const last = points[points.length - 1];
    let best = last;
    let bestCost = GATE_IN_SIGMAS ** 2;
    for (const next of candidates) {
      const cost = linkCost(last, next);
      if (cost < bestCost) {
        best = next;
        bestCost = cost;
      }
    }
    // Where the path was missed, the nearest one continues a rival better.
    if (best === last || rivals.some((rival) => linkCost(rival, best) < bestCost)) continue;
    points.push(best);
    rivals = candidates;
  }
  return points;
}

function azimuthOf({ unit }: TrackPoint): number {
  return Math.atan2(unit.y, unit.x);
}

/** How far a point's azimuth lies from the line through its neighbours', in sigmas. */
function azimuthKink(before: TrackPoint, point: TrackPoint, after: TrackPoint): number {
  const share = (point.pose.timeS - before.pose.timeS) / (after.pose.timeS - before.pose.timeS);
  const start = azimuthOf(before);
  const swing = wrapAngle(azimuthOf(after) - start);
  const kink = wrapAngle(azimuthOf(point) - start) - share * swing;
  // A near source does not swing evenly.
  const curvature = swing ** 2 / 4;
  return kink / Math.hypot(point.path.sigmaAngle * Math.sqrt(1 + share ** 2 + (1 - share) ** 2), curvature);
}

function centroid(points: Point[]): Point {
  return { x: mean(points.map((p) => p.x)), y: mean(points.map((p) => p.y)), z: mean(points.map((p) => p.z)) };
}

/** By (4), antenna + range·unit = source + excess·unit: the left side moves with the unit vector by the excess. */
function excessOf(
  head: TrackPoint[],
  tail: TrackPoint[],
  sigmaAngle: number,
  odometryError: number,
): Measured | undefined {
  const [u0, u1] = [head, tail].map((end) => centroid(end.map((point) => point.unit)));
  const swing = chord(u0, u1);
  const swingError = (sigmaAngle * Math.sqrt(2 / END_POINTS)) / swing;
  if (!(swingError < 0.15)) return undefined;
  const [s0, s1] = [head, tail].map((end) =>
    centroid(
      end.map(({ pose, path: { range }, unit }) => ({
        x: pose.x + range * unit.x,
        y: pose.y + range * unit.y,
        z: range * unit.z,
      })),
    ),
  );
  const value =
    ((s1.x - s0.x) * (u1.x - u0.x) + (s1.y - s0.y) * (u1.y - u0.y) + (s1.z - s0.z) * (u1.z - u0.z)) / swing ** 2;
  const range = mean([...head, ...tail].map((point) => point.path.range));
  const distance = Math.max(range, range - value);
  const driven = distanceBetween(head[0].pose, tail[0].pose);
  return { value, sigma: Math.hypot(distance * swingError, (driven * odometryError) / swing, head[0].path.sigmaRange) };
}

function hasJump(residuals: number[], scatter: number): boolean {
  const centre = median(residuals);
  return residuals.some((residual) => Math.abs(residual - centre) > JUMP_IN_SIGMAS * Math.max(1, scatter));
}

function measure(points: TrackPoint[], course: Course, settings: EstimatorSettings): Track {
  const steps = points.slice(1).map((to, i) => unexplainedRange(points[i], to) / (Math.SQRT2 * to.path.sigmaRange));
  const rangeScatter = robustSigma(steps);
  const kinks = points.slice(2).map((after, i) => azimuthKink(points[i], points[i + 1], after));
  const angleScatter = robustSigma(kinks);
  const unbroken = !hasJump(steps, rangeScatter) && !hasJump(kinks, angleScatter);
  const sigmaRange = points[0].path.sigmaRange * Math.max(1, rangeScatter);
  const sigmaAngle = points[0].path.sigmaAngle * Math.max(1, angleScatter);

  const head = points.slice(0, END_POINTS);
  const tail = points.slice(-END_POINTS);
  const spanS = tail[0].pose.timeS - head[0].pose.timeS;
  const driven = distanceBetween(head[0].pose, tail[0].pose);
  const odometryError = Math.hypot(course.along, course.across);
  const middle = points[points.length >> 1];
  const ahead = Math.abs(
    rangeGrowth(tail[0].pose.x - head[0].pose.x, tail[0].pose.y - head[0].pose.y, middle.unit, middle.unit),
  );
  const abeam = Math.sqrt(Math.max(0, driven ** 2 - ahead ** 2));
  const turning = course.lever * Math.min(2, Math.abs(tail[0].pose.yaw - head[0].pose.yaw));
  // A 2D path is longer than the level way to its source, by an amount that changes as the vehicle passes.
  const tilt = isSent(middle.path.zenith)
    ? 0
    : Math.min(1, unseenRise(settings) / Math.abs(middle.path.range) || 0) ** 2;
  const drift = {
    value: median(head.map((from, i) => unexplainedRange(from, tail[i]) / (tail[i].pose.timeS - from.pose.timeS))),
    sigma:
      Math.hypot(
        sigmaRange * 0.8,
        driven * sigmaAngle * 0.4,
        ahead * (course.along + tilt / 2),
        abeam * course.across,
        turning,
        settings.noise.speed * spanS * 0.3,
      ) / spanS,
  };
  const excess = excessOf(head, tail, sigmaAngle, odometryError + turning / driven + tilt / 2);
  return {
    azimuth: azimuthOf(points[0]),
    range: middle.path.range,
    rangeScatter,
    angleScatter,
    unbroken,
    drift,
    excess,
  };
}

/** One track for each path of the first scan that lasts through the probe. */
export function measureTracks(scans: Scan[], course: Course, settings: EstimatorSettings): Track[] {
  const stride = Math.ceil(scans.length / MOST_SCANS);
  const byScan = scans
    .filter((_, i) => i % stride === 0)
    .map(({ at, rays }) => {
      const pose = course.poses[at];
      return rays.map((path) => ({ pose, path, unit: bearing(path, 'vehicle', pose.yaw, AS_DECLARED, settings) }));
    });
  return (byScan[0] ?? [])
    .map((seed) => link(seed, byScan))
    .filter((points) => points.length >= LEAST_POINTS)
    .map((points) => measure(points, course, settings));
}
