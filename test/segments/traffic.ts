import seedrandom from 'seedrandom';
import { parseSettings } from '../../src/protocol/index.js';
import type { SegmentHost } from '../../src/segments/index.js';

const STATION = { x: 30, y: 0, z: 8 };
const SOURCES = [STATION, { ...STATION, y: 40 }, { ...STATION, y: -40 }];
export const START_MS = 1_780_000_000_000;
export const SETTINGS = parseSettings({ baseStations: [{ id: 'bs', ...STATION }] });
/** A report takes milliseconds, so that little traffic overloads a thread. */
export const COSTLY = parseSettings({ estimator: 'particle', particles: { vehicle: 600, transmitter: 600 } });

/** Car `car` drives east at 10 m/s between two walls. Its report of step 0 has a fix. */
export function report(car: number, step: number, changes: object = {}) {
  const random = seedrandom.alea(`${car}/${step}`);
  const noise = (size: number) => size * (random() - 0.5);
  const [x, y] = [step - 5 * car, 3 + (car % 4)];
  const paths = SOURCES.map((source) => {
    const [dx, dy, dz] = [source.x - x, source.y - y, source.z - 1.5];
    return {
      rangeM: Math.hypot(dx, dy, dz) + noise(0.4),
      azimuthDeg: (Math.atan2(dy, dx) * 180) / Math.PI + noise(2),
      zenithDeg: (Math.atan2(Math.hypot(dx, dy), dz) * 180) / Math.PI + noise(2),
    };
  });
  const fix = step === 0 ? { x: x + noise(2), y: y + noise(2) } : undefined;
  const motion = { vx: 10 + noise(0.2), vy: 0 };
  return { vehicleId: `car-${car}`, timeMs: START_MS + 100 * step + car, motion, fix, paths, ...changes };
}

export const range = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => from + i);
export const slot = (step: number, cars = 3) => range(0, cars).map((car) => report(car, step));

export async function post(host: SegmentHost, id: string, reports: unknown[]) {
  const { json } = await host.ingest(id, { format: 'json', body: Buffer.from(JSON.stringify({ reports })) });
  return JSON.parse(json);
}

export async function drive(host: SegmentHost, id: string, from: number, to: number) {
  for (const step of range(from, to)) await post(host, id, slot(step));
}

/** All that a user can read of a segment's results. */
export async function results(host: SegmentHost, id: string) {
  const positions = await host.positions(id);
  const tracks = await Promise.all(positions.map(({ vehicleId }) => host.track(id, vehicleId, { limit: 10_000 })));
  return { positions, tracks, map: await host.map(id) };
}
