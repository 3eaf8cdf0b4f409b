// One vehicle's time: which of its reports are new, and what the estimator is told when its clock jumps.

/** A stretch over which the vehicle's clock ran without a jump. */
export interface Timeline {
  /** Added to a reported time to give the estimator's. */
  offsetMs: number;
  latestMs: number;
  /** The recent reports, in the order taken. */
  times: number[];
  fingerprints: number[];
  /** The latest time among the reports that are no longer remembered. */
  forgottenMs: number;
  /** The times, from and to, through which reports came with no pause. */
  spans: [number, number][];
  /** Kept only to recognise retries. */
  abandoned?: boolean;
}

export interface VehicleClock {
  current: Timeline;
  /** The timeline before the last jump, to which a wrong clock comes back. */
  other?: Timeline | undefined;
  /** The latest time that the estimator was given, and the step that led to it. */
  estimatorMs: number;
  stepMs: number;
  /** The fingerprints in the last batch that moved the clock: what was stale then must stay so in a retry. */
  lastBatch: number[];
  /** Batches in a row that were all stale, yet each later than the last: the sign of a clock that was set back. */
  staleRun?: { count: number; latestMs: number } | undefined;
}

export interface ClockRules {
  maxLateMs: number;
  /** A step forward of more than this is a jump. */
  jumpMs: number;
}

export interface Stamp {
  timeMs: number;
  fingerprint: number;
}

export type Verdict = Taken | 'duplicate' | 'stale';

interface Taken {
  estimatorMs: number;
  /** How far it moved the vehicle's latest time on, with any jump taken out. */
  advanceMs: number;
  /** How far the clock leapt to a timeline not seen before; otherwise 0. */
  jumpMs: number;
}

const USUAL_STEP_MS = 100;
const PAUSE_MS = 1000;
const REMEMBER_MS = 30_000;
const MOST_REMEMBERED = 4096;
const MOST_SPANS = 8;
/** Stale batches before a clock counts as set back: to a time that had no reports, and to one that had. */
const RUN_INTO_PAUSE = 3;
const RUN_INTO_SPAN = 10;

function newTimeline(timeMs: number, offsetMs: number): Timeline {
  const forgottenMs = Number.NEGATIVE_INFINITY;
  return {
    offsetMs,
    latestMs: timeMs,
    times: [],
    fingerprints: [],
    forgottenMs,
    spans: [[timeMs, timeMs]],
    abandoned: false,
  };
}

export function newClock(timeMs: number): VehicleClock {
  return {
    current: newTimeline(timeMs, 0),
    other: undefined,
    estimatorMs: timeMs,
    stepMs: USUAL_STEP_MS,
    lastBatch: [],
    staleRun: undefined,
  };
}

function remembers(timeline: Timeline | undefined, { timeMs, fingerprint }: Stamp): boolean {
  return timeline !== undefined && timeMs <= timeline.latestMs && timeline.fingerprints.includes(fingerprint);
}

const isDuplicate = (clock: VehicleClock, stamp: Stamp): boolean =>
  remembers(clock.current, stamp) || remembers(clock.other, stamp);

const isBehind = (timeline: Timeline, timeMs: number, rules: ClockRules): boolean =>
  timeMs < timeline.latestMs - rules.maxLateMs || timeMs <= timeline.forgottenMs;

/** Whether `timeMs` is about where the other timeline would be by now. */
function fitsOther({ other, estimatorMs }: VehicleClock, timeMs: number, rules: ClockRules): boolean {
  if (!other || other.abandoned || timeMs <= other.latestMs) return false;
  return Math.abs(timeMs + other.offsetMs - estimatorMs) <= rules.jumpMs;
}

function startTimeline(clock: VehicleClock, timeMs: number): void {
  const fresh = newTimeline(timeMs, clock.estimatorMs + clock.stepMs - timeMs);
  // A clock that throws out wild times one after another must not push out the timeline that was sound.
  if (!clock.other || clock.current.times.length > 1) clock.other = clock.current;
  clock.current = fresh;
}

function remember(timeline: Timeline, { timeMs, fingerprint }: Stamp, rules: ClockRules): void {
  const { times, fingerprints, spans } = timeline;
  if (timeMs > timeline.latestMs) {
    if (timeMs - timeline.latestMs > Math.max(PAUSE_MS, rules.maxLateMs)) spans.push([timeMs, timeMs]);
    else spans[spans.length - 1][1] = timeMs;
    if (spans.length > MOST_SPANS) spans.splice(0, 2, [spans[0][0], spans[1][1]]);
    timeline.latestMs = timeMs;
  }
  times.push(timeMs);
  fingerprints.push(fingerprint);
  const oldestMs = timeline.latestMs - Math.max(REMEMBER_MS, rules.maxLateMs);
  while (times.length > MOST_REMEMBERED || times[0] < oldestMs) {
    timeline.forgottenMs = Math.max(timeline.forgottenMs, times[0]);
    times.shift();
    fingerprints.shift();
  }
}

/** Follows a clock that was set back, and gives whether the clock's state changed. */
function followSetBack(clock: VehicleClock, stamps: readonly Stamp[], rules: ClockRules): boolean {
  const { current, other, staleRun } = clock;
  const { timeMs } = stamps[stamps.length - 1];
  if (!isBehind(current, timeMs, rules) || timeMs === staleRun?.latestMs) return false;
  if (stamps.some((stamp) => isDuplicate(clock, stamp) || fitsOther(clock, stamp.timeMs, rules))) return false;

  const covering = [current, other].find((line) => line?.spans.some(([from, to]) => from <= timeMs && timeMs <= to));
  // Too old to tell from a retry, and a retry must change nothing.
  if (covering && stamps[0].timeMs <= covering.forgottenMs) return false;

  const continues = staleRun && timeMs > staleRun.latestMs && timeMs - staleRun.latestMs <= rules.jumpMs;
  const count = continues ? staleRun.count + 1 : 1;
  clock.staleRun = { count, latestMs: timeMs };
  if (count >= (covering ? RUN_INTO_SPAN : RUN_INTO_PAUSE)) {
    startTimeline(clock, stamps[0].timeMs);
    // A timeline only a little ahead could not be told from the new one.
    if (clock.other && Math.abs(clock.other.latestMs - timeMs) <= rules.jumpMs) clock.other.abandoned = true;
  }
  return true;
}

function take(clock: VehicleClock, stamp: Stamp, rules: ClockRules): Verdict {
  if (isDuplicate(clock, stamp)) return 'duplicate';
  const { timeMs } = stamp;
  const aheadMs = timeMs - clock.current.latestMs;
  const behind = isBehind(clock.current, timeMs, rules);
  let jumpMs = 0;
  if (behind || aheadMs > rules.jumpMs) {
    if (clock.other && fitsOther(clock, timeMs, rules)) {
      [clock.current, clock.other] = [clock.other, clock.current];
    } else if (behind) {
      return 'stale';
    } else {
      startTimeline(clock, timeMs);
      jumpMs = aheadMs;
    }
  }
  const { current } = clock;
  if (timeMs > current.latestMs && timeMs + current.offsetMs < clock.estimatorMs - rules.maxLateMs) {
    current.offsetMs = clock.estimatorMs + clock.stepMs - timeMs;
  }
  remember(current, stamp, rules);
  clock.staleRun = undefined;

  const estimatorMs = timeMs + current.offsetMs;
  const advanceMs = Math.max(estimatorMs - clock.estimatorMs, 0);
  if (advanceMs > 0) {
    clock.stepMs = Math.min(advanceMs, PAUSE_MS);
    clock.estimatorMs = estimatorMs;
  }
  return { estimatorMs, advanceMs, jumpMs };
}

/** Judges all of a vehicle's reports in a batch, earliest first. Judging the same batch again changes nothing. */
export function judge(
  clock: VehicleClock,
  stamps: readonly Stamp[],
  rules: ClockRules,
): { verdicts: Verdict[]; changed: boolean } {
  const { lastBatch } = clock;
  if (stamps.length === lastBatch.length && stamps.every(({ fingerprint }, i) => fingerprint === lastBatch[i])) {
    return { verdicts: stamps.map((stamp) => (isDuplicate(clock, stamp) ? 'duplicate' : 'stale')), changed: false };
  }
  const wasSetBack = followSetBack(clock, stamps, rules);
  const verdicts = stamps.map((stamp) => take(clock, stamp, rules));
  const changed = wasSetBack || verdicts.some((verdict) => typeof verdict !== 'string');
  if (changed) clock.lastBatch = stamps.map(({ fingerprint }) => fingerprint);
  return { verdicts, changed };
}
