// Mistakes that no reading can undo, since they lose or mix the data, but that leave a mark of their own.
import { shareAngle, shouldZenithsDiffer } from '../model/placeholders.js';
import type { EstimatorSettings } from '../settings.js';
import type { Cause } from './diagnostic.js';
import { isSent, type Ray, type Sample } from './probe.js';

export const ID_SHARED: Cause = {
  name: 'id-shared',
  code: 'id_shared',
  symptom: 'The reports under one id go back and forth between different places and motions.',
  advice: 'several vehicles send the same vehicleId: give each its own',
};

export const DELAYS_RELATIVE: Cause = {
  name: 'delays-relative',
  code: 'delays_relative',
  symptom: 'One path of nearly every report has a range of 0.',
  advice:
    "the delays count from the first or the strongest path: add that path's own delay to all of them (in Sionna, set normalize_delays=False)",
};

/** So many senders under one id are still seen to take turns. */
const MOST_SENDERS = 4;
/** The share of a source's reports that must return to an earlier one. */
const RETURNING = 0.25;
const LEAST_SCANS = 8;
const AT_ZERO = 0.8;
/** The share of scans that are copies where a radio is slower than its reports, and the sigmas by which each should have changed. */
const COPIED = { share: 0.3, sigmas: 2 };

/** Whether values keep leaving the one before by more than `jump`, to land near one that came shortly before that. */
function alternates<T>(values: T[], gap: (a: T, b: T) => number, jump: (value: T) => number): boolean {
  let returns = 0;
  for (let i = 2; i < values.length; i++) {
    const leap = gap(values[i], values[i - 1]);
    if (!(leap > jump(values[i]))) continue;
    if (values.slice(Math.max(0, i - MOST_SENDERS), i - 1).some((value) => gap(values[i], value) < leap / 2)) returns++;
  }
  return returns >= Math.max(2, RETURNING * values.length);
}

/** How near any path of one scan comes to any of another, in metres. NaN for different stations. */
function scanGap(a: Ray[], b: Ray[]): number {
  const apart = (p: Ray, q: Ray): number =>
    Math.abs(p.range - q.range) + (Math.abs(p.range * 2 * Math.sin((p.azimuth - q.azimuth) / 2)) || 0);
  const gaps = a
    .map((p) => Math.min(...b.filter((q) => q.station === p.station).map((q) => apart(p, q))))
    .filter(Number.isFinite);
  return gaps.length > 0 ? Math.min(...gaps) : Number.NaN;
}

/** One source may flicker by itself, and stations may speak in turn, so two sources must alternate. */
export function isShared(samples: Sample[], { noise, maxLateMs }: EstimatorSettings): boolean {
  const speedOf = ({ vx, vy, speed }: Sample): number => (isSent(speed) ? speed : Math.sqrt(vx * vx + vy * vy));
  const signs = [
    alternates(
      samples.filter(({ vx, speed }) => isSent(vx) || isSent(speed)),
      (a, b) => Math.sqrt((a.vx - b.vx) ** 2 + (a.vy - b.vy) ** 2) || Math.abs(speedOf(a) - speedOf(b)),
      (sample) => 6 * noise.speed + 5 * noise.heading * Math.abs(speedOf(sample)),
    ),
    alternates(
      samples.filter(({ fixX }) => isSent(fixX)),
      (a, b) => Math.hypot(a.fixX - b.fixX, a.fixY - b.fixY),
      ({ fixSigma }) => 4 * fixSigma,
    ),
    alternates(
      samples,
      (a, b) => Math.abs(a.timeMs - b.timeMs),
      () => maxLateMs + 1000,
    ),
  ].filter(Boolean).length;
  if (signs !== 1) return signs > 1;
  const scans = samples.map((s) => (s.atStation.length > 0 ? s.atStation : s.atVehicle)).filter((r) => r.length > 0);
  return alternates(scans, scanGap, ([{ sigmaRange }]) => 10 * sigmaRange);
}

/** A range of exactly 0, or one within its noise of 0 although the vehicle has `moved`. */
export function hasRelativeDelays(samples: Sample[], moved: number, { noise }: EstimatorSettings): boolean {
  // A clock that may wander by metres between reports is solved anew for each, so its zero does not matter.
  if (noise.clockBias > 0 && noise.clockWalk > 3) return false;
  const scans = samples.filter(({ atVehicle }) => atVehicle.length > 0);
  const isZero = ({ range, sigmaRange }: Ray): boolean =>
    range === 0 || (moved > 30 * sigmaRange && Math.abs(range) < 3 * sigmaRange);
  const atZero = scans.filter(({ atVehicle }) => atVehicle.some(isZero));
  // A device that sends 0 for every range has no delays at all.
  const hasOthers = scans.some(({ atVehicle }) => !atVehicle.every(isZero));
  return scans.length >= LEAST_SCANS && atZero.length >= AT_ZERO * scans.length && hasOthers;
}

/** Noise never repeats, so the very same paths after `moved` metres are a copy: all of them, or a good share. */
export function hasFrozenPaths(samples: Sample[], moved: number): boolean {
  const scans = samples.map(({ atVehicle }) => atVehicle).filter((rays) => rays.length > 0);
  const isCopy = (rays: Ray[], before: Ray[]): boolean =>
    rays.length === before.length &&
    rays.every(({ range, azimuth }, i) => range === before[i].range && Object.is(azimuth, before[i].azimuth));
  if (scans.length <= LEAST_SCANS || !(moved > 30 * scans[0][0].sigmaRange)) return false;
  const copies = scans.filter((rays, i) => i > 0 && isCopy(rays, scans[i - 1]));
  const telling = copies.filter((rays) => rays.length > 1 && moved > COPIED.sigmas * rays[0].sigmaRange * scans.length);
  return copies.length === scans.length - 1 || telling.length > COPIED.share * scans.length;
}

/** Whether every path of a probe has the same azimuth, or the same zenith, at either end. */
export function hasPlaceholder(samples: Sample[], settings: EstimatorSettings): boolean {
  return (['atVehicle', 'atStation'] as const).some((end) => {
    const scans = samples.map((sample) => sample[end]).filter((rays) => rays.length > 1);
    if (scans.length < LEAST_SCANS) return false;
    const rays = scans.flat();
    return (
      shareAngle(rays, ({ azimuth }) => azimuth) ||
      (shareAngle(rays, ({ zenith }) => zenith) && shouldZenithsDiffer(rays, settings))
    );
  });
}
