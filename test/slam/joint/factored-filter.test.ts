import { expect, test } from 'vitest';
import { Corrector } from '../../../src/slam/joint/filter/correction.js';
import {
  constrainMap,
  crossCovariance,
  extendMap,
  independentVehicle,
  marginal,
  marginalCovariance,
  propagate,
  vehicleMean,
} from '../../../src/slam/joint/filter/factored-filter.js';
import { pendingNear, updateMap } from '../../../src/slam/joint/filter/pending-information.js';
import { removeBlock } from '../../../src/slam/joint/filter/removal.js';
import { diagonal } from '../../../src/slam/model/matrix.js';
import { gaussian } from './scene.js';

const [COLUMNS, VEHICLES] = [8, 3];
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const near = (values, digits = 6) => [...values].map((value) => expect.closeTo(value, digits));

/** The same random steps and rows through the tuned filter and a textbook dense one. */
function runBoth(width, updateEvery, states = 3, corrector = new Corrector()) {
  const random = gaussian(`dense-${width}`);
  const draw = (count) => Array.from({ length: count }, () => random());
  let x = draw(COLUMNS + states * VEHICLES);
  let P = x.map((_, i) => x.map((_, j) => (i === j ? 4 : 0)));
  const map = { mu: new Float64Array(0), P: new Float64Array(0), pending: [] };
  for (const at of [0, 4]) extendMap(map, x.slice(at, at + 4), diagonal([4, 4, 4, 4]));
  const vehicles = [0, 1, 2].map((v) =>
    independentVehicle({
      mean: x.slice(COLUMNS + states * v).slice(0, states),
      covariance: diagonal(Array(states).fill(4)),
    }),
  );
  const noise = Array.from({ length: states }, (_, i) => [0.1, 0.2, 0.05][i % 3]);

  for (let step = 0; step < 60; step++) {
    const [vehicle, at] = [vehicles[step % VEHICLES], COLUMNS + states * (step % VEHICLES)];
    const u = draw(states).map((value) => value / 5);
    const own = u.flatMap((_, i) => u.map((_, j) => (j > i ? random() / 5 : Number(i === j))));
    const before = vehicleMean(map, vehicle);
    propagate(
      vehicle,
      before,
      u.map((value, i) => value + dot(own.slice(states * i, states * (i + 1)), before)),
      own,
      diagonal(noise),
    );
    const F = x.map((_, i) =>
      x.map((_, j) =>
        i >= at && i < at + states && j >= at && j < at + states ? own[states * (i - at) + j - at] : i === j ? 1 : 0,
      ),
    );
    x = F.map((row, i) => dot(row, x) + (u[i - at] ?? 0));
    P = F.map((row) => P.map((line) => dot(row, line))).map((row) => F.map((other) => dot(row, other)));
    for (const [i, variance] of noise.entries()) P[at + i][at + i] += variance;

    const s = vehicleMean(map, vehicle);
    const groups = [
      [0, 1, 2, 3, -1],
      [4, 5, 6, -1, 7],
    ].map((columns) => {
      const rows = { columns, Hs: draw(2 * width), Hm: draw(10), residual: [], variances: [0.3, 0.5] };
      for (const row of [0, 1]) {
        const h = x.map((_, i) =>
          i >= at && i < at + width
            ? rows.Hs[row * width + i - at]
            : columns.includes(i)
              ? rows.Hm[5 * row + columns.indexOf(i)]
              : 0,
        );
        const value = random();
        rows.residual.push(value - dot(h.slice(at, at + states), s) - dot(h.slice(0, COLUMNS), [...map.mu]));
        const Ph = P.map((line) => dot(line, h));
        const [total, innovation] = [dot(h, Ph) + rows.variances[row], value - dot(h, x)];
        x = x.map((mean, i) => mean + (Ph[i] * innovation) / total);
        P = P.map((line, i) => line.map((entry, j) => entry - (Ph[i] * Ph[j]) / total));
      }
      return rows;
    });
    // Two vehicles are near each other, and share their pending information.
    corrector.correct(map, vehicle, s, width, groups, pendingNear(map, step % VEHICLES === 0 ? 0 : 1000, 0));
    if (step % updateEvery === 0) updateMap(map);
  }
  updateMap(map);
  return { map, vehicles, x, P };
}

test.each([
  [2, 3, 1],
  [3, 3, 7],
  [1, 3, 100],
  [2, 4, 3],
  [3, 7, 7],
  [4, 6, 1],
  [5, 5, 7],
  [7, 7, 3],
])(
  'equals a dense Kalman filter, with rows on %d of %d states and the map updated every %d steps',
  (width, states, every) => {
    const { map, vehicles, x, P } = runBoth(width, every, states);
    const block = (row, rows, column, count) =>
      P.slice(row, row + rows).flatMap((line) => line.slice(column, column + count));
    expect([...map.mu]).toEqual(near(x.slice(0, COLUMNS)));
    expect([...map.P]).toEqual(near(block(0, COLUMNS, 0, COLUMNS)));
    vehicles.forEach((vehicle, i) => {
      const at = COLUMNS + states * i;
      const { mean, covariance } = marginal(map, vehicle);
      const cross = mean.flatMap((_, state) => [...map.mu].map((_, j) => crossCovariance(map, vehicle, state, j)));
      expect(mean).toEqual(near(x.slice(at, at + states)));
      expect(covariance).toEqual(near(block(at, states, at, states)));
      for (let count = 2; count < states; count++)
        expect(marginalCovariance(map, vehicle, count)).toEqual(near(block(at, count, at, count)));
      expect(cross).toEqual(near(block(at, states, 0, COLUMNS)));
    });
  },
);

test('an update that failed halfway leaves no trace in the buffers that segments share', () => {
  const corrector = new Corrector();
  const { map, vehicles } = runBoth(3, 7, 5, corrector);
  const broken = { columns: [7, 6], Hs: [Number.NaN, 1, 1], Hm: undefined, residual: [1], variances: [1] };
  const fail = () => corrector.correct(map, vehicles[0], [0, 0, 0, 0, 0], 3, [broken], pendingNear(map, 0, 0));
  expect(fail).toThrow();
  expect(runBoth(3, 7, 5, corrector).map).toEqual(runBoth(3, 7, 5).map);
});

test('removing a block leaves each vehicle’s mean and covariance as they were', () => {
  const { map, vehicles } = runBoth(2, 5);
  const figures = () => vehicles.flatMap((vehicle) => Object.values(marginal(map, vehicle)).flat());
  const before = figures();
  removeBlock(map, vehicles, 0);
  expect(map.mu).toHaveLength(4);
  expect(figures()).toEqual(near(before, 9));
});

test('a block that was constrained to equal another hands its weights to it', () => {
  const { map, vehicles } = runBoth(2, 5);
  for (let axis = 0; axis < 4; axis++)
    constrainMap(
      map,
      [
        [axis, 1],
        [4 + axis, -1],
      ],
      0,
      1e-14,
    );
  const before = marginal(map, vehicles[0]);
  removeBlock(map, vehicles, 0, 4, 4);
  expect(vehicles[0].columns.toSorted()).toEqual([0, 1, 2, 3]);
  expect(Object.values(marginal(map, vehicles[0])).flat()).toEqual(near(Object.values(before).flat()));
});
