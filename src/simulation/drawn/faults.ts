// The faults of drawn scenes. Each changes what is sent: a wrong yaw rate needs a gyro, and a tilt an array.
import { FAULTS } from '../faults.js';
import { SLOT_MS } from '../options.js';
import type { Random } from '../random.js';
import { runOf } from '../scene-file/read.js';
import type { Scene } from '../scene-file/schema.js';
import type { SiteFault } from '../site-faults.js';
import { segmentOf, traffic } from '../traffic.js';

/** Every fault has begun by then, and every scene lasts longer. */
const TRIED_S = 8;
const MOST_TRIES = 50;

export interface DrawnFault {
  change: Pick<Scene, 'faults' | 'siteFaults'>;
  description: string;
}

function senderFault(scene: Scene, random: Random): DrawnFault {
  const some = ['car-1', 'car-4'].slice(0, (scene.traffic?.vehicles ?? 1) < 4 ? 1 : 2);
  const kind = random.pick(Object.keys(FAULTS));
  const [spread, where] = random.pick<[object, string]>([
    [{ vehicleIds: some, fromS: 4, untilS: 9 }, `${some.join(' ')} from 4 to 9 s`],
    [{ vehicleIds: some }, some.join(' ')],
    [{}, 'all'],
  ]);
  return { change: { faults: [{ kind, ...spread }] }, description: `${kind} in ${where}` };
}

function siteFault({ stations, radio }: Scene, random: Random): DrawnFault {
  const { id: stationId } = random.pick(stations);
  const otherId = random.pick(stations.filter(({ id }) => id !== stationId)).id;
  const signed = (least: number, most: number): number => random.pick([-1, 1]) * random.logUniform(least, most);
  const [metres, direction, atS] = [random.logUniform(0.5, 8), random.uniform(0, 2 * Math.PI), random.uniform(4, 6)];
  const byM: [number, number, number] = [metres * Math.cos(direction), metres * Math.sin(direction), 0];
  const faults: SiteFault[] = [
    {
      kind: 'range-offset',
      stationId,
      offsetM: random.chance(0.8) ? metres : -metres / 4,
      driftMps: random.chance(0.3) ? signed(0.01, 0.05) : 0,
    },
    { kind: 'survey-error', stationId, byM },
    // A station that went far would end up behind a wall.
    { kind: 'station-moves', stationId, atS, byM: [Math.cos(direction), Math.sin(direction), 0] },
    { kind: 'reflectors-shift', atS, distanceM: random.uniform(0.3, 1) },
  ];
  if (radio?.namesStations) faults.push({ kind: 'ids-swapped', stationId, otherId });
  if (radio?.measures?.includes('station-angles')) {
    faults.push({ kind: 'array-tilted', stationId, bearingDeg: signed(2, 10), downtiltDeg: signed(1, 6), slantDeg: 0 });
  }
  const fault = random.pick(faults);
  return {
    change: { siteFaults: [fault] },
    description: 'stationId' in fault ? `${fault.kind} at ${stationId}` : fault.kind,
  };
}

function sentIn(scene: Scene): string {
  const { scenario, seed } = runOf(scene);
  const reports = [...traffic(scenario, seed, (1000 * TRIED_S) / SLOT_MS)].flat().map(({ report }) => report);
  return JSON.stringify([segmentOf(scenario), reports]);
}

/** A fault at the site needs two stations or more. */
export function drawFault(of: 'sender' | 'site', scene: Scene, random: Random): DrawnFault {
  const sound = sentIn(scene);
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const fault = (of === 'sender' ? senderFault : siteFault)(scene, random);
    if (sentIn({ ...scene, ...fault.change }) !== sound) return fault;
  }
  throw new Error(`no fault changes the scene of seed ${scene.seed}`);
}
