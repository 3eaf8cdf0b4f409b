// What is known of one vehicle between its probes.
import type { Finding } from '../estimator.js';
import { DEGREE, wrapAngle } from '../model/angles.js';
import type { Observation } from '../observation.js';
import { CLOCK_CAUSES } from './clock.js';
import type { Cause } from './diagnostic.js';
import { type Evidence, RECKONING_ERROR } from './examine.js';
import { CONTRADICTIONS, MOTION_WRONG } from './findings.js';
import type { Sighting } from './layout.js';
import { LONGEST_STEP_MS, type OpenProbe } from './probe.js';
import { isUnsetYaw } from './readings/headings.js';
import { UNIT_MISTAKES } from './readings/units.js';

/** The weight of evidence at which a cause is listed. */
export const CONVINCING = 2;
/** A suspicion lapses after so many probes that neither confirm nor refute it: before it is listed, and after. */
const PATIENCE = { pending: 3, listed: 8 };
/** An estimator takes some seconds to recover from a fault, and finds others meanwhile. */
export const AFTERMATH_PROBES = 4;
/** A listed finding outlasts a gap of so many seconds, so that it does not flicker. */
const LINGER_S = 2;
/** No vehicle turns so far in so short a time. */
const LEAP = { angle: 60 * DEGREE, ms: 200, standstillMps: 1 };
/** A step back in time of more than this is a jump of the clock, not a late report. */
const SET_BACK_MS = 5000;

const OF_RANGES = [...UNIT_MISTAKES.filter(({ rangeUnit }) => rangeUnit), ...Object.values(CLOCK_CAUSES)];

export interface Suspicion {
  /** Those that explain every probe since it arose. */
  causes: string[];
  weight: number;
  /** Probes since the last that confirmed it. */
  idle: number;
  needsLayout: boolean;
  station?: number | undefined;
}

export interface HeldFinding extends Pick<Finding, 'kind' | 'value'> {
  /** The probes that must still end before the readings have had their look at it. */
  probesDue: number;
  /** When the estimator last gave it, on the segment's clock. */
  seenS: number;
}

export interface Watch {
  /** Stands for the vehicle in the sightings, which outlive it: the segment's report count when it came. */
  serial: number;
  latestMs: number;
  /** On the segment's clock: when it was last heard, and the longest pause lately. */
  heardS: number;
  pauseS: number;
  antennaHeight?: number | undefined;
  /** The latest heading, and its time. */
  yaw: number;
  yawMs: number;
  vx: number;
  vy: number;
  /** The latest fix, moved on by the velocity, and how far. NaN without a fix. */
  x: number;
  y: number;
  fixSigma: number;
  driven: number;
  probe?: OpenProbe | undefined;
  probes: number;
  /** Its reports to pass over before the next probe. */
  rest: number;
  suspicion?: Suspicion | undefined;
  /** Its latest, while it is in doubt. */
  sightings: Sighting[];
  /** The causes that its latest probe could not rule out. */
  possible: string[];
  /** Whether that probe found nothing against the reports as declared. */
  isSound: boolean;
  findings: HeldFinding[];
  /** The probes for which its findings still count as the aftermath of a cause that was listed. */
  aftermath: number;
  /** The name of that cause. */
  lastCause?: string | undefined;
}

export function newWatch(serial: number, timeMs: number, nowS: number): Watch {
  const unknown = Number.NaN;
  return {
    serial,
    latestMs: timeMs,
    heardS: nowS,
    pauseS: 0,
    antennaHeight: undefined,
    yaw: unknown,
    yawMs: unknown,
    vx: unknown,
    vy: unknown,
    x: unknown,
    y: unknown,
    fixSigma: unknown,
    driven: 0,
    probe: undefined,
    probes: 0,
    rest: 0,
    suspicion: undefined,
    possible: [],
    isSound: false,
    sightings: [],
    findings: [],
    aftermath: 0,
    lastCause: undefined,
  };
}

/** Takes a report's time, motion, fix and antenna height, and gives the milliseconds that it adds. */
export function follow(watch: Watch, { timeMs, motion, fix, antennaHeight }: Observation): number {
  const aheadMs = timeMs - watch.latestMs;
  if (aheadMs > 0 || aheadMs < -SET_BACK_MS) watch.latestMs = timeMs;
  const stepMs = Math.min(Math.max(aheadMs, 0), LONGEST_STEP_MS);
  if (antennaHeight !== undefined) watch.antennaHeight = antennaHeight;
  const { vx, vy } = watch;
  if (motion && (motion.vx ?? motion.speed) !== undefined) {
    watch.vx = motion.vx ?? Number.NaN;
    watch.vy = motion.vy ?? Number.NaN;
  }
  if (fix) {
    watch.x = fix.x;
    watch.y = fix.y;
    watch.fixSigma = fix.sigma;
    watch.driven = 0;
  } else if (Math.abs(aheadMs) > 2 * LONGEST_STEP_MS) {
    watch.x = Number.NaN;
  } else if (aheadMs > 0) {
    const dx = (((Number.isNaN(vx) ? watch.vx : vx) + watch.vx) * aheadMs) / 2000;
    const dy = (((Number.isNaN(vy) ? watch.vy : vy) + watch.vy) * aheadMs) / 2000;
    watch.x += dx;
    watch.y += dy;
    watch.driven += Math.sqrt(dx * dx + dy * dy);
  }
  return stepMs;
}

export function reckonedPlace({ x, y, fixSigma, driven }: Watch): { x: number; y: number; sigma: number } | undefined {
  const sigma = Math.hypot(fixSigma, RECKONING_ERROR * driven);
  return Number.isNaN(x) || sigma > 3 * Math.max(fixSigma, 1) ? undefined : { x, y, sigma };
}

export const weightOf = ({ suspicion }: Watch): number => suspicion?.weight ?? 0;
export const isSuspected = ({ suspicion }: Watch, { name }: Cause): boolean =>
  suspicion?.causes.includes(name) ?? false;
export const hasNamedCause = (watch: Watch): boolean =>
  watch.suspicion !== undefined && !CONTRADICTIONS.some((cause) => isSuspected(watch, cause));
export const awaitsProbe = ({ findings, aftermath }: Watch): boolean =>
  aftermath > 0 || findings.some(({ probesDue }) => probesDue > 0);

function nextSuspicion(earlier: Suspicion | undefined, evidence: Evidence): Suspicion | undefined {
  const { causes, weight, possible, isRefuted, needsLayout, station } = evidence;
  const isListed = earlier !== undefined && earlier.weight >= CONVINCING;
  const shared = earlier?.causes.filter((cause) => causes.includes(cause)) ?? [];
  if (earlier && shared.length > 0) {
    const both = needsLayout && earlier.needsLayout;
    return { causes: shared, weight: earlier.weight + weight, idle: 0, needsLayout: both, station };
  }
  const left = earlier?.causes.filter((cause) => possible.includes(cause)) ?? [];
  // One odd probe does not unseat a listed cause, so that it does not flicker.
  const isSpared = isListed && isRefuted && earlier.idle === 0 && (causes.length === 0 || weight < CONVINCING);
  if (earlier && isSpared) return { ...earlier, idle: 1 };
  if (causes.length > 0) return { causes, weight, idle: 0, needsLayout, station };
  if (!earlier || left.length === 0 || earlier.idle >= PATIENCE[isListed ? 'listed' : 'pending']) return undefined;
  return { ...earlier, causes: left, idle: earlier.idle + 1 };
}

function noteListed(watch: Watch): void {
  if (weightOf(watch) < CONVINCING) return;
  watch.aftermath = AFTERMATH_PROBES;
  watch.lastCause = watch.suspicion?.causes[0];
}

/**
 * A heading that leaps to or from the value for "none" is caught as it comes, since it may fall between probes. At a
 * standstill it does harm only to angles from the nose. Gives whether it did leap.
 */
export function checkHeading(watch: Watch, { timeMs, motion }: Observation, anglesFromNose: boolean): boolean {
  const { yaw, yawMs } = watch;
  if (motion?.yaw === undefined) return false;
  watch.yaw = motion.yaw;
  watch.yawMs = timeMs;
  if (!(Math.abs(wrapAngle(motion.yaw - yaw)) > LEAP.angle && Math.abs(timeMs - yawMs) <= LEAP.ms)) return false;
  const doesHarm = anglesFromNose || (isUnsetYaw(motion.yaw) && Math.hypot(watch.vx, watch.vy) > LEAP.standstillMps);
  if (!doesHarm || !(isUnsetYaw(yaw) || isUnsetYaw(motion.yaw)) || hasNamedCause(watch)) return false;
  watch.suspicion = { causes: [MOTION_WRONG.name], weight: CONVINCING, idle: 0, needsLayout: false };
  watch.rest = 0;
  noteListed(watch);
  return true;
}

export function takeEvidence(watch: Watch, evidence: Evidence): void {
  watch.suspicion = nextSuspicion(watch.suspicion, evidence);
  watch.possible = evidence.possible;
  watch.isSound = !evidence.isRefuted;
  if (!watch.suspicion && !evidence.isRefuted) watch.sightings = [];
  else if (evidence.sightings.length > 0) watch.sightings = evidence.sightings;
  // Dead reckoning that a probe has refuted leaves the place unknown.
  if (evidence.isRefuted) watch.x = Number.NaN;
  for (const finding of watch.findings) finding.probesDue = Math.max(0, finding.probesDue - 1);
  watch.aftermath = Math.max(0, watch.aftermath - 1);
  noteListed(watch);
  watch.probes++;
}

export function takeFindings(watch: Watch, findings: readonly Finding[], nowS: number): void {
  const before = watch.findings;
  watch.findings = findings.map(({ kind, value }) => {
    // A probe that is under way may have begun before the fault did.
    const probesDue = before.find((held) => held.kind === kind)?.probesDue ?? (watch.probe ? 2 : 1);
    return { kind, value, probesDue, seenS: nowS };
  });
  const isLingering = ({ kind, probesDue, seenS }: HeldFinding): boolean =>
    probesDue === 0 && nowS - seenS < LINGER_S && !findings.some((finding) => finding.kind === kind);
  watch.findings.push(...before.filter(isLingering));
  if (awaitsProbe(watch)) watch.rest = 0;
}

/** A wrong speed can look like ranges in another unit, or like a clock. But such ranges would fit no anchored map. */
export function clearRanges(watch: Watch): void {
  const isOther = (name: string): boolean => !OF_RANGES.some((cause) => cause.name === name);
  watch.possible = watch.possible.filter(isOther);
  if (!watch.suspicion) return;
  watch.suspicion.causes = watch.suspicion.causes.filter(isOther);
  if (watch.suspicion.causes.length === 0) watch.suspicion = undefined;
}
