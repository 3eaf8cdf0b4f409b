// An odometer or a compass that is off by more than sound ones are may be stuck or slipping, and so will not keep its
// error. That error is then given a random walk of its own size.
import { wrapAngle } from '../../model/angles.js';
import { compassSigma } from '../prediction/model-choice.js';
import type { Context, Vehicle } from '../state.js';

const USUAL_SIGMAS = 2.5;
/** Of a scale, or of a heading in radians. */
const MOST_EXCESS = 0.08;
/** Per root second, as shares of the excess. */
const WALK = { scale: 1, heading: 0.5 };
/** A stuck speed is right now and then, so an excess of the scale is remembered for about this long. */
const MEMORY_S = 5;

const excessOf = (error: number, sigma: number): number =>
  Math.min(Math.abs(error) - USUAL_SIGMAS * sigma, MOST_EXCESS);

/** After each report with paths. `s` is the vehicle's mean. */
export function loosenUnusualErrors(context: Context, vehicle: Vehicle, s: number[]): void {
  const { layout, belief, motion, integrity, errors } = vehicle;
  const { scale, heading } = layout.at;
  if (scale >= 0) {
    const remembered = integrity.scaleExcess * Math.max(1 - errors.lagS / MEMORY_S, 0);
    integrity.scaleExcess = Math.max(excessOf(s[scale], context.noise.speedScale), remembered);
    belief.C[scale * (layout.size + 1)] += (WALK.scale * integrity.scaleExcess) ** 2 * errors.lagS;
  }
  if (heading < 0 || motion.steering !== 'compass' || layout.vehicleFrame) return;
  const excess = excessOf(wrapAngle(s[heading]), compassSigma(context));
  if (excess > 0) belief.C[heading * (layout.size + 1)] += (WALK.heading * excess) ** 2 * errors.lagS;
}
