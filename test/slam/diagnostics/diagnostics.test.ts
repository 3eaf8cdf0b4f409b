import { deserialize, serialize } from 'node:v8';
import { describe, expect, it } from 'vitest';
import { Diagnostics } from '../../../src/slam/diagnostics/index.js';
import { rangeGrowth } from '../../../src/slam/diagnostics/persistence.js';
import type { EstimatorSettings, Observation } from '../../../src/slam/index.js';
import { DEGREE } from '../../../src/slam/model/angles.js';
import { drive, SETTINGS, STATION, type Traffic } from './street.js';

const QUARTER = Math.PI / 2;
const radians: Traffic = {
  send: ({ azimuth, zenith = 0 }) => ({ azimuth: azimuth * DEGREE, zenith: zenith * DEGREE }),
};
const fromNose: Traffic = { send: ({ azimuth }, { yaw }) => ({ azimuth: azimuth - yaw }) };
const freeClocks: Traffic = { send: ({ range }, { vehicle }) => ({ range: range + 8 * vehicle - 28 }) };
const surveyed = (error: object) => ({ stations: [{ ...STATION, ...error }] });

function after(observations: Observation[], settings: Partial<EstimatorSettings> = {}) {
  const diagnostics = new Diagnostics({ ...SETTINGS, ...settings });
  diagnostics.observe(observations);
  return diagnostics;
}

it('gives the growth of a range exactly, on a 3-4-5 triangle', () => {
  expect(rangeGrowth(4, 0, { x: 0.8, y: 0.6, z: 0 }, { x: 0, y: 1, z: 0 })).toBeCloseTo(3 - 5, 12);
});

describe('a clean segment lists nothing at any time', () => {
  it.each<[string, Traffic, Partial<EstimatorSettings>?]>([
    ['a street', {}],
    ['no survey', {}, { stations: [] }],
    ['no line of sight', { lineOfSight: false }],
    ['wrong fixes', { fixError: (vehicle) => (vehicle % 3 === 0 ? 35 : 0) }],
    ['a lone vehicle with a wrong fix', { vehicles: 1, seconds: 30, speed: 4, fixError: () => 35 }],
    ['heavy clutter', { falsePaths: 6 }],
    ['standing vehicles', { speed: 0 }],
    ['2D paths', { send: () => ({ zenith: undefined }) }],
    ['a radio finer than stated', { noise: { range: 0.1, angle: 0.1 } }],
    [
      'a coarse radio that says so',
      { noise: { range: 5, angle: 5 }, send: () => ({ sigmaRange: 1, sigmaAngle: 5 * DEGREE }) },
    ],
    ['declared angles from the nose', fromNose, { angleFrame: 'vehicle' }],
    ['declared free clocks', freeClocks, { noise: { ...SETTINGS.noise, clockBias: 20 } }],
    ['a surveyed station out of reach', {}, { stations: [STATION, { id: 'far', x: 400, y: 0, z: 8 }] }],
  ])('%s', (_, traffic, settings) => {
    for (const seed of ['a', 'b', 'c']) {
      const diagnostics = after([], settings);
      const listed = drive({ ...traffic, seed }).flatMap((observation) => {
        diagnostics.observe([observation]);
        return diagnostics.list();
      });
      expect(listed).toEqual([]);
    }
  });
});

describe('a mistake is named, with its remedy', () => {
  it.each<[string, RegExp, Traffic, Partial<EstimatorSettings>?]>([
    ['angles_in_radians', /180\/π/, radians],
    [
      'angles_in_radians',
      /180\/π/,
      {
        send: ({ azimuth, zenith = 0 }) => ({
          azimuth: azimuth * DEGREE,
          zenith: QUARTER - (QUARTER - zenith) * DEGREE,
        }),
      },
    ],
    ['angles_in_radians', /180\/π/, { send: ({ azimuth }) => ({ azimuth: azimuth * DEGREE, zenith: undefined }) }],
    ['azimuth_mirrored', /send -azimuth/, { send: ({ azimuth }) => ({ azimuth: -azimuth }) }],
    ['azimuth_mirrored', /compass.*90 - azimuth/, { send: ({ azimuth }) => ({ azimuth: QUARTER - azimuth }) }],
    ['azimuth_turned', /send azimuth - 90/, { send: ({ azimuth }) => ({ azimuth: azimuth + QUARTER }) }],
    ['azimuth_turned', /send azimuth \+ 90/, { send: ({ azimuth }) => ({ azimuth: azimuth - QUARTER }) }],
    ['azimuth_turned', /send azimuth \+ 180/, { send: ({ azimuth }) => ({ azimuth: azimuth + Math.PI }) }],
    ['wrong_angle_frame', /angleFrame/, fromNose],
    ['wrong_angle_frame', /angleFrame/, {}, { angleFrame: 'vehicle' }],
    ['elevation_as_zenith', /elevationDeg/, { send: ({ zenith = 0 }) => ({ zenith: QUARTER - zenith }) }],
    ['clock_not_declared', /same length.*clockBiasM/, freeClocks],
    ['clock_not_declared', /clockDriftMps/, { send: ({ range }, { timeS }) => ({ range: range + 1.5 * timeS }) }],
    ['noise_understated', /about [34]\.\d times.*rangeM/, { noise: { range: 4, angle: 1 } }],
    ['noise_understated', /about [34]\.\d times.*angleDeg/, { noise: { range: 1, angle: 4 } }],
    ['station_misplaced', /x = (6[7-9]|7[0-3]), y = (9|1[0-5]),.*"bs"/, {}, surveyed({ x: 85 })],
    ['station_misplaced', /baseStations/, {}, surveyed({ y: -12 })],
    ['station_misplaced', /about [78]\.\d m above/, {}, surveyed({ z: 15 })],
  ])('%s: %s', (code, remedy, traffic, settings) => {
    expect(after(drive(traffic), settings).list()).toEqual([{ code, message: expect.stringMatching(remedy) }]);
  });

  it('names both causes where one vehicle on a straight road cannot tell them apart', () => {
    const [{ message }] = after(
      drive({ vehicles: 1, seconds: 15, send: ({ azimuth }) => ({ azimuth: QUARTER - azimuth }) }),
    ).list();
    expect(message).toMatch(/turned by 90°.*compass/);
  });
});

describe('the evidence', () => {
  it('gives way once the sender is mended', () => {
    const diagnostics = after(drive(radians));
    expect(diagnostics.list()).toHaveLength(1);
    for (let pass = 1; pass <= 6; pass++) diagnostics.observe(drive({ startMs: pass * 60_000 }));
    expect(diagnostics.list()).toEqual([]);
  });

  it('goes when a judged setting changes, and only then', () => {
    const diagnostics = after(drive(fromNose));
    diagnostics.reconfigure({ ...SETTINGS, seed: 'other' });
    expect(diagnostics.list()).toHaveLength(1);
    diagnostics.reconfigure({ ...SETTINGS, angleFrame: 'vehicle' });
    expect(diagnostics.list()).toEqual([]);
  });

  it('continues bit for bit from a save', () => {
    const observations = drive(radians);
    const saved = deserialize(serialize(after(observations.slice(0, 333)).save()));
    const restored = new Diagnostics(SETTINGS, saved);
    const unbroken = after(observations.slice(0, 333));
    for (const diagnostics of [restored, unbroken]) diagnostics.observe(observations.slice(333));
    expect(restored.save()).toEqual(unbroken.save());
    expect(restored.list()).toHaveLength(1);
  });

  it('starts afresh from the released form, which had no version', () => {
    const released = { reports: 9, credit: 100, subjects: new Map([['a', { serial: 1, odometry: [] }]]), evidence: [] };
    const restored = new Diagnostics(SETTINGS, released);
    restored.observe(drive(radians));
    expect(restored.list()).toEqual(after(drive(radians)).list());
  });

  it('does not name a removed vehicle', () => {
    const diagnostics = after(drive());
    expect(serialize(diagnostics.save()).includes('car-3')).toBe(true);
    diagnostics.remove('car-3');
    expect(serialize(diagnostics.save()).includes('car-3')).toBe(false);
  });

  it('ends the probes of vehicles that came together a few at a time', () => {
    const diagnostics = after([]);
    const traffic = drive({ vehicles: 40, seconds: 5 });
    const ended = [0];
    for (let at = 0; at < traffic.length; at += 40) {
      diagnostics.observe(traffic.slice(at, at + 40));
      ended.push(diagnostics.liveState().probes);
    }
    expect(ended.at(-1)).toBeGreaterThanOrEqual(16);
    expect(Math.max(...ended.slice(1).map((count, i) => count - ended[i]))).toBeLessThanOrEqual(4);
  });

  it('stays bounded as vehicles come and go', () => {
    const diagnostics = after([]);
    const traffic = drive({ vehicles: 40, seconds: 4 });
    for (let pass = 0; pass < 50; pass++) {
      diagnostics.observe(
        traffic.map((observation) => ({ ...observation, vehicleId: `${observation.vehicleId}/${pass}` })),
      );
    }
    expect(serialize(diagnostics.save()).length).toBeLessThan(300_000);
  });
});
