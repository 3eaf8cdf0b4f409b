import { zeros } from '../model/matrix.js';

export function sum(values: readonly number[]): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** Up to this many values, insertion is faster than a sort that calls a comparison. */
const FEW = 64;

function ascending(values: readonly number[]): number[] {
  if (values.length > FEW) return values.toSorted((a, b) => a - b);
  const sorted = zeros(values.length);
  for (let i = 0; i < values.length; i++) {
    let at = i;
    for (; at > 0 && sorted[at - 1] > values[i]; at--) sorted[at] = sorted[at - 1];
    sorted[at] = values[i];
  }
  return sorted;
}

/** Interpolated between neighbours; NaN for no values. */
export function quantile(values: readonly number[], share: number): number {
  const sorted = ascending(values);
  const at = share * (sorted.length - 1);
  const below = sorted[Math.floor(at)];
  return below + (at % 1) * (sorted[Math.ceil(at)] - below);
}

export function median(values: readonly number[]): number {
  return quantile(values, 0.5);
}

/** The standard deviation of Gaussian values, from their median absolute deviation so that outliers do not count. */
export function robustSigma(values: readonly number[]): number {
  const centre = median(values);
  return 1.4826 * median(values.map((value) => Math.abs(value - centre)));
}

/** The first item of least cost. */
export function least<T>(items: readonly T[], cost: (item: T) => number): T | undefined {
  const costs = items.map(cost);
  return items[costs.indexOf(Math.min(...costs))];
}
