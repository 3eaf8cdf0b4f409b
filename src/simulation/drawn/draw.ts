// Scenes drawn at random. A seed and a number decide each one, whatever other scenes are drawn.
import { type Measurement, SLOT_MS } from '../options.js';
import { Random } from '../random.js';
import { type Run, runOf } from '../scene-file/read.js';
import type { Scene } from '../scene-file/schema.js';
import { drawFault } from './faults.js';
import { drawLayout } from './layouts.js';

export const GROUPS = ['No fault', 'Faulty senders', 'Faulty sites'] as const;
export type Group = (typeof GROUPS)[number];
/** Successive scenes take these in turn. */
const TURNS: Group[] = ['No fault', 'No fault', 'No fault', 'Faulty senders', 'Faulty sites'];

export interface DrawnScene extends Run {
  group: Group;
  /** As users would write it. */
  file: Scene;
  /** What was drawn, in a few words each. */
  traits: Record<string, string>;
}

const RADIOS = {
  ranges: ['range'],
  'at vehicle': ['range', 'vehicle-angles'],
  'at station': ['range', 'station-angles'],
  'both ends': ['range', 'vehicle-angles', 'station-angles'],
} satisfies Record<string, Measurement[]>;
type RadioName = keyof typeof RADIOS;

/** In place of a scene's defaults, which are what real cars and arrays get wrong and no setting tells. */
const EXACT = {
  motion: { speedScale: 0, compassErrorDeg: 0, compassDriftDeg: 0, leverM: 0 },
  radio: { lasting: 0, askewDeg: 0 },
};

function drawRadio(name: RadioName, stations: number, random: Random): NonNullable<Scene['radio']> {
  const isRanging = name === 'ranges';
  const namesStations = name !== 'at vehicle' || random.chance(0.5);
  return {
    measures: RADIOS[name],
    namesStations,
    inTurn: namesStations && stations > 1 && random.chance(0.3),
    intervalMs: SLOT_MS * random.pick([1, 1, 1, 2, 2, 3, 5, 10]),
    elevation: isRanging || random.chance(0.65),
    angleFrame: !isRanging && random.chance(0.25) ? 'vehicle' : 'segment',
    freeClocks: (!isRanging || stations >= 4) && random.chance(0.25),
    rangeM: random.logUniform(0.08, 0.5),
    angleDeg: random.logUniform(0.4, 3),
    blockage: random.uniform(0, 0.45),
    lateM: random.chance(isRanging ? 0.5 : 0.15) ? random.logUniform(0.5, 5) : 0,
    misses: random.uniform(0, 0.25),
    clutter: isRanging ? random.uniform(0, 0.3) : random.logUniform(0.2, 3),
    diffuse: !isRanging && random.chance(0.15) ? random.uniform(0.3, 1.5) : 0,
    bounces: isRanging ? random.pick([0, 1] as const) : stations <= 2 && random.chance(0.25) ? 2 : 1,
    mostPaths: isRanging ? random.pick([1, 1, 1, 4]) : stations > 3 ? 5 : random.pick([9, undefined]),
  };
}

export function drawScene(seedOfAll: string, number: number): DrawnScene {
  const seed = `${seedOfAll}/${number}`;
  const random = new Random(`${seed}/draw`);
  const group = TURNS[number % TURNS.length];
  const radioName = random.weighted<RadioName>({ ranges: 3, 'at vehicle': 4, 'at station': 2, 'both ends': 1 });
  const isRanging = radioName === 'ranges';
  // A faulty station shows only against others.
  const isSiteFaulty = group === 'Faulty sites';
  const counts = isRanging ? [2, 3, 4, 4, 5, 6, 8] : [1, 1, 1, 2, 2, 3, 4, 7];
  const stations = random.pick(counts.filter((count) => !isSiteFaulty || count >= (isRanging ? 4 : 2)));
  // Angles at a station, and bare ranges, mean nothing without its place.
  const survey =
    radioName === 'at vehicle' && !isSiteFaulty
      ? random.weighted({ all: 6, some: stations > 1 ? 2 : 0, none: 2 })
      : 'all';
  // Many stations with many echoes each would make a crowd take most of the suite's time.
  const vehicles = random.pick([1, 1, 2, 3, 4, ...(!isRanging && stations > 3 ? [] : [6, 8, 12])]);
  const { name: layoutName, scene: layout } = drawLayout(stations, random);
  const isIndoors = layoutName === 'tunnel' || layoutName === 'hall';
  const fixes = random.weighted({
    once: 4,
    'each second': isIndoors ? 0 : 5,
    'some wrong': 1,
    'some absent': vehicles > 1 ? 1 : 0,
  });
  const isOrdinary = random.chance(0.6);
  const radio = drawRadio(radioName, stations, random);
  const hasArrays = radio.measures?.includes('station-angles') && random.chance(0.5);
  const odometry = random.weighted({ compass: 5, gyro: 3, none: 2 });
  const sound: Scene = {
    ...layout,
    seed,
    seconds: Math.round(random.uniform(10, 20)),
    stations: layout.stations.map((station, index) => ({
      ...station,
      surveyed: survey === 'all' || (survey === 'some' && index % 2 === 0),
      array: hasArrays
        ? { bearingDeg: random.uniform(-180, 180), downtiltDeg: radio.elevation ? random.uniform(0, 10) : 0 }
        : undefined,
    })),
    ground: { ...layout.ground, grade: isOrdinary && layoutName !== 'hall' ? random.uniform(-0.03, 0.03) : 0 },
    traffic: { ...layout.traffic, vehicles, splitReports: random.chance(0.15) },
    radio: { ...layout.radio, ...radio, ...(isOrdinary ? { arrayTurnDeg: random.uniform(-1, 1) } : EXACT.radio) },
    motion: { odometry, ...(!isOrdinary && EXACT.motion) },
    fixes: {
      fixM: random.logUniform(1.5, 5),
      repeatedFixes: fixes === 'each second' || (fixes !== 'once' && !isIndoors && random.chance(0.5)),
      wrongFixes: fixes === 'some wrong' ? Math.ceil(vehicles / 4) : 0,
      withoutFix: fixes === 'some absent' ? Math.ceil(vehicles / 4) : 0,
    },
  };
  const fault = group === 'No fault' ? undefined : drawFault(isSiteFaulty ? 'site' : 'sender', sound, random);
  const file = { ...sound, ...fault?.change };
  const run = runOf(file);
  const { elevation, pathsEvery, inTurn, freeClocks } = run.scenario;
  const traits = {
    layout: layoutName,
    stations: String(stations),
    survey,
    radio: `${radioName}${elevation ? '' : ', 2D'}`,
    rate: `${Number((1000 / SLOT_MS / pathsEvery).toFixed(1))} Hz${inTurn ? ' in turn' : ''}`,
    clocks: freeClocks ? 'free' : 'synchronised',
    vehicles: String(vehicles),
    sensors: isOrdinary ? 'ordinary' : 'exact',
    odometry,
    fixes,
    fault: fault?.description ?? '',
  };
  return { ...run, group, file, traits };
}
