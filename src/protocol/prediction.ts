// Where a vehicle is at another time than that of its latest position, from that position alone.
import { CHI_SQUARED_95, toEllipse95 } from './ellipse.js';
import { ServiceError } from './errors.js';
import { toLatLon } from './geodesy.js';
import type { Position } from './position.js';
import type { SegmentSettings } from './settings.js';

export const LONGEST_PREDICTION_MS = 5000;
const FASTEST_MPS = 70;

/** `sigma` on each axis is for the ellipse, and `most` for the protection level. */
interface Spread {
  sigma: number;
  most: number;
}

/** In m/s². The 95% ellipse holds firm braking or a brisk turn, and the level all that tyres can do. */
const ACCELERATION: Spread = { sigma: 2, most: 10 };
/** In m/s. It is largest in a tight turn, where the antenna swings out, and for a vehicle that reports no motion. */
const VELOCITY_ERROR: Spread = { sigma: 0.75, most: 7 };

type Settings = Pick<SegmentSettings, 'origin' | 'estimator'>;

/** With neither a heading nor a level, it may be no more than a first guess of 0. `particle` always has it reported. */
const isVelocityKnown = ({ headingDeg, protectionLevelM }: Position, { estimator }: Settings): boolean =>
  headingDeg !== undefined || protectionLevelM !== undefined || estimator === 'particle';

/** How far the vehicle may be, after `seconds`, from where its stated velocity leads. */
function strayOf(position: Position, seconds: number, settings: Settings): Spread {
  const reachM = (FASTEST_MPS + Math.hypot(position.vx, position.vy)) * seconds;
  const anywhere = { sigma: reachM / Math.sqrt(CHI_SQUARED_95), most: reachM };
  if (!isVelocityKnown(position, settings)) return anywhere;
  // The two add up in a turn or under braking, where a velocity lags.
  const grown = (part: keyof Spread): number =>
    Math.min(VELOCITY_ERROR[part] * seconds + (ACCELERATION[part] * seconds ** 2) / 2, anywhere[part]);
  return { sigma: grown('sigma'), most: grown('most') };
}

const isInReach = ({ timeMs }: Position, atMs: number): boolean => Math.abs(atMs - timeMs) <= LONGEST_PREDICTION_MS;

/** At constant velocity, forwards or back. The height and the heading stay as they were. */
export function predict(position: Position, atMs: number, settings: Settings): Position {
  if (!isInReach(position, atMs)) {
    throw new ServiceError(
      'invalid_request',
      `atMs: over ${LONGEST_PREDICTION_MS} ms from the vehicle's latest position, at ${position.timeMs}. Give a time on the clock of its reports.`,
    );
  }
  const seconds = (atMs - position.timeMs) / 1000;
  const { sigma, most } = strayOf(position, Math.abs(seconds), settings);
  const { xx, xy, yy } = position.covariance;
  const covariance = { xx: xx + sigma ** 2, xy, yy: yy + sigma ** 2 };
  const point = { x: position.x + position.vx * seconds, y: position.y + position.vy * seconds };
  return {
    ...position,
    timeMs: atMs,
    ...point,
    ...(settings.origin && toLatLon(settings.origin, point)),
    covariance,
    ellipse95: toEllipse95(covariance),
    ...(position.protectionLevelM !== undefined && { protectionLevelM: position.protectionLevelM + most }),
  };
}

/** Leaves out the vehicles whose latest position is too far from that time. */
export const predictAll = (positions: readonly Position[], atMs: number, settings: Settings): Position[] =>
  positions.filter((position) => isInReach(position, atMs)).map((position) => predict(position, atMs, settings));
