import type { Reach } from '../../channel/index.js';
import { METRES_PER_NS } from '../../channel/paths.js';
import type { TableFlags } from './path-table.js';

/** What the user must know of a radio's reach, and of the settings that its paths need. */
export function notesOn(
  { angles, dimensions, aliasDeg, minDelayNs, maxDelayNs }: Reach,
  at: TableFlags['at'],
): string[] {
  const span = (ns: number): string => `${ns.toFixed(1)} ns (${(ns * METRES_PER_NS).toFixed(1)} m)`;
  const notes = [`delays wrap at ${span(maxDelayNs)}, back to ${span(minDelayNs)}; --min-delay-ns moves that span`];
  if (angles === 'none') {
    const reasons = [
      'one antenna measures no angles',
      'a row measures an azimuth only where elementsM lays it along y',
      'a flat array measures angles only where elementsM has it face +x, or lie level',
    ];
    return [...notes, `the paths have ranges alone, since ${reasons[dimensions]}`];
  }
  if (angles === 'azimuth') notes.push('a level array cannot tell up from down, so the paths have no zenith');
  if (angles === 'broadside') {
    const advice =
      at === 'station' ? 'set "linear": true in the station\'s array' : 'a path from behind is read as one in front';
    notes.push(`a row measures only the angle from broadside; ${advice}`);
  }
  if (aliasDeg) {
    const limit = `more than ${aliasDeg.toFixed(0)}° from the front is read as one nearer to it`;
    notes.push(`the elements are over half a wavelength apart, so a path ${limit}`);
  }
  const setting =
    at === 'station' ? 'the station\'s "array"' : '"angleFrame": "vehicle", if the array turns with the vehicle';
  return [...notes, `angles are in the array's frame, so the settings need ${setting}`];
}
