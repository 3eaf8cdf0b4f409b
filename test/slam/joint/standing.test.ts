// Vehicles that stand have no parallax, and their course means nothing.
import { expect, test } from 'vitest';
import { SCENARIOS } from '../../../src/simulation/scenarios.js';
import { meanError, misleading, start } from './integrity/run.js';
import { drive, joint, play } from './scene.js';

test('a lone vehicle that stands is anchored within a second', () => {
  const [position] = play(joint(), drive([{ x: 10, y: -4, vx: 0 }], 10, 'standing'));
  expect(position.mode).toBe('anchored');
  expect(position.error).toBeLessThan(0.5);
});

test('a lone vehicle that stands maps the scatterer that the station lights', () => {
  const estimator = joint();
  play(estimator, drive([{ x: 10, y: -4, vx: 0 }], 60, 'standing'));
  const scatterers = estimator.map().transmitters.filter(({ kind }) => kind === 'scatterer');
  expect(scatterers).toHaveLength(1);
  expect(Math.hypot(scatterers[0].x - 18, scatterers[0].y - 16)).toBeLessThan(1);
});

test('vehicles that wait with a course of zero do not outvote those that have moved', () => {
  const change = ({ report }) =>
    Math.abs(report.motion.speedMps) > 0.4 ? report : { ...report, motion: { ...report.motion, headingDeg: 0 } };
  const scenario = { ...SCENARIOS['red-light'], angleFrame: 'vehicle' };
  const [sound, zeroing] = [start(scenario), start(scenario, { change })];
  for (const run of [sound, zeroing]) run.until(6);
  const seen = zeroing.until(12);
  expect(misleading(seen)).toEqual([]);
  expect(meanError(seen)).toBeLessThan(1.5 * meanError(sound.until(12)));
});

test('a vehicle that stops outside any map keeps its heading when its course drops to zero', () => {
  const estimator = joint({ angleFrame: 'vehicle' });
  const yaw = 1;
  const estimates = [];
  for (let slot = 0; slot < 60; slot++) {
    const speed = Math.max(0, 4 - slot / 10);
    const motion = { vx: speed * Math.cos(yaw), vy: speed * Math.sin(yaw), yaw: speed > 0.4 ? yaw : 0 };
    const fix = slot === 0 ? { x: 0, y: 0, sigma: 3 } : undefined;
    estimates.push(...estimator.update([{ vehicleId: 'car', timeMs: 100 * slot, motion, fix, paths: [] }]));
  }
  expect(estimates.at(-1).yaw).toBeCloseTo(yaw, 2);
});
