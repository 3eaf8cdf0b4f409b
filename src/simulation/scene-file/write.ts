// A scenario as a scene that users can change: the inverse of read.ts.
import { isDeepStrictEqual } from 'node:util';
import { DEFAULT_SETTINGS } from '../../slam/settings.js';
import { SLOT_MS } from '../options.js';
import { type Obstacle, placeOf, STATION } from '../places.js';
import { furnish } from '../site.js';
import { endsOf } from '../sources.js';
import { placedStations } from '../stations.js';
import type { Run } from './read.js';
import { type Scene, SECTIONS } from './schema.js';

/** JSON has no infinity. */
const ENDLESS = 1_000_000;
const finite = (value: number | undefined): number | undefined => (Number.isFinite(value) ? value : undefined);

const lifetimeOf = ({ duringS }: Obstacle): object => ({ fromS: duringS?.[0], untilS: finite(duringS?.[1]) });

/** The section's fields among these values, without those that have their default. */
function section(name: keyof typeof SECTIONS, values: object): object {
  const defaults: Record<string, unknown> = SECTIONS[name].parse({});
  return Object.fromEntries(
    Object.entries(values).filter(
      ([field, value]) => field in SECTIONS[name].shape && !isDeepStrictEqual(value, defaults[field]),
    ),
  );
}

/** A scene lists its walls before its poles. Where the scenario mixes them, the same seed gives the paths other noise. */
export function sceneFrom({ scenario, seed }: Run): Scene {
  const place = placeOf(scenario);
  const { obstacles, landmarks } = furnish(scenario, seed);
  const [measures, ...others] = scenario.radios;
  const scene: Scene = {
    seed,
    seconds: scenario.seconds,
    origin: place.origin,
    stations: placedStations(scenario),
    buildings: place.buildings?.map(({ rings: [outline, ...courtyards], heightM }) => ({
      outline,
      courtyards,
      heightM,
    })),
    walls: obstacles
      .filter((one) => 'slant' in one)
      .map((wall) => ({ from: endsOf(wall)[0], to: endsOf(wall)[1], heightM: wall.heightM, ...lifetimeOf(wall) })),
    shadows: scenario.shadows,
    poles: obstacles.flatMap((one) => ('slant' in one ? [] : { x: one.x, y: one.y, z: one.z, ...lifetimeOf(one) })),
    landmarks,
    ground: {
      echo: place.hasGroundEcho,
      ceilingM: place.ceilingM,
      grade: scenario.grade,
      hillsM: scenario.hillsM,
      zeroAtX: place.groundZeroX ?? STATION.x,
    },
    routes: place.roads,
    traffic: section('traffic', {
      ...scenario,
      ...(scenario.driving !== 'routes' && { lengthM: finite(place.lengthM), floorM: place.floorM }),
    }),
    radio: section('radio', {
      ...scenario,
      measures,
      others,
      rangeM: scenario.radioNoise * DEFAULT_SETTINGS.noise.range,
      angleDeg: scenario.radioNoise * scenario.angleNoise,
      intervalMs: scenario.pathsEvery * SLOT_MS,
      mostPaths: finite(scenario.mostPaths),
      reachM: Math.min(place.reachM, ENDLESS),
      falseRangesM: place.falseRangesM,
    }),
    motion: section('motion', { ...scenario, intervalMs: scenario.motionEvery * SLOT_MS }),
    fixes: section('fixes', { ...scenario, wrongFixes: Math.min(scenario.wrongFixes, ENDLESS) }),
    faults: scenario.faults.map((fault) => ({ ...fault, vehicleIds: fault.vehicleIds?.slice() })),
    siteFaults: [...scenario.siteFaults],
  };
  return JSON.parse(JSON.stringify(scene));
}
