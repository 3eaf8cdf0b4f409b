import { type Scenario, STREET as street } from './options.js';

export { type Scenario, WALL_CHANGE_S } from './options.js';

const unsurveyed: Scenario = { ...street, surveyed: false };
const paper: Scenario = {
  ...unsurveyed,
  place: 'paper',
  vehicles: 4,
  seconds: 10,
  paper: true,
  blockage: 0,
  misses: 0,
  clutter: 0,
};
const unsynchronised: Scenario = { ...street, freeClocks: true, angleFrame: 'vehicle', headingBias: true };
const twoStations: Scenario = { ...street, secondStation: 'surveyed' };
const oneSurveyed: Scenario = { ...street, secondStation: 'unsurveyed' };
const noneSurveyed: Scenario = { ...oneSurveyed, surveyed: false };
const wrongFirstFix: Scenario = { ...street, wrongFixes: 1, headwayS: 2, seconds: 20 };

/** Sensors that err only as the settings say, and the paper's kind of radio. */
export const IDEAL_SCENARIOS = {
  street,
  paper,
  'paper-surveyed': { ...paper, surveyed: true },
  unsurveyed,
  'no-direct-path': { ...street, blockage: 1 },
  'free-clocks': { ...street, freeClocks: true },
  'vehicle-frame': { ...street, angleFrame: 'vehicle' },
  'heading-bias': { ...street, headingBias: true },
  unsynchronised,
  'two-stations': twoStations,
  'two-stations-named': { ...twoStations, namesStations: true },
  'two-stations-one-surveyed': oneSurveyed,
  'two-stations-one-surveyed-named': { ...oneSurveyed, namesStations: true },
  'two-stations-unsurveyed': noneSurveyed,
  'two-stations-unsurveyed-named': { ...noneSurveyed, namesStations: true },
  trucks: { ...street, trucks: 6 },
  'stop-and-go': { ...street, driving: 'stop-and-go', seconds: 20 },
  'red-light': { ...street, driving: 'red-light' },
  crossing: { ...street, driving: 'crossing', shadows: true, seconds: 20 },
  'heavy-clutter': { ...street, clutter: 10 },
  diffuse: { ...street, diffuse: 4 },
  'fine-radio': { ...street, radioNoise: 0.1 },
  'coarse-radio': { ...street, radioNoise: 5 },
  'no-elevation': { ...street, elevation: false },
  'split-reports': { ...street, splitReports: true },
  lone: { ...street, vehicles: 1 },
  'repeated-fixes': { ...unsurveyed, repeatedFixes: true },
  'wrong-fixes': { ...street, wrongFixes: 2 },
  'wrong-first-fix': wrongFirstFix,
  // Only the third and fourth vehicles' fixes can outvote the first one's.
  'wrong-first-fix-unsurveyed': { ...wrongFirstFix, surveyed: false, judgedFromS: 10 },
  'without-fixes': { ...street, withoutFix: 4 },
  'wall-goes': { ...street, wallChange: 'goes', seconds: 40 },
  'wall-comes': { ...street, wallChange: 'comes', seconds: 25 },
  passing: { ...unsurveyed, vehicles: 4, headwayS: 3.5, seconds: 120 },
  downtown: {
    ...unsynchronised,
    seconds: 20,
    driving: 'stop-and-go',
    secondStation: 'unsurveyed',
    trucks: 3,
    clutter: 3,
    diffuse: 1,
    splitReports: true,
    repeatedFixes: true,
    wrongFixes: 1,
    withoutFix: 1,
  },
} satisfies Record<string, Scenario>;

const ordinaryCars: Scenario = {
  ...street,
  speedScale: 0.015,
  compassErrorDeg: 1.5,
  compassDriftDeg: 0.1,
  leverM: 1,
  grade: 0.02,
  lasting: 0.3,
  askewDeg: 0.5,
};
const turning: Scenario = { ...street, driving: 'crossing', seconds: 20 };
const gyro: Scenario = { ...turning, odometry: 'gyro' };
const highway: Scenario = {
  ...ordinaryCars,
  place: 'highway',
  vehicles: 4,
  speedsMps: [22, 30],
  seconds: 45,
  hillsM: 1,
  repeatedFixes: true,
};
const flat: Scenario = { ...street, elevation: false, vehicles: 1, driving: 'laps', seconds: 60 };
const room: Scenario = {
  ...flat,
  place: 'room',
  speedsMps: [0.4, 0.7],
  motionEvery: 5,
  pathsEvery: 5,
  radioNoise: 0.5,
  angleNoise: 6,
  lasting: 0.6,
  fixM: 1,
};
const scanner: Scenario = {
  ...flat,
  odometry: 'gyro',
  angleFrame: 'vehicle',
  pathsEvery: 2,
  blockage: 0,
  speedScale: 0.02,
};
const robots: Scenario = {
  ...scanner,
  place: 'hall',
  vehicles: 3,
  driving: 'spins',
  speedsMps: [0.15, 0.3],
  seconds: 120,
  namesStations: true,
  fieldOfViewDeg: 60,
  radioNoise: 0.5,
  angleNoise: 2,
  clutter: 0,
  fixM: 0.5,
};

/** What real vehicles, roads and arrays get wrong, none of which the settings declare. */
const VEHICLE_SCENARIOS = {
  'ordinary-cars': ordinaryCars,
  'exact-sensors': { ...street, exactSensors: true },
  'speed-scale': { ...street, speedScale: 0.02 },
  'compass-error': { ...street, compassErrorDeg: 2 },
  'compass-drift': { ...street, compassErrorDeg: 1, compassDriftDeg: 0.5 },
  'fleet-heading': { ...street, fleetHeadingDeg: 2 },
  'fleet-heading-vehicle-frame': { ...street, fleetHeadingDeg: 2, angleFrame: 'vehicle' },
  'lever-arm': { ...street, leverM: 1.5, driving: 'u-turn', speedsMps: [4, 5], seconds: 25 },
  slope: { ...street, grade: 0.05 },
  hills: { ...street, hillsM: 2 },
  gyro,
  'gyro-vehicle-frame': { ...gyro, angleFrame: 'vehicle' },
  'gyro-alone': { ...gyro, odometry: 'gyro-alone' },
  'gyro-alone-vehicle-frame': { ...gyro, odometry: 'gyro-alone', angleFrame: 'vehicle', repeatedFixes: true },
  'speed-alone': { ...turning, odometry: 'speed' },
  'no-motion': { ...turning, odometry: 'none' },
  'slow-motion-reports': { ...turning, motionEvery: 10 },
  'lasting-errors': { ...street, lasting: 0.8 },
  'askew-array': { ...street, askewDeg: 1.5 },
  'askew-array-vehicle-frame': { ...street, askewDeg: 1.5, angleFrame: 'vehicle' },
  'double-bounces': { ...street, bounces: 2 },
  'diffuse-only': { ...street, diffuse: 4, diffuseOnly: true },
  'low-station': { ...street, place: 'low-station', blockage: 0.7 },
  highway,
  'highway-in-turn': { ...highway, namesStations: true, inTurn: true },
  'highway-wrong-fixes': { ...highway, namesStations: true, fixM: 5, wrongFixes: Number.POSITIVE_INFINITY },
  room,
  robots,
  'robots-mapping': { ...robots, surveyEvery: 4 },
  trees: {
    ...scanner,
    place: 'park',
    speedsMps: [4, 5],
    seconds: 120,
    fieldOfViewDeg: 180,
    clutter: 0.5,
    repeatedFixes: true,
  },
} satisfies Record<string, Scenario>;

const atStation: Scenario = { ...street, radios: [['range', 'station-angles']] };
const bothEnds: Scenario = { ...street, radios: [['range', 'vehicle-angles', 'station-angles']] };
const directOnly: Scenario = { ...street, place: 'four-stations', namesStations: true, bounces: 0, clutter: 0 };
const ranges: Scenario = { ...directOnly, radios: [['range']] };
const beacons: Scenario = {
  ...ranges,
  place: 'yard',
  vehicles: 2,
  driving: 'laps',
  speedsMps: [1.5, 3],
  seconds: 40,
  odometry: 'gyro',
  inTurn: true,
  radioNoise: 0.5,
  blockage: 0,
};

/** Other mixes of measurements, as real equipment gives them. */
const RADIO_SCENARIOS = {
  'station-angles': atStation,
  'station-angles-2d': { ...atStation, elevation: false },
  'station-angles-without-fixes': { ...atStation, withoutFix: 4 },
  'station-angles-free-clocks': { ...atStation, freeClocks: true },
  'station-angles-room': { ...room, radios: atStation.radios },
  'array-frame': { ...atStation, arrayFrame: true },
  'array-turned': { ...atStation, arrayFrame: true, arrayTurnDeg: 2 },
  'arrays-turned': { ...atStation, arrayFrame: true, arrayTurnDeg: 2, secondStation: 'surveyed', namesStations: true },
  'both-ends': bothEnds,
  'both-ends-free-clocks': { ...bothEnds, freeClocks: true },
  'both-ends-unsynchronised': { ...unsynchronised, radios: bothEnds.radios },
  ranges,
  'ranges-late': { ...ranges, bounces: 1, mostPaths: 1 },
  'ranges-on-a-map': { ...street, radios: [['range', 'vehicle-angles'], ['range']] },
  tdoa: { ...ranges, freeClocks: true },
  beacons,
  'beacons-late': { ...beacons, blockage: 0.2, lateM: 1 },
  'vehicle-angles-alone': { ...directOnly, radios: [['vehicle-angles']] },
  'station-angles-alone': { ...directOnly, radios: [['station-angles']] },
  'uplink-5g': {
    ...ordinaryCars,
    radios: atStation.radios,
    arrayFrame: true,
    arrayTurnDeg: 1,
    pathsEvery: 2,
    mostPaths: 9,
    nrSteps: true,
    repeatedFixes: true,
  },
  'uplink-coarse': {
    ...ordinaryCars,
    radios: atStation.radios,
    place: 'roadside',
    namesStations: true,
    arrayTurnDeg: 1,
    bounces: 2,
    radioNoise: 2.2,
    freeClocks: true,
    clockErrors: 0.025,
    repeatedFixes: true,
  },
} satisfies Record<string, Scenario>;

export const SCENARIOS: Record<ScenarioName, Scenario> = {
  ...IDEAL_SCENARIOS,
  ...VEHICLE_SCENARIOS,
  ...RADIO_SCENARIOS,
};

export type ScenarioName = keyof typeof IDEAL_SCENARIOS | keyof typeof VEHICLE_SCENARIOS | keyof typeof RADIO_SCENARIOS;
