/** Of a step. It allows for frequencies in single precision, and positions rounded to a fraction of a millimetre. */
const TOLERANCE = 0.03;
const MOST_STEPS_IN_LEAST_GAP = 8;

/** The gaps between neighbouring values, in order of the values. Values within `same` of each other count once. */
export function gapsOf(values: ArrayLike<number>, same = 0): number[] {
  const sorted = Float64Array.from(values).sort();
  return Array.from(sorted.subarray(1), (value, index) => value - sorted[index]).filter((gap) => gap > same);
}

/** The largest step of which all gaps are whole multiples, if there is one. */
export function latticeStep(gaps: readonly number[]): number | undefined {
  const rising = gaps.toSorted((a, b) => a - b);
  for (let parts = 1; parts <= MOST_STEPS_IN_LEAST_GAP && gaps.length > 0; parts++) {
    // The short gaps sharpen the step before the long ones are counted in it.
    let [step, length, steps] = [rising[0] / parts, 0, 0];
    for (const gap of rising) {
      steps += Math.round(gap / step);
      length += gap;
      step = length / steps;
    }
    let place = 0;
    const isOnLattice = (gap: number): boolean => {
      place += gap / step;
      return Math.abs(place - Math.round(place)) < TOLERANCE;
    };
    if (gaps.every(isOnLattice)) return step;
  }
  return undefined;
}
