// From a fitted direction to the angles that its array can vouch for.
import type { Aperture } from './aperture.js';
import { dot, type Vector, X, Y, Z } from './vectors.js';

const DEGREE = Math.PI / 180;
/** A row or a plane counts as lying along an axis within half a degree. */
const ALIGNED = Math.cos(0.5 * DEGREE);
/** A flat array has a front if it faces within 60° of +x. */
const FACING = 0.5;
/** Angles bend sharply near the array's own plane, so their sigma is taken over this many sigmas of the cosines. */
const REACH_SIGMAS = 2;
/** An alias this near, in sigmas, could as well be the path. */
const ALIAS_SIGMAS = 3;

/** `broadside` is a row's asin(u · y). A level array has `azimuth` alone, since it cannot tell up from down. */
export type MeasuredAngles = 'none' | 'broadside' | 'azimuth' | 'both';

export interface Angles {
  /** Counter-clockwise from the array's +x. For a row, the angle from broadside. */
  azimuthDeg?: number;
  sigmaAzimuthDeg?: number;
  /** From the array's +z. */
  zenithDeg?: number;
  sigmaZenithDeg?: number;
}

export function measuredAngles({ rank, axes, front }: Aperture): MeasuredAngles {
  if (rank === 1) return dot(axes[0], Y) > ALIGNED ? 'broadside' : 'none';
  if (rank === 2 && Math.abs(dot(front, Z)) > ALIGNED) return 'azimuth';
  return rank > 0 && dot(front, X) >= FACING ? 'both' : 'none';
}

/** `covariance` is that of the direction's unknowns, row-major. */
export function anglesOf(aperture: Aperture, fitted: Vector, covariance: readonly number[]): Angles {
  const measured = measuredAngles(aperture);
  const direction = measured === 'none' ? undefined : nearestToFront(aperture, fitted, covariance);
  if (!direction) return {};
  const toAngles = ([x, y, z]: Vector): number[] => [
    measured === 'broadside' ? Math.asin(Math.max(-1, Math.min(1, y))) : Math.atan2(y, x),
    Math.atan2(Math.hypot(x, y), z),
  ];
  const angles = toAngles(direction);
  const variances = [0, 0];
  for (const column of squareRoot(covariance)) {
    const ends = [REACH_SIGMAS, -REACH_SIGMAS].map((sigmas) => {
      const steps = column.map((step) => sigmas * step);
      return toAngles(aperture.moved(direction, steps));
    });
    for (const at of [0, 1]) {
      const turns = ends.map((end) => Math.acos(Math.cos(end[at] - angles[at])));
      variances[at] += (Math.max(...turns) / REACH_SIGMAS) ** 2;
    }
  }
  // Past the unit circle the angles stand still, but are known no better than on it.
  const isPast = measured !== 'azimuth' && aperture.rank < 3 && Math.hypot(...aperture.cosinesOf(direction)) >= 1;
  const onEdge = isPast ? Math.sqrt(covariance[0]) : 0;
  const azimuth = { azimuthDeg: angles[0] / DEGREE, sigmaAzimuthDeg: Math.sqrt(variances[0] + onEdge) / DEGREE };
  if (measured !== 'both') return azimuth;
  return { ...azimuth, zenithDeg: angles[1] / DEGREE, sigmaZenithDeg: Math.sqrt(variances[1]) / DEGREE };
}

/** Of the directions that give the same phases, the one nearest the front; or nothing, where two are as near. */
function nearestToFront(aperture: Aperture, direction: Vector, covariance: readonly number[]): Vector | undefined {
  const { rank, periods, unknowns } = aperture;
  if (rank === 3) return direction;
  const cosines = aperture
    .cosinesOf(direction)
    .map((cosine, at) => (periods[at] < 4 ? cosine - periods[at] * Math.round(cosine / periods[at]) : cosine));
  const isInDoubt = (cosine: number, at: number): boolean =>
    Math.abs(cosine) + ALIAS_SIGMAS * Math.sqrt(covariance[at * unknowns + at]) > periods[at] / 2;
  return cosines.some(isInDoubt) ? undefined : aperture.fromCosines(cosines);
}

/** The columns of the lower factor of a covariance of one or two unknowns. */
function squareRoot([first, shared, , second]: readonly number[]): number[][] {
  const sigma = Math.sqrt(first);
  if (shared === undefined) return [[sigma]];
  return [
    [sigma, shared / sigma],
    [0, Math.sqrt(Math.max(0, second - shared ** 2 / first))],
  ];
}
