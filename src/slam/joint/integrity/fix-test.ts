// Fixes against the paths, or against the motion where there is no map. A receiver's error lasts, so the step from one
// fix to the next is far better than either fix.
import { rotate } from '../../model/matrix.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import type { Fix } from '../../observation.js';
import { vehicleMean } from '../filter/factored-filter.js';
import { frameVariance, toWorld } from '../georeference/frame.js';
import { FIX_GATE, keptError, WHITE_SHARE, widenTie } from '../georeference/tie-points.js';
import type { Context, Vehicle } from '../state.js';
import { reportedMotion } from './reported-velocity.js';
import { type Integrity, record } from './state.js';

const SPAN_MS = { least: 500, most: 15_000 };
const MATCHED_WITHIN_MS = 1000;
/** Chi-square with two degrees of freedom at 99.99%, for one step. */
const STEP_GATE = 18.4;
/** Steps that do not match contradict the fixes once they add up to this many of their sigmas. A noisy receiver's do not add up. */
const GAP_SIGMAS = 5;
/** What the other source's step may be off by: a share of itself, and in metres. */
const STEP_SLACK = { share: 0.04, metres: 0.3 };

/** The paths are at fault where they miss a step by this many times what the motion does. */
const CLEARLY = 2.5;

type LastFix = NonNullable<Integrity['lastFix']>;

/** A source's step since the last fix, and what turns it into the world's frame; NaN where that is not known. */
interface OwnStep {
  from: number[];
  to: number[];
  turn: number;
  turnVariance: number;
}

interface Comparison {
  error: number[];
  fits: boolean;
  /** A step that is small against its noise could not have disagreed. */
  isTelling: boolean;
}

function compare(context: Context, { submap, timeMs }: Vehicle, lastFix: LastFix, fix: Fix, own: OwnStep): Comparison {
  const { frame } = submap.placement;
  const turn = own.turn + (frame?.rotation ?? 0);
  const turnVariance = own.turnVariance + (frame?.rotationVariance ?? 0);
  const step = [fix.x - lastFix.x, fix.y - lastFix.y];
  const [dx, dy] = [own.to[X] - own.from[X], own.to[Y] - own.from[Y]];
  const length = Math.hypot(dx, dy);
  // Where the direction is not known, only the lengths are compared.
  const isDirected = !Number.isNaN(turn) && turnVariance < 0.1;
  const expected = isDirected ? rotate(dx, dy, turn) : rotate(length, 0, Math.atan2(step[Y], step[X]));
  const error = [step[X] - expected[X], step[Y] - expected[Y]];
  const kept = keptError(context, lastFix, timeMs, fix.sigma) * (1 - WHITE_SHARE);
  const variance =
    (fix.sigma ** 2 + lastFix.sigma ** 2) * (1 - kept) +
    (STEP_SLACK.share ** 2 + (isDirected ? turnVariance : 0)) * length ** 2 +
    STEP_SLACK.metres ** 2;
  return {
    error,
    fits: error[X] ** 2 + error[Y] ** 2 < STEP_GATE * variance,
    isTelling: Math.max(length, Math.hypot(...step)) ** 2 > STEP_GATE * variance,
  };
}

function noteDistance({ integrity, submap }: Vehicle, s: number[], fix: Fix): void {
  const { frame, anchor, byFixes } = submap.placement;
  if (!frame || !(anchor || submap.kind === 'surveyed') || byFixes) return;
  const [x, y] = toWorld(frame, s[X], s[Y]);
  const isDistant =
    (fix.x - x) ** 2 + (fix.y - y) ** 2 > FIX_GATE * (fix.sigma ** 2 + frameVariance(frame, s[X], s[Y]) + 1);
  integrity.distantFixes = isDistant ? integrity.distantFixes + 1 : 0;
}

/** Tells whether the fix may be taken. */
export function testFix(context: Context, vehicle: Vehicle, fix: Fix): boolean {
  const { integrity, submap, timeMs, reception, fixes } = vehicle;
  const { lastFix, fixGap } = integrity;
  const spanMs = lastFix ? Math.abs(timeMs - lastFix.timeMs) : Number.POSITIVE_INFINITY;
  if (spanMs < SPAN_MS.least) return !integrity.skipsFixes;

  const s = vehicleMean(submap, vehicle.belief);
  const reported = reportedMotion(vehicle, s);
  const isMatched = Math.abs(timeMs - reception.matchedAtMs) < MATCHED_WITHIN_MS;
  integrity.lastFix = { timeMs, ...fix, reckoned: reported?.place, local: isMatched ? [s[X], s[Y]] : undefined };
  if (isMatched) noteDistance(vehicle, s, fix);
  integrity.skipsFixes = false;
  if (!lastFix || spanMs > SPAN_MS.most) return true;

  const { local, reckoned } = lastFix;
  const byPaths =
    isMatched && local
      ? compare(context, vehicle, lastFix, fix, { from: local, to: s, turn: 0, turnVariance: 0 })
      : undefined;
  const byMotion =
    reckoned && reported && !byPaths?.fits
      ? compare(context, vehicle, lastFix, fix, {
          from: reckoned,
          to: reported.place,
          turn: reported.turn,
          turnVariance: reported.turnVariance,
        })
      : undefined;
  const { error, fits, isTelling } = byPaths ?? byMotion ?? {};
  if (!error) return true;
  const run = byPaths ? integrity.fixesByPaths : integrity.motionByFixes;
  if (fits) {
    fixGap.fill(0);
    if (run.count < 0 || isTelling) record(run, true, timeMs);
    return true;
  }
  // Paths that are repeated still match the map, and can have overruled a motion that the fixes bear out.
  if (byMotion?.fits && byMotion.isTelling && Math.hypot(...error) > CLEARLY * Math.hypot(...byMotion.error)) {
    record(integrity.motionByFixes, true, timeMs);
    record(integrity.fixesByPaths, false, timeMs);
    return true;
  }

  const gapBefore = Math.hypot(...fixGap);
  for (const axis of [X, Y]) fixGap[axis] += error[axis];
  const gap = Math.hypot(...fixGap);
  if (gap > GAP_SIGMAS * fix.sigma && gapBefore > 0 && gap > gapBefore) {
    record(run, false, timeMs);
    if (byPaths) widenTie(fixes.tie, gap);
    else integrity.speedError = (1000 * Math.hypot(...error)) / spanMs;
  }
  // The receiver's error has jumped, or the other source is wrong; without motion or map, the fixes are all there is.
  integrity.skipsFixes = gap > gapBefore && (byPaths !== undefined || vehicle.layout.at.vx < 0);
  if (byPaths || vehicle.layout.at.vx < 0) fixes.last = undefined;
  return !integrity.skipsFixes;
}
