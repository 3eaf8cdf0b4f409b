import type { SegmentSettings, TrackSpan } from '../../protocol/index.js';
import { NumberReader, NumberWriter } from '../../slam/model/numbers.js';
import type { Placed } from '../session/session.js';
import { extendOrder, type TrackOrder } from './track-order.js';

/** Bounds what a vehicle with an erratic clock can add. */
const MAX_SPANS_PER_VEHICLE = 16;
const SAVED_VERSION = 1;

export interface SavedTracks {
  version: number;
  ids: string[];
  numbers: Float64Array;
}

interface Track {
  /** The newest last. */
  spans: TrackSpan[];
  order: TrackOrder;
}

/** Which vehicles have a history, and when. The store cannot say, since it knows only a digest of each id. */
export class TrackIndex {
  private readonly tracks = new Map<string, Track>();

  constructor(saved?: SavedTracks) {
    if (!saved) return;
    if (saved.version !== SAVED_VERSION)
      throw new Error(`the tracks were stored in version ${saved.version}, by a newer release`);
    const source = new NumberReader(saved.numbers);
    for (const vehicleId of saved.ids) {
      const [orderedAfterMs, lagMs, latestMs, latestEstimatorMs, lastReceivedMs, count] = source.take(6);
      const spans = Array.from({ length: count }, () => {
        const [fromMs, toMs, firstReceivedMs, lastReceivedMs] = source.take(4);
        return { vehicleId, fromMs, toMs, firstReceivedMs, lastReceivedMs };
      });
      this.tracks.set(vehicleId, {
        spans,
        order: { orderedAfterMs, lagMs, latestMs, latestEstimatorMs, lastReceivedMs },
      });
    }
  }

  save(): SavedTracks {
    const out = new NumberWriter(10 * this.tracks.size);
    for (const { spans, order } of this.tracks.values()) {
      out.add(
        order.orderedAfterMs,
        order.lagMs,
        order.latestMs,
        order.latestEstimatorMs,
        order.lastReceivedMs,
        spans.length,
      );
      for (const span of spans) out.add(span.fromMs, span.toMs, span.firstReceivedMs, span.lastReceivedMs);
    }
    return { version: SAVED_VERSION, ids: [...this.tracks.keys()], numbers: out.finish() };
  }

  add({ position: { vehicleId, timeMs }, estimatorMs }: Placed, atMs: number, settings: SegmentSettings): void {
    const own = this.tracks.get(vehicleId);
    const order = extendOrder(own?.order, timeMs, estimatorMs, atMs, settings.maxLateMs);
    const last = own?.spans.at(-1);
    const breakMs = settings.vehicleTimeoutS * 1000;
    if (own && last && timeMs >= last.fromMs - breakMs && timeMs <= last.toMs + breakMs) {
      last.fromMs = Math.min(last.fromMs, timeMs);
      last.toMs = Math.max(last.toMs, timeMs);
      last.lastReceivedMs = atMs;
      own.order = order;
      return;
    }
    const span = { vehicleId, fromMs: timeMs, toMs: timeMs, firstReceivedMs: atMs, lastReceivedMs: atMs };
    this.tracks.set(vehicleId, { spans: [...(own?.spans ?? []), span].slice(-MAX_SPANS_PER_VEHICLE), order });
  }

  /** A copy, since the vehicle may drive on before it is read. */
  orderOf(vehicleId: string): TrackOrder | undefined {
    const order = this.tracks.get(vehicleId)?.order;
    return order && { ...order };
  }

  forget(vehicleId: string): void {
    this.tracks.delete(vehicleId);
  }

  /** Drops the spans whose positions have all expired, and says whether there were any. */
  prune(nowMs: number, { historyS }: SegmentSettings): boolean {
    const isKept = ({ lastReceivedMs }: TrackSpan): boolean => lastReceivedMs >= nowMs - historyS * 1000;
    let changed = false;
    for (const [vehicleId, own] of this.tracks) {
      if (own.spans.every(isKept)) continue;
      changed = true;
      own.spans = own.spans.filter(isKept);
      if (own.spans.length === 0) this.tracks.delete(vehicleId);
    }
    return changed;
  }

  /** What is left of each span, by the two limits that `TrackRows` applies. */
  list(nowMs: number, { historyS }: SegmentSettings): TrackSpan[] {
    const keepMs = historyS * 1000;
    return [...this.tracks.values()]
      .flatMap(({ spans }) => spans)
      .flatMap((span) => {
        const { fromMs, toMs, firstReceivedMs, lastReceivedMs } = span;
        if (lastReceivedMs < nowMs - keepMs) return [];
        const expiredShare = Math.max(
          shareBefore(toMs - keepMs, fromMs, toMs),
          shareBefore(nowMs - keepMs, firstReceivedMs, lastReceivedMs),
        );
        return {
          ...span,
          fromMs: fromMs + expiredShare * (toMs - fromMs),
          firstReceivedMs: firstReceivedMs + expiredShare * (lastReceivedMs - firstReceivedMs),
        };
      });
  }
}

const shareBefore = (limit: number, from: number, to: number): number =>
  limit > from ? (limit - from) / (to - from) : 0;
