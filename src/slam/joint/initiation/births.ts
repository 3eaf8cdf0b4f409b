// The initiator: confirmed tracks become transmitters, grouped across vehicles by affinity propagation, (5) to (14).
import { clusterPoints } from '../../clustering/affinity-propagation.js';
import type { Gaussian } from '../../model/matrix.js';
import { Z } from '../../model/path-rows.js';
import { X, Y } from '../../model/vehicle-blocks.js';
import { marginal } from '../filter/factored-filter.js';
import { isWithinQuota, makeRoom } from '../map/retirement.js';
import { addTransmitter, transmitterCount, updateSubmap } from '../map/submaps.js';
import { noteHeardFrom, roomForLinks } from '../map/transmitters.js';
import { stateAt } from '../prediction/predictor.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { absorbIfKnown, spendTrack } from './absorption.js';
import { classify } from './classification.js';
import { liesAsMirror } from './heights.js';
import type { Reading } from './kind-fits.js';
import { isConfirmed, mayBeDiffuse, type Track } from './tracks.js';

const UNINFORMED = { metres: 100, turn: 1 };
const CLUSTER_SPREAD_M = 2;
const HALO = { metres: 2, misfit: 1.2 };
/** A track is fitted to the map from so many hits on, to a new transmitter from so many points on, and again after so many more hits. */
const RIPE = { hits: 5, points: 3, every: 2 };
/** These bound a round's work. */
const MOST_CLUSTERED = 64;
const MOST_FITTED_TRACKS = 8;

interface Newcomer extends Reading {
  vehicle: Vehicle;
  track: Track;
  owner: string;
  x: number;
  y: number;
  z: number;
}

function isRipe(track: Track, { timeMs }: Vehicle): boolean {
  return (
    track.travel.timeMs === timeMs &&
    track.hits >= Math.max(RIPE.hits, track.fitAt) &&
    isConfirmed(track) &&
    track.points.length > 0
  );
}

/** Gives a vehicle's ripe tracks to the transmitters that they fit, and tells which of the rest could start one. */
function newcomersOf(context: Context, vehicle: Vehicle, isTrusted: boolean): Newcomer[] {
  const newcomers: Newcomer[] = [];
  let own: Gaussian | undefined;
  let fitted = 0;
  for (const track of vehicle.tracks) {
    if (newcomers.length >= roomForLinks(vehicle.reception)) break;
    if (!isRipe(track, vehicle) || ++fitted > MOST_FITTED_TRACKS) continue;
    track.fitAt = track.hits + RIPE.every + Math.floor(track.hits / 15);
    own ??= marginal(vehicle.submap, vehicle.belief);
    if (absorbIfKnown(context, vehicle, own, track, isTrusted)) {
      own = undefined;
      continue;
    }
    const reading =
      isTrusted && track.points.length >= RIPE.points ? classify(context, vehicle, own, track) : undefined;
    if (!reading) continue;
    const [x, y, z] = reading.fit.source;
    newcomers.push(Object.assign(reading, { vehicle, track, owner: vehicle.id, x, y, z }));
  }
  return newcomers;
}

/** Diffuse paths around a transmitter can pass for a second one beside it, but they scatter more than the noise. */
function isHalo({ vehicle, track, fit, x, y, z }: Newcomer): boolean {
  if (track.misfit < HALO.misfit * track.hits && fit.chiSquare < HALO.misfit * fit.count) return false;
  const { mu } = vehicle.submap;
  return [...vehicle.reception.links.keys()].some(
    ({ column }) => Math.hypot(mu[column] - x, mu[column + 1] - y, mu[column + Z] - z) < HALO.metres,
  );
}

function initiate(context: Context, submap: Submap, { vehicle, track, kind, fit }: Newcomer): void {
  const { state, settings } = context;
  if (!isWithinQuota(context, submap, vehicle)) return;
  if (transmitterCount(context) >= settings.maxTransmitters && !makeRoom(context, vehicle.serial, track.hits)) return;
  const open = UNINFORMED.metres ** 2;
  const fourth =
    kind === 'scatterer' ? open + context.noise.clockBias ** 2 : kind === 'double' ? UNINFORMED.turn ** 2 : 0;
  const transmitter = addTransmitter(context, submap, kind, track.stationId, fit.source, [open, open, open, fourth]);
  const isUpright = kind !== 'scatterer' && liesAsMirror(context, vehicle, track, fit);
  transmitter.mayBeDiffuse = !isUpright && mayBeDiffuse(track);
  transmitter.misfit = Math.max(fit.chiSquare / fit.count, 1);
  const { next } = stateAt(context, vehicle, fit.s, track.points[0].travel);
  if (kind !== 'unknown' && track.points.length <= RIPE.points + 1)
    noteHeardFrom(submap, transmitter, next[X], next[Y]);
  spendTrack(context, vehicle, track, transmitter, fit, true);
  // It has no place until its information is in the map.
  for (const pending of submap.pending) pending.isDue ||= pending.columns.includes(transmitter.column);
  updateSubmap(submap);
  state.counters.events.born++;
}

/** Each cluster's longest track starts one transmitter, which the others must then fit, or wait. */
export function promoteTracks(
  context: Context,
  submap: Submap,
  vehicles: Vehicle[],
  isTrusted: (vehicle: Vehicle) => boolean,
): void {
  const newcomers: Newcomer[] = [];
  for (const vehicle of vehicles)
    for (const newcomer of newcomersOf(context, vehicle, isTrusted(vehicle)))
      if (newcomers.length < MOST_CLUSTERED) newcomers.push(newcomer);
  if (newcomers.length === 0) return;
  const countBefore = submap.transmitters.length;
  for (const cluster of clusterPoints(newcomers, CLUSTER_SPREAD_M).clusters) {
    const members = cluster.map((index) => newcomers[index]).sort((a, b) => b.track.hits - a.track.hits);
    for (const member of members) {
      const { vehicle, track } = member;
      const isKnown =
        submap.transmitters.length > countBefore &&
        absorbIfKnown(context, vehicle, marginal(submap, vehicle.belief), track, true);
      if (!isKnown && member === members[0] && !isHalo(member)) initiate(context, submap, member);
    }
  }
}
