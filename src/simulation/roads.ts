// A road through given points, with its corners rounded, and how a vehicle drives along it.
import { wrapAngle } from '../slam/model/angles.js';

/** In m/s²: what a driver allows sideways in a bend, and in braking or pulling away. */
const ACCELERATION = { sideways: 3, along: 2 };
/** The speed swells and ebbs by this share, once in about this many seconds. */
const SURGE = { share: 0.12, periodS: 12 };
/** The speed is planned at this many points, or every half metre on a longer road. */
const PLANNED = { leastPoints: 200, everyM: 0.5 };

export type XY = [x: number, y: number];

export interface Road {
  points: XY[];
  /** Whether the last point leads back to the first, for laps without end. */
  closed: boolean;
  twoWay: boolean;
  /** How far vehicles keep to the right of the points. */
  laneM: number;
  turnRadiusM: number;
}

/** Of the middle of the rear axle, which moves along the nose. */
export interface Pose {
  x: number;
  y: number;
  /** Where the nose points, in radians clockwise from north. */
  compass: number;
  /** Negative in reverse. */
  speed: number;
  /** The way made along the route. */
  driven: number;
  /** Where absent, the place's length decides. */
  hasLeft?: boolean;
}

/** A straight or an arc. Its yaw counts counter-clockwise from +x. */
interface Piece {
  fromM: number;
  x: number;
  y: number;
  yaw: number;
  curvature: number;
}

export interface Lane {
  pieces: Piece[];
  lengthM: number;
  closed: boolean;
}

/** For each point: the direction of the leg that leaves it, that leg's length, and the turn onto it. */
export function cornersOf(points: XY[], closed: boolean): { yaw: number; legM: number; turn: number }[] {
  const legs = points.map(([x, y], i) => {
    const [toX, toY] = points[(i + 1) % points.length];
    return { yaw: Math.atan2(toY - y, toX - x), legM: Math.hypot(toX - x, toY - y) };
  });
  if (!closed) legs[legs.length - 1] = { yaw: legs[legs.length - 2].yaw, legM: 0 };
  return legs.map((leg, i) => ({
    ...leg,
    turn: i === 0 && !closed ? 0 : wrapAngle(leg.yaw - (legs.at(i - 1) ?? leg).yaw),
  }));
}

/** The line that keeps so far to the right of these points. */
export function shifted(points: XY[], closed: boolean, rightM: number): XY[] {
  return cornersOf(points, closed).map(({ yaw, turn }, i) => {
    const [middle, mitreM] = [yaw - turn / 2, rightM / Math.cos(turn / 2)];
    return [points[i][0] + mitreM * Math.sin(middle), points[i][1] - mitreM * Math.cos(middle)];
  });
}

export function laneOf({ points: middle, closed, laneM, turnRadiusM }: Road, isReturning: boolean): Lane {
  const points = shifted(isReturning ? middle.toReversed() : middle, closed, laneM);
  const corners = cornersOf(points, closed);
  // An arc takes at most half of each leg, so a short leg makes it tighter.
  const tangentsM = corners.map(({ turn, legM }, i) =>
    Math.min(turnRadiusM * Math.tan(Math.abs(turn) / 2), legM / 2, (corners.at(i - 1)?.legM ?? 0) / 2),
  );
  const pieces: Piece[] = [];
  let lengthM = 0;
  for (const [i, { yaw, legM, turn }] of corners.entries()) {
    const add = (offsetM: number, direction: number, metres: number, turned: number): void => {
      if (metres < 1e-6) return;
      const [x, y] = [points[i][0] + offsetM * Math.cos(direction), points[i][1] + offsetM * Math.sin(direction)];
      pieces.push({ fromM: lengthM, x, y, yaw: direction, curvature: turned / metres });
      lengthM += metres;
    };
    if (turn !== 0) add(-tangentsM[i], yaw - turn, (tangentsM[i] * turn) / Math.tan(turn / 2), turn);
    add(tangentsM[i], yaw, legM - tangentsM[i] - tangentsM[(i + 1) % points.length], 0);
  }
  return { pieces, lengthM, closed };
}

/** The last index whose value is at most `limit`, or 0, among `count` values that rise. */
function lastUpTo(limit: number, count: number, valueAt: (index: number) => number): number {
  let [low, high] = [0, count - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (valueAt(middle) <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

const pieceAt = ({ pieces }: Lane, metres: number): Piece =>
  pieces[lastUpTo(metres, pieces.length, (i) => pieces[i].fromM)];

export function placeOn(lane: Lane, metres: number): { x: number; y: number; yaw: number } {
  const { fromM, x, y, yaw, curvature } = pieceAt(lane, metres);
  const half = (curvature * (metres - fromM)) / 2;
  const chordM = curvature === 0 ? metres - fromM : (2 * Math.sin(half)) / curvature;
  return { x: x + chordM * Math.cos(yaw + half), y: y + chordM * Math.sin(yaw + half), yaw: yaw + 2 * half };
}

/** At evenly spaced points from the start to the end: the usual speed, less what the bends ahead and behind forbid. */
function plannedSpeeds(lane: Lane, usualMps: number, phase: number): number[] {
  const steps = Math.max(PLANNED.leastPoints, Math.ceil(lane.lengthM / PLANNED.everyM));
  const stepM = lane.lengthM / steps;
  const surges = Math.ceil(lane.lengthM / (usualMps * SURGE.periodS));
  const speeds = Array.from({ length: steps + 1 }, (_, i) =>
    Math.min(
      usualMps * (1 + SURGE.share * Math.sin(phase + (2 * Math.PI * surges * i) / steps)),
      Math.sqrt(ACCELERATION.sideways / Math.abs(pieceAt(lane, i * stepM).curvature)),
    ),
  );
  const reachable = (speed: number): number => Math.sqrt(speed ** 2 + 2 * ACCELERATION.along * stepM);
  for (let lap = 0; lap < (lane.closed ? 2 : 1); lap++) {
    if (lane.closed) speeds[0] = speeds[steps] = Math.min(speeds[0], speeds[steps]);
    for (let i = 1; i <= steps; i++) speeds[i] = Math.min(speeds[i], reachable(speeds[i - 1]));
    for (let i = steps - 1; i >= 0; i--) speeds[i] = Math.min(speeds[i], reachable(speeds[i + 1]));
  }
  return speeds;
}

/** Between two planned points the acceleration is constant, so that the speed adds up to the way exactly. */
export function drive(lane: Lane, usualMps: number, phase: number, startShare: number): (ageS: number) => Pose {
  const speeds = plannedSpeeds(lane, usualMps, phase);
  const steps = speeds.length - 1;
  const stepM = lane.lengthM / steps;
  const times = [0];
  for (let i = 0; i < steps; i++) times.push(times[i] + (2 * stepM) / (speeds[i] + speeds[i + 1]));
  const [startS, lapS] = [times[Math.floor(startShare * steps)], times[steps]];
  return (ageS) => {
    const timeS = lane.closed ? (startS + ageS + lapS) % lapS : startS + ageS;
    const i = lastUpTo(timeS, steps, (index) => times[index]);
    const spentS = timeS - times[i];
    const speed = speeds[i] + ((speeds[i + 1] - speeds[i]) * spentS) / (times[i + 1] - times[i]);
    const driven = i * stepM + ((speeds[i] + speed) / 2) * spentS;
    const { x, y, yaw } = placeOn(lane, driven);
    return { x, y, compass: wrapAngle(Math.PI / 2 - yaw), speed, driven, hasLeft: timeS > lapS };
  };
}
