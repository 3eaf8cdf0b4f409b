import type { Random } from './random.js';
import type { Source } from './sources.js';

const LASTING_S = 1;

/** How much more variance a long mean of a path's errors has than if none of them lasted. */
export const varianceInflation = (lastingShare: number, intervalS: number): number =>
  1 - lastingShare + lastingShare / Math.tanh(intervalS / LASTING_S / 2);

/** One radio's errors, in sigmas: white noise, and a share that follows each path as a Gauss-Markov process. */
export class PathErrors {
  private readonly lasting = new WeakMap<Source, { ageS: number; errors: number[] }>();

  constructor(
    private readonly lastingShare: number,
    private readonly random: Random,
  ) {}

  /** One error for each of the path's `count` measurements. */
  draw(source: Source, ageS: number, count: number): number[] {
    const { lastingShare, random } = this;
    const white = Array.from({ length: count }, () => random.gaussian(Math.sqrt(1 - lastingShare)));
    if (lastingShare === 0) return white;
    const before = this.lasting.get(source);
    const kept = before ? Math.exp((before.ageS - ageS) / LASTING_S) : 0;
    const fresh = Math.sqrt(lastingShare * (1 - kept ** 2));
    const errors = white.map((_, row) => kept * (before?.errors[row] ?? 0) + random.gaussian(fresh));
    this.lasting.set(source, { ageS, errors });
    return white.map((error, row) => error + errors[row]);
  }
}
