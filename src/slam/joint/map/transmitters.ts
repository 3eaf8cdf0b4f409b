// A transmitter's record: when and from where it was heard or missed.
import { wrapAngle } from '../../model/angles.js';
import { FOURTH, type Propagation, zeroRows } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { varianceOf } from '../filter/factored-filter.js';
import type { Submap, Vehicle } from '../state.js';
import { addSpan, type Sector, widenSector } from './sectors.js';

export interface Box {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** The paper's common virtual transmitter, (12). */
export interface Transmitter {
  id: string;
  /** Where its block starts in the submap's μ. A `station`'s fourth number is the turn of its array. */
  column: number;
  /** An `unknown` one is held as a mirror, but a scatterer has not been ruled out. */
  kind: 'station' | 'mirror' | 'double' | 'scatterer' | 'unknown';
  stationId: string | undefined;
  hits: number;
  /** Reports in a row that missed it from where it used to be heard. */
  misses: number;
  /** The count of hits at which the map should next take its pending information. */
  updateAt: number;
  /** The running mean of its innovations' chi-square per degree of freedom. */
  misfit: number;
  /** How far below the strongest path of a report it lately arrived, in dB; 0 where no power is given. */
  fadeDb: number;
  /** Whether it began as a crowded or a faint path that no upright wall explains. */
  mayBeDiffuse: boolean;
  seenFrom: Box;
  /** The last place from which it was heard, and the road's height there. */
  lastSeenFrom: [number, number, number];
  sector: Sector;
  /** Transmitters that one report heard together with it, and that therefore are not its doubles. */
  distinctFrom: Set<string>;
  /** The serial of the first vehicle that heard it, and whether another has. */
  firstHeardBy: number;
  isShared: boolean;
}

/** What a vehicle remembers of a transmitter that it has lately heard. */
export interface Link {
  /** The vehicle's report in which it was last heard, its time, and the reports since that should have had it. */
  report: number;
  timeMs: number;
  misses: number;
  hits: number;
  /** The last innovations, and the running mean of those in range, all in sigmas. */
  innovations: number[];
  meanRangeInnovation: number;
  /** The bearings from the transmitter at the last two hits of an unbroken run; NaN where there were fewer. */
  bearing: number;
  earlierBearing: number;
}

export interface Reception {
  links: Map<Transmitter, Link>;
  /** Of the latest report with paths: the paper's index (14). */
  matches: { transmitter: Transmitter; pathIndex: number; pathId: string | undefined }[];
  matchedAtMs: number;
  /** One bit for each twelfth of a turn from the nose from which a path has come. */
  fieldOfView: number;
}

export function newReception(fieldOfView = 0): Reception {
  return { links: new Map(), matches: [], matchedAtMs: Number.NEGATIVE_INFINITY, fieldOfView };
}

/** The cost of a report grows with the square of the transmitters that it is matched to, and the accuracy hardly does. */
const MOST_LINKS = 32;

/** How many more transmitters the vehicle may take up. With no room, it neither matches, misses nor starts others. */
export const roomForLinks = ({ links }: Reception): number => MOST_LINKS - links.size;

/** Heard across this angle, in radians, a scatterer could not have passed for a mirror. */
const PROVING_SECTOR = 0.2;

export function newTransmitter(
  id: string,
  column: number,
  kind: Transmitter['kind'],
  stationId: string | undefined,
): Transmitter {
  const far = Number.POSITIVE_INFINITY;
  return {
    id,
    column,
    kind,
    stationId,
    hits: 0,
    misses: 0,
    updateAt: 0,
    misfit: 1,
    fadeDb: 0,
    mayBeDiffuse: false,
    seenFrom: { minX: far, minY: far, maxX: -far, maxY: -far },
    lastSeenFrom: [Number.NaN, Number.NaN, 0],
    sector: { centre: Number.NaN, least: 0, most: 0, spans: [] },
    distinctFrom: new Set(),
    firstHeardBy: -1,
    isShared: false,
  };
}

export function newLink(report: number, timeMs: number): Link {
  return {
    report,
    timeMs,
    misses: 0,
    hits: 0,
    innovations: zeroRows(),
    meanRangeInnovation: 0,
    bearing: Number.NaN,
    earlierBearing: Number.NaN,
  };
}

/** What the variances of its paths are multiplied by at first, and the hits that halve that. */
const SLIDING = { inflation: 8, hits: 300 };

/** A diffuse reflection slides along its wall as the vehicle moves, so its errors last. One that stays put earns trust. */
export function slidingInflation({ mayBeDiffuse, hits }: Transmitter): number {
  return mayBeDiffuse ? 1 + (SLIDING.inflation - 1) / (1 + hits / SLIDING.hits) : 1;
}

export function propagationOf({ kind }: Transmitter): Propagation {
  return kind === 'station' ? 'direct' : kind === 'unknown' ? 'mirror' : kind;
}

export function extraOf({ mu }: Submap, { kind, column }: Transmitter): number {
  return kind === 'scatterer' ? mu[column + FOURTH] : 0;
}

export function extraVarianceOf(submap: Submap, { kind, column }: Transmitter): number {
  return kind === 'scatterer' ? Math.max(varianceOf(submap, column + FOURTH), 0) : 0;
}

/** The length of its path to a point. */
export function lengthTo(submap: Submap, transmitter: Transmitter, x: number, y: number, z: number): number {
  const { mu } = submap;
  const { column } = transmitter;
  return (
    Math.sqrt((mu[column] - x) ** 2 + (mu[column + 1] - y) ** 2 + (mu[column + 2] - z) ** 2) +
    extraOf(submap, transmitter)
  );
}

export function levelDistance({ mu }: Submap, a: Transmitter, b: Transmitter): number {
  return Math.sqrt((mu[a.column] - mu[b.column]) ** 2 + (mu[a.column + 1] - mu[b.column + 1]) ** 2);
}

/** Whether it is taken for a surveyed station. */
export function isStation({ placement }: Submap, transmitter: Transmitter): boolean {
  return transmitter.kind === 'station' || placement.anchor?.transmitter === transmitter;
}

export function mayShareStation(a: string | undefined, b: string | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

export function wereSeenTogether(a: Transmitter, b: Transmitter): boolean {
  return a.distinctFrom.has(b.id) || b.distinctFrom.has(a.id);
}

export function include(box: Box, x: number, y: number): void {
  box.minX = Math.min(box.minX, x);
  box.minY = Math.min(box.minY, y);
  box.maxX = Math.max(box.maxX, x);
  box.maxY = Math.max(box.maxY, y);
}

/** How far a place lies outside a box; negative inside. */
export function outside({ minX, minY, maxX, maxY }: Box, x: number, y: number): number {
  return Math.max(minX - x, x - maxX, minY - y, y - maxY);
}

export function mapBox(box: Box, map: (x: number, y: number) => [number, number]): Box {
  if (!Number.isFinite(box.minX)) return box;
  const [x, y] = map(box.minX, box.minY);
  const mapped = { minX: x, minY: y, maxX: x, maxY: y };
  include(mapped, ...map(box.minX, box.maxY));
  include(mapped, ...map(box.maxX, box.minY));
  include(mapped, ...map(box.maxX, box.maxY));
  return mapped;
}

export function bearingTo({ mu }: Submap, { column }: Transmitter, x: number, y: number): number {
  return Math.atan2(y - mu[column + 1], x - mu[column]);
}

/** Records that it was heard from a place, by a vehicle whose word counts. */
export function noteHeardFrom(submap: Submap, transmitter: Transmitter, x: number, y: number): number {
  include(transmitter.seenFrom, x, y);
  const bearing = bearingTo(submap, transmitter, x, y);
  const { sector } = transmitter;
  widenSector(sector, bearing);
  if (transmitter.kind === 'unknown' && sector.most - sector.least > PROVING_SECTOR) transmitter.kind = 'mirror';
  return bearing;
}

/** `s` is the vehicle's mean. What a doubted vehicle hears is remembered by it alone. */
export function noteHit(
  vehicle: Vehicle,
  transmitter: Transmitter,
  s: number[],
  hits: number,
  isTrusted: boolean,
): Link {
  const { reception, layout, reports, timeMs } = vehicle;
  reception.matchedAtMs = timeMs;
  const link = reception.links.get(transmitter) ?? newLink(reports, timeMs);
  if (link.hits === 0) reception.links.set(transmitter, link);
  const isUnbroken = link.misses <= 1;
  link.report = reports;
  link.timeMs = timeMs;
  link.misses = 0;
  link.hits++;
  if (!isTrusted) return link;

  transmitter.hits += hits;
  transmitter.misses = 0;
  if (transmitter.firstHeardBy < 0) transmitter.firstHeardBy = vehicle.serial;
  else if (transmitter.firstHeardBy !== vehicle.serial && link.hits + hits > 4) transmitter.isShared = true;
  transmitter.lastSeenFrom[0] = s[X];
  transmitter.lastSeenFrom[1] = s[Y];
  transmitter.lastSeenFrom[2] = layout.at.z < 0 ? vehicle.motion.roadZ : s[layout.at.z];
  const bearing = noteHeardFrom(vehicle.submap, transmitter, s[X], s[Y]);
  // A span lags by one hit, so that a false path just past a wall's end does not lengthen it.
  if (isUnbroken && transmitter.kind !== 'scatterer' && Math.abs(wrapAngle(link.earlierBearing - link.bearing)) < 1)
    addSpan(transmitter.sector, link.earlierBearing, link.bearing);
  link.earlierBearing = isUnbroken ? link.bearing : Number.NaN;
  link.bearing = bearing;
  return link;
}
