// Takes out transmitters that have gone, that fit badly, or whose room is needed.
import { BLOCK } from '../filter/factored-filter.js';
import { removeBlock } from '../filter/removal.js';
import type { Context, Submap, Vehicle } from '../state.js';
import { isStation, type Transmitter } from './transmitters.js';

const MISSES = { least: 25, most: 600, perHit: 2 };
/** As multiples of the usual misfit. */
const WORST_MISFIT = { always: 2, whenLost: 1.25 };
const QUOTA = { transmitters: 32, vehicles: 3 };
const BRIEF_HITS = 25;
const ESTABLISHED_HITS = 100;
const PRIOR_HITS = 100;

/** Where its first `inherited` numbers were constrained to equal `heir`'s, that takes its place. */
export function removeTransmitter(submap: Submap, transmitter: Transmitter, heir?: Transmitter, inherited = 0): void {
  const { vehicles, placement } = submap;
  removeBlock(
    submap,
    vehicles.map(({ belief }) => belief),
    transmitter.column,
    heir?.column,
    inherited,
  );
  submap.transmitters = submap.transmitters.filter((other) => other !== transmitter);
  if (placement.anchor?.transmitter === transmitter)
    placement.anchor = heir && { stationId: placement.anchor.stationId, transmitter: heir };
  for (const other of submap.transmitters) {
    if (other.column > transmitter.column) other.column -= BLOCK;
    other.distinctFrom.delete(transmitter.id);
  }
  for (const { reception } of vehicles) {
    const link = reception.links.get(transmitter);
    reception.links.delete(transmitter);
    if (link && heir) reception.links.set(heir, link);
    if (!link) continue;
    reception.matches = reception.matches.flatMap((match) => {
      if (match.transmitter !== transmitter) return [match];
      return heir ? [{ transmitter: heir, pathIndex: match.pathIndex, pathId: match.pathId }] : [];
    });
  }
}

export function retire({ state }: Context, submap: Submap, transmitter: Transmitter): void {
  removeTransmitter(submap, transmitter);
  state.counters.events.retired++;
}

/** The transmitters that rest on one vehicle's word alone. */
const ownTransmitters = (submap: Submap, { serial }: Vehicle): Transmitter[] =>
  submap.transmitters.filter((each) => !each.isShared && each.firstHeardBy === serial && !isStation(submap, each));

/** Retires those of a vehicle's own transmitters that `isSpoiled` picks. */
export function retireOwn(
  context: Context,
  submap: Submap,
  vehicle: Vehicle,
  isSpoiled: (transmitter: Transmitter) => boolean,
): void {
  for (const each of ownTransmitters(submap, vehicle)) if (isSpoiled(each)) retire(context, submap, each);
}

/** Among other vehicles, one may hold only so many transmitters on its word alone. Those that it has left behind go first. */
export function isWithinQuota(context: Context, submap: Submap, vehicle: Vehicle): boolean {
  if (submap.vehicles.length < QUOTA.vehicles) return true;
  const own = ownTransmitters(submap, vehicle);
  if (own.length < QUOTA.transmitters) return true;
  const left = own.find((each) => !vehicle.reception.links.has(each));
  if (left) retire(context, submap, left);
  return left !== undefined;
}

/**
 * Makes room for a transmitter that a vehicle has heard so often, if it can. What only one vehicle has heard goes
 * first, from the vehicle that has the most of those, so that none can crowd the others out.
 */
export function makeRoom(context: Context, serial: number, hits: number): boolean {
  const all = context.state.submaps.flatMap((submap) =>
    submap.transmitters.flatMap((transmitter) => (isStation(submap, transmitter) ? [] : { submap, transmitter })),
  );
  const holdings = new Map<number, number>();
  for (const { transmitter } of all)
    if (!transmitter.isShared)
      holdings.set(transmitter.firstHeardBy, (holdings.get(transmitter.firstHeardBy) ?? 0) + 1);
  const [holder, most] = [...holdings].reduce((best, other) => (other[1] > best[1] ? other : best), [serial, 0]);
  const isHoarded = most > all.length / 4;
  const support = ({ hits, misses }: Transmitter): number => hits / (1 + misses);
  const [weakest] = all
    .filter(({ transmitter }) => !isHoarded || (!transmitter.isShared && transmitter.firstHeardBy === holder))
    .sort((a, b) => support(a.transmitter) - support(b.transmitter));
  if (!weakest || (support(weakest.transmitter) >= hits && !(isHoarded && holder !== serial))) return false;
  retire(context, weakest.submap, weakest.transmitter);
  return true;
}

/** Where the noise is understated, every transmitter fits badly, and none is to blame. */
export function usualMisfit({ transmitters }: Submap): number {
  let [sum, hits] = [PRIOR_HITS, PRIOR_HITS];
  for (const transmitter of transmitters) {
    sum += transmitter.misfit * transmitter.hits;
    hits += transmitter.hits;
  }
  return Math.max(sum / hits, 1);
}

const isInView = ({ vehicles }: Submap, transmitter: Transmitter): boolean =>
  vehicles.some(({ reception }) => reception.links.has(transmitter));

function hasFailed(submap: Submap, transmitter: Transmitter, usual: number): boolean {
  const { kind, hits, misses, misfit } = transmitter;
  const patience = kind === 'unknown' ? MISSES.least : Math.min(MISSES.least + MISSES.perHit * hits, MISSES.most);
  if (misses > patience || misfit > WORST_MISFIT.always * usual) return true;
  // A moving reflector fits ever worse until it is lost; one that stands still fits as well at the end as before.
  return hits < ESTABLISHED_HITS && misfit > WORST_MISFIT.whenLost * usual && !isInView(submap, transmitter);
}

/** Diffuse paths and trucks leave transmitters that were heard briefly. They may help a join, but users are spared them. */
export function isBorneOut(submap: Submap, transmitter: Transmitter): boolean {
  const { hits, misses } = transmitter;
  if (isStation(submap, transmitter)) return hits > 0;
  return isInView(submap, transmitter) || (hits >= BRIEF_HITS && misses < hits);
}

export function retireFailed(context: Context, submap: Submap): void {
  const usual = usualMisfit(submap);
  for (const transmitter of submap.transmitters) {
    if (hasFailed(submap, transmitter, usual) && !isStation(submap, transmitter)) retire(context, submap, transmitter);
  }
}
