// Gives a floating submap its frame: by a station where it has found one, and otherwise by the fixes. This is worked
// out afresh each time, outside the filter, so a wrong anchor leaves no trace.
import { Z } from '../../model/path-rows.js';
import { varianceBetween, varianceOf } from '../filter/factored-filter.js';
import { makeMirror } from '../map/clocks.js';
import type { Transmitter } from '../map/transmitters.js';
import { levelDistance, wereSeenTogether } from '../map/transmitters.js';
import { canRotate } from '../prediction/model-choice.js';
import type { Context, Submap } from '../state.js';
import { askewTurn } from './askew-turn.js';
import { agrees, type Consensus, disagreement, groupTies, headingTurn, PROTECTION_SIGMAS } from './consensus.js';
import { hiddenStation, roadVariance } from './directness.js';
import { heedFixes, heedOutvotedFixes } from './dissent.js';
import { type Frame, frameThrough, frameVariance, SURVEY_VARIANCE, toWorld } from './frame.js';
import { type Turn, turnByFixes, turnOf } from './rotation.js';
import { oddsByFixes, oddsByPartner, type Pairing, pairingsOf } from './stations.js';
import type { TiePoint } from './tie-points.js';

/** A way to lay the submap on the survey. */
export interface Match {
  pairings: Pairing[];
  group: Consensus | undefined;
  odds: number;
}

/** The probability that an anchor needs, to be taken and to be kept, and the odds against it at which a double takes over. */
const ANCHORED = { take: 0.9, keep: 0.5, keptOdds: 5 };
/** A rival this likely shows in the covariance, and one this likely in the protection level. */
const DOUBT = { covariance: 0.03, protection: 1e-3 };
const LEAST_PARTNER_ODDS = 20;
const LEAST_ODDS = 1e-4;
const MOST_SEEDS = 12;
/** A transmitter this near the best, by both measures, is its double and not its rival. */
const DOUBLE = { metres: 1, sigmas: 3 };
const NEAR_RIVAL_M = 2;
/** The mean of two or more sound fixes is never this far off, in metres. */
const BEYOND_FIXES_M = 15;
/** Scatterers place a station that is not heard no better than this, in metres. */
const HIDDEN_STATION_M = 0.2;
/** How far off an anchor may be that no fix checks, in metres. */
const UNCHECKED_M = 40;

function matchesOf(context: Context, submap: Submap, groups: Consensus[], turn: Turn): Match[] {
  const pairings = pairingsOf(
    context,
    submap,
    context.sites,
    groups.map(({ frame }) => frame),
  );
  const seeds = pairings
    .flatMap((pairing) =>
      (groups.length > 0 ? groups : [undefined]).map((group) => ({
        pairings: [pairing],
        group,
        odds: oddsByFixes(submap, pairing, group) / (groups.length || 1),
      })),
    )
    .filter(({ odds }) => odds > LEAST_ODDS)
    .sort((a, b) => b.odds - a.odds)
    .slice(0, MOST_SEEDS);
  for (const match of context.sites.length > 1 ? seeds : []) {
    const [first] = match.pairings;
    const partners = pairings
      .map((pairing) => ({ pairing, odds: oddsByPartner(submap, pairing, first, match.group?.frame ?? turn) }))
      .filter(({ odds }) => odds > LEAST_PARTNER_ODDS)
      .sort((a, b) => b.odds - a.odds);
    for (const { pairing, odds } of partners) {
      if (match.pairings.some(({ site, transmitter }) => site === pairing.site || transmitter === pairing.transmitter))
        continue;
      // Each partner must also lie right from the one before, or two could each fit the first under different rotations.
      if (
        match.pairings.length > 1 &&
        !(oddsByPartner(submap, pairing, match.pairings[1], match.group?.frame ?? turn) > 1)
      )
        continue;
      match.pairings.push(pairing);
      match.odds *= odds;
    }
  }
  return seeds.sort((a, b) => b.odds - a.odds);
}

function mayBeDoubles(submap: Submap, a: Transmitter, b: Transmitter): boolean {
  const variance = [0, 1].reduce((sum, axis) => sum + varianceBetween(submap, a.column + axis, b.column + axis), 0);
  const most = Math.min(DOUBLE.metres, DOUBLE.sigmas * Math.sqrt(variance));
  return levelDistance(submap, a, b) < most && !wereSeenTogether(a, b);
}

function areAlike(submap: Submap, a: Match, b: Match): boolean {
  return a.pairings.some((one) =>
    b.pairings.some(
      ({ site, transmitter }) =>
        site === one.site && (transmitter === one.transmitter || mayBeDoubles(submap, transmitter, one.transmitter)),
    ),
  );
}

function frameBy(context: Context, submap: Submap, { pairings, group }: Match, turn: Turn): Frame {
  const { mu } = submap;
  const [{ site, transmitter }, partner] = pairings;
  const { column } = transmitter;
  const frame = frameThrough([mu[column], mu[column + 1]], [site.x, site.y], SURVEY_VARIANCE, 0);
  const road = roadVariance(context);
  if (road > 0) frame.rise = ((site.z - mu[column + Z]) * road) / (road + varianceOf(submap, column + Z));
  const askew = askewTurn(context, submap);
  if (!canRotate(context, submap) && !(askew && partner)) return Object.assign(frame, askew);
  if (partner) {
    const to = partner.transmitter.column;
    const [u, v] = [partner.site.x - site.x, partner.site.y - site.y];
    const rotation = Math.atan2(v, u) - Math.atan2(mu[to + 1] - mu[column + 1], mu[to] - mu[column]);
    return {
      ...frame,
      rotation,
      rotationVariance: (varianceOf(submap, to) + varianceOf(submap, to + 1)) / (u * u + v * v),
    };
  }
  // Fixes that the station contradicts are gone by only where nothing else says how the submap is turned.
  const moment = (tie: TiePoint): TiePoint['moment'] => (turn.rotationVariance < 1 ? [0, 0] : tie.moment);
  const ties = (group?.ties ?? []).map((tie) =>
    agrees({ ...frame, ...turn }, tie) ? tie : { ...tie, moment: moment(tie), variance: Number.POSITIVE_INFINITY },
  );
  return Object.assign(frame, turnOf(context, turn, turnByFixes(frame, ties)));
}

/** Allows in a frame for another placement, which has this chance and lies this far off. */
function allowFor(frame: Frame, chance: number, separation: number, variance: number): void {
  if (chance > DOUBT.covariance) frame.doubtVariance += chance * (separation ** 2 / 2 + variance);
  if (chance > DOUBT.protection)
    frame.exposure = Math.max(frame.exposure, separation + PROTECTION_SIGMAS * Math.sqrt(variance));
}

/** Moves the frame to where the scatterers put the station, if they do so clearly. Gives the chance that the anchor is an image. */
function allowForHiddenStation(submap: Submap, frame: Frame, anchor: Transmitter): number {
  const hidden = hiddenStation(submap, anchor);
  if (!hidden) return 0;
  const { odds, offset, variance } = hidden;
  const chance = odds / (1 + odds);
  const separation = Math.hypot(...offset);
  if (chance <= 0.5) allowFor(frame, chance, separation, variance / 4);
  else {
    frame.pivot = [frame.pivot[0] + offset[0], frame.pivot[1] + offset[1]];
    frame.variance += variance + HIDDEN_STATION_M ** 2;
    allowFor(frame, 1 - chance, separation, 0);
  }
  return chance;
}

function separationOf({ mu }: Submap, frame: Frame, { site, transmitter: { column } }: Pairing): number {
  const [x, y] = toWorld(frame, mu[column], mu[column + 1]);
  return Math.hypot(x - site.x, y - site.y);
}

/** Sets a floating submap's anchor and frame from all that is known now. Gives the match where it is beyond doubt. */
export function placeSubmap(context: Context, submap: Submap): Match | undefined {
  if (submap.kind !== 'floating') return undefined;
  const { placement } = submap;
  const before = placement.anchor;
  const turn = headingTurn(context, submap);
  const groups = groupTies(context, submap, turn);
  const matches: Match[] = [];
  const isCurrent = ({ pairings: [{ site, transmitter }] }: Match): boolean =>
    transmitter === before?.transmitter && site.id === before.stationId;
  for (const match of matchesOf(context, submap, groups, turn)) {
    const alike = matches.findIndex((other) => areAlike(submap, match, other));
    if (alike < 0) matches.push(match);
    else if (
      isCurrent(match) &&
      match.pairings.length >= matches[alike].pairings.length &&
      ANCHORED.keptOdds * match.odds > matches[alike].odds
    )
      matches[alike] = { ...match, odds: matches[alike].odds };
  }
  const total = matches.reduce((sum, { odds }) => sum + odds, 1);
  const [best] = matches;
  // Rivals that lie nearer to the best than the fixes could tell widen its ellipse, but are no reason to go by the fixes.
  const isNear = ({ pairings: [{ site, transmitter }] }: Match): boolean =>
    site === best.pairings[0].site && levelDistance(submap, transmitter, best.pairings[0].transmitter) < NEAR_RIVAL_M;
  const near = matches.reduce((sum, match) => sum + (isNear(match) ? match.odds : 0), 0);
  const isAnchored = best !== undefined && near / total > ANCHORED[isCurrent(best) ? 'keep' : 'take'];
  const frame = isAnchored ? frameBy(context, submap, best, turn) : groups.at(0)?.frame;
  if (frame) {
    for (const match of matches.slice(isAnchored ? 1 : 0)) {
      const separation = separationOf(submap, frame, match.pairings[0]);
      // The protection level assumes one fault at a time, so a rival that needs several wrong fixes must be likelier.
      const needsFaults = !isAnchored && groups[0].votes > 1 && separation > BEYOND_FIXES_M;
      if (!needsFaults || match.odds / total > DOUBT.covariance) allowFor(frame, match.odds / total, separation, 0);
    }
    const byFixes = best?.group?.frame;
    if (isAnchored)
      allowFor(
        frame,
        1 / total,
        byFixes ? separationOf(submap, byFixes, best.pairings[0]) : UNCHECKED_M,
        byFixes ? frameVariance(byFixes, ...frame.pivot) : 0,
      );
    else if (groups.length > 1)
      allowFor(frame, 1, Math.sqrt(disagreement(frame, groups[1].ties[0])), groups[1].frame.variance);
  }
  const isAlone = frame && isAnchored && best.pairings.length === 1;
  const hidden = isAlone ? allowForHiddenStation(submap, frame, best.pairings[0].transmitter) : 0;
  if (isAlone) heedFixes(submap, frame);
  if (frame && !isAnchored) heedOutvotedFixes(submap, frame);
  placement.frame = frame;
  const isSure = isAnchored && 1 - best.odds / total <= DOUBT.protection && hidden <= DOUBT.covariance;
  placement.byFixes = isAnchored && !isSure ? best.group?.frame : undefined;
  placement.anchor = isAnchored
    ? { stationId: best.pairings[0].site.id, transmitter: best.pairings[0].transmitter }
    : undefined;

  const { events } = context.state.counters;
  if (before && !(isAnchored && best.pairings.some(({ transmitter }) => transmitter === before.transmitter)))
    events.reanchored++;
  else if (!before && isAnchored) events.anchored++;
  if (!isSure) return undefined;
  if (best.pairings[0].transmitter.kind === 'scatterer') makeMirror(submap, best.pairings[0].transmitter);
  return best;
}
