// Apart from the schemas, so that the live view can use it without them.
import { DEGREE } from '../slam/model/angles.js';
import type { Position } from './position.js';

/** The 95% point of χ² with two degrees of freedom. */
export const CHI_SQUARED_95 = -2 * Math.log(0.05);

export function toEllipse95({ xx, xy, yy }: Position['covariance']): Position['ellipse95'] {
  const major = (xx + yy) / 2 + Math.sqrt(((xx - yy) / 2) ** 2 + xy * xy);
  // From the determinant, as a difference of the two terms above would round a thin ellipse to a line.
  const minor = major > 0 ? Math.min(major, (xx * yy - xy * xy) / major) : 0;
  const fromEastDeg = Math.atan2(2 * xy, xx - yy) / 2 / DEGREE;
  return {
    semiMajorM: Math.sqrt(CHI_SQUARED_95 * major),
    semiMinorM: Math.sqrt(CHI_SQUARED_95 * Math.max(0, minor)),
    orientationDeg: (90 - fromEastDeg) % 180,
  };
}

/** Whether a point that lies `dx` east and `dy` north of a position is inside its 95% ellipse. */
export const isWithinEllipse95 = ({ xx, xy, yy }: Position['covariance'], dx: number, dy: number): boolean =>
  dx * dx * yy + dy * dy * xx - 2 * dx * dy * xy <= CHI_SQUARED_95 * (xx * yy - xy * xy);
