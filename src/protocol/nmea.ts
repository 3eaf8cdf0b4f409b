// A position as a GNSS receiver would give it, in NMEA 0183. A field that has no counterpart here stays empty.
import { DEGREE } from '../slam/model/angles.js';
import { CHI_SQUARED_95 } from './ellipse.js';
import { ServiceError } from './errors.js';
import type { Position } from './position.js';

const KNOTS_PER_MPS = 3600 / 1852;
/** A step is 0.2 mm. */
const MINUTE_DIGITS = 7;
/** Below this speed the direction of travel is noise. */
const STANDING_MPS = 0.05;

export const checksumOf = (body: string): number =>
  [...body].reduce((sum, character) => sum ^ character.charCodeAt(0), 0);

const padded = (value: number, width = 2): string => String(value).padStart(width, '0');

function sentence(...fields: string[]): string {
  const body = `GP${fields.join(',')}`;
  return `$${body}*${checksumOf(body).toString(16).toUpperCase().padStart(2, '0')}\r\n`;
}

/** Degrees and minutes, then the hemisphere. It is rounded first, so that the minutes never read 60. */
function coordinate(degrees: number, width: number, [positive, negative]: string): string[] {
  const stepsPerMinute = 10 ** MINUTE_DIGITS;
  const steps = Math.round(Math.abs(degrees) * 60 * stepsPerMinute);
  const minutes = Math.floor(steps / stepsPerMinute);
  const whole = padded(Math.floor(minutes / 60), width) + padded(minutes % 60);
  return [`${whole}.${padded(steps % stepsPerMinute, MINUTE_DIGITS)}`, degrees < 0 ? negative : positive];
}

const bearing = (degrees: number, turn: number): string => ((Math.round(10 * degrees) / 10 + turn) % turn).toFixed(1);
/** Rounded up, since a reader takes 0 for "unknown". */
const sigma = (metres: number): string => (Math.max(1, Math.ceil(1000 * metres)) / 1000).toFixed(3);

/** GGA, RMC and GST, with the time taken as Unix time. */
export function toNmea({ timeMs, lat, lon, vx, vy, covariance, ellipse95, mode, pathsUsed }: Position): string {
  if (lat === undefined || lon === undefined) {
    throw new ServiceError('invalid_request', 'NMEA is in WGS84, so the segment needs an origin. Set one.');
  }
  const at = new Date(Math.round(timeMs));
  const time = at.toISOString().slice(-13, -1).replaceAll(':', '');
  const date = [at.getUTCDate(), at.getUTCMonth() + 1, Math.abs(at.getUTCFullYear()) % 100].map((part) => padded(part));
  const place = [...coordinate(lat, 2, 'NS'), ...coordinate(lon, 3, 'EW')];
  const [quality, indicator] = mode === 'dead-reckoning' ? ['6', 'E'] : ['1', 'A'];
  const speed = Math.hypot(vx, vy);
  const course = speed < STANDING_MPS ? '' : bearing(Math.atan2(vx, vy) / DEGREE, 360);
  const axes = [ellipse95.semiMajorM, ellipse95.semiMinorM].map((axis) => sigma(axis / Math.sqrt(CHI_SQUARED_95)));
  const northAndEast = [covariance.yy, covariance.xx].map((variance) => sigma(Math.sqrt(variance)));
  return (
    sentence('GGA', time, ...place, quality, padded(Math.min(pathsUsed, 99)), '', '', 'M', '', 'M', '', '') +
    sentence('RMC', time, 'A', ...place, (speed * KNOTS_PER_MPS).toFixed(2), course, date.join(''), '', '', indicator) +
    sentence('GST', time, '', ...axes, bearing(ellipse95.orientationDeg, 180), ...northAndEast, '')
  );
}
