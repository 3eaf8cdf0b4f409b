// Scenes drawn at random. A seed and a number decide each one, whatever other scenes are drawn.
import { FAULTS } from '../faults.js';
import { type Fault, type Measurement, type Scenario, SLOT_MS, STREET } from '../options.js';
import { Random } from '../random.js';
import { SCENARIOS } from '../scenarios.js';
import { traffic } from '../traffic.js';
import { drawLayout } from './layouts.js';

export const GROUPS = ['No fault', 'Faulty senders'] as const;
export type Group = (typeof GROUPS)[number];
/** Successive scenes take these in turn. */
const TURNS: Group[] = ['No fault', 'No fault', 'No fault', 'Faulty senders'];

export interface DrawnScene {
  group: Group;
  scenario: Scenario & { seconds: number };
  /** Of its traffic. */
  seed: string;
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

function drawRadio(name: RadioName, stations: number, random: Random): Partial<Scenario> {
  const isRanging = name === 'ranges';
  const namesStations = name === 'at vehicle' ? random.chance(0.5) : true;
  // Angles at a station, and bare ranges, mean nothing without its place.
  const survey = name === 'at vehicle' ? random.weighted({ all: 6, some: 2, none: 2 }) : 'all';
  return {
    radios: [RADIOS[name]],
    namesStations,
    surveyed: survey !== 'none',
    surveyEvery: survey === 'some' ? 2 : 1,
    inTurn: namesStations && stations > 1 && random.chance(0.3),
    pathsEvery: random.pick([1, 1, 1, 2, 2, 3, 5, 10]),
    elevation: isRanging || random.chance(0.65),
    angleFrame: !isRanging && random.chance(0.25) ? 'vehicle' : 'segment',
    freeClocks: (!isRanging || stations >= 4) && random.chance(0.25),
    arrayFrame: name !== 'at vehicle' && !isRanging && random.chance(0.5),
    radioNoise: random.logUniform(0.4, 2.5),
    angleNoise: random.logUniform(0.6, 2),
    blockage: random.uniform(0, 0.45),
    lateM: random.chance(isRanging ? 0.5 : 0.15) ? random.logUniform(0.5, 5) : 0,
    misses: random.uniform(0, 0.25),
    clutter: isRanging ? random.uniform(0, 0.3) : random.logUniform(0.2, 3),
    diffuse: !isRanging && random.chance(0.15) ? random.uniform(0.3, 1.5) : 0,
    bounces: isRanging ? random.pick([0, 1] as const) : stations <= 2 && random.chance(0.25) ? 2 : 1,
    mostPaths: isRanging ? random.pick([1, 1, 1, 4]) : stations > 3 ? 5 : random.pick([9, Number.POSITIVE_INFINITY]),
  };
}

/** What real cars and arrays get wrong, and no setting tells. */
function untoldErrors(random: Random): Partial<Scenario> {
  const { speedScale, compassErrorDeg, compassDriftDeg, leverM, lasting, askewDeg } = SCENARIOS['ordinary-cars'];
  const [grade, arrayTurnDeg] = [random.uniform(-0.03, 0.03), random.uniform(-1, 1)];
  return { speedScale, compassErrorDeg, compassDriftDeg, leverM, lasting, askewDeg, grade, arrayTurnDeg };
}

/** A mistake that changes what these senders send: a wrong yaw rate needs a gyro. */
function drawFault(scenario: Scenario, seed: string, random: Random): Fault {
  const some = ['car-1', 'car-4'].slice(0, scenario.vehicles < 4 ? 1 : 2);
  const spread = random.pick([{ vehicleIds: some, fromS: 4, untilS: 9 }, { vehicleIds: some }, {}]);
  const sent = (faults: Fault[]): string =>
    JSON.stringify([...traffic({ ...scenario, faults }, seed, 7000 / SLOT_MS)].flat().map(({ report }) => report));
  const sound = sent([]);
  for (;;) {
    const fault = { kind: random.pick(Object.keys(FAULTS)), ...spread };
    if (sent([fault]) !== sound) return fault;
  }
}

function describeFault({ kind, vehicleIds, fromS, untilS }: Fault): string {
  return `${kind} in ${vehicleIds?.join(' ') ?? 'all'}${fromS === undefined ? '' : ` from ${fromS} to ${untilS} s`}`;
}

export function drawScene(seedOfAll: string, number: number): DrawnScene {
  const seed = `${seedOfAll}/${number}`;
  const random = new Random(`${seed}/draw`);
  const group = TURNS[number % TURNS.length];
  const radio = random.weighted<RadioName>({ ranges: 3, 'at vehicle': 4, 'at station': 2, 'both ends': 1 });
  const stations = radio === 'ranges' ? random.pick([2, 3, 4, 4, 5, 6, 8]) : random.pick([1, 1, 1, 2, 2, 3, 4, 7]);
  const layout = drawLayout(stations, random);
  // Many stations with many echoes each would make a crowd take most of the suite's time.
  const vehicles = random.pick([1, 1, 2, 3, 4, ...(radio !== 'ranges' && stations > 3 ? [] : [6, 8, 12])]);
  const fixes = random.weighted({ once: 4, 'each second': 4, 'some wrong': 1, 'some absent': vehicles > 1 ? 1 : 0 });
  const isOrdinary = random.chance(0.6);
  const scenario = {
    ...STREET,
    ...layout.options,
    ...drawRadio(radio, stations, random),
    ...(isOrdinary && untoldErrors(random)),
    seconds: Math.round(random.uniform(10, 20)),
    vehicles,
    odometry: random.weighted({ compass: 5, gyro: 3, none: 2 }),
    splitReports: random.chance(0.15),
    fixM: random.logUniform(1.5, 5),
    repeatedFixes: fixes === 'each second' || (fixes !== 'once' && random.chance(0.5)),
    wrongFixes: fixes === 'some wrong' ? Math.ceil(vehicles / 4) : 0,
    withoutFix: fixes === 'some absent' ? Math.ceil(vehicles / 4) : 0,
  };
  if (group === 'Faulty senders') scenario.faults = [drawFault(scenario, seed, random)];
  const traits = {
    layout: layout.name,
    stations: String(stations),
    survey: !scenario.surveyed ? 'none' : scenario.surveyEvery > 1 && stations > 1 ? 'some' : 'all',
    radio: `${radio}${scenario.elevation ? '' : ', 2D'}`,
    rate: `${Number((1000 / SLOT_MS / scenario.pathsEvery).toFixed(1))} Hz${scenario.inTurn ? ' in turn' : ''}`,
    clocks: scenario.freeClocks ? 'free' : 'synchronised',
    vehicles: String(vehicles),
    sensors: isOrdinary ? 'ordinary' : 'exact',
    odometry: scenario.odometry,
    fixes,
    fault: scenario.faults.map(describeFault).join(),
  };
  return { group, scenario, seed, traits };
}
