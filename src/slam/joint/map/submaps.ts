// Starting, ranking and ending submaps.
import { diagonal } from '../../model/matrix.js';
import { BLOCK, extendMap, type PendingInformation } from '../filter/factored-filter.js';
import { updateMap } from '../filter/pending-information.js';
import type { Context, Submap } from '../state.js';
import { newTransmitter, type Transmitter } from './transmitters.js';

/** The map takes its pending information once that would add this share to what a transmitter knows, or this many hits. */
const UPDATE_DUE = { usual: { share: 0.3, hits: 600 }, busy: { share: 0.7, hits: 1200 } };
const BUSY_VEHICLES = 16;

/** Its map gets paths to spare, so it learns fast enough from a part of them, and with less upkeep for each. */
export const isBusy = ({ vehicles }: Submap): boolean => vehicles.length > BUSY_VEHICLES;

export function emptySubmap(id: number): Submap {
  return {
    id,
    kind: 'empty',
    mu: new Float64Array(0),
    P: new Float64Array(0),
    pending: [],
    transmitters: [],
    vehicles: [],
    placement: { frame: undefined, anchor: undefined, byFixes: undefined, ties: [] },
    reports: 0,
    tidyAt: 0,
    quiet: 0,
    audits: 0,
    errorCorrelation: 0,
  };
}

/** Appends a transmitter that is independent of the map so far. */
export function addTransmitter(
  { state }: Context,
  submap: Submap,
  kind: Transmitter['kind'],
  stationId: string | undefined,
  mean: number[],
  variances: number[],
): Transmitter {
  const transmitter = newTransmitter(`t${state.nextTransmitter++}`, submap.mu.length, kind, stationId);
  extendMap(submap, mean.slice(0, BLOCK), diagonal(variances));
  submap.transmitters.push(transmitter);
  submap.quiet = 0;
  return transmitter;
}

export function stationIn({ transmitters }: Submap, id: string): Transmitter | undefined {
  return transmitters.find(({ kind, stationId }) => kind === 'station' && stationId === id);
}

/** Whether it is in the map, as against a surveyed station that nobody has heard. */
export const isHeard = ({ kind, hits }: Transmitter): boolean => kind !== 'station' || hits > 0;

export function transmitterCount({ state }: Context): number {
  let count = 0;
  for (const { transmitters } of state.submaps)
    for (const transmitter of transmitters) if (isHeard(transmitter)) count++;
  return count;
}

const isPendingDue = ({ isDue }: PendingInformation): boolean => isDue;

/** Takes in the pending information that is due, or all of it. Tells whether there was any. */
export function updateSubmap(submap: Submap, all = false): boolean {
  if (!(all ? submap.pending.length > 0 : submap.pending.some(isPendingDue))) return false;
  const columns = new Set(submap.pending.flatMap((pending) => (pending.isDue || all ? pending.columns : [])));
  const due = UPDATE_DUE[isBusy(submap) ? 'busy' : 'usual'];
  for (const transmitter of submap.transmitters) {
    const { column, hits } = transmitter;
    if (columns.has(column) || (transmitter.kind === 'station' && hits >= transmitter.updateAt))
      transmitter.updateAt = hits + Math.min(due.share * hits, due.hits);
  }
  return updateMap(submap, ({ isDue }) => isDue || all);
}

/** Which of two submaps the other should be merged into. */
export function outranks(a: Submap, b: Submap): boolean {
  if ((a.kind === 'surveyed') !== (b.kind === 'surveyed')) return a.kind === 'surveyed';
  return a.reports !== b.reports ? a.reports > b.reports : a.id < b.id;
}

export function dropSubmap({ state }: Context, submap: Submap): void {
  state.submaps = state.submaps.filter((other) => other !== submap);
}
