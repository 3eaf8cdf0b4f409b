import seedrandom from 'seedrandom';

export class Random {
  readonly unit: () => number;

  /** Gaussian draws beyond `cut` sigmas are drawn again, as in the paper's experiment. */
  constructor(
    seed: string,
    private readonly cut = Number.POSITIVE_INFINITY,
  ) {
    this.unit = seedrandom.alea(seed).double;
  }

  uniform(least: number, most: number): number {
    return least + (most - least) * this.unit();
  }

  chance(probability: number): boolean {
    return this.unit() < probability;
  }

  gaussian(sigma: number): number {
    const draw = Math.sqrt(-2 * Math.log(1 - this.unit())) * Math.cos(2 * Math.PI * this.unit());
    return Math.abs(draw) > this.cut ? this.gaussian(sigma) : sigma * draw;
  }

  /** Draws nothing where `sigma` is 0, so that an option that is off leaves all later draws as they are. */
  optionalGaussian(sigma: number): number {
    return sigma === 0 ? 0 : this.gaussian(sigma);
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.uniform(0, items.length))];
  }

  /** One of the keys, with the odds that their values give. */
  weighted<Key extends string>(odds: Record<Key, number>): Key {
    const entries = Object.entries(odds) as [Key, number][];
    let rest = this.unit() * entries.reduce((sum, [, weight]) => sum + weight, 0);
    for (const [key, weight] of entries) {
      rest -= weight;
      if (rest < 0) return key;
    }
    return entries[0][0];
  }

  logUniform(least: number, most: number): number {
    return least * (most / least) ** this.unit();
  }

  exponential(mean: number): number {
    return -mean * Math.log(1 - this.unit());
  }

  poisson(mean: number): number {
    let count = 0;
    for (let product = this.unit(); product > Math.exp(-mean); product *= this.unit()) count++;
    return count;
  }
}
