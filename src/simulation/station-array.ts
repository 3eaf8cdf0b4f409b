// A station's antenna array, and the angles that it gives a direction.
import { DEGREE } from '../slam/model/angles.js';

export interface Angles {
  azimuth: number;
  zenith: number;
}

export interface Mounting {
  bearingDeg: number;
  downtiltDeg: number;
  slantDeg: number;
}

/** Equations (7.1-7) and (7.1-8) of 3GPP TR 38.901. The estimator uses matrices instead, so each checks the other. */
export function inArrayFrame({ azimuth, zenith }: Angles, { bearingDeg, downtiltDeg, slantDeg }: Mounting): Angles {
  const { sin, cos } = Math;
  const [phi, beta, gamma] = [azimuth - bearingDeg * DEGREE, downtiltDeg * DEGREE, slantDeg * DEGREE];
  const up =
    cos(beta) * cos(gamma) * cos(zenith) + (sin(beta) * cos(gamma) * cos(phi) - sin(gamma) * sin(phi)) * sin(zenith);
  const ahead = cos(beta) * sin(zenith) * cos(phi) - sin(beta) * cos(zenith);
  const left =
    cos(beta) * sin(gamma) * cos(zenith) + (sin(beta) * sin(gamma) * cos(phi) + cos(gamma) * sin(phi)) * sin(zenith);
  return { azimuth: Math.atan2(left, ahead), zenith: Math.atan2(Math.hypot(ahead, left), up) };
}
