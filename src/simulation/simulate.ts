import type { Report, SegmentSettingsInput } from '../protocol/index.js';
import { SLOT_MS } from './options.js';
import { readScene, runOf } from './scene-file/read.js';
import type { Scene } from './scene-file/schema.js';
import { segmentOf, traffic } from './traffic.js';

export interface Simulation {
  /** What an operator who knows the equipment would give the segment. */
  settings: SegmentSettingsInput;
  /** In the order in which they arrive. */
  reports: Report[];
  /** For each report, where the antenna was and where the nose pointed, clockwise from north. */
  truth: { vehicleId: string; timeMs: number; x: number; y: number; z: number; headingDeg: number }[];
}

/** Plays a scene, or the scene file at a path. Throws an error that names the faulty field. */
export function simulate(scene: Scene | string): Simulation {
  const { scenario, seed } = typeof scene === 'string' ? readScene(scene) : runOf(scene);
  const samples = [...traffic(scenario, seed, (scenario.seconds * 1000) / SLOT_MS)].flat();
  return {
    settings: segmentOf(scenario),
    reports: samples.map(({ report }) => report),
    truth: samples.map(({ truth: { vehicleId, timeMs, x, y, z, headingDeg } }) => ({
      vehicleId,
      timeMs,
      x,
      y,
      z,
      headingDeg,
    })),
  };
}
