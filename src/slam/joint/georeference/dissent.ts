// A single station places a map, and the fixes are all that can check it.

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

/** A sound receiver passes this chi-square once in a hundred times. So many vehicles, and half of all, are no accident. */
const DISSENT = { chiSquare: 9.2, votes: 3 };

/** The variance per axis that spans the fixes, where too many of them lie elsewhere for the fault to be surely theirs. */
function sharedDissent(frame: Frame, ties: TiePoint[]): number {
  const far = ties.filter(
    (tie) => disagreement(frame, tie) > DISSENT.chiSquare * (tie.variance + frameVariance(frame, ...tie.local)),
  );
  if (votesOf(far) < Math.max(DISSENT.votes, votesOf(ties) / 2)) return 0;
  frame.exposure = Number.POSITIVE_INFINITY;
  return weightedMedian(far.map((tie) => ({ value: disagreement(frame, tie), weight: tie.votes }))) / 4;
}

/** Where most fixes contradict a station, either may be wrong, so the frame's error has no bound. */
export function heedFixes(submap: Submap, frame: Frame): void {
  const ties = tiesOf(submap)
    .filter(({ votes, variance }) => votes > 0 && Number.isFinite(variance))
    .map((tie) =>
      tie.variance < LEAST_SIGMA_M ** 2
        ? { ...tie, variance: LEAST_SIGMA_M ** 2, moment: [0, 0] as [number, number] }
        : tie,
    );
  const agreeing = ties.filter((tie) => agrees(frame, tie));
  const votes = votesOf(agreeing);
  if (2 * votes < votesOf(ties)) frame.exposure = Number.POSITIVE_INFINITY;
  frame.doubtVariance += sharedDissent(frame, ties);
  if (votes < TURNED.votes) return;
  const { rotation, rotationVariance } = turnByFixes(frame, agreeing);
  const turn = (rotation - frame.rotation) ** 2;
  if (turn > TURNED.sigmas ** 2 * (rotationVariance + frame.rotationVariance)) frame.rotationVariance += turn;
}
