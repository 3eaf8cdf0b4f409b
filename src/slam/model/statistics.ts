/** The chi-square that chance passes as seldom as a Gaussian passes `sigmas` on one side (Wilson and Hilferty). */
export function chiSquareBound(degrees: number, sigmas: number): number {
  const spread = 2 / (9 * Math.max(degrees, 1));
  return Math.max(degrees, 1) * (1 - spread + sigmas * Math.sqrt(spread)) ** 3;
}

/** The Gaussian's distribution function, by a logistic fit that is within 0.0002. */
export function normalCdf(z: number): number {
  return 1 / (1 + Math.exp(-1.5976 * z - 0.070566 * z ** 3));
}

/** The value with half of the weight on each side. */
export function weightedMedian(items: readonly { value: number; weight: number }[]): number {
  let rest = items.reduce((sum, { weight }) => sum + weight, 0) / 2;
  for (const { value, weight } of items.toSorted((a, b) => a.value - b.value)) {
    rest -= weight;
    if (rest <= 0) return value;
  }
  return 0;
}

/** In median deviations from the median: two sigmas of a Gaussian. */
const WINSORISED_AT = 3;

/** The mean, with each value pulled in to where a Gaussian of the usual spread mostly lies. A few wild ones hardly move it. */
export function winsorisedMean(values: readonly number[]): number {
  const median = (of: readonly number[]): number => weightedMedian(of.map((value) => ({ value, weight: 1 })));
  const middle = median(values);
  const reach = WINSORISED_AT * median(values.map((value) => Math.abs(value - middle)));
  return values.reduce((sum, value) => sum + clamp(value, middle - reach, middle + reach), 0) / values.length;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}
