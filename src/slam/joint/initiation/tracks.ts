// Cheap tracks of a vehicle's unmatched paths. Each row is followed at a constant rate, so a track needs neither a map
// nor the right odometry, and knows no kind of path by name. Its history is kept as normal points, for a fit later.
import { zeros } from '../../model/matrix.js';
import {
  AZIMUTH,
  countRows,
  has,
  isArrival,
  RANGE,
  ROWS,
  type RowSet,
  residualOf,
  STATION_AZIMUTH,
  STATION_ZENITH,
  ZENITH,
  zeroRows,
} from '../../model/path-rows.js';
import { clamp } from '../../model/statistics.js';
import { PATH_GATE } from '../association/gate.js';
import {
  clutterDensity,
  firstFrom,
  hasSpoken,
  type Measured,
  type Measurement,
  widestRangeVariance,
} from '../association/measurement.js';
import { mayShareStation } from '../map/transmitters.js';
import type { Travel } from '../prediction/predictor.js';

/** The mean of a few successive paths, at the mean of the vehicle's travel. `variance` is that of one path. */
export interface NormalPoint extends Measured {
  count: number;
  travel: Travel;
}

export interface Track {
  rows: RowSet;
  stationId: string | undefined;
  pathId: string | undefined;
  startMs: number;
  /** The vehicle's travel at the last hit. */
  travel: Travel;
  /** For each row: its value and rate at the last hit, their variances, and their covariance. */
  filters: number[];
  points: NormalPoint[];
  hits: number;
  /** Reports since its last hit that should have had one. */
  misses: number;
  /** The log odds that it is a transmitter, against false paths. */
  score: number;
  /** The sum of its innovations' chi-squares, each per degree of freedom. */
  misfit: number;
  /** How many of its paths had others close by, as diffuse ones have. */
  crowdedHits: number;
  /** How far below the strongest path of its report it last arrived, in dB, where powers are given. */
  fadeDb: number | undefined;
  /** The count of hits at which it is next fitted. */
  fitAt: number;
}

export const [VALUE, RATE, VALUE_VARIANCE, RATE_VARIANCE, COVARIANCE, FILTER] = [0, 1, 2, 3, 4, 5];

/** What a vehicle brings to its tracks. */
export interface Platform {
  travel: Travel;
  speed: number;
  /** Its velocity in the frame of the azimuths, and the variance of a range's rate by that, where odometry gives it. */
  velocity: [number, number] | undefined;
  rateVariance: number;
  /** Whether its own turns show in the azimuths, and whether a range says little of the distance. */
  turnsUnseen: boolean;
  hasFreeClock: boolean;
  /** Diffuse transmitters show for a moment each, so a vehicle that is still searching remembers those it has lost. */
  isSearching: boolean;
}

/** A path this far below its report's strongest is seldom direct, and often diffuse. */
export const FAINT_DB = 15;
const MOST_TRACKS = 48;
const PATIENCE = { misses: 5, searchingMisses: 30, ms: 4000 };
const MISS_PENALTY = 1.2;
const SAME_ID_BONUS = 3;
/** A track that has lost its source has a wide gate, and a lone path that is this much likelier false would lead it astray. */
const LEAST_LOG_ODDS = -1;
const PROMISING_SCORE = 4;
const CONFIRMED = { hits: 4, score: 9, misfit: 2 };
/** A track that fits this badly will never be confirmed, yet keeps its paths from starting a better one. */
const ASTRAY = { hits: 8, misfit: 2.5 };
/** Whatever its odometry says, a vehicle may have moved this far between two reports, in metres. */
const LEAST_STEP_M = 1;
/** A scatterer can be this near, in metres, however long its path is. */
const NEAR_SOURCE_M = 12;
/** One sigma of a vehicle's acceleration in m/s², at rest, per m/s and at most; and of its unreported turns in rad/s and rad/s². */
const MANOEUVRE = { least: 0.3, perSpeed: 0.2, most: 2.5, turnRate: 0.3, turnAcceleration: 0.5, lastsS: 0.3 };
/** A track is aided where this share of its paths had neighbours. The rest are sigmas: in radians, as a share, and in 1/m. */
const AIDED = { crowdedShare: 0.3, direction: 0.04, unknownSlope: 0.1, nearness: 0.08 };
const POINTS = { most: 8, paths: 3, ms: 350, mergedWithinM: 1, mergedWithinRad: 0.3 };

export function isConfirmed({ hits, score, misfit }: Track): boolean {
  return hits >= CONFIRMED.hits && score >= CONFIRMED.score && misfit <= CONFIRMED.misfit * hits;
}

/** Good enough to search the map with, where its doubt is weighed in. */
export function isPromising(track: Track): boolean {
  const { misses, score, misfit, hits } = track;
  return isConfirmed(track) || (misses === 0 && score >= PROMISING_SCORE && misfit <= CONFIRMED.misfit * hits);
}

/** The least distance at which a source makes an angle of this track turn. */
function leverOf({ rows, filters }: Track, row: number, platform: Platform): number {
  const range = has(rows, RANGE) && !platform.hasFreeClock ? filters[VALUE] : NEAR_SOURCE_M;
  return clamp(range, 1, row >= STATION_AZIMUTH ? Number.POSITIVE_INFINITY : NEAR_SOURCE_M);
}

/** One sigma of a row's second derivative: what passing a source and the vehicle's own manoeuvres give. */
export function curvatureOf(track: Track, row: number, platform: Platform): number {
  const { rows, filters } = track;
  const speed = Math.max(platform.speed, Math.abs(filters[RATE]));
  const lever = leverOf(track, row, platform);
  const at = FILTER * (has(rows, AZIMUTH) ? AZIMUTH : STATION_AZIMUTH);
  const seen = has(rows, at / FILTER)
    ? Math.abs(filters[at + RATE]) + Math.sqrt(filters[at + RATE_VARIANCE])
    : Number.POSITIVE_INFINITY;
  const sweep = Math.min(
    has(rows, AZIMUTH) ? seen : Math.max(seen, speed / 30),
    (Math.max(speed, 1) / leverOf(track, AZIMUTH, platform)) * 3,
  );
  const manoeuvre = Math.min(MANOEUVRE.least + MANOEUVRE.perSpeed * speed, MANOEUVRE.most);
  if (row === RANGE) return Math.min(sweep, speed / lever) * speed + manoeuvre;
  return (
    (sweep * speed + manoeuvre / 2) / Math.max(lever, 2) +
    sweep ** 2 +
    (row === AZIMUTH && platform.turnsUnseen ? MANOEUVRE.turnAcceleration : 0)
  );
}

/**
 * Among crowded paths a constant rate would chain any of them together, so there the odometry helps: it gives a range's
 * rate, and an angle's as far as the source's distance is known.
 */
function aid({ rows, hits }: Track, filters: number[], [vx, vy]: [number, number], rateVariance: number): void {
  const zenith = has(rows, ZENITH) ? filters[ZENITH * FILTER] : Math.PI / 2;
  const [cos, sin] = [Math.cos(filters[AZIMUTH * FILTER]), Math.sin(filters[AZIMUTH * FILTER])];
  const [towards, across] = [vx * cos + vy * sin, vx * sin - vy * cos];
  const variance =
    rateVariance + (AIDED.direction * across) ** 2 + (has(rows, ZENITH) ? 0 : (AIDED.unknownSlope * towards) ** 2);
  filters[RATE] = -towards * Math.sin(zenith);
  filters[RATE_VARIANCE] = variance;
  filters[COVARIANCE] = clamp(filters[COVARIANCE], 0, Math.sqrt(variance * filters[VALUE_VARIANCE]) / 2);
  if (hits > 1) return;
  const nearness = Math.min(1 / Math.max(filters[VALUE], 0.5), 2);
  const sigma = Math.max(AIDED.nearness, nearness / 2);
  for (let row = AZIMUTH; row <= ZENITH; row++) {
    const sweep = row === AZIMUTH ? across / Math.max(Math.sin(zenith), 0.1) : -towards * Math.cos(zenith);
    filters[row * FILTER + RATE] = sweep * nearness;
    filters[row * FILTER + RATE_VARIANCE] = (sweep * sigma) ** 2 + rateVariance * sigma ** 2;
  }
}

export const isCrowded = ({ crowdedHits, hits }: Track): boolean => crowdedHits > AIDED.crowdedShare * hits;

export const mayBeDiffuse = (track: Track): boolean => isCrowded(track) || (track.fadeDb ?? 0) > FAINT_DB;

const predicted = zeros(FILTER * (STATION_ZENITH + 1));

/** The track's filters at the platform's time, valid until the next call. */
function predict(track: Track, platform: Platform): number[] {
  const filters = predicted;
  for (let at = 0; at < filters.length; at++) filters[at] = track.filters[at];
  const dt = (platform.travel.timeMs - track.travel.timeMs) / 1000;
  const span = Math.max(Math.abs(dt), 1e-9);
  const isAided = platform.velocity !== undefined && isArrival(track.rows) && isCrowded(track);
  if (isAided && platform.velocity) aid(track, filters, platform.velocity, platform.rateVariance);
  const lasts = Math.min(3 * span, Math.max(MANOEUVRE.lastsS, span));
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    if (!has(track.rows, row)) continue;
    const at = row * FILTER;
    let walk = 0;
    if (isAided && row <= ZENITH && (track.hits === 1 || row === RANGE)) walk = 0;
    else if (track.hits === 1) {
      const speed = Math.max(platform.speed, (LEAST_STEP_M * (track.misses || 1)) / span);
      const turn = row === AZIMUTH && platform.turnsUnseen ? MANOEUVRE.turnRate : 0;
      filters[at + RATE_VARIANCE] = (row === RANGE ? speed : speed / leverOf(track, row, platform) + turn) ** 2;
    } else walk = curvatureOf(track, row, platform) ** 2 * lasts * span;
    filters[at + VALUE] += filters[at + RATE] * dt;
    filters[at + VALUE_VARIANCE] += dt * (2 * filters[at + COVARIANCE] + dt * (filters[at + RATE_VARIANCE] + walk / 3));
    filters[at + COVARIANCE] += dt * (filters[at + RATE_VARIANCE] + walk / 2);
    filters[at + RATE_VARIANCE] += walk;
  }
  return filters;
}

interface Pairing {
  track: Track;
  filters: number[];
  measurement: Measurement;
  chiSquare: number;
  logOdds: number;
}

function pair(track: Track, filters: number[], measurement: Measurement): Pairing | undefined {
  const { rows, value, variance, path } = measurement;
  if (rows !== track.rows || !mayShareStation(track.stationId, path.stationId)) return undefined;
  const gate = PATH_GATE[countRows(rows)];
  let chiSquare = 0;
  let volume = 1;
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    const total = filters[row * FILTER + VALUE_VARIANCE] + variance[row];
    chiSquare += residualOf(row, value[row], filters[row * FILTER + VALUE]) ** 2 / total;
    if (!(chiSquare <= gate)) return undefined;
    volume *= 2 * Math.PI * total;
  }
  const bonus = path.id !== undefined && path.id === track.pathId ? SAME_ID_BONUS : 0;
  const logOdds = bonus - chiSquare / 2 - Math.log(Math.sqrt(volume) * clutterDensity(measurement, rows));
  if (track.hits > 1 && measurement.neighbours === 0 && logOdds < LEAST_LOG_ODDS) return undefined;
  return { track, filters: filters.slice(), measurement, chiSquare, logOdds };
}

/** The track's filtered values at its last hit. */
export function latestPoint({ rows, filters, travel }: Track): NormalPoint {
  const [value, variance] = [zeros(ROWS), zeros(ROWS)];
  for (let row = RANGE; row <= STATION_ZENITH; row++)
    [value[row], variance[row]] = [filters[row * FILTER + VALUE], filters[row * FILTER + VALUE_VARIANCE]];
  return { rows, value, variance, count: 1, travel };
}

export function meanOfPoints(a: NormalPoint, b: NormalPoint): NormalPoint {
  const share = b.count / (a.count + b.count);
  const mix = (one: number, other: number): number => one + share * (other - one);
  const value = zeroRows();
  const variance = zeroRows();
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    value[row] = a.value[row] + share * residualOf(row, b.value[row], a.value[row]);
    variance[row] = mix(a.variance[row], b.variance[row]);
  }
  const [from, to] = [a.travel, b.travel];
  const travel = {
    timeMs: mix(from.timeMs, to.timeMs),
    x: mix(from.x, to.x),
    y: mix(from.y, to.y),
    distance: mix(from.distance, to.distance),
    yaw: mix(from.yaw, to.yaw),
    variance: mix(from.variance, to.variance),
    turnVariance: mix(from.turnVariance, to.turnVariance),
    held:
      from.held && from.held.run === to.held?.run
        ? {
            ...to.held,
            x: mix(from.held.x, to.held.x),
            y: mix(from.held.y, to.held.y),
            heading: mix(from.held.heading, to.held.heading),
          }
        : undefined,
  };
  return { rows: a.rows, value, variance, count: a.count + b.count, travel };
}

/** Where the history is full, the two points nearest together become one, so a slow vehicle keeps a long baseline. */
function remember({ points }: Track, { rows, value, variance }: Measurement, { travel, speed }: Platform): void {
  const point = { rows, value, variance, count: 1, travel };
  const last = points.at(-1);
  if (last && last.count < POINTS.paths && Math.abs(travel.timeMs - last.travel.timeMs) < POINTS.ms) {
    points[points.length - 1] = meanOfPoints(last, point);
    return;
  }
  if (points.push(point) <= POINTS.most) return;
  const gaps = points.slice(1, -1).map(({ travel: to }, i) => {
    const from = points[i].travel;
    const metres = Math.max(
      Math.hypot(to.x - from.x, to.y - from.y),
      (speed * Math.abs(to.timeMs - from.timeMs)) / 1000,
    );
    return Math.max(metres / POINTS.mergedWithinM, Math.abs(to.yaw - from.yaw) / POINTS.mergedWithinRad) + i / 1000;
  });
  const least = Math.min(...gaps);
  const at = gaps.indexOf(least);
  if (least < 1) points.splice(at, 2, meanOfPoints(points[at], points[at + 1]));
  else points.shift();
}

function extend({ track, filters, measurement, chiSquare, logOdds }: Pairing, platform: Platform): void {
  const { rows, value, variance } = measurement;
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    if (!has(rows, row)) continue;
    const at = row * FILTER;
    const total = filters[at + VALUE_VARIANCE] + variance[row];
    const innovation = residualOf(row, value[row], filters[at + VALUE]);
    filters[at + VALUE] += (filters[at + VALUE_VARIANCE] / total) * innovation;
    filters[at + RATE] += (filters[at + COVARIANCE] / total) * innovation;
    filters[at + RATE_VARIANCE] = Math.max(filters[at + RATE_VARIANCE] - filters[at + COVARIANCE] ** 2 / total, 0);
    filters[at + COVARIANCE] *= variance[row] / total;
    filters[at + VALUE_VARIANCE] *= variance[row] / total;
  }
  measurement.isTaken = true;
  track.filters = filters;
  track.travel = platform.travel;
  track.hits++;
  if (measurement.neighbours > 0) track.crowdedHits++;
  track.misses = 0;
  track.score += logOdds;
  track.misfit += chiSquare / countRows(rows);
  track.fadeDb = measurement.fadeDb;
  track.pathId = measurement.path.id;
  remember(track, measurement, platform);
}

function startTrack(measurement: Measurement, platform: Platform): Track {
  const { rows, value, variance, path } = measurement;
  const filters = zeros(FILTER * (STATION_ZENITH + 1));
  for (let row = RANGE; row <= STATION_ZENITH; row++) {
    filters[row * FILTER + VALUE] = value[row];
    filters[row * FILTER + VALUE_VARIANCE] = variance[row];
  }
  const { travel } = platform;
  const points = [{ rows, value, variance, count: 1, travel }];
  return {
    rows,
    stationId: path.stationId,
    pathId: path.id,
    startMs: travel.timeMs,
    travel,
    filters,
    points,
    hits: 1,
    misses: 0,
    score: 0,
    misfit: 1,
    crowdedHits: measurement.neighbours > 0 ? 1 : 0,
    fadeDb: undefined,
    fitAt: 0,
  };
}

const isOpen = ({ isTaken }: Measurement): boolean => !isTaken;

/** Extends the tracks by one report's paths that are not yet taken, and starts new ones. Gives how many were extended. */
export function updateTracks(tracks: Track[], measurements: Measurement[], platform: Platform): number {
  const open = measurements.filter(isOpen);
  const rangeVariance = widestRangeVariance(open);
  const pairings: Pairing[] = [];
  for (const track of tracks) {
    if (!hasSpoken(measurements, track.stationId)) continue;
    if (++track.misses > PATIENCE.misses + 1) continue;
    if (track.misses <= PATIENCE.misses) track.score -= MISS_PENALTY;
    if (open.length === 0) continue;
    const filters = predict(track, platform);
    const reach = Math.sqrt(PATH_GATE[countRows(track.rows)] * (filters[VALUE_VARIANCE] + rangeVariance));
    for (let i = firstFrom(open, filters[VALUE] - reach); i < open.length; i++) {
      if (open[i].value[RANGE] > filters[VALUE] + reach) break;
      const pairing = pair(track, filters, open[i]);
      if (pairing) pairings.push(pairing);
    }
  }
  let extended = 0;
  if (pairings.length > 1) pairings.sort((a, b) => b.logOdds - a.logOdds);
  for (const pairing of pairings) {
    const { track, measurement } = pairing;
    if (track.misses === 0 || measurement.isTaken) continue;
    if (track.misses <= PATIENCE.misses) track.score += MISS_PENALTY;
    extend(pairing, platform);
    extended++;
  }
  let kept = 0;
  for (const track of tracks) {
    const patience =
      platform.isSearching && isConfirmed(track) ? PATIENCE.searchingMisses : Math.min(track.hits, PATIENCE.misses);
    if (track.hits >= ASTRAY.hits && track.misfit > ASTRAY.misfit * track.hits) continue;
    if (track.misses <= patience && Math.abs(platform.travel.timeMs - track.travel.timeMs) <= PATIENCE.ms)
      tracks[kept++] = track;
  }
  while (tracks.length > kept) tracks.pop();
  for (const measurement of open)
    if (!measurement.isTaken && tracks.length < MOST_TRACKS) tracks.push(startTrack(measurement, platform));
  return extended;
}
