import { expect, test } from 'vitest';
import { filterOf } from '../../src/cli/evaluate/sources.js';
import { Positioner } from '../../src/positioner.js';
import { firstLink, meanErrorOf, predicted, rmsOf, SharedMap, smoothed } from '../../src/simulation/bound/chains.js';
import { driveBound } from '../../src/simulation/bound/drive-bound.js';
import { driveOf, scoreScene } from '../../src/simulation/drawn/score.js';
import { Random } from '../../src/simulation/random.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { mean, sum } from '../../src/simulation/scoring.js';
import { traffic } from '../../src/simulation/traffic.js';
import { cholesky, solve } from '../../src/slam/model/cholesky.js';

test('chains and their map have the covariance of a dense solve, filtered and smoothed', () => {
  const random = new Random('chains');
  const [states, steps, constants] = [3, 4, 2];
  const size = constants + 2 * steps * states;
  const information = new Float64Array(size * size);
  const observe = (terms, variance) => {
    for (const [i, a] of terms) for (const [j, b] of terms) information[i * size + j] += (a * b) / variance;
  };
  const anyTerms = (count) => Array.from({ length: count }, (_, index) => [index, random.gaussian(1)]);
  const shifted = (terms, first, factor = 1) => terms.map(([index, slope]) => [first + index, factor * slope]);
  const dense = (first) => {
    const lower = cholesky(information, size);
    const [x, y] = [first, first + 1].map((at) => solve(lower, Array(size).fill(0).with(at, 1)));
    return {
      xx: expect.closeTo(x[first], 9),
      xy: expect.closeTo(x[first + 1], 9),
      yy: expect.closeTo(y[first + 1], 9),
    };
  };

  const map = new SharedMap();
  const chains = [[], []];
  let known = 0;
  for (let step = 0; step < steps; step++) {
    if (step % 2 === 0) {
      known = map.add(5) + 1;
      observe([[known - 1, 1]], 25);
    }
    for (const [index, chain] of chains.entries()) {
      const first = constants + (index * steps + step) * states;
      const transition = { F: [0, 1, 2].map(() => anyTerms(states)), noise: [0, 1, 2].map((state) => [[state, 0.5]]) };
      for (let state = 0; state < states; state++) {
        const before = step > 0 ? shifted(transition.F[state], first - states, -1) : [];
        observe([[first + state, 1], ...before], step > 0 ? 0.25 : 4);
      }
      const rows = Array.from({ length: 1 + 2 * index * step }, () => ({
        byState: anyTerms(states),
        byMap: anyTerms(known),
        variance: 0.3,
      }));
      for (const { byState, byMap, variance } of rows) observe([...shifted(byState, first), ...byMap], variance);
      const link = map.update(step > 0 ? predicted(chain.at(-1).link, transition) : firstLink([2, 2, 2]), rows);
      chain.push({ link, transition, first });
      expect(map.covarianceOf(link)).toEqual(dense(first));
    }
  }
  for (const chain of chains) {
    let { link } = chain.at(-1);
    for (let step = steps - 2; step >= 0; step--) {
      link = smoothed(chain[step].link, chain[step + 1].transition, link);
      expect(map.covarianceOf(link)).toEqual(dense(chain[step].first));
    }
  }
});

test("the mean error of a round Gaussian is Rayleigh's, and that of a line the half-normal's", () => {
  expect(meanErrorOf({ xx: 4, xy: 0, yy: 4 })).toBeCloseTo(2 * Math.sqrt(Math.PI / 2), 9);
  expect(meanErrorOf({ xx: 2, xy: 2, yy: 2 })).toBeCloseTo(2 * Math.sqrt(2 / Math.PI), 1);
});

const boundsOf = (scenario, horizon = 'so-far') =>
  driveBound(scenario, [...traffic({ ...scenario, faults: [] }, 'test', 40)].flat(), horizon).map(rmsOf);

test('with no survey, the bound is the error of the mean of the fixes', () => {
  expect(boundsOf(SCENARIOS.paper).at(-1)).toBeCloseTo((3 * Math.SQRT2) / Math.sqrt(4), 2);
});

test('the whole drive tells more than its past, and a faulty radio tells nothing', () => {
  const scenario = { ...SCENARIOS['ordinary-cars'], vehicles: 2 };
  const [past, whole] = [boundsOf(scenario), boundsOf(scenario, 'whole-drive')];
  expect(whole.filter((bound, index) => !(bound <= past[index] * 1.000001))).toEqual([]);
  expect(mean(whole)).toBeLessThan(0.8 * mean(past));
  expect(boundsOf({ ...scenario, faults: [{ kind: 'paths-random' }] }).at(-1)).toBeGreaterThan(3 * Math.SQRT2);
});

test.each(['street', 'ranges', 'station-angles', 'both-ends-free-clocks'])(
  'the filter, where it has little to decide, comes near the bound in %s',
  async (name) => {
    const scenario = { ...SCENARIOS[name], vehicles: 3, seconds: 8, blockage: 0, clutter: 0, exactSensors: true };
    const scores = [];
    for (const seed of 'abcd')
      scores.push(await scoreScene(driveOf({ scenario, seed }, 'so-far'), filterOf({ Positioner })));
    const ratio = sum(scores.map(({ errorM }) => errorM)) / sum(scores.map(({ boundM }) => boundM));
    expect(ratio).toBeGreaterThan(0.85);
    expect(ratio).toBeLessThan(1.4);
  },
);
