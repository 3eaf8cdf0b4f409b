import type { Handover, Observation } from './observation.js';
import type { EstimatorSettings } from './settings.js';

export const MODES = ['anchored', 'cooperative', 'solo', 'dead-reckoning'] as const;
export type Mode = (typeof MODES)[number];

export interface Estimate {
  vehicleId: string;
  timeMs: number;
  x: number;
  y: number;
  vx: number;
  vy: number;
  /** The covariance of x and y in m², the map's own uncertainty included. */
  xx: number;
  xy: number;
  yy: number;
  mode: Mode;
  pathsUsed: number;
  /** The antenna's height, where it is estimated. */
  z?: number | undefined;
  /** Where the nose points, where that is known. */
  yaw?: number | undefined;
  /** A radius that the horizontal error passes in under 1 position of 10,000. Absent while nothing cross-checks it. */
  protectionLevel?: number | undefined;
}

/** How far, counter-clockwise, an array's true bearing is from its settings. */
export interface ArrayTurn {
  stationId: string;
  turn: number;
  sigma: number;
}

/** A source that the others contradict, and that is set aside or corrected for now. */
export interface Finding {
  kind: 'motion' | 'fix' | 'paths' | 'range-bias' | 'time-offset' | 'noise' | 'askew';
  vehicleIds: string[];
  /** In metres for `range-bias`, in seconds for `time-offset`, in stated sigmas for `noise`, in radians for `askew`. */
  value?: number | undefined;
  /** For `motion`: those of the vehicles whose paths an anchored map bears out. */
  withSoundPaths?: string[] | undefined;
}

export const TRANSMITTER_KINDS = ['station', 'mirror', 'scatterer', 'unknown'] as const;
export type TransmitterKind = (typeof TRANSMITTER_KINDS)[number];

/** The paper's common virtual transmitter (12), with its index (14) as `seenBy`. */
export interface Transmitter {
  id: string;
  kind: TransmitterKind;
  stationId?: string | undefined;
  x: number;
  y: number;
  z: number;
  extraDistance: number;
  covariance: { xx: number; xy: number; yy: number; zz: number };
  sigmaExtraDistance: number;
  /** `pathIndex` counts in the vehicle's latest report that had paths. */
  seenBy: { vehicleId: string; pathIndex: number; pathId?: string | undefined }[];
}

/** The stretch of an upright reflecting surface that has been seen. */
export interface Wall {
  id: string;
  transmitterId: string;
  from: { x: number; y: number };
  to: { x: number; y: number };
}

export interface MapView {
  transmitters: Transmitter[];
  walls: Wall[];
}

/** A map with no trace of any vehicle, as plain JSON, that either estimator can start from. */
export interface PortableMap {
  transmitters: {
    id: string;
    kind: TransmitterKind;
    stationId?: string | undefined;
    x: number;
    y: number;
    z: number;
    extraDistance: number;
    /** The box from inside which it has been seen. */
    seenFrom?: { minX: number; minY: number; maxX: number; maxY: number } | undefined;
  }[];
  walls: Wall[];
  /** Row-major and 4n by 4n: x, y, z and extra distance of each transmitter in turn. */
  covariance: number[];
}

export const PATH_OUTCOMES = ['matched', 'tracked', 'unmatched'] as const;
export const MAP_EVENTS = ['joined', 'rejoined', 'anchored', 'reanchored', 'born', 'merged', 'retired'] as const;
export type PathOutcome = (typeof PATH_OUTCOMES)[number];
export type MapEvent = (typeof MAP_EVENTS)[number];

/** Running totals since the estimator was made; they are part of its saved state. */
export interface Counters {
  /** `matched` a transmitter, `tracked` as a candidate for one, or neither. */
  paths: Record<PathOutcome, number>;
  /** The ways back from a mistake are `rejoined` (a vehicle), `reanchored` (the map) and `merged` (a double). */
  events: Record<MapEvent, number>;
  /** Normalised innovations squared and their degrees of freedom: the ratio is near 1 where the noise is as stated. */
  innovationSum: number;
  innovationDegrees: number;
}

export function newCounters(): Counters {
  return {
    paths: { matched: 0, tracked: 0, unmatched: 0 },
    events: { joined: 0, rejoined: 0, anchored: 0, reanchored: 0, born: 0, merged: 0, retired: 0 },
    innovationSum: 0,
    innovationDegrees: 0,
  };
}

/** Pure and deterministic: no I/O, no clock, and reading (`map`, `exportMap`, `save`) changes no later result. */
export interface Estimator {
  /**
   * Takes one batch, in the caller's canonical order, in which each vehicle's times do not fall. There are no
   * duplicates, but several observations may share a vehicle and a time, and one may be up to `maxLateMs` behind
   * its vehicle's latest. Gives one estimate for each vehicle and time, and none for a vehicle not yet placed.
   * The estimator may keep the observations, so the caller must not change them afterwards.
   */
  update(observations: readonly Observation[]): Estimate[];
  /** Drops all that names the vehicle. What it taught the map stays. */
  remove(vehicleId: string): void;
  /** Takes new settings that differ in nothing that `lockedSettings` names. */
  reconfigure(settings: EstimatorSettings): void;
  map(): MapView;
  exportMap(): PortableMap;
  /** Starts from a map, on an estimator that has taken no observation yet. */
  importMap(map: PortableMap): void;
  arrayTurns?(): ArrayTurn[];
  findings?(): Finding[];
  /** What a neighbouring segment should know of the vehicle; nothing where it is not placed. */
  handover?(vehicleId: string): Handover | undefined;
  readonly counters: Readonly<Counters>;
  readonly transmitterCount: number;
  /** A detached copy of the whole state that `v8.serialize` can carry. Restoring it continues bit for bit. */
  save(): unknown;
  /** What `save` would copy, uncopied: serialise it before the next call. */
  liveState(): unknown;
}
