// Tells what kind of transmitter a track comes from, by fitting each kind that it could be.
import type { Gaussian } from '../../model/matrix.js';
import { has, isArrival, RANGE } from '../../model/path-rows.js';
import { blankSource } from '../association/view.js';
import type { Context, Vehicle } from '../state.js';
import { classifyAtVehicle } from './by-arrival.js';
import { classifyAtStation } from './by-departure.js';
import type { Reading } from './kind-fits.js';
import type { Track } from './tracks.js';

/** What a track is, if that can be told yet. Ranges alone and angles alone map nothing. */
export function classify(context: Context, vehicle: Vehicle, own: Gaussian, track: Track): Reading | undefined {
  const blank = blankSource(context, vehicle.submap, track.stationId, track.rows);
  if (blank.site && has(track.rows, RANGE)) return classifyAtStation(context, vehicle, own, track, blank, blank.site);
  return isArrival(track.rows) ? classifyAtVehicle(context, vehicle, own, track, blank) : undefined;
}
