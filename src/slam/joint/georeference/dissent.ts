// Whether a single station places a map or the fixes do, the fixes are all that can check it.

import { weightedMedian } from '../../model/statistics.js';
import type { Submap } from '../state.js';
import { agrees, disagreement, tiesOf, votesOf } from './consensus.js';
import { type Frame, frameVariance } from './frame.js';
import { turnByFixes } from './rotation.js';
import type { TiePoint } from './tie-points.js';

/** So many vehicles' fixes must turn the map by so many sigmas. Their errors are their own, so no shared one explains that. */
const TURNED = { votes: 3, sigmas: 4.5 };
/** A stated sigma counts here only down to this, in metres. */
const LEAST_SIGMA_M = 1.5;

/** A sound receiver passes this chi-square once in a hundred times. So many vehicles are no accident, if they are such a share of all. */
const DISSENT = { chiSquare: 9.2, votes: 3, fromStation: 1 / 2, fromFixes: 1 / 3 };

/** The variance per axis that spans the fixes, where too many of them lie elsewhere for the fault to be surely theirs. */
function sharedDissent(frame: Frame, ties: TiePoint[], share: number): number {
  const far = ties.filter(
    (tie) => disagreement(frame, tie) > DISSENT.chiSquare * (tie.variance + frameVariance(frame, ...tie.local)),
  );
  if (votesOf(far) < Math.max(DISSENT.votes, share * votesOf(ties))) return 0;
  frame.exposure = Number.POSITIVE_INFINITY;
  return weightedMedian(far.map((tie) => ({ value: disagreement(frame, tie), weight: tie.votes }))) / 4;
}

function votersOf(submap: Submap): TiePoint[] {
  return tiesOf(submap)
    .filter(({ votes, variance }) => votes > 0 && Number.isFinite(variance))
    .map((tie) =>
      tie.variance < LEAST_SIGMA_M ** 2
        ? { ...tie, variance: LEAST_SIGMA_M ** 2, moment: [0, 0] as [number, number] }
        : tie,
    );
}

/** Where many fixes contradict those that place a map, the map itself may be turned, mirrored or stretched. */
export function heedOutvotedFixes(submap: Submap, frame: Frame): void {
  frame.doubtVariance += sharedDissent(frame, votersOf(submap), DISSENT.fromFixes);
}

/** Where most fixes contradict a station, either may be wrong, so the frame's error has no bound. */
export function heedFixes(submap: Submap, frame: Frame): void {
  const ties = votersOf(submap);
  const agreeing = ties.filter((tie) => agrees(frame, tie));
  const votes = votesOf(agreeing);
  if (2 * votes < votesOf(ties)) frame.exposure = Number.POSITIVE_INFINITY;
  frame.doubtVariance += sharedDissent(frame, ties, DISSENT.fromStation);
  if (votes < TURNED.votes) return;
  const { rotation, rotationVariance } = turnByFixes(frame, agreeing);
  const turn = (rotation - frame.rotation) ** 2;
  if (turn > TURNED.sigmas ** 2 * (rotationVariance + frame.rotationVariance)) frame.rotationVariance += turn;
}
