import type { Position } from '../protocol/index.js';
import type { Sample, Truth } from './car.js';

/** A vehicle is scored from this age on. */
export const SETTLED_S = 3;
const CHI_SQUARE_95 = -2 * Math.log(0.05);

export interface Score {
  positions: number;
  pending: number;
  meanM: number;
  p95M: number;
  gnssMeanM: number;
  /** The share of positions whose 95% ellipse holds the truth. */
  covered: number;
  /** The share for which `isMisled` holds. */
  misled: number;
  /** The share of all positions, from each vehicle's first, that state a protection level. */
  protectedShare: number;
  /** How many of those are off by more than their level. */
  pastLevel: number;
  medianLevelM: number;
}

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: readonly number[]): number => sum(values) / values.length;
export const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

/** Confidently wrong: off by more than both 0.5 m and five stated sigmas. */
export const isMisled = (errorM: number, { xx, yy }: Position['covariance']): boolean =>
  errorM > 0.5 && errorM ** 2 > 25 * (xx + yy);

export function isInEllipse(dx: number, dy: number, { xx, xy, yy }: Position['covariance']): boolean {
  return dx * dx * yy + dy * dy * xx - 2 * dx * dy * xy <= CHI_SQUARE_95 * (xx * yy - xy * xy);
}

/** Plain data, so that runs on several threads can be pooled. */
export interface Tally {
  errors: number[];
  pending: number;
  gnss: number;
  covered: number;
  misled: number;
  /** Unlike the above, these count from each vehicle's first position. */
  answered: number;
  levels: number[];
  pastLevel: number;
}

export const quantile = (values: readonly number[], share: number): number =>
  Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? Number.NaN;

export function scoreOf(tallies: readonly Tally[]): Score {
  const errors = tallies.flatMap((tally) => tally.errors);
  const levels = tallies.flatMap((tally) => tally.levels);
  const positions = errors.length;
  const total = (field: Exclude<keyof Tally, 'errors' | 'levels'>): number => sum(tallies.map((tally) => tally[field]));
  return {
    positions,
    pending: total('pending'),
    meanM: mean(errors),
    p95M: quantile(errors, 0.95),
    gnssMeanM: total('gnss') / positions,
    covered: total('covered') / positions,
    misled: total('misled') / positions,
    protectedShare: levels.length / total('answered'),
    pastLevel: total('pastLevel'),
    medianLevelM: quantile(levels, 0.5),
  };
}

export const keyOf = ({ vehicleId, timeMs }: { vehicleId: string; timeMs: number }): string => `${timeMs} ${vehicleId}`;

export class Scorer {
  readonly tally: Tally = {
    errors: [],
    pending: 0,
    gnss: 0,
    covered: 0,
    misled: 0,
    answered: 0,
    levels: [],
    pastLevel: 0,
  };

  /** Where `isJudged` is false, only the protection levels count: they must hold whatever the estimator can know. */
  add(batch: readonly Sample[], positions: readonly Position[], isJudged = true): void {
    const { tally } = this;
    const answers = new Map(positions.map((position) => [keyOf(position), position]));
    for (const { truth } of batch) {
      const position = answers.get(keyOf(truth));
      if (position) this.addLevel(position, truth);
      if (!isJudged || truth.ageS < SETTLED_S) continue;
      if (!position) {
        tally.pending++;
        continue;
      }
      const [dx, dy] = [position.x - truth.x, position.y - truth.y];
      const error = Math.hypot(dx, dy);
      tally.errors.push(error);
      tally.gnss += Math.hypot(truth.gnssX - truth.x, truth.gnssY - truth.y);
      if (isInEllipse(dx, dy, position.covariance)) tally.covered++;
      if (isMisled(error, position.covariance)) tally.misled++;
    }
  }

  private addLevel({ x, y, protectionLevelM }: Position, truth: Truth): void {
    const { tally } = this;
    tally.answered++;
    if (protectionLevelM === undefined) return;
    tally.levels.push(protectionLevelM);
    if (Math.hypot(x - truth.x, y - truth.y) > protectionLevelM) tally.pastLevel++;
  }

  score(): Score {
    return scoreOf([this.tally]);
  }
}
