import { describe, expect, it } from 'vitest';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { codesOf, play } from './play.js';

const street = { ...SCENARIOS['ordinary-cars'], vehicles: 6, repeatedFixes: true };
// A yaw rate's mistakes show only in turns, so these vehicles turn from the start.
const gyro = { odometry: 'gyro', driving: 'laps', place: 'yard', speedsMps: [4, 5], angleFrame: 'vehicle' };
const atStation = { radios: [['range', 'station-angles']] };
const withFault = (kind, changes = {}, fault = {}) => ({ ...street, ...changes, faults: [{ kind, ...fault }] });
const inMotion = (change) => (report) => ({ ...report, motion: change(report.motion) });

describe('a mistake of the whole fleet gets its code within 10 s, and no other at any time', () => {
  it.each<[string, string, RegExp, object?]>([
    ['speed-in-kmh', 'speed_in_wrong_unit', /km\/h/],
    ['speed-in-kmh', 'speed_in_wrong_unit', /km\/h/, { repeatedFixes: false }],
    ['speed-in-kmh', 'speed_in_wrong_unit', /km\/h/, atStation],
    ['speed-in-kmh', 'speed_in_wrong_unit', /km\/h/, { radios: [['range']] }],
    ['speed-in-kmh', 'speed_in_wrong_unit', /km\/h/, { odometry: 'gyro' }],
    ['speed-in-mph', 'speed_in_wrong_unit', /mph/],
    ['speed-in-knots', 'speed_in_wrong_unit', /knots/],
    ['time-in-seconds', 'time_in_wrong_unit', /in seconds/],
    ['time-in-seconds', 'time_in_wrong_unit', /in seconds/, { odometry: 'none' }],
    ['time-in-microseconds', 'time_in_wrong_unit', /microseconds/],
    ['heading-from-east', 'heading_convention', /90 - yaw/],
    ['heading-from-east', 'heading_convention', /90 - yaw/, { angleFrame: 'vehicle' }],
    ['heading-mirrored', 'heading_convention', /-heading/],
    ['heading-reversed', 'heading_convention', /heading \+ 180/],
    ['heading-in-radians', 'heading_convention', /radians/],
    ['speed-negated', 'heading_convention', /wrong sign/],
    ['yaw-rate-negated', 'heading_convention', /left turn is positive/, { ...gyro, angleFrame: 'segment' }],
    ['yaw-rate-in-radians', 'heading_convention', /rad\/s/, gyro],
    ['delays-relative', 'delays_relative', /first/],
    ['delays-relative', 'delays_relative', /first/, { ...atStation, freeClocks: true }],
    ['id-shared', 'id_shared', /each its own/, { vehicles: 2 }],
    ['id-shared', 'id_shared', /each its own/, { vehicles: 3, odometry: 'none' }],
    ['angles-in-radians', 'angles_in_radians', /180\/π/],
    ['angles-in-radians', 'angles_in_radians', /at the station/, atStation],
    ['azimuths-turned', 'azimuth_turned', /azimuth - 90 as azimuthDeg/],
    ['azimuths-turned', 'azimuth_turned', /azimuth - 90 as azimuthDeg/, { odometry: 'none' }],
    ['azimuths-turned', 'azimuth_turned', /azimuth - 90 as stationAzimuthDeg/, atStation],
    ['azimuths-turned', 'azimuth_turned', /stationAzimuthDeg/, { ...atStation, arrayFrame: true }],
    ['azimuths-mirrored', 'azimuth_mirrored', /-azimuth as azimuthDeg/],
    ['azimuths-mirrored', 'azimuth_mirrored', /-azimuth as stationAzimuthDeg/, atStation],
    ['azimuths-from-north', 'azimuth_mirrored', /90 - azimuth as stationAzimuthDeg/, atStation],
    ['elevation-as-zenith', 'elevation_as_zenith', /elevationDeg/],
    ['elevation-as-zenith', 'elevation_as_zenith', /stationElevationDeg/, atStation],
    ['ranges-in-nanoseconds', 'paths_contradicted', /nanoseconds/],
    ['ranges-round-trip', 'paths_contradicted', /round trip/],
  ])('%s: %s, %s, %j', (kind, code, remedy, changes) => {
    const lists = play(withFault(kind, changes), 14);
    expect(codesOf(lists)).toEqual([code]);
    expect(codesOf(lists.slice(0, 100))).toEqual([code]);
    expect(lists.flat().at(-1).message).toMatch(remedy);
  });

  it.each([
    [/own frame/, inMotion(({ speedMps }) => ({ vx: speedMps, vy: 0 })), {}],
    [/cm\/s/, inMotion((motion) => ({ ...motion, speedMps: 100 * motion.speedMps })), { speedsMps: [1.2, 1.4] }],
    [/nanoseconds/, (report) => ({ ...report, timeMs: 1e6 * report.timeMs }), {}],
  ])('%s', (remedy, spoil, changes) => {
    const lists = play({ ...street, ...changes }, 14, { spoil });
    expect(codesOf(lists)).toHaveLength(1);
    expect(lists.at(-1)).toMatchObject([{ message: expect.stringMatching(remedy) }]);
  });
});

describe('one faulty vehicle is named, and cleared within 8 s of its mending', () => {
  it.each([
    ['speed-in-kmh', 'speed_in_wrong_unit'],
    ['heading-from-east', 'heading_convention'],
    ['delays-relative', 'delays_relative'],
    ['angles-in-radians', 'angles_in_radians'],
    ['speed-zero', 'motion_contradicted'],
    ['heading-unavailable', 'motion_contradicted'],
    ['fix-stuck', 'fix_contradicted'],
    ['fix-in-feet', 'fix_contradicted'],
    ['paths-stuck', 'paths_contradicted'],
    ['paths-repeated', 'paths_contradicted'],
    ['zeniths-constant', 'paths_contradicted'],
    ['azimuths-constant', 'paths_contradicted'],
  ])('%s: %s', (kind, code) => {
    const lists = play(withFault(kind, { place: 'highway' }, { vehicleIds: ['car-2'], untilS: 10 }), 18);
    expect(codesOf(lists)).toEqual([code]);
    expect(lists[99]).toMatchObject([{ vehicleIds: ['car-2'] }]);
    expect(lists.at(-1)).toEqual([]);
  });
});

it.each([
  'speed-halved',
  'wheels-slip',
  'heading-off',
  'heading-runs-away',
  'motion-late',
  'azimuths-askew',
  'paths-late',
  'paths-random',
  'fix-late',
  'fix-jumps',
])('gives no advice for %s, which is no convention', (kind) => {
  const codes = codesOf(play(withFault(kind, {}, { vehicleIds: ['car-2', 'car-3'] }), 14));
  expect(codes.filter((code) => !code.endsWith('_contradicted'))).toEqual([]);
});

it.each([
  ['vehicle', ['motion_contradicted']],
  ['segment', []],
])('a heading of 0 at a standstill, with angles in the frame of the %s, lists %j', (angleFrame, codes) => {
  const spoil = inMotion((motion) => (motion.speedMps < 0.5 ? { ...motion, headingDeg: 0 } : motion));
  expect(codesOf(play({ ...street, driving: 'stop-and-go', angleFrame }, 20, { spoil }))).toEqual(codes);
});

describe("the estimator's findings", () => {
  const road = { ...street, place: 'highway' };
  it.each([
    ['time-offset', 0.1, 'time_offset', /100 ms/],
    ['range-bias', 1.7, 'clock_not_declared', /1\.7 m too long/],
    ['noise', 3.2, 'noise_understated', /3\.2 times/],
    ['askew', -0.175, 'azimuth_turned', /10°/],
    ['motion', undefined, 'motion_contradicted', /motion/],
    ['fix', undefined, 'fix_contradicted', /fixes/],
    ['paths', undefined, 'paths_contradicted', /paths/],
  ])('%s is listed after a probe, and goes with the finding', (kind, value, code, message) => {
    const findings = (timeS) => (timeS >= 1 && timeS < 10 ? [{ kind, value, vehicleIds: ['car-2'] }] : []);
    const lists = play(road, 13, { findings });
    expect(lists[25]).toEqual([]);
    expect(lists[90]).toEqual([{ code, message: expect.stringMatching(message), vehicleIds: ['car-2'] }]);
    expect(lists.at(-1)).toEqual([]);
  });

  it('are not listed while the estimator recovers from a mended fault, but are if they last', () => {
    const findings = () => [{ kind: 'fix', vehicleIds: ['car-2'] }];
    const lists = play(withFault('speed-in-kmh', road, { vehicleIds: ['car-2'], untilS: 6 }), 24, { findings });
    expect(codesOf(lists.slice(0, 160))).toEqual(['speed_in_wrong_unit']);
    expect(codesOf(lists.slice(-1))).toEqual(['fix_contradicted']);
  });

  it('of a range bias under a metre are listed only where the whole fleet has it', () => {
    const biased = (vehicleIds) =>
      play({ ...road, vehicles: 3 }, 10, { findings: () => [{ kind: 'range-bias', value: 0.7, vehicleIds }] });
    expect(biased(['car-2']).flat()).toEqual([]);
    expect(biased(['car-1', 'car-2', 'car-3']).at(-1)).toEqual([
      { code: 'clock_not_declared', message: expect.stringContaining('0.7 m') },
    ]);
  });

  it.each([0, 5])('give way to a named cause that begins at %d s', (fromS) => {
    const kinds = ['motion', 'fix', 'paths', 'time-offset'];
    const findings = (timeS) => (timeS >= fromS ? kinds.map((kind) => ({ kind, vehicleIds: ['car-2'] })) : []);
    const lists = play(withFault('speed-in-mph', road, { vehicleIds: ['car-2'], fromS }), 15, { findings });
    expect(codesOf(lists)).toEqual(['speed_in_wrong_unit']);
  });
});

it('a halved speed is not taken for ranges of a round trip, where a map bears the paths out', () => {
  const halved = withFault('speed-halved', { place: 'highway' }, { vehicleIds: ['car-2'] });
  const findings = () => [{ kind: 'motion', vehicleIds: ['car-2'], withSoundPaths: ['car-2'] }];
  expect(codesOf(play(halved, 9, { findings }))).toEqual(['motion_contradicted']);
});
