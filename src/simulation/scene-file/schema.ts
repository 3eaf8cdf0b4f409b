// A scene as users write it. This gives its validation, its type and its JSON Schema.
import { z } from 'zod';
import { DEFAULT_LIMITS } from '../../protocol/limits.js';
import { latSchema, lonSchema, placeShape } from '../../protocol/place.js';
import { between, closedObject, idSchema, within } from '../../protocol/validation.js';
import { FAULTS } from '../faults.js';
import { DRIVINGS, MEASUREMENTS, ODOMETRIES, SLOT_MS } from '../options.js';
import { SCENARIOS } from '../scenarios.js';
import { siteFaultSchema } from '../site-faults.js';

const usual = SCENARIOS['ordinary-cars'];

const metres = within(100_000);
const xy = z.tuple([metres, metres]).describe('Metres east and north');
const ring = z.array(xy).min(3);
const height = between(0.01, 1000);
const seconds = between(0, 86_400);
const share = between(0, 1);
const count = z.int().min(0).max(1000);
const interval = z.int().min(SLOT_MS).max(60_000).multipleOf(SLOT_MS).default(SLOT_MS);
const flag = (description: string, fallback = false) => z.boolean().default(fallback).describe(description);
const list = <Item extends z.ZodType>(item: Item, description: string) =>
  z.array(item).default([]).describe(description);
const rising = (item: z.ZodNumber) =>
  z.tuple([item, item]).refine(([least, most]) => least <= most, 'give the smaller one first');
const lifetime = {
  fromS: seconds.optional().describe('The time of the run at which it begins'),
  untilS: seconds.optional().describe('The time of the run at which it ends'),
};
const point = {
  ...placeShape({ ...DEFAULT_LIMITS, maxCoordinateM: 100_000 }),
  z: height.describe('Metres above the ground'),
};
const measures = z.array(z.enum(MEASUREMENTS)).min(1);

const station = closedObject({
  id: idSchema(DEFAULT_LIMITS),
  ...point,
  surveyed: flag('Whether the settings give its place', true),
  array: closedObject({
    bearingDeg: within(360).default(0),
    downtiltDeg: within(180).default(0),
    slantDeg: within(360).default(0),
  })
    .optional()
    .describe("As in a segment's settings. Where given, angles at the station are in the array's frame"),
});

const route = closedObject({
  points: z.array(xy).min(2),
  closed: flag('Whether the last point leads back to the first, for laps without end'),
  twoWay: flag('Whether every second vehicle drives it backwards'),
  laneM: within(50)
    .optional()
    .describe('How far vehicles keep to the right of the points. Default 2 if two-way, or else 0'),
  turnRadiusM: between(0.1, 10_000).default(8).describe('Of the corners, where their legs are long enough'),
});

const ground = closedObject({
  echo: flag('Whether it reflects, within 50 m of a station', true),
  ceilingM: height.optional().describe('A ceiling over everything, which reflects likewise'),
  grade: within(0.3).default(0).describe('The rise per metre eastwards'),
  hillsM: between(0, 20).default(0).describe('Hills this high every 200 m eastwards. They end both echoes'),
  zeroAtX: metres.default(0).describe('Where the ground is at z = 0'),
});

const traffic = closedObject({
  vehicles: count.min(1).default(usual.vehicles).describe('At a time. One that leaves is followed by a new one'),
  speedsMps: rising(between(0.05, 70))
    .default([...usual.speedsMps])
    .describe("The range of the vehicles' usual speeds"),
  headwayS: seconds.default(0).describe('Above 0, the routes start empty and the first vehicles enter this far apart'),
  antennaHeightM: height.default(usual.antennaHeightM),
  splitReports: flag('Whether motion, fixes and paths come in reports of their own, some of them late'),
  driving: z
    .enum(DRIVINGS)
    .default('routes')
    .describe("All but routes are the named scenarios' ways to drive, on their street or floor"),
  lengthM: between(1, 100_000).optional().describe('Without routes: the way after which a vehicle leaves'),
  floorM: z
    .tuple([height, height])
    .optional()
    .describe('For laps and spins: half the width and depth of the floor around the origin'),
  trucks: count.default(0).describe("Moving reflectors on the named scenarios' street"),
  paper: flag("The paper's traffic: 10 m/s, common slots, labelled paths, noise cut at 2σ and no new vehicles"),
});

const radio = closedObject({
  measures: measures.default([...usual.radios[0]]),
  others: list(measures, 'What further kinds of radio measure. The vehicles get all kinds in turn'),
  elevation: flag('Whether angles include the zenith', true),
  rangeM: between(0.001, 100).default(0.2).describe('One sigma'),
  angleDeg: between(0.001, 45).default(1).describe('One sigma, at either end'),
  lasting: share.default(usual.lasting).describe("The share of the noise's variance that lasts about a second"),
  intervalMs: interval.describe('From one report of paths to the next'),
  reachM: between(1, 1_000_000).default(200).describe('How far from a station its paths are heard'),
  bounces: z.literal([0, 1, 2]).default(1).describe("The most reflections on a path's way"),
  mostPaths: count.min(1).optional().describe("Only so many of each station's earliest paths are reported"),
  namesStations: flag('Whether paths carry baseStationId', true),
  inTurn: flag('Whether each report holds the paths of one station only'),
  blockage: share.default(usual.blockage).describe('The share of the time in which passing things block a direct path'),
  lateM: between(0, 100)
    .default(0)
    .describe('Above 0, a path that they block still arrives, on average this much longer'),
  misses: share.default(usual.misses).describe('The chance that a path is missed'),
  clutter: between(0, 100).default(usual.clutter).describe('False paths a report'),
  falseRangesM: rising(between(0, 100_000)).default([10, 150]).describe('The span of their ranges'),
  diffuse: between(0, 20).default(0).describe('Diffuse paths around each reflected one'),
  diffuseOnly: flag('Whether every third vehicle hears the diffuse paths and no others'),
  freeClocks: flag("Whether each vehicle's clock has a bias (σ 100 m) and a drift (σ 1 m/s)"),
  clockErrors: between(0.0001, 1000).default(1).describe('A factor on those two'),
  angleFrame: z
    .enum(['segment', 'vehicle'])
    .default('segment')
    .describe('Whether azimuths at the vehicle count from +x or its nose'),
  fieldOfViewDeg: between(1, 360).default(360).describe("Centred on the vehicle's nose"),
  askewDeg: between(0, 45).default(usual.askewDeg).describe("One sigma of how far a vehicle's array is turned"),
  arrayTurnDeg: within(45)
    .default(0)
    .describe("How far the stations' arrays are turned from their settings, left and right in turn"),
  nrSteps: flag("Whether paths come as delays and angles in the steps of a 5G station's reports"),
});

const motion = closedObject({
  odometry: z
    .enum(ODOMETRIES)
    .default('compass')
    .describe('gyro gives speed, yaw rate and one rough heading; gyro-alone lacks that heading'),
  intervalMs: interval.describe('From one report of motion to the next'),
  speedScale: between(0, 0.3).default(usual.speedScale).describe('One sigma of the share by which a speed is off'),
  compassErrorDeg: between(0, 45).default(usual.compassErrorDeg).describe('One sigma'),
  compassDriftDeg: between(0, 10).default(usual.compassDriftDeg).describe('Per root second'),
  fleetHeadingDeg: within(180).default(0).describe('What every compass is off by, clockwise'),
  headingBias: flag('Whether each compass has a further error of σ 2°, which the settings declare'),
  leverM: between(0, 20)
    .default(usual.leverM)
    .describe('Antennas are 0.5 to 1.5 times this far ahead of the rear axle'),
  exactSensors: flag('Whether the settings say "sensors": "exact"'),
});

const fixes = closedObject({
  fixM: between(0.001, 1000).default(usual.fixM).describe('The sigma that fixes have and state'),
  repeatedFixes: flag('A fix every second instead of one at the start'),
  wrongFixes: z.int().min(0).default(0).describe('The first so many vehicles have fixes that are 25 to 50 m off'),
  withoutFix: count.default(0).describe('So many of the first vehicles have none'),
});

export const SECTIONS = { traffic, radio, motion, fixes };

export const sceneSchema = closedObject({
  $schema: z.string().optional(),
  description: z.string().optional(),
  seed: z.string().default('0').describe('The same seed gives the same run'),
  seconds: between(1, 86_400).default(20),
  origin: closedObject({ lat: latSchema, lon: lonSchema })
    .optional()
    .describe('Where x = y = 0. Needed with lat and lon, and with GeoJSON'),
  stations: z.array(station).max(DEFAULT_LIMITS.maxTransmittersPerSegment),
  buildings: list(
    closedObject({ outline: ring, courtyards: z.array(ring).default([]), heightM: height.optional() }),
    'They reflect and cast shadows',
  ),
  geojson: z
    .union([z.string(), z.looseObject({})])
    .optional()
    .describe('More buildings: GeoJSON, or the name of its file, counted from the scene file'),
  buildingHeightM: height.default(12).describe('Of buildings that give none'),
  walls: list(
    closedObject({ from: xy, to: xy, heightM: height.optional(), ...lifetime }),
    'Thin walls, which reflect on both sides',
  ),
  shadows: flag('Whether those walls cast shadows', true),
  poles: list(closedObject({ ...point, ...lifetime }), 'Points that scatter, and are heard within 35 m'),
  landmarks: list(closedObject(point), 'Points that a vehicle sees for itself, as a laser scanner sees trees'),
  ground: ground.prefault({}),
  routes: list(route, 'The vehicles take them in turn'),
  traffic: traffic.prefault({}),
  radio: radio.prefault({}),
  motion: motion.prefault({}),
  fixes: fixes.prefault({}),
  faults: list(
    closedObject({
      kind: z.enum(Object.keys(FAULTS)),
      vehicleIds: z.array(z.string()).optional().describe('Such as car-1. Default: all'),
      ...lifetime,
    }),
    'Mistakes of the senders',
  ),
  siteFaults: list(siteFaultSchema, 'Ways in which the site is not as the settings say'),
}).meta({ title: 'A scene for tcslam simulate and tcslam plan' });

export type Scene = z.input<typeof sceneSchema>;
export type ParsedScene = z.output<typeof sceneSchema>;

export const sceneJsonSchema = (): object => z.toJSONSchema(sceneSchema, { io: 'input' });
