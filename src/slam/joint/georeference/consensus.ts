// Places a floating submap by the tie points that agree.
import { weightedMedian } from '../../model/statistics.js';
import { canRotate } from '../prediction/model-choice.js';
import { hasNeverMoved } from '../prediction/standstill.js';
import type { Context, Submap } from '../state.js';
import { type Frame, frameThrough, frameVariance, toWorld } from './frame.js';
import { headsAlike, NO_TURN, type Turn, turnByFixes, turnByHeadings, turnOf } from './rotation.js';
import type { TiePoint } from './tie-points.js';

/** Chi-square with two degrees of freedom at 99.99%: beyond it, a tie point is not counted. */
const TIE_GATE = 18.4;
/** The radius, in sigmas per axis, that a Gaussian error passes once in 10,000. */
export const PROTECTION_SIGMAS = Math.sqrt(TIE_GATE);
const MOST_RIVALS = 12;
const MOST_TIES = 128;
/** What the map's own shape can be off by, between a tie point and the pivot, in m². */
const SHAPE_VARIANCE = 0.1 ** 2;

export interface Consensus {
  frame: Frame;
  ties: TiePoint[];
  votes: number;
}

export function disagreement(frame: Frame, { local, world }: TiePoint): number {
  const [x, y] = toWorld(frame, local[0], local[1]);
  return (x - world[0]) ** 2 + (y - world[1]) ** 2;
}

export function agrees(frame: Frame, tie: TiePoint): boolean {
  return (
    disagreement(frame, tie) <
    TIE_GATE * (tie.variance + SHAPE_VARIANCE + frameVariance(frame, tie.local[0], tie.local[1]))
  );
}

export function tiesOf({ placement, vehicles }: Submap): TiePoint[] {
  return placement.ties.concat(vehicles.map(({ fixes }) => fixes.tie));
}

/** The vehicles that are in a submap, and the tie points of those that have left it. */
export const countVisitors = ({ placement, vehicles }: Submap): number => vehicles.length + placement.ties.length;

export const votesOf = (ties: TiePoint[]): number => ties.reduce((sum, { votes }) => sum + votes, 0);

/** The heading of a vehicle that has never moved may mean nothing, so it cannot outvote one that has. */
export function headingTurn(context: Context, submap: Submap): Turn {
  if (!canRotate(context, submap)) return NO_TURN;
  const unproven = submap.vehicles.filter(hasNeverMoved).map(({ fixes }) => fixes.tie);
  const proven = tiesOf(submap).filter((tie) => tie.heading && !unproven.includes(tie));
  if (unproven.length === 0 || proven.length === 0) return turnByHeadings(tiesOf(submap));
  const { rotation } = turnByHeadings(proven);
  return turnByHeadings([...proven, ...unproven.filter((tie) => headsAlike(tie, rotation))]);
}

/** The weighted least-squares frame through some tie points. */
function fitFrame(context: Context, ties: TiePoint[], byHeadings: Turn): Frame {
  const frame = frameThrough(
    [0, 0],
    [0, 0],
    1 / ties.reduce((sum, { variance }) => sum + 1 / variance, 0),
    Number.POSITIVE_INFINITY,
  );
  for (const { local, world, variance } of ties) {
    for (let axis = 0; axis < 2; axis++) {
      frame.pivot[axis] += (local[axis] * frame.variance) / variance;
      frame.world[axis] += (world[axis] * frame.variance) / variance;
    }
  }
  return Object.assign(
    frame,
    byHeadings.rotationVariance > 0 ? turnOf(context, byHeadings, turnByFixes(frame, ties)) : byHeadings,
  );
}

/** Solution separation: how far the frame's error could reach beyond its own spread, were any one vehicle's fixes faulty. */
function exposureOf(frame: Frame, ties: TiePoint[]): number {
  let exposure = 0;
  for (const tie of ties) {
    const share = frame.variance / tie.variance / Math.max(tie.votes, 1);
    if (share > 0.999) return Number.POSITIVE_INFINITY;
    const separation = (Math.sqrt(disagreement(frame, tie)) * share) / (1 - share);
    exposure = Math.max(
      exposure,
      separation + PROTECTION_SIGMAS * Math.sqrt(frame.variance) * (1 / Math.sqrt(1 - share) - 1),
    );
  }
  return exposure;
}

/** A sigma that a vehicle states is a claim: it counts only as far as a second vehicle's goes. */
function withoutLoneClaim(voters: TiePoint[]): TiePoint[] {
  let [least, second] = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  for (const { variance } of voters)
    [least, second] = [Math.min(least, variance), Math.min(second, Math.max(least, variance))];
  return voters.map((tie) => {
    if (tie.votes > 1 || tie.variance >= second || voters.length < 2) return tie;
    return { ...tie, variance: second, moment: [0, 0] };
  });
}

/** Where most vehicles' fixes have proved wrong, those that have not been tested yet are no better. */
function withSharedFault(voters: TiePoint[]): TiePoint[] {
  const contradicted = voters.filter(({ isContradicted }) => isContradicted);
  if (contradicted.length < 2 || 2 * contradicted.length <= votesOf(voters)) return voters;
  const usual = weightedMedian(contradicted.map(({ variance }) => ({ value: variance, weight: 1 })));
  return voters.map((tie) => (tie.variance < usual ? { ...tie, variance: usual, moment: [0, 0] } : tie));
}

/** The largest group of tie points that agree, with its frame, and after it any other that is as large. */
export function groupTies(context: Context, submap: Submap, turn: Turn): Consensus[] {
  const placed = tiesOf(submap).filter(({ variance }) => Number.isFinite(variance));
  const voters = withSharedFault(withoutLoneClaim(placed.filter(({ votes }) => votes > 0)));
  const groups: Consensus[] = [];
  const allVotes = votesOf(voters);
  const counted = new Set<TiePoint>();
  for (const seed of voters) {
    if (groups.length >= MOST_RIVALS) break;
    if (counted.has(seed)) continue;
    let ties = [seed];
    let frame = fitFrame(context, ties, turn);
    for (let pass = 0; pass < 2 && voters.length > 1; pass++) {
      const agreeing = voters.filter((tie) => agrees(frame, tie));
      if (agreeing.length > 0) ties = agreeing;
      frame = fitFrame(context, ties, turn);
    }
    // Receivers that have mostly proved wrong may all be wrong alike.
    const isShared = 2 * votesOf(voters.filter(({ isContradicted }) => isContradicted)) >= allVotes;
    frame.exposure = isShared ? Number.POSITIVE_INFINITY : exposureOf(frame, ties);
    const votes = votesOf(ties);
    groups.push({ frame, ties, votes });
    if (2 * votes > allVotes) break;
    for (const tie of ties) counted.add(tie);
  }
  const [best, ...others] = groups.sort((a, b) => b.votes - a.votes);
  // A tie point that only repeats another submap is used alone, and only while it knows more than the others together.
  const [repeated] = placed.filter(({ votes }) => votes === 0).sort((a, b) => a.variance - b.variance);
  if (repeated && (!best || (repeated.variance < best.frame.variance && agrees(best.frame, repeated)))) {
    const frame = fitFrame(context, [repeated], turn);
    if (best)
      frame.exposure =
        Math.sqrt(disagreement(best.frame, repeated)) +
        PROTECTION_SIGMAS * Math.sqrt(best.frame.variance) +
        best.frame.exposure;
    return [{ frame, ties: [repeated], votes: best?.votes ?? 0 }];
  }
  return best ? [best, ...others.filter(({ votes, ties }) => votes >= best.votes && !best.ties.includes(ties[0]))] : [];
}

/** Keeps a departed vehicle's evidence. The oldest are pooled, or dropped if outvoted, so the list stays bounded. */
export function keepTie(context: Context, submap: Submap, tie: TiePoint): void {
  const { ties, frame } = submap.placement;
  if (!Number.isFinite(tie.variance) && !tie.heading) return;
  if (ties.push(tie) <= MOST_TIES) return;
  const turn = { rotation: frame?.rotation ?? 0, rotationVariance: 0 };
  const trusted = groupTies(context, submap, turn).at(0)?.ties ?? [];
  const all = ties.splice(0, MOST_TIES / 2);
  const oldest = all.filter((other) => trusted.includes(other));
  if (oldest.length === 0) return;
  const { pivot, world, variance } = fitFrame(context, oldest, turn);
  const { rotation, rotationVariance } = turnByHeadings(all);
  const moment = [0, 1].map((axis) => oldest.reduce((sum, other) => sum + other.moment[axis], 0)) as [number, number];
  const votes = votesOf(oldest);
  ties.unshift({
    local: pivot,
    world,
    variance,
    moment,
    heading: { rotation, variance: rotationVariance },
    votes,
    isContradicted: false,
  });
}
