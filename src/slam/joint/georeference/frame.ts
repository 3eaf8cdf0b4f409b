// Where a submap lies in the world.
import { rotate } from '../../model/matrix.js';
import type { Transmitter } from '../map/transmitters.js';
import type { TiePoint } from './tie-points.js';

/** world = `world` + R(rotation)·(local − `pivot`), and heights rise by `rise`. */
export interface Frame {
  pivot: [number, number];
  world: [number, number];
  rotation: number;
  rise: number;
  /** Per axis, at the pivot. */
  variance: number;
  rotationVariance: number;
  /** Per axis: what a rival placement adds that is too likely to leave out of the covariance. */
  doubtVariance: number;
  /** How much further off one faulty fix or a wrong anchor could have put it, in metres; Infinity where nothing checks it. */
  exposure: number;
  /** How far an error that all headings share could have turned it, in radians. */
  turnExposure: number;
}

/** The transmitter of a floating submap that is taken for a surveyed station. */
export interface Anchor {
  stationId: string;
  transmitter: Transmitter;
}

export interface Placement {
  /** Absent while nothing places the submap. */
  frame: Frame | undefined;
  anchor: Anchor | undefined;
  /** The frame by the fixes, for as long as an anchor is in doubt. */
  byFixes: Frame | undefined;
  /** Left by vehicles that have gone. */
  ties: TiePoint[];
}

/** What a survey can be off by, per axis, in m². */
export const SURVEY_VARIANCE = 0.005 ** 2;

export function frameThrough(
  pivot: [number, number],
  world: [number, number],
  variance: number,
  exposure: number,
): Frame {
  return {
    pivot,
    world,
    rotation: 0,
    rise: 0,
    variance,
    rotationVariance: 0,
    doubtVariance: 0,
    exposure,
    turnExposure: 0,
  };
}

export function toWorld(frame: Frame, x: number, y: number): [number, number] {
  const place = rotate(x - frame.pivot[0], y - frame.pivot[1], frame.rotation);
  place[0] += frame.world[0];
  place[1] += frame.world[1];
  return place;
}

export function toLocal(frame: Frame, x: number, y: number): [number, number] {
  const [dx, dy] = rotate(x - frame.world[0], y - frame.world[1], -frame.rotation);
  return [frame.pivot[0] + dx, frame.pivot[1] + dy];
}

/** The variance per axis, at most, that the frame adds at a local point. */
export function frameVariance(frame: Frame, x: number, y: number): number {
  return frame.variance + frame.rotationVariance * ((x - frame.pivot[0]) ** 2 + (y - frame.pivot[1]) ** 2);
}
