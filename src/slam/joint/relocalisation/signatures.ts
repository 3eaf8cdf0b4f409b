// What a vehicle brings to a search: each thing that it hears, as one well-averaged path.
import { type Gaussian, sandwich, zeros } from '../../model/matrix.js';
import {
  AT_STATION,
  AZIMUTH,
  has,
  NEARNESS,
  POSE,
  RANGE,
  ROWS,
  residualOf,
  SOURCE,
  STATION_AZIMUTH,
  STATION_ZENITH,
  ZENITH,
} from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Measured, Measurement } from '../association/measurement.js';
import { poseOf, sourceOf } from '../association/view.js';
import { jointCovariance, marginalCovariance } from '../filter/factored-filter.js';
import {
  curvatureOf,
  FILTER,
  isConfirmed,
  isPromising,
  latestPoint,
  meanOfPoints,
  type Platform,
  RATE,
  RATE_VARIANCE,
  type Track,
  VALUE,
  VALUE_VARIANCE,
} from '../initiation/tracks.js';
import type { Transmitter } from '../map/transmitters.js';
import { stateAt } from '../prediction/predictor.js';
import type { Context, Vehicle } from '../state.js';

export interface Signature extends Measured {
  stationId: string | undefined;
  /** From the vehicle's present place to where the path was measured, with the variances of that on the level and in height. */
  offset: [number, number];
  levelVariance: number;
  heightVariance: number;
  /** It comes from one of these. */
  track?: Track | undefined;
  transmitter?: Transmitter | undefined;
  /** Among its station's paths: whether it is the shortest, or clearly not, and whether one trails it from the road. */
  order: 'shortest' | 'longer' | 'unknown';
  hasGroundImage: boolean;
}

export const MOST_SIGNATURES = 10;
/** So many of each station's shortest tracks are always searched with, unless they have missed more reports than this. */
const EARLIEST = { paths: 2, misses: 2 };
/** Paths over this long are averaged, in milliseconds. */
const AVERAGED_MS = 800;
/** Above this variance of the velocity, in m²/s², a vehicle does not know where it was a moment ago. */
const KNOWN_VELOCITY = 1;
const GROUND_LAG_M = 3;

/** One path on its own. */
export function pathSignature({ rows, value, variance, path }: Measurement): Signature {
  return {
    rows,
    value,
    variance,
    stationId: path.stationId,
    offset: [0, 0],
    levelVariance: 0,
    heightVariance: 0,
    track: undefined,
    order: 'unknown',
    hasGroundImage: false,
  };
}

/** A track as it was at its last hit. */
export function latestSignature(track: Track): Signature {
  const { stationId } = track;
  const { rows, value, variance } = latestPoint(track);
  return {
    rows,
    value,
    variance,
    stationId,
    offset: [0, 0],
    levelVariance: 0,
    heightVariance: 0,
    track,
    order: 'unknown',
    hasGroundImage: false,
  };
}

function signatureOfTrack(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  platform: Platform,
  track: Track,
): Signature | undefined {
  const { layout, motion, errors } = vehicle;
  const { at, size } = layout;
  const varianceOf = (state: number): number => (state < 0 ? 0 : own.covariance[state * (size + 1)]);
  const signature = latestSignature(track);
  const { rows, value, variance } = signature;
  const { points } = track;
  const velocityVariance = varianceOf(at.vx) + varianceOf(at.vy);
  if (velocityVariance > KNOWN_VELOCITY) return track.travel.timeMs === vehicle.timeMs ? signature : undefined;
  let travel = track.travel;
  if (points.length > 0) {
    const last = points[points.length - 1];
    const mean = points
      .filter((point) => point === last || Math.abs(track.travel.timeMs - point.travel.timeMs) <= AVERAGED_MS)
      .reduce(meanOfPoints);
    // The mean of a curve lies beside it.
    const bend = ((track.travel.timeMs - mean.travel.timeMs) / 1000) ** 2 / 6;
    for (let row = RANGE; row <= STATION_ZENITH; row++) {
      if (!has(rows, row)) continue;
      value[row] = mean.value[row];
      variance[row] =
        mean.variance[row] * Math.min(errors.inflation / mean.count, 1) +
        (bend * curvatureOf(track, row, platform) * 0.5) ** 2;
    }
    travel = mean.travel;
  }
  const dt = (travel.timeMs - motion.travel.timeMs) / 1000;
  const { next, Q } = stateAt(context, vehicle, own.mean, travel);
  signature.offset = [next[X] - own.mean[X], next[Y] - own.mean[Y]];
  const square = signature.offset[0] ** 2 + signature.offset[1] ** 2;
  signature.levelVariance =
    Math.max(Q[0], Q[size + 1]) + varianceOf(at.scale) * square + (velocityVariance * dt ** 2) / 2;
  signature.heightVariance = varianceOf(at.grade) * square;
  variance[RANGE] += varianceOf(at.drift) * dt ** 2;
  if (layout.vehicleFrame)
    variance[AZIMUTH] += Q[at.heading * (size + 1)] + (varianceOf(at.turnRate) + varianceOf(at.gyroBias)) * dt ** 2;
  return signature;
}

/** The direct path is the shortest of its station, and the road's image comes just after it from the same side. */
function rank(signature: Signature, { filters, rows, stationId }: Track, tracks: Track[]): void {
  if (stationId === undefined || !has(rows, RANGE)) return;
  signature.order = 'shortest';
  for (const other of tracks) {
    if (other.filters === filters || other.stationId !== stationId || other.rows !== rows || other.misses > 1) continue;
    const lag = other.filters[VALUE] - filters[VALUE];
    const sigma = Math.sqrt(other.filters[VALUE_VARIANCE] + filters[VALUE_VARIANCE]);
    const step = Math.abs(other.misses) * Math.abs(other.filters[RATE]) * 0.2;
    if (lag < -3 * sigma - step) signature.order = 'longer';
    const [azimuth, zenith] = rows & AT_STATION ? [STATION_AZIMUTH, STATION_ZENITH] : [AZIMUTH, ZENITH];
    if (!has(rows, zenith) || Math.abs(lag) > GROUND_LAG_M) continue;
    const difference = (row: number): number =>
      residualOf(row, other.filters[row * FILTER], filters[row * FILTER]) /
      Math.sqrt(other.filters[row * FILTER + VALUE_VARIANCE] + filters[row * FILTER + VALUE_VARIANCE]);
    if (Math.abs(difference(azimuth)) > 3) continue;
    if (difference(zenith) > 2) signature.hasGroundImage = true;
    else if (difference(zenith) < -2) signature.order = 'longer';
  }
}

/** Those of the vehicle's tracks that are worth a search. */
export function searchableTracks({ tracks }: Vehicle): Track[] {
  return tracks.filter((track) => isConfirmed(track) || (track.fadeDb === 0 && isPromising(track)));
}

/** The direct path and its image in the road crowd each other, and so score low, yet they are the best way into a map. */
export function mostTelling(tracks: Track[]): Track[] {
  const byScore = tracks.toSorted((a, b) => b.score - a.score);
  if (tracks.length <= MOST_SIGNATURES) return byScore;
  const live = byScore.filter(({ rows, misses }) => has(rows, RANGE) && misses <= EARLIEST.misses);
  const earliest = live.filter(
    ({ stationId, filters }) =>
      live.filter((other) => other.stationId === stationId && other.filters[VALUE] < filters[VALUE]).length <
      EARLIEST.paths,
  );
  return [...new Set([...earliest, ...byScore])].slice(0, MOST_SIGNATURES);
}

export function trackSignatures(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  platform: Platform,
  tracks: Track[],
): Signature[] {
  return mostTelling(tracks).flatMap((track) => {
    const signature = signatureOfTrack(context, vehicle, own, platform, track);
    if (signature) rank(signature, track, tracks);
    return signature ?? [];
  });
}

/** A track's rate, where the signature has one. */
export function rateOf({ track }: Signature, row: number): { rate: number; variance: number } | undefined {
  if (!track || track.hits < 3 || track.misses > 1) return undefined;
  return { rate: track.filters[row * FILTER + RATE], variance: track.filters[row * FILTER + RATE_VARIANCE] };
}

/** The paths that transmitters of the vehicle's own submap would give it now. */
export function knownSignatures(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  transmitters: Transmitter[],
): Signature[] {
  if (transmitters.length === 0) return [];
  const { submap, belief, layout, reception } = vehicle;
  const { measured } = layout;
  const expected = context.work.rows;
  const pose = poseOf(context, vehicle, own.mean);
  const covariance = marginalCovariance(submap, belief, measured.length);
  const weight = (transmitter: Transmitter): number => transmitter.hits * (reception.links.has(transmitter) ? 100 : 1);
  return transmitters
    .toSorted((a, b) => weight(b) - weight(a))
    .slice(0, MOST_SIGNATURES)
    .map((transmitter) => {
      const source = sourceOf(context, submap, transmitter, undefined, 0);
      const joint = jointCovariance(submap, belief, covariance, source.columns);
      expected.predict(pose, source.value, source.propagation);
      const variance = zeros(ROWS);
      for (const row of [RANGE, AZIMUTH, ZENITH, NEARNESS]) {
        const h = measured
          .map((part) => expected.byPose[row * POSE + part])
          .concat(expected.bySource.slice(row * SOURCE, (row + 1) * SOURCE));
        variance[row] = Math.max(sandwich(h, joint, h.length)[0], 1e-12);
      }
      // Being a mirror is an assumption, which must not count as a measured parallax.
      variance[NEARNESS] += ((transmitter.kind === 'unknown' ? 1 : 0.05) * expected.value[NEARNESS]) ** 2;
      const rows = (1 << RANGE) | (1 << AZIMUTH) | (1 << ZENITH) | (1 << NEARNESS);
      const { stationId } = transmitter;
      return {
        rows,
        value: expected.value.slice(),
        variance,
        stationId,
        offset: [0, 0],
        levelVariance: 0,
        heightVariance: 0,
        transmitter,
        order: 'unknown',
        hasGroundImage: false,
      };
    });
}
