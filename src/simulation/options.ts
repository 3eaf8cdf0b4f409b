// What a scenario can vary. An option that is off draws no random number, so a new one leaves the others' traffic as it is.
import { DEGREE } from '../slam/model/angles.js';
import { DEFAULT_SETTINGS } from '../slam/settings.js';
import type { Place, PlaceName } from './places.js';
import type { SiteFault } from './site-faults.js';

export const MEASUREMENTS = ['range', 'vehicle-angles', 'station-angles'] as const;
export type Measurement = (typeof MEASUREMENTS)[number];
/** `routes` follows the place's roads. The next five belong to the street, and the last two to a floor. */
export const DRIVINGS = [
  'routes',
  'cruise',
  'stop-and-go',
  'red-light',
  'crossing',
  'u-turn',
  'laps',
  'spins',
] as const;
export const ODOMETRIES = ['compass', 'gyro', 'gyro-alone', 'speed', 'none'] as const;

interface SiteOptions {
  place: PlaceName | Place;
  /** The road's steady rise per metre eastwards, and the height of the hills on top of it. */
  grade: number;
  hillsM: number;
  /** Whether the first station's place is known. */
  surveyed: boolean;
  /** Of the place's own stations, only every so-manyth is surveyed. */
  surveyEvery: number;
  secondStation: 'none' | 'surveyed' | 'unsurveyed';
  /** Whether stations give their angles in the frame of a tilted array. */
  arrayFrame: boolean;
  /** How far the first station's array is turned from its settings; the next is turned the other way. */
  arrayTurnDeg: number;
  /** Whether walls that stand by themselves block paths. Buildings always do. */
  shadows: boolean;
  trucks: number;
  /** What happens to one facade at `WALL_CHANGE_S`. */
  wallChange: 'none' | 'goes' | 'comes';
  /** The most reflections on a path's way. */
  bounces: 0 | 1 | 2;
}

interface TrafficOptions {
  vehicles: number;
  driving: (typeof DRIVINGS)[number];
  antennaHeightM: number;
  /** The range of the vehicles' usual speeds. */
  speedsMps: readonly [number, number];
  /** Above 0, the road starts empty and the first vehicles enter this far apart. */
  headwayS: number;
  /** Odometry, fixes and paths come in reports of their own, at their own times. */
  splitReports: boolean;
  /** Slots from one report of motion, and of paths, to the next. */
  motionEvery: number;
  pathsEvery: number;
}

interface OdometryOptions {
  /** `gyro` gives speed, yaw rate and one rough heading; `gyro-alone` lacks that heading. */
  odometry: (typeof ODOMETRIES)[number];
  /** A constant error of each compass that the settings declare. */
  headingBias: boolean;
  // The settings say nothing of the rest. Each is one sigma over the vehicles, but for the fleet's error and the lever.
  speedScale: number;
  compassErrorDeg: number;
  /** Per root second. */
  compassDriftDeg: number;
  /** What every compass is off by, clockwise. */
  fleetHeadingDeg: number;
  /** Each antenna is between half and one and a half times this far ahead of the rear axle. */
  leverM: number;
}

interface RadioOptions {
  /** What each kind of radio measures. The vehicles get the kinds in turn. */
  radios: readonly (readonly Measurement[])[];
  /** Whether paths carry `baseStationId`. */
  namesStations: boolean;
  /** Whether each report holds the paths of one station only. */
  inTurn: boolean;
  /** The share of the time in which a station's direct path is blocked. */
  blockage: number;
  /** Above 0, a blocked path still arrives, on average this much longer. */
  lateM: number;
  /** The chance that a path is missed. */
  misses: number;
  /** False paths per report. */
  clutter: number;
  /** Diffuse paths around each reflected one. */
  diffuse: number;
  /** Whether every third vehicle hears the diffuse paths and no others. */
  diffuseOnly: boolean;
  /** The radio's noise in range and angle, as a multiple of the default. */
  radioNoise: number;
  /** A further factor on the noise of angles. */
  angleNoise: number;
  /** The share of the noise's variance that lasts about a second. */
  lasting: number;
  /** One sigma of how far each vehicle's array is turned from its nose. */
  askewDeg: number;
  /** Centred on the nose. */
  fieldOfViewDeg: number;
  elevation: boolean;
  freeClocks: boolean;
  /** The size of free clocks' errors, as a multiple of the usual. */
  clockErrors: number;
  angleFrame: 'segment' | 'vehicle';
  /** Only so many of each station's earliest paths are reported. */
  mostPaths: number;
  /** Whether paths come as delays and angles in the steps of a 5G station's reports. */
  nrSteps: boolean;
}

interface FixOptions {
  /** The sigma that fixes have and state. */
  fixM: number;
  /** A fix every second instead of one at the start. */
  repeatedFixes: boolean;
  /** The first so many vehicles have a fix that is 25 to 50 m off; the last so many have none. */
  wrongFixes: number;
  withoutFix: number;
}

export interface Scenario extends SiteOptions, TrafficOptions, OdometryOptions, RadioOptions, FixOptions {
  /** How long a run must be to show the case, where the usual length will not do. */
  seconds?: number;
  /** Positions before this time of the run are not evaluated, because no estimator could know better. */
  judgedFromS: number;
  /** The paper's traffic: straight driving at 10 m/s, common slots, tracked paths, noise cut at 2σ. */
  paper: boolean;
  /** Whether the settings say `sensors: "exact"`. */
  exactSensors: boolean;
  /** Mistakes of the senders, applied in this order. */
  faults: readonly Fault[];
  /** Ways in which the site is not as the settings say, or does not stay as it was. */
  siteFaults: readonly SiteFault[];
}

export interface Fault {
  /** A key of `FAULTS`. */
  kind: string;
  /** Where absent, every vehicle. */
  vehicleIds?: readonly string[] | undefined;
  /** Times of the run; where absent, its start and its end. */
  fromS?: number | undefined;
  untilS?: number | undefined;
}

export const SLOT_MS = 100;
export const WALL_CHANGE_S = 10;

/** One sigma of a path's range in metres, and of its angles in radians. */
export function radioSigmas({ radioNoise, angleNoise }: Scenario): { range: number; angle: number } {
  return { range: radioNoise * DEFAULT_SETTINGS.noise.range, angle: radioNoise * angleNoise * DEGREE };
}

export const STREET: Scenario = {
  judgedFromS: 0,
  paper: false,
  exactSensors: false,
  faults: [],
  siteFaults: [],

  place: 'street',
  grade: 0,
  hillsM: 0,
  surveyed: true,
  surveyEvery: 1,
  secondStation: 'none',
  arrayFrame: false,
  arrayTurnDeg: 0,
  shadows: false,
  trucks: 0,
  wallChange: 'none',
  bounces: 1,

  vehicles: 8,
  driving: 'cruise',
  antennaHeightM: DEFAULT_SETTINGS.antennaHeight,
  speedsMps: [7, 12],
  headwayS: 0,
  splitReports: false,
  motionEvery: 1,
  pathsEvery: 1,

  odometry: 'compass',
  headingBias: false,
  speedScale: 0,
  compassErrorDeg: 0,
  compassDriftDeg: 0,
  fleetHeadingDeg: 0,
  leverM: 0,

  radios: [['range', 'vehicle-angles']],
  namesStations: false,
  inTurn: false,
  blockage: 0.25,
  lateM: 0,
  misses: 0.1,
  clutter: 1,
  diffuse: 0,
  diffuseOnly: false,
  radioNoise: 1,
  angleNoise: 1,
  lasting: 0,
  askewDeg: 0,
  fieldOfViewDeg: 360,
  elevation: true,
  freeClocks: false,
  clockErrors: 1,
  angleFrame: 'segment',
  mostPaths: Number.POSITIVE_INFINITY,
  nrSteps: false,

  fixM: DEFAULT_SETTINGS.noise.fix,
  repeatedFixes: false,
  wrongFixes: 0,
  withoutFix: 0,
};
