// Boils a probe down to the little that is kept of it.
import { DEGREE } from '../model/angles.js';
import type { EstimatorSettings } from '../settings.js';
import { isFromNose } from './bearing.js';
import { CLOCK_CAUSES, clockSign } from './clock.js';
import { type Contest, hold } from './contest.js';
import { distanceBetween } from './course.js';
import type { Cause } from './diagnostic.js';
import { PATHS_WRONG } from './findings.js';
import type { Place, Sighting } from './layout.js';
import { type Scatter, steadiestScatter } from './noise.js';
import type { Ray, Sample } from './probe.js';
import { isUnsetYaw } from './readings/headings.js';
import { AS_DECLARED } from './readings/reading.js';
import {
  DELAYS_RELATIVE,
  hasFrozenPaths,
  hasPlaceholder,
  hasRelativeDelays,
  ID_SHARED,
  isShared,
} from './signatures.js';
import { type End, type Stretch, stretchOf } from './stretch.js';
import { measureTracks } from './tracks.js';

const LEAST_SAMPLES = 8;
/** In a wider turn, the antenna's lever and the gaps in the motion spoil a triangulation. */
const STRAIGHT = 15 * DEGREE;
const RAYS_PER_SIGHTING = 6;
/** One sigma of dead reckoning, as a share of the distance driven. */
export const RECKONING_ERROR = 0.03;

export interface Evidence {
  /** The causes that explain why the reports do not fit as declared; none where they do, or where nothing explains it. */
  causes: string[];
  /** 2 where two tests or a signature show it, so that no second probe is needed. */
  weight: number;
  /** The causes that the probe cannot rule out. */
  possible: string[];
  isRefuted: boolean;
  needsLayout: boolean;
  /** The station whose angles were tried. */
  station?: number | undefined;
  scatter?: Scatter | undefined;
  sightings: Sighting[];
}

export interface Circumstances {
  isThorough: boolean;
  chooseStation(heard: number[]): number;
  serial: number;
  antennaHeight: number;
  /** Where an earlier fix and dead reckoning put the vehicle at the probe's end. */
  reckoned?: Omit<Place, 'z'> | undefined;
}

const names = (causes: readonly Cause[]): string[] => causes.map(({ name }) => name);

function marked(cause: Cause | undefined): Evidence {
  const causes = cause ? [cause.name] : [];
  return { causes, weight: 2, possible: causes, isRefuted: true, needsLayout: false, sightings: [] };
}

const shortest = (rays: Ray[]): Ray[] => [...rays].sort((a, b) => a.range - b.range).slice(0, RAYS_PER_SIGHTING);

function sightingsAt(end: End, stretch: Stretch, contest: Contest, given: Circumstances): Sighting[] {
  const { samples, fixes, scans } = stretch;
  const { serial: vehicle, antennaHeight: z } = given;
  const { course } = contest;
  const sound = contest.sound[end];
  const possible = names(contest.possible ?? sound?.mirrors() ?? []);
  const fixAt = (at: number): Omit<Place, 'z'> => ({
    x: samples[at].fixX,
    y: samples[at].fixY,
    sigma: samples[at].fixSigma,
  });
  const yawAt = (at: number): number => (course?.isOriented ? course.poses[at].yaw : Number.NaN);

  if (sound && course?.isOriented && !contest.isRefuted) {
    const known = fixes[0] ?? samples.length - 1;
    const start = fixes.length > 0 ? fixAt(known) : given.reckoned;
    if (!start) return [];
    return [...new Set([0, sound.pairs.length - 1])].flatMap((pair) => {
      const [{ at }] = sound.pairs[pair];
      const [from, to] = [course.poses[known], course.poses[at]];
      const sigma = Math.hypot(start.sigma, RECKONING_ERROR * distanceBetween(from, to));
      const place = { x: start.x + to.x - from.x, y: start.y + to.y - from.y, z, sigma };
      const rays = shortest(sound.rays[pair]);
      return rays.length > 0 ? { vehicle, end, place, yaw: to.yaw, rays, possible } : [];
    });
  }
  // The motion cannot be relied on, so only the scans beside a fix have a place.
  const usualSpeed = 15;
  const beside = scans[end].flatMap((scan) => {
    const gapS = (at: number): number => Math.abs(samples[at].timeMs - samples[scan.at].timeMs) / 1000;
    const fix = fixes.find((at) => gapS(at) <= 0.15);
    if (fix === undefined) return [];
    const place = { ...fixAt(fix), z, sigma: Math.hypot(samples[fix].fixSigma, usualSpeed * gapS(fix)) };
    return { vehicle, end, place, yaw: yawAt(scan.at), rays: shortest(scan.rays), possible };
  });
  return beside.filter((_, i) => i === 0 || i === beside.length - 1);
}

/** `samples` are in the order in which they came. */
export function examine(samples: Sample[], settings: EstimatorSettings, given: Circumstances): Evidence {
  const sorted = [...samples].sort((a, b) => a.timeMs - b.timeMs);
  const wasSorted = sorted.every((sample, i) => sample === samples[i]);
  if (isShared(samples, settings) || (!wasSorted && isShared(sorted, settings))) return marked(ID_SHARED);
  const stretch = stretchOf(sorted, given.chooseStation);
  if (stretch.samples.length < LEAST_SAMPLES || !(stretch.stepMs > 0)) return marked(undefined);

  const contest = hold(stretch, settings, given.isThorough);
  const { course, sound, isRefuted, needsLayout } = contest;
  const moved = course ? distanceBetween(course.poses[0], course.poses[course.poses.length - 1]) : 0;
  if (hasRelativeDelays(stretch.samples, moved, settings)) return marked(DELAYS_RELATIVE);
  if (hasFrozenPaths(stretch.samples, moved) || hasPlaceholder(stretch.samples, settings)) return marked(PATHS_WRONG);

  // Angles from the nose point nowhere while the heading is only the value for none.
  const lacksNose = isFromNose('vehicle', AS_DECLARED, settings) && stretch.samples.some(({ yaw }) => isUnsetYaw(yaw));
  const placedEnds: End[] = lacksNose ? ['station'] : ['vehicle', 'station'];
  const evidence: Evidence = {
    causes: names(contest.causes),
    weight: Math.min(2, contest.wins),
    possible: names(contest.possible ?? []),

    isRefuted,
    needsLayout,
    station: stretch.station,
    sightings: placedEnds.flatMap((end) => sightingsAt(end, stretch, contest, given)),
  };
  const followed = sound.vehicle?.course ?? (course?.isOriented ? course : undefined);
  if (!followed || evidence.causes.length > 0) return evidence;

  const tracks = measureTracks(stretch.scans.vehicle, followed, settings);
  const isClockDeclared = settings.noise.clockBias > 0 || settings.noise.clockDrift > 0;
  const isStraight = followed.poses.every(({ yaw }) => Math.abs(yaw - followed.poses[0].yaw) < STRAIGHT);
  const isShapeKnown =
    isStraight && (followed.isOriented || (stretch.hasYawRate && isFromNose('vehicle', AS_DECLARED, settings)));
  const sign = isClockDeclared ? 'none' : isShapeKnown ? clockSign(tracks, sound.vehicle !== undefined) : 'unknown';
  if (sign !== 'none') evidence.possible.push(...names(Object.values(CLOCK_CAUSES)));
  if (sign === 'offset' || sign === 'drift') Object.assign(evidence, { causes: [CLOCK_CAUSES[sign].name], weight: 1 });
  if (!isRefuted) evidence.scatter = steadiestScatter(tracks);
  return evidence;
}
