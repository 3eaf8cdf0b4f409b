// With angles at one station only, turning its array, its map and every heading together changes no path. Only the
// priors tell that rotation, but a linearised filter comes to believe that the paths do (Huang, Mourikis and
// Roumeliotis, 2010). So it is estimated outside the filter, as a floating submap's rotation is.
import { FOURTH } from '../../model/path-rows.js';
import { varianceOf } from '../filter/factored-filter.js';
import { isHeard } from '../map/submaps.js';
import { expectedVariance, measuredErrors } from '../prediction/fleet-errors.js';
import { compassSigma, isVehicleFrame } from '../prediction/model-choice.js';
import type { Context, Submap } from '../state.js';
import { agrees, tiesOf } from './consensus.js';
import { heedFixes } from './dissent.js';
import { type Frame, frameThrough, SURVEY_VARIANCE } from './frame.js';
import { turnByFixes } from './rotation.js';

/** A heading further than this many sigmas from the others' is at fault, and has no say. */
const OUTLIER_SIGMAS = 4;

function turnAbout(context: Context, submap: Submap, frame: Frame, column: number): void {
  const { noise } = context;
  const { mu, vehicles } = submap;
  const sigma = compassSigma(context);
  if (noise.arrayTurn === 0 || sigma === 0 || isVehicleFrame(context)) return;
  if (vehicles.some(({ motion }) => motion.hasAzimuth)) return;
  const byFixes = turnByFixes(
    frame,
    tiesOf(submap).filter((tie) => tie.votes > 0 && tie.variance >= noise.fix ** 2 / 16 && agrees(frame, tie)),
  );
  const turn = mu[column + FOURTH];
  const spread = expectedVariance(context.state.fleetErrors.heading, sigma);
  const witnesses = [
    { rotation: -turn, rotationVariance: noise.arrayTurn ** 2 },
    byFixes,
    ...measuredErrors(context, submap, 'heading', sigma)
      .filter((error) => Math.abs(error) < OUTLIER_SIGMAS * sigma)
      .map((error) => ({ rotation: -error, rotationVariance: spread })),
  ];
  const variance = 1 / witnesses.reduce((sum, each) => sum + 1 / each.rotationVariance, 0);
  frame.rotation = variance * witnesses.reduce((sum, each) => sum + each.rotation / each.rotationVariance, 0);
  frame.rotationVariance = Math.max(variance - varianceOf(submap, column + FOURTH), 0);
}

/** Sets the surveyed submap's frame. Two stations hold it; about one, it can still turn. */
export function placeSurveyed(context: Context, submap: Submap): void {
  const { mu, placement, transmitters, vehicles } = submap;
  const heard = transmitters.filter((each) => each.kind === 'station' && isHeard(each));
  if (vehicles.length === 0 || heard.length === 0) return;
  const [{ column }] = heard;
  placement.frame = frameThrough([mu[column], mu[column + 1]], [mu[column], mu[column + 1]], SURVEY_VARIANCE, 0);
  if (heard.length > 1) return;
  turnAbout(context, submap, placement.frame, column);
  heedFixes(submap, placement.frame);
}
