// The simulator against geometry, with no estimator: each scenario must hold the difficulty that it is named for.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { STATION } from '../../src/simulation/places.js';
import { SCENARIOS, WALL_CHANGE_S } from '../../src/simulation/scenarios.js';
import { mean } from '../../src/simulation/scoring.js';
import { sceneOf, segmentOf, traffic } from '../../src/simulation/traffic.js';
import { DEGREE, wrapAngle } from '../../src/slam/model/angles.js';
import { byVehicle, play, rms, steps } from './samples.js';

const fixError = ({ report: { fix }, truth }) => [fix.x - truth.x, fix.y - truth.y];

/** How the shortest path differs from the direct one, on a street where it is the direct one. */
function directErrors(name, changes = {}) {
  const samples = play(name, 6, { blockage: 0, misses: 0, clutter: 0, ...changes }).filter(
    ({ report }) => report.paths,
  );
  return samples.map(({ report: { paths }, truth }) => {
    const [dx, dy] = [STATION.x - truth.x, STATION.y - truth.y];
    return {
      truth,
      range: paths[0].rangeM - Math.hypot(dx, dy, STATION.z - 1.5),
      azimuthDeg: wrapAngle(paths[0].azimuthDeg * DEGREE - Math.atan2(dy, dx)) / DEGREE,
    };
  });
}

test.each([
  ['street', '1b12d0501eda'],
  ['paper', '2c02e976b4f4'],
  ['paper-surveyed', '262251d03a93'],
  ['unsurveyed', '216e5f58e521'],
  ['no-direct-path', '2db722fe0712'],
  ['heavy-clutter', '169297720209'],
  ['wrong-fixes', 'd9dbdc27d903'],
  ['without-fixes', '9789172eb6df'],
])('%s keeps the traffic that it was released with', (name, digest) => {
  const reports = [...traffic(SCENARIOS[name], 'pin', 150)].flat().map(({ report }) => report);
  const text = JSON.stringify([segmentOf(SCENARIOS[name]), reports], (_, value) =>
    typeof value === 'number' ? value.toFixed(4) : value,
  );
  expect(createHash('sha256').update(text).digest('hex').slice(0, 12)).toBe(digest);
});

test('a wall 20 m from the station mirrors it 40 m away', () => {
  expect(sceneOf(SCENARIOS.paper, 'test').map(({ x, y, z }) => [x, y, z])).toEqual([
    [70, 0, 8],
    [70, 40, 8],
    [70, -40, 8],
  ]);
});

test('a seed decides the whole run', () => {
  const run = (seed) => JSON.stringify([...traffic(SCENARIOS.downtown, seed, 5)]);
  expect(run('a')).toEqual(run('a'));
  expect(run('a')).not.toEqual(run('b'));
});

test.each(['street', 'stop-and-go', 'crossing'])('odometry adds up to the true track in %s', (name) => {
  for (const track of byVehicle(play(name, 20))) {
    let { x, y } = track[0].truth;
    for (const {
      report: { motion },
    } of steps(track).flat()) {
      x += 0.05 * motion.speedMps * Math.sin(motion.headingDeg * DEGREE);
      y += 0.05 * motion.speedMps * Math.cos(motion.headingDeg * DEGREE);
    }
    expect(Math.hypot(x - track.at(-1).truth.x, y - track.at(-1).truth.y)).toBeLessThan(0.5);
  }
});

test('vehicles stand and reverse in stop-and-go, and turn both ways at the crossing', () => {
  const speeds = play('stop-and-go', 20).map(({ report }) => report.motion.speedMps);
  expect(speeds.filter((speed) => Math.abs(speed) < 0.3).length).toBeGreaterThan(0.2 * speeds.length);
  expect(Math.min(...speeds)).toBeLessThan(-1.9);
  const quarterTurns = byVehicle(play('crossing', 40)).map((track) => {
    const [first, last] = [track[0], track.at(-1)].map(({ report }) => report.motion.headingDeg * DEGREE);
    return Math.round(wrapAngle(last - first) / (Math.PI / 2)) + 0;
  });
  expect(new Set(quarterTurns)).toEqual(new Set([-1, 0, 1]));
});

test.each([
  ['street', 1],
  ['fine-radio', 0.1],
  ['split-reports', 1],
])('%s has %d times the default noise', (name, scale) => {
  const errors = directErrors(name);
  expect(rms(errors.map(({ range }) => range)) / scale).toBeCloseTo(0.2, 1);
  expect(Math.abs(rms(errors.map(({ azimuthDeg }) => azimuthDeg)) / scale - 1)).toBeLessThan(0.15);
});

test('a coarse radio is declared as such', () => {
  expect(segmentOf(SCENARIOS['coarse-radio']).noise).toEqual({ rangeM: 1, angleDeg: 5 });
});

test('each free clock has its own bias, and drifts', () => {
  const tracks = byVehicle(directErrors('free-clocks'));
  expect(rms(tracks.map((track) => track[0].range))).toBeGreaterThan(30);
  expect(rms(tracks.map((track) => track.at(-1).range - track[0].range))).toBeGreaterThan(2);
});

test("angles in the vehicle's frame count from its true nose, whatever its compass says", () => {
  const straight = { driving: 'stop-and-go', headingBias: true };
  for (const [index, track] of byVehicle(directErrors('vehicle-frame', straight)).entries()) {
    const noseDeg = index % 2 === 0 ? 0 : 180;
    expect(rms(track.map(({ azimuthDeg }) => wrapAngle((azimuthDeg + noseDeg) * DEGREE)))).toBeLessThan(1.5 * DEGREE);
  }
  const biases = byVehicle(play('heading-bias', 3, straight)).map((track) =>
    mean(track.map(({ report }) => (report.motion.headingDeg % 180) - 90)),
  );
  expect(rms(biases)).toBeGreaterThan(1);
});

test.each([
  ['two-stations', ['bs-1', 'bs-2'], [undefined]],
  ['two-stations-one-surveyed-named', ['bs-1'], ['bs-1', 'bs-2']],
  ['two-stations-unsurveyed-named', undefined, ['bs-1', 'bs-2']],
])('%s hears both stations, surveys %j and names %j', (name, surveyed, named) => {
  const samples = play(name, 1);
  expect(new Set(samples.flatMap(({ heard }) => heard.map(({ stationId }) => stationId))).size).toBe(2);
  expect(segmentOf(SCENARIOS[name]).baseStations?.map(({ id }) => id)).toEqual(surveyed);
  expect(new Set(samples.flatMap(({ report }) => report.paths.map((path) => path.baseStationId)))).toEqual(
    new Set(named),
  );
});

test('trucks add mirrors and scatterers that are not part of the scene', () => {
  const scene = sceneOf(SCENARIOS.trucks, 'test');
  const heard = play('trucks', 10).flatMap((sample) => sample.heard);
  const moving = heard.filter((source) => !scene.some(({ x, y }) => x === source.x && y === source.y));
  expect(moving.length).toBeGreaterThan(0.2 * heard.length);
  expect(new Set(moving.map(({ kind }) => kind))).toEqual(new Set(['wall', 'scatterer']));
});

test('most paths are diffuse in diffuse, and none has an elevation in no-elevation', () => {
  const samples = play('diffuse', 3);
  expect(samples.flatMap(({ heard }) => heard).length).toBeLessThan(
    0.3 * samples.flatMap(({ report }) => report.paths).length,
  );
  const fields = play('no-elevation', 1).flatMap(({ report }) => report.paths.flatMap(Object.keys));
  expect(new Set(fields)).toEqual(new Set(['rangeM', 'azimuthDeg']));
});

test('split reports hold one thing each, at a time of their own, and some come late', () => {
  const samples = play('split-reports', 2);
  for (const { report } of samples) expect(Object.keys(report)).toHaveLength(3);
  expect(new Set(samples.map(({ report }) => `${report.vehicleId} ${report.timeMs}`)).size).toBe(samples.length);
  expect(
    byVehicle(samples)
      .flatMap(steps)
      .some(([a, b]) => b.truth.timeMs < a.truth.timeMs - 100),
  ).toBe(true);
});

test('repeated fixes share most of their error', () => {
  const tracks = byVehicle(play('repeated-fixes', 8).filter(({ report }) => report.fix));
  const changes = tracks.flatMap(steps).map(([a, b]) => fixError(b)[0] - fixError(a)[0]);
  expect(tracks[0]).toHaveLength(8);
  expect(rms(changes)).toBeGreaterThan(0.3);
  expect(rms(changes)).toBeLessThan(0.8);
  expect(rms(tracks.flat().flatMap(fixError))).toBeGreaterThan(2);
});

test('the vehicle with the wrong first fix has the road to itself at first', () => {
  const tracks = byVehicle(play('wrong-first-fix', 2));
  expect(tracks).toHaveLength(1);
  expect(Math.hypot(...fixError(tracks[0][0]))).toBeGreaterThan(20);
});

test.each([
  ['wall-goes', true],
  ['wall-comes', false],
])('the facade of %s is heard on one side of the change only', (name, before) => {
  const samples = play(name, 2 * WALL_CHANGE_S).filter(({ heard }) => heard.some(({ duringS }) => duringS));
  expect(new Set(samples.map(({ truth }) => truth.timeMs < 1000 * WALL_CHANGE_S))).toEqual(new Set([before]));
});
