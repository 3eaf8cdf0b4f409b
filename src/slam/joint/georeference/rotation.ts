// How a floating submap is turned, where angles count from the nose: by the vehicles' headings and their fixes.
import { DEGREE, wrapAngle } from '../../model/angles.js';
import { weightedMedian } from '../../model/statistics.js';
import { ANY_HEADING } from '../../model/vehicle-blocks.js';
import type { Context } from '../state.js';
import type { Frame } from './frame.js';
import type { TiePoint } from './tie-points.js';

export type Turn = Pick<Frame, 'rotation' | 'rotationVariance'>;
export const NO_TURN: Turn = { rotation: 0, rotationVariance: 0 };
const ANY_TURN: Turn = { rotation: 0, rotationVariance: ANY_HEADING ** 2 };

const GRID_NORTH = 2 * DEGREE;
/** What all headings may share, with its chance: nothing, grid north for true north, or a wrong convention. */
const SHARED_ERRORS = [
  { chance: 0.85, sigma: 0 },
  { chance: 0.15, sigma: GRID_NORTH },
  { chance: 1e-5, sigma: ANY_HEADING },
];
/** The protection level covers each of those that is still this likely, to so many sigmas. */
const EXPOSED = { chance: 1e-3, sigmas: 3 };
const OUTLIER_SIGMAS = 4;
/** The stated spread of the headings counts as much as this many vehicles do in showing the true one. */
const PRIOR_VEHICLES = 1;
const LEAST_VARIANCE = 1e-9;

const outlierBeyond = (variance: number): number => OUTLIER_SIGMAS * Math.sqrt(2 * variance) + DEGREE;

export const headsAlike = ({ heading }: TiePoint, rotation: number): boolean =>
  heading !== undefined && Math.abs(wrapAngle(heading.rotation - rotation)) < outlierBeyond(heading.variance);

/** The mean of those that agree. Its variance follows their spread, which may be less than is allowed for. */
export function turnByHeadings(ties: Pick<TiePoint, 'heading'>[]): Turn {
  const headings = ties.flatMap(({ heading }) => heading ?? []);
  if (headings.length === 0) return ANY_TURN;
  const [sin, cos] = [Math.sin, Math.cos].map((of) => headings.reduce((sum, { rotation }) => sum + of(rotation), 0));
  const centre = Math.atan2(sin, cos);
  const items = headings.map(({ rotation, variance }) => ({
    value: wrapAngle(rotation - centre),
    weight: 1 / (variance + LEAST_VARIANCE),
  }));
  const middle = weightedMedian(items.map(({ value }) => ({ value, weight: 1 })));
  const agreeing = items.filter(({ value, weight }) => Math.abs(value - middle) < outlierBeyond(1 / weight));
  // With no majority, they are all in doubt.
  const counted = 2 * agreeing.length > items.length ? agreeing : items;
  const total = counted.reduce((sum, { weight }) => sum + weight, 0);
  const mean = counted.reduce((sum, { value, weight }) => sum + value * weight, 0) / total;
  const chiSquare = counted.reduce((sum, { value, weight }) => sum + weight * (value - mean) ** 2, 0);
  const spread = (chiSquare + PRIOR_VEHICLES) / (counted.length - 1 + PRIOR_VEHICLES);
  return { rotation: wrapAngle(centre + mean), rotationVariance: spread / total };
}

/** Procrustes: the rotation about the frame's pivot that lays the tie points, and the tracks within them, best. */
export function turnByFixes({ pivot, world }: Frame, ties: TiePoint[]): Turn {
  let [cos, sin] = [0, 0];
  for (const tie of ties) {
    const [x, y] = [tie.local[0] - pivot[0], tie.local[1] - pivot[1]];
    const [u, v] = [tie.world[0] - world[0], tie.world[1] - world[1]];
    cos += tie.moment[0] + (x * u + y * v) / tie.variance;
    sin += tie.moment[1] + (x * v - y * u) / tie.variance;
  }
  return {
    rotation: Math.atan2(sin, cos),
    rotationVariance: Math.min(1 / Math.hypot(cos, sin), ANY_TURN.rotationVariance),
  };
}

/** The mean and variance of the mixture over what the headings may share, once the fixes or the arrays have had their say. */
export function turnOf({ ordinary }: Context, byHeadings: Turn, byOthers: Turn): Turn & Pick<Frame, 'turnExposure'> {
  if (byHeadings.rotationVariance >= ANY_TURN.rotationVariance) return { ...byOthers, turnExposure: 0 };
  const difference = wrapAngle(byOthers.rotation - byHeadings.rotation);
  const cases = SHARED_ERRORS.filter(({ sigma }) => ordinary || sigma !== GRID_NORTH).map(({ chance, sigma }) => {
    const prior = byHeadings.rotationVariance + sigma ** 2;
    const spread = prior + byOthers.rotationVariance;
    return {
      weight: (chance * Math.exp(-(difference ** 2) / (2 * spread))) / Math.sqrt(spread),
      shift: (difference * prior) / spread,
      variance: (prior * byOthers.rotationVariance) / spread,
    };
  });
  const total = cases.reduce((sum, { weight }) => sum + weight, 0);
  const mean = cases.reduce((sum, { weight, shift }) => sum + weight * shift, 0) / total;
  const spread = cases.reduce((sum, { weight, shift, variance }) => sum + weight * ((shift - mean) ** 2 + variance), 0);
  const reaches = cases
    .filter(({ weight }) => weight > EXPOSED.chance * total)
    .map(({ shift, variance }) => Math.abs(shift - mean) + EXPOSED.sigmas * Math.sqrt(variance));
  return {
    rotation: wrapAngle(byHeadings.rotation + mean),
    rotationVariance: Math.max(spread / total, LEAST_VARIANCE),
    turnExposure: Math.max(...reaches),
  };
}
