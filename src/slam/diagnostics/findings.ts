// What is said of a source that the others contradict with no known pattern, and of what the estimator has measured.
import type { Finding } from '../estimator.js';
import { DEGREE } from '../model/angles.js';
import { type Cause, type Diagnostic, explain } from './diagnostic.js';

/** Named after the estimator's finding that says the same. */
type Contradiction = Cause & { name: Finding['kind'] };

export const MOTION_WRONG: Contradiction = {
  name: 'motion',
  code: 'motion_contradicted',
  symptom: 'The reported motion does not fit the paths and fixes, and no other unit or convention explains it.',
  advice:
    'the speed or the heading is stuck, badly scaled or a code for "unavailable": leave out what was not measured',
};

export const FIXES_WRONG: Contradiction = {
  name: 'fix',
  code: 'fix_contradicted',
  symptom: 'The fixes do not fit the motion and the paths.',
  advice: 'they are repeated, or further off than they state: send only fresh fixes, with an honest sigmaM',
};

export const PATHS_WRONG: Contradiction = {
  name: 'paths',
  code: 'paths_contradicted',
  symptom: 'The paths do not fit the motion and the fixes, and no other unit or convention explains it.',
  advice:
    "they are stale or another vehicle's, an angle is a constant, or the array is askew: send only what was just measured, and check the mounting",
};

export const CONTRADICTIONS = [MOTION_WRONG, FIXES_WRONG, PATHS_WRONG];

export function describeFinding({ kind, value }: Pick<Finding, 'kind' | 'value'>): Diagnostic {
  if (kind === 'time-offset') {
    const size = value === undefined ? '' : ` by about ${Math.abs(1000 * value).toFixed(0)} ms`;
    const message = `The paths are out of step with the motion${size}. Likely the radio stamps them when it reports, or by another clock: give each report the time of its measurement.`;
    return { code: 'time_offset', message };
  }
  if (kind === 'range-bias') {
    const size =
      value === undefined ? 'off' : `about ${Math.abs(value).toFixed(1)} m too ${value < 0 ? 'short' : 'long'}`;
    const message = `All of a vehicle's ranges are ${size}. Likely a cable's delay or a clock's offset is in them: take it out, or set noise.clockBiasM above 0.`;
    return { code: 'clock_not_declared', message };
  }
  if (kind === 'noise') {
    const size = value === undefined ? 'several times as much' : `about ${value.toFixed(1)} times as much`;
    const message = `A vehicle's paths scatter ${size} as stated. Likely its radio is coarser than the others: send sigmaRangeM and sigmaAngleDeg with its paths.`;
    return { code: 'noise_understated', message };
  }
  if (kind === 'askew') {
    const size = value === undefined ? '' : ` by about ${Math.abs(value / DEGREE).toFixed(0)}°`;
    const message = `A vehicle's azimuths are turned${size} against those of the others. Likely its array is mounted askew, or a wrong heading was used to turn them: check both.`;
    return { code: 'azimuth_turned', message };
  }
  return explain([{ motion: MOTION_WRONG, fix: FIXES_WRONG, paths: PATHS_WRONG }[kind]]);
}
