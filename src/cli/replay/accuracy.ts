import { isWithinEllipse95, type Position } from '../../protocol/index.js';
import type { Truth } from '../../recordings/truth.js';
import { isMisled } from '../../simulation/scoring.js';

/** One position against the truth. */
export interface Scored {
  sinceFirstMs: number;
  errorM: number;
  isCovered: boolean;
  isMisled: boolean;
}

export interface Statistics {
  scored: number;
  medianM: number;
  meanM: number;
  rmseM: number;
  p90M: number;
  p95M: number;
  maxM: number;
  /** The share of positions whose 95% ellipse holds the truth. */
  coverage95: number;
  misledShare: number;
}

/** Gathers each position's error against the truth. */
export class Accuracy {
  /** By vehicle, also those before it has settled. */
  readonly scored = new Map<string, Scored[]>();
  private readonly firstMs = new Map<string, number>();

  constructor(
    private readonly truth: Pick<Truth, 'at'>,
    private readonly settleMs: number,
  ) {}

  add({ vehicleId, timeMs, x, y, covariance }: Position): void {
    const firstMs = this.firstMs.get(vehicleId) ?? timeMs;
    this.firstMs.set(vehicleId, firstMs);
    const actual = this.truth.at(vehicleId, timeMs);
    if (!actual) return;
    const [dx, dy] = [x - actual.x, y - actual.y];
    const errorM = Math.hypot(dx, dy);
    const own = this.scored.get(vehicleId) ?? [];
    this.scored.set(vehicleId, own);
    own.push({
      sinceFirstMs: timeMs - firstMs,
      errorM,
      isCovered: isWithinEllipse95(covariance, dx, dy),
      isMisled: isMisled(errorM, covariance),
    });
  }

  /** The positions that statistics count: one vehicle's, or those of all. */
  settled(vehicleId?: string): Scored[] {
    const rows = vehicleId === undefined ? [...this.scored.values()].flat() : (this.scored.get(vehicleId) ?? []);
    return rows.filter(({ sinceFirstMs }) => sinceFirstMs >= this.settleMs);
  }
}

export const sortedErrors = (rows: readonly Scored[]): Float64Array =>
  Float64Array.from(rows, ({ errorM }) => errorM).sort();

/** Always one of the values themselves. */
export const quantile = (sorted: Float64Array, share: number): number =>
  sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];

export function statisticsOf(rows: readonly Scored[]): Statistics | undefined {
  if (rows.length === 0) return undefined;
  const errors = sortedErrors(rows);
  const meanOf = (valueIn: (row: Scored) => number | boolean): number =>
    rows.reduce((sum, row) => sum + Number(valueIn(row)), 0) / rows.length;
  return {
    scored: rows.length,
    medianM: quantile(errors, 0.5),
    meanM: meanOf(({ errorM }) => errorM),
    rmseM: Math.sqrt(meanOf(({ errorM }) => errorM ** 2)),
    p90M: quantile(errors, 0.9),
    p95M: quantile(errors, 0.95),
    maxM: quantile(errors, 1),
    coverage95: meanOf((row) => row.isCovered),
    misledShare: meanOf((row) => row.isMisled),
  };
}
