// A segment sends its vehicles' states ahead to the segments that name it as a neighbour, so that no batch has to ask.
import { deserialize, serialize } from 'node:v8';
import type { LatLon, SegmentSettings } from '../../protocol/index.js';
import { type FindState, LONGEST_GAP_MS, type VehicleState } from '../session/arrivals.js';
import { changeFrame } from '../session/change-frame.js';
import type { Session } from '../session/session.js';

/** By the service's clock. Vehicles' clocks alone would let a second run of a recording continue the first. */
const KEPT_MS = 2 * LONGEST_GAP_MS;

/** Most states are replaced by newer ones unread, so they travel as bytes. */
export interface Offers {
  origin: LatLon | undefined;
  vehicleIds: string[];
  timesMs: number[];
  /** Of x and y, summed. */
  variances: number[];
  states: Uint8Array;
}

/** What a segment tells those that follow it. What is withdrawn goes first. */
export interface NeighbourNews {
  from: string;
  withdrawn: readonly string[] | 'all';
  offers?: Offers | undefined;
}

export function packOffers(session: Session, vehicleIds: Iterable<string>): Offers | undefined {
  const states = [...vehicleIds].flatMap((id) => session.stateOf(id) ?? []);
  if (states.length === 0) return undefined;
  return {
    origin: session.settings.origin,
    vehicleIds: states.map(({ vehicleId }) => vehicleId),
    timesMs: states.map(({ handover }) => handover.timeMs),
    variances: states.map(({ handover: { covariance, mean } }) => covariance[0] + covariance[mean.length + 1]),
    states: serialize(states),
  };
}

interface Delivery {
  offers: Offers;
  receivedAt: number;
  unpacked?: VehicleState[];
}

/** Each neighbour's latest offer of each vehicle. It is never stored: only a state that is taken goes into the log. */
export class OfferBoard {
  private readonly byNeighbour = new Map<string, Map<string, { delivery: Delivery; index: number }>>();

  receive({ from, withdrawn, offers }: NeighbourNews): void {
    const board = this.byNeighbour.get(from) ?? new Map();
    this.byNeighbour.set(from, board);
    if (withdrawn === 'all') board.clear();
    else for (const id of withdrawn) board.delete(id);
    if (!offers) return;
    const delivery = { offers, receivedAt: performance.now() };
    for (const [index, id] of offers.vehicleIds.entries()) board.set(id, { delivery, index });
  }

  /** With `onlySegments`, the offers of other neighbours are not seen. */
  finder({ neighbours, origin }: SegmentSettings, onlySegments?: readonly string[]): FindState | undefined {
    if (!neighbours) return undefined;
    const seen = neighbours.filter((id) => onlySegments?.includes(id) ?? true);
    if (seen.length === 0) return undefined;
    const oldest = performance.now() - KEPT_MS;
    return (vehicleId, { fromMs, toMs, mostVariance }) => {
      let newest: VehicleState | undefined;
      for (const id of seen) {
        const { delivery, index = 0 } = this.byNeighbour.get(id)?.get(vehicleId) ?? {};
        if (!delivery || delivery.receivedAt < oldest) continue;
        const timeMs = delivery.offers.timesMs[index];
        if (timeMs < (newest?.handover.timeMs ?? fromMs) || timeMs > toMs) continue;
        if (delivery.offers.variances[index] > mostVariance) continue;
        delivery.unpacked ??= deserialize(delivery.offers.states) as VehicleState[];
        const state = delivery.unpacked[index];
        const handover = changeFrame(state.handover, delivery.offers.origin, origin);
        // Through JSON, as the log will give it back: that turns -0 into 0.
        if (handover) newest = JSON.parse(JSON.stringify({ ...state, handover }));
      }
      return newest;
    };
  }

  forget(vehicleId: string): void {
    for (const board of this.byNeighbour.values()) board.delete(vehicleId);
  }

  prune(): void {
    const oldest = performance.now() - KEPT_MS;
    for (const [neighbour, board] of this.byNeighbour) {
      for (const [id, { delivery }] of board) if (delivery.receivedAt < oldest) board.delete(id);
      if (board.size === 0) this.byNeighbour.delete(neighbour);
    }
  }
}
