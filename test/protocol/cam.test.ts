import { describe, expect, it } from 'vitest';
import { camToReport } from '../../src/protocol/cam/index.js';
import { parseReport, parseSettings, toLocal } from '../../src/protocol/index.js';
import { cam, LAYOUTS, ORIGIN, TIME_MS, UNAVAILABLE } from './cams.js';

const settings = parseSettings({ origin: ORIGIN });
const near = (value) => expect.closeTo(value, 2);
const faultOf = (json) => camToReport(json, settings).message;

describe.each(Object.entries(LAYOUTS))('a CAM of %s', (_, write) => {
  const read = (changes?, given = settings) => {
    const report = camToReport(write(changes), given);
    expect(parseReport(report, given)).not.toHaveProperty('code');
    return { ...report, fix: report.fix && { ...toLocal(ORIGIN, report.fix), sigmaM: report.fix.sigmaM } };
  };

  it('gives the motion, and a fix at the middle of the vehicle', () => {
    expect(read()).toEqual({
      vehicleId: '4711',
      timeMs: TIME_MS,
      motion: {
        speedMps: 10.8,
        headingDeg: 90,
        yawRateDegS: -2.5,
        sigmaSpeedMps: near(0.102),
        sigmaHeadingDeg: near(0.51),
      },
      // 4.9 m at 95% is a sigma of 2.002 m, and the antenna anywhere along 4 m is one of 1.155 m.
      fix: { x: near(-2), y: near(0), sigmaM: near(2.311) },
    });
  });

  it('turns the nose about in reverse', () => {
    const { motion, fix } = read({ direction: 1, heading: 1800, speed: 150 });
    expect(motion).toMatchObject({ speedMps: -1.5, headingDeg: 0, yawRateDegS: -2.5 });
    expect(fix).toMatchObject({ x: near(0), y: near(-2) });
  });

  it('has no number for what is unavailable', () => {
    expect(read(UNAVAILABLE)).toEqual({ vehicleId: '4711', timeMs: TIME_MS });
    expect(read({ heading: 3601, speedConfidence: 127, yawRate: 32_767 }).motion).toEqual({ speedMps: 10.8 });
    expect(read({ lon: UNAVAILABLE.lon }).fix).toBeUndefined();
  });

  it('leaves the fix at the front and widens it where the middle is unknown', () => {
    expect(read({ heading: 3601 }).fix).toEqual({ x: near(0), y: near(0), sigmaM: near(3.056) });
    expect(read({ length: 1023, major: 4095, minor: 4095 }).fix).toEqual({
      x: near(0),
      y: near(0),
      sigmaM: near(3.969),
    });
    expect(read({ length: 1023, stationType: 6 }).fix.sigmaM).toBeCloseTo(7.212, 2);
  });

  it('drops what may be any distance off', () => {
    expect(read({ major: 4094 }).fix).toBeUndefined();
    expect(read({ headingConfidence: 126, speedConfidence: 126 }).motion).toEqual({ yawRateDegS: -2.5 });
    expect(read({ speed: 16_382, heading: 3600, yawRate: -32_766 }).motion).toBeUndefined();
    expect(read({ yawRateClass: 5 }).motion.yawRateDegS).toBeUndefined();
  });

  it('finds the lap of its time on both sides of a wrap', () => {
    const wrapMs = Date.UTC(2004, 0, 1) - 5000 + 65_536 * 10_800_000;
    for (const timeMs of [wrapMs - 1, wrapMs, wrapMs + 1]) {
      for (const delayMs of [-30_000, -40, 0, 40, 30_000]) expect(read({ timeMs, delayMs }).timeMs).toBe(timeMs);
    }
  });

  it('is dated rightly whether or not its sender counts leap seconds', () => {
    for (const delayMs of [-400, 0, 20, 1200]) {
      expect([0, 5000].map((leapMs) => read({ leapMs, delayMs }).timeMs)).toEqual([TIME_MS, TIME_MS]);
    }
    for (const delayMs of [4000, 7000]) expect(read({ delayMs }).timeMs).toBe(TIME_MS);
  });

  it('gives the particle estimator only what that can use', () => {
    const particle = parseSettings({ origin: ORIGIN, estimator: 'particle' });
    expect(read({}, particle).motion).toEqual({ speedMps: 10.8, headingDeg: 90 });
    expect(read({ heading: 3601 }, particle).motion).toBeUndefined();
  });

  it('is refused with the field at fault', () => {
    expect(faultOf(write({ speed: 20_000 }))).toMatch(/speed.*: expected 0 to 163.?81, or 16383 for "unavailable"/);
    expect(faultOf(write({ stationId: -1 }))).toMatch(/station_?id/i);
    expect(faultOf(write({ stationType: 15 }))).toBe('station 4711 is a roadside unit, not a vehicle');
    expect(faultOf({ ...write(), timestamp: 1000 })).toMatch(/^timestamp: expected Unix time in/);
  });
});

it("reads Vanetza-NAP's ellipse in centimetres, or in metres where an axis has a fraction", () => {
  const sigmaOf = (major, minor) => {
    const { sigmaM } = camToReport(LAYOUTS['Vanetza-NAP']({ major, minor }), settings).fix;
    return Math.sqrt(sigmaM ** 2 - 4 ** 2 / 12);
  };
  const sigmas = [sigmaOf(250, 180), sigmaOf(25, 18), sigmaOf(2.5, 1.8), sigmaOf(5, 1.8), sigmaOf(2.5, 4095)];
  expect(sigmas).toEqual([1.021, 0.102, 1.021, 2.043, 1.021].map(near));
  expect(faultOf(LAYOUTS['Vanetza-NAP']({ major: 5000 }))).toMatch(/semiMajorAxisLength: expected 1 to 4093/);
});

it("takes a CAM with none of its-client's optional fields", () => {
  const bare = cam();
  bare.message.basic_container = { reference_position: { latitude: 481_000_000, longitude: 115_000_000 } };
  bare.message.high_frequency_container = {};
  expect(camToReport(bare, settings)).toEqual({
    vehicleId: '4711',
    timeMs: TIME_MS,
    fix: { ...ORIGIN, sigmaM: near(3.969) },
  });
});

it('does not take degrees for integers, nor anything else for a CAM', () => {
  expect(faultOf(cam({ lat: 48.1 }))).toMatch(/reference_position.latitude/);
  for (const other of [null, 7, [], { vehicleId: 'a' }, { message: 'text' }])
    expect(faultOf(other)).toMatch(/^not a CAM/);
});
