// Tells a track's kind from its angles at the vehicle.
import type { Gaussian } from '../../model/matrix.js';
import { AZIMUTH, CLOCK, has, RANGE, YAW, ZENITH } from '../../model/path-rows.js';
import { poseOf, type Source } from '../association/view.js';
import type { Context, Vehicle } from '../state.js';
import { asLitScatterer, mayBeDirect } from './by-station.js';
import { isAtMirrorHeight } from './heights.js';
import {
  assumptionsFor,
  fitAs,
  fits,
  inverseDistanceChart,
  latest,
  OPEN_M,
  pointAlong,
  priorOf,
  type Reading,
  varianceIn,
} from './kind-fits.js';
import { fitTrack } from './track-fit.js';
import type { Track } from './tracks.js';

/** The relative error of the distance by parallax below which a track can be called a mirror, or a scatterer. */
const PARALLAX = { mirror: 0.15, uprightMirror: 0.3, scatterer: 0.08, underOpenClock: 0.13 };
/** With a clock this uncertain, in metres, parallax is the only way into the map, even for a distant mirror. */
const OPEN_CLOCK_M = 10;
/** With this many hits, a track that may be a mirror is mapped as one until it proves otherwise. */
const UNPROVEN_HITS = { image: 13, direct: 7 };
/** In sigmas: how far parallax may be from a mirror's, and how far it must be for a scatterer. */
const DEVIATION = { mirror: 2.5, scatterer: 3.5 };
/** A range places a mirror where the clock is known to this share of it, or to this many metres. */
const KNOWN_CLOCK = { share: 0.03, metres: 1 };
/** In 1/m: a transmitter is seldom nearer than 5 m. */
const NEARNESS_SIGMA = 0.1;
/** Few scatterers are heard from further than this, in metres. */
const FAR_M = 30;

/** By parallax: a mirror is as far away as its range says, and a scatterer is nearer. */
export function classifyAtVehicle(
  context: Context,
  vehicle: Vehicle,
  own: Gaussian,
  track: Track,
  blank: Source,
): Reading | undefined {
  const pose = poseOf(context, vehicle, own.mean);
  const { clock } = vehicle.layout.at;
  const sigmaClock = clock < 0 ? 0 : Math.sqrt(own.covariance[clock * (own.mean.length + 1)]);
  const range = latest(track, RANGE) - pose[CLOCK];
  const guess = Math.max(range, sigmaClock > OPEN_CLOCK_M ? 30 : 0.5);
  const { zenith, place } = pointAlong(context, vehicle, track, pose, guess);
  const source: Source = { ...blank, propagation: 'scatterer' };
  const start = [range, latest(track, AZIMUTH) + pose[YAW], zenith, 1 / guess];
  const prior = priorOf(vehicle, own, source, start, [
    OPEN_M + 3 * sigmaClock,
    1,
    1,
    Math.max(NEARNESS_SIGMA, 0.5 / guess),
  ]);
  const assume = assumptionsFor(context, vehicle, track, source);
  const fit = fitTrack(context, vehicle, track, {
    source,
    prior,
    chart: inverseDistanceChart(pose),
    assume,
    iterations: 5,
  });
  if (!fits(fit, 4)) return undefined;

  const [fitted, , , nearness] = fit.posterior.mean.slice(own.mean.length);
  const mirrorNearness = 1 / Math.max(fitted, 0.5);
  const sigma = Math.sqrt(varianceIn(fit, 3));
  const slope = mirrorNearness * nearness;
  const deviation =
    (nearness - mirrorNearness) /
    Math.sqrt(sigma ** 2 + slope * (slope * varianceIn(fit, 0) + 2 * varianceIn(fit, 0, 3)));
  const isPlaced = sigma < PARALLAX[sigmaClock > OPEN_CLOCK_M ? 'underOpenClock' : 'scatterer'] * nearness;
  if (deviation < -DEVIATION.mirror) return undefined;
  const knowsClock = sigmaClock < Math.max(KNOWN_CLOCK.share * fitted, KNOWN_CLOCK.metres);
  if (deviation > DEVIATION.scatterer || !knowsClock) return isPlaced ? { kind: 'scatterer', fit } : undefined;
  if (!(deviation < DEVIATION.mirror)) return undefined;
  // Without parallax, only its height tells a mirror from a scatterer, whose false place would mislead other vehicles.
  const isUpright = has(track.rows, ZENITH) && isAtMirrorHeight(context, vehicle, track, pose);
  const isProven = sigma < mirrorNearness * (isUpright ? PARALLAX.uprightMirror : PARALLAX.mirror);
  if (!isProven && !isUpright && has(track.rows, ZENITH)) return asLitScatterer(context, vehicle, own, track, source);
  const isDirect = !isProven && mayBeDirect(context, vehicle, track, pose);
  const isLikely = track.hits >= UNPROVEN_HITS[isDirect && isUpright ? 'direct' : 'image'];
  // A guess is worth its risk where it may anchor the submap, parallax rules out what is near, or there is little else to go by.
  const isWorthIt = isDirect || nearness + 2 * sigma < 1 / FAR_M || vehicle.reception.links.size < 2;
  if (!isProven && !(isLikely && isWorthIt)) return undefined;
  const mirror = fitAs(context, vehicle, own, track, blank, [...place, 0]);
  return fits(mirror, 3) ? { kind: isProven ? 'mirror' : 'unknown', fit: mirror } : undefined;
}
