import { deserialize, serialize } from 'node:v8';
import { expect, test } from 'vitest';
import { JointEstimator } from '../../../src/slam/joint/estimator.js';
import { DEFAULT_SETTINGS } from '../../../src/slam/settings.js';
import { drive, gaussian, joint, play, SOURCES, STATION } from './scene.js';

const east = { x: 0, y: -4, vx: 10 };
const west = { x: 60, y: 6, vx: -10 };
const worst = (estimates) => Math.max(...estimates.map(({ error }) => error));

test('a surveyed station gives centimetres, and the map names its transmitters and walls', () => {
  const estimator = joint();
  const last = play(estimator, drive([east, west], 50, 'basic'));
  expect(last.map(({ mode }) => mode)).toEqual(['anchored', 'anchored']);
  expect(worst(last)).toBeLessThan(0.15);
  const { transmitters, walls } = estimator.map();
  expect(transmitters.map(({ kind }) => kind).sort()).toEqual(['mirror', 'mirror', 'scatterer', 'station']);
  expect(transmitters.find(({ kind }) => kind === 'scatterer').extraDistance).toBeCloseTo(20.4, 0);
  expect(transmitters.find(({ kind }) => kind === 'station').seenBy).toHaveLength(2);
  const north = walls.find(({ from }) => from.y > 0);
  for (const { x, y } of [north.from, north.to]) expect(Math.abs(y - (21 - (x - 30.5) / 42))).toBeLessThan(0.3);
});

test('a lone vehicle’s ellipse allows for an array that is a degree askew', () => {
  const { nees, error } = play(joint(), drive([{ ...east, turn: Math.PI / 180 }], 90, 'askew'))[0];
  expect(error).toBeGreaterThan(0.5);
  expect(nees).toBeLessThan(6);
});

// With fewer than three vehicles, the ellipse also allows for askew arrays, which these do not have.
test.each([[[STATION]], [[]]])('the covariance is consistent (NEES) with stations %j', (stations) => {
  const nees = Array.from(
    { length: 60 },
    (_, run) => play(joint({ stations }), drive([east, west, { ...east, y: -8 }], 35, `nees-${run}`))[0].nees,
  );
  const mean = nees.reduce((sum, value) => sum + value) / nees.length;
  // The 99% interval of the mean of 60 chi-squares with two degrees of freedom.
  expect(mean).toBeGreaterThan(1.4);
  expect(mean).toBeLessThan(2.73);
});

test('with no station the error is that of the mean of the fixes', () => {
  const last = play(
    joint({ stations: [] }),
    drive(
      [
        { ...east, fixError: [4, 0] },
        { ...west, fixError: [-2, 0] },
      ],
      50,
      'mean',
    ),
  );
  for (const { error, mode } of last) expect([error, mode]).toEqual([expect.closeTo(1, 0), 'cooperative']);
});

test('a first fix that is 40 m off moves nobody', () => {
  const cars = [
    { ...east, fixError: [40, 0] },
    { ...west, fixError: [0, 0] },
    { ...east, y: -8, fixError: [0, 0] },
  ];
  expect(worst(play(joint({ stations: [] }), drive(cars, 50, 'wrong')))).toBeLessThan(0.3);
});

test('a vehicle with no fix is pending, then placed by the map', () => {
  const cars = [east, { ...west, fixError: null }];
  expect(play(joint(), drive(cars, 2, 'blind'))).toHaveLength(1);
  const last = play(joint(), drive(cars, 40, 'blind'));
  expect(last).toHaveLength(2);
  expect(worst(last)).toBeLessThan(0.15);
});

test('with no direct path, no mirror is taken for the station', () => {
  const [last] = play(joint(), drive([{ ...east, sees: () => SOURCES.slice(1) }], 50, 'shadow'));
  expect(last.mode).toBe('solo');
  expect(last.xx).toBeGreaterThan(8);
});

test('a wall that is gone is forgotten', () => {
  const estimator = joint();
  const later = [0, 1, 2, 3, 4, 5].map((i) => ({ ...east, x: -50 - i, from: 50, sees: () => SOURCES.slice(0, 2) }));
  play(estimator, drive([{ ...east, sees: (slot) => (slot < 50 ? SOURCES : []) }, ...later], 95, 'gone'));
  expect(
    estimator
      .map()
      .transmitters.map(({ kind }) => kind)
      .sort(),
  ).toEqual(['mirror', 'station']);
});

test('angles from the nose of a westbound vehicle are turned by its heading', () => {
  expect(
    worst(play(joint({ angleFrame: 'vehicle' }), drive([east, { ...west, turn: Math.PI }], 50, 'nose'))),
  ).toBeLessThan(0.15);
});

test('2D paths place a vehicle', () => {
  expect(
    worst(
      play(
        joint(),
        drive(
          [
            { ...east, flat: true },
            { ...west, flat: true },
          ],
          60,
          'flat',
        ),
      ),
    ),
  ).toBeLessThan(0.3);
});

test('paths that always come 300 ms behind the motion are used', () => {
  const slots = [...drive([east], 53, 'late')];
  const split = slots.map(({ observations: [now], truth }, slot) => {
    const late =
      slots[slot - 3]?.observations.map(({ vehicleId, timeMs, paths }) => ({ vehicleId, timeMs, paths })) ?? [];
    return { observations: [...late, { ...now, paths: undefined }], truth };
  });
  const now = play(joint(), split).at(-1);
  expect(now.mode).toBe('anchored');
  expect(now.error).toBeLessThan(0.2);
});

test('a restored estimator continues bit for bit', () => {
  const slots = [...drive([east, west], 40, 'restore')];
  for (const cut of [3, 9, 25]) {
    const original = joint();
    play(original, slots.slice(0, cut));
    const restored = new JointEstimator(
      { ...DEFAULT_SETTINGS, stations: [STATION] },
      deserialize(serialize(original.save())),
    );
    expect(play(restored, slots.slice(cut))).toEqual(play(original, slots.slice(cut)));
  }
});

test('an exported map places a vehicle that has no fix', () => {
  const [source, target] = [joint(), joint()];
  play(source, drive([east, west], 50, 'export'));
  target.importMap(JSON.parse(JSON.stringify(source.exportMap())));
  const [last] = play(target, drive([{ ...east, fixError: null }], 15, 'import'));
  expect(last.mode).toBe('anchored');
  expect(last.error).toBeLessThan(0.2);
});

test("an exported map's covariance holds the doubt about its rotation", () => {
  const source = joint({ angleFrame: 'vehicle' });
  play(source, drive([east], 50, 'turned'));
  const { transmitters, covariance } = source.exportMap();
  const far = transmitters.findIndex(({ y }) => y > 30);
  // One compass of 2° turns an image that is 42 m from the station by 1.5 m.
  expect(Math.sqrt(covariance[4 * far * (4 * transmitters.length + 1)])).toBeGreaterThan(1);
});

test('among a hundred scatterers, a report is matched to 32 at most, and the position is as good', () => {
  const random = gaussian('crowd');
  const crowd = Array.from({ length: 100 }, (_, i) => {
    const at = { x: 30 + random(25), y: (i % 2 === 0 ? 1 : -1) * (15 + Math.abs(random(20))), z: 5 + random(2) };
    return { ...at, extra: Math.hypot(at.x - STATION.x, at.y - STATION.y, at.z - STATION.z) };
  });
  const cars = [east, west].map((car) => ({ ...car, sees: () => [...SOURCES, ...crowd] }));
  const last = play(joint(), drive(cars, 50, 'crowd'));
  expect(last.map(({ mode }) => mode)).toEqual(['anchored', 'anchored']);
  expect(worst(last)).toBeLessThan(0.15);
  for (const { pathsUsed } of last) {
    expect(pathsUsed).toBeGreaterThan(20);
    expect(pathsUsed).toBeLessThanOrEqual(32);
  }
});
