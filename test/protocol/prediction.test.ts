import { describe, expect, it } from 'vitest';
import { Positioner } from '../../src/positioner.js';
import { isWithinEllipse95, predict, toLocal } from '../../src/protocol/index.js';
import { SCENARIOS } from '../../src/simulation/scenarios.js';
import { segmentOf, traffic } from '../../src/simulation/traffic.js';

const origin = { lat: 48.1, lon: 11.5 };

describe('a prediction', () => {
  const positioner = new Positioner({ origin });
  const motion = { speedMps: 10, headingDeg: 90 };
  const [latest] = positioner.post([{ vehicleId: 'a', timeMs: 1000, fix: { x: 1, y: 2 }, motion }]).positions;
  const at = (atMs, changes = {}) => predict({ ...latest, ...changes }, atMs, positioner.settings);

  it('is the position itself at its own time', () => {
    expect(at(1000)).toEqual(latest);
  });

  it('moves on or back at the velocity, and grows alike either way', () => {
    const [ahead, back] = [at(2000, { protectionLevelM: 1 }), at(0)];
    expect([ahead, toLocal(origin, ahead), back]).toMatchObject([11, 11, -9].map((x) => ({ x: expect.closeTo(x) })));
    expect(ahead.covariance.xx - latest.covariance.xx).toBeCloseTo(1.75 ** 2);
    expect(back.covariance).toEqual(ahead.covariance);
    expect([ahead.protectionLevelM, back.protectionLevelM]).toEqual([13, undefined]);
  });

  it('has a level that holds an emergency stop from any speed', () => {
    for (const vx of [5, 15, 40]) {
      for (const seconds of [0.1, 0.5, 1, 2, 5]) {
        const brakingS = Math.min(seconds, vx / 9.81);
        const { x, protectionLevelM } = at(1000 + 1000 * seconds, { x: 0, vx, protectionLevelM: 0 });
        expect(x - (vx * brakingS - (9.81 * brakingS ** 2) / 2)).toBeLessThan(protectionLevelM);
      }
    }
  });

  it('reaches 5 s, and changes nothing', () => {
    expect([6000, 6001].map((atMs) => positioner.positions(atMs).length)).toEqual([1, 0]);
    expect(() => at(6001)).toThrow(/atMs: over 5000 ms .* at 1000/);
    expect(positioner.positions()).toEqual([latest]);
  });
});

const { crossing, highway } = SCENARIOS;
const braking = SCENARIOS['stop-and-go'];
const uTurns = SCENARIOS['lever-arm'];

it.each([
  ['cars that brake and reverse', braking, {}],
  ['cars that turn at a crossing', crossing, {}],
  ['U-turns with the antenna ahead of the axle', uTurns, {}],
  ['a motorway', highway, {}],
  ['turning cars that report no motion', { ...crossing, odometry: 'none' }, {}],
  ['braking cars that report no motion', { ...braking, odometry: 'none' }, {}],
  ['turning cars with a gyro and no compass', { ...crossing, odometry: 'gyro-alone' }, {}],
  ['the particle estimator', { ...braking, vehicles: 2 }, { estimator: 'particle' }],
])('what holds at a position still holds in its prediction, for %s', (_, scenario, changes) => {
  const positioner = new Positioner({ ...segmentOf(scenario), ...changes });
  const truths = new Map();
  const batches = [...traffic({ ...scenario, vehicles: Math.min(scenario.vehicles, 4) }, 'now', 180)];
  const positions = batches.flatMap((batch) => {
    for (const { truth } of batch) truths.set(`${truth.vehicleId} ${truth.timeMs}`, truth);
    return positioner.post(batch.map(({ report }) => report)).positions;
  });
  function judge(position, aheadMs) {
    const truth = truths.get(`${position.vehicleId} ${position.timeMs + aheadMs}`);
    if (!truth) return {};
    const { x, y, covariance, protectionLevelM } = predict(position, truth.timeMs, positioner.settings);
    const [dx, dy] = [truth.x - x, truth.y - y];
    return {
      ellipse: isWithinEllipse95(covariance, dx, dy),
      level: protectionLevelM && Math.hypot(dx, dy) <= protectionLevelM,
    };
  }
  // Without any, the share is no number, and passes no bar.
  function share(bound, aheadMs) {
    const sound = positions.filter((position) => judge(position, 0)[bound]);
    const verdicts = sound.flatMap((position) => judge(position, aheadMs)[bound] ?? []);
    return verdicts.filter(Boolean).length / verdicts.length;
  }
  for (const aheadMs of [100, 300, 1000, 2000, 5000]) {
    expect(share('ellipse', aheadMs), `after ${aheadMs} ms`).toBeGreaterThan(0.95);
    if (changes.estimator !== 'particle') expect(share('level', aheadMs), `after ${aheadMs} ms`).toBe(1);
  }
});
