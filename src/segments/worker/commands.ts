// What can be asked of a segment on the thread that owns it. Nothing here waits: a command says what must be stored.
import { isDeepStrictEqual } from 'node:util';
import {
  type HeardPaths,
  type Limits,
  type Position,
  type Segment,
  type SegmentMap,
  type SegmentSettings,
  ServiceError,
  type TrackSpan,
  toArrayEstimate,
} from '../../protocol/index.js';
import type { PortableMap } from '../../slam/estimator.js';
import type { PositionText, TrackQuery } from '../host.js';
import { LONGEST_GAP_MS } from '../session/arrivals.js';
import type { Sliced } from '../session/slices.js';
import type { Backlog } from './backlog.js';
import { type BatchGroup, type GroupAnswer, GroupResults, type Push, toText } from './batch-group.js';
import { refusalOf, undone } from './failure.js';
import { rowsOf } from './history.js';
import { type CheckpointDraft, type Entry, JournaledSession } from './journaled-session.js';
import { isLive } from './live-reports.js';
import { acceptedReports, mapEntries, toNdjson, withoutVehicle } from './log-event.js';
import { type NeighbourNews, OfferBoard, type Offers, packOffers } from './offers.js';
import type { TrackOrder } from './track-order.js';
import { TrackRows } from './track-rows.js';
import { unknownVehicle } from './unknown-vehicle.js';

export interface Outcome<Value> {
  value: Value;
  entry?: Entry | undefined;
  checkpoint?: CheckpointDraft | undefined;
  pushes?: Push[] | undefined;
  offers?: Offers | undefined;
}

/** What the worker adds to a page of a stored track. */
export interface RecentTrack {
  settings: SegmentSettings;
  isPresent: boolean;
  order: TrackOrder | undefined;
  /** Those not stored yet that the page may need. */
  chunks: Uint8Array[];
}

const departure = (left: string[]): Push[] => [{ left, positions: [] }];

export class SegmentCommands {
  /** When each vehicle was last heard, on this process's steady clock. After a restart, all get a full timeout. */
  private readonly heardAt = new Map<string, number>();
  private readonly board = new OfferBoard();

  constructor(
    public journal: JournaledSession,
    private readonly limits: Limits,
    private readonly backlog: Backlog,
  ) {
    for (const id of journal.session.vehicleIds()) this.heardAt.set(id, performance.now());
  }

  configure(settings: SegmentSettings, reset: boolean): Outcome<void> {
    const { session } = this.journal;
    if (reset || session.isBlank) {
      this.journal = JournaledSession.create(settings, this.limits);
      return { value: undefined, checkpoint: this.journal.checkpoint('all'), pushes: departure(session.vehicleIds()) };
    }
    if (isDeepStrictEqual(settings, session.settings)) return { value: undefined };
    session.reconfigure(settings);
    return { value: undefined, checkpoint: this.journal.checkpoint() };
  }

  /** The group's batches are the first of the backlog. */
  *ingest(group: BatchGroup, atMs: number, isWatched: boolean, isFollowed = false): Sliced<Outcome<GroupAnswer>> {
    const results = new GroupResults(this.journal.session.estimator.counters, isWatched);
    const heard = new Set<string>();
    const { backlog } = this;
    for (let place = 0; place < group.batches.length; place++) {
      try {
        const { batch, shed, restore } = yield* backlog.begin(place, this.journal.session);
        const findState = this.board.finder(this.journal.session.settings, batch.onlySegments);
        const { result, workMs } = yield* this.journal.ingest(batch, atMs, findState);
        backlog.noteServed(place, workMs);
        result.rejected = restore(result.rejected);
        const hasLive = shed > 0 || result.taken.some(({ timeMs }) => isLive(timeMs, atMs));
        if (hasLive && backlog.maxWaitMs > 0) results.noteLive(shed);
        const now = performance.now();
        for (const { observation } of result.taken) this.heardAt.set(observation.vehicleId, now);
        if (isFollowed) for (const { observation } of result.taken) heard.add(observation.vehicleId);
        results.add(result);
      } catch (error) {
        const refusal = refusalOf(error);
        if (!refusal) this.journal = yield* this.journal.rolledBack();
        results.refuse(refusal ?? undone(error));
      }
      if (place + 1 < group.batches.length) yield;
    }
    const value = results.finish(this.journal.session.estimator.counters);
    const offers = isFollowed ? packOffers(this.journal.session, heard) : undefined;
    return { value, entry: this.journal.closeEntry(), pushes: results.pushes, offers };
  }

  recentOffers(): Outcome<Offers | undefined> {
    const oldest = performance.now() - LONGEST_GAP_MS;
    const recent = [...this.heardAt].flatMap(([id, heardAt]) => (heardAt >= oldest ? id : []));
    return { value: packOffers(this.journal.session, recent) };
  }

  hear(news: NeighbourNews): Outcome<void> {
    return { value: this.board.receive(news) };
  }

  /** Gives the time for which no other vehicle can expire. */
  expire(atMs: number): Outcome<number> {
    const { session } = this.journal;
    const timeoutMs = session.settings.vehicleTimeoutS * 1000;
    const oldest = performance.now() - timeoutMs;
    const left: string[] = [];
    let value = timeoutMs;
    for (const [id, heardAt] of this.heardAt) {
      if (heardAt < oldest && session.has(id)) left.push(id);
      if (heardAt >= oldest && session.has(id)) value = Math.min(value, heardAt - oldest);
      else this.heardAt.delete(id);
    }
    if (left.length === 0) return { value };
    this.journal.expire(left, atMs);
    return { value, pushes: departure(left), entry: this.journal.closeEntry() };
  }

  checkpoint(): Outcome<void> {
    this.board.prune();
    const hasPruned = this.journal.tracks.prune(Date.now(), this.journal.session.settings);
    return {
      value: undefined,
      checkpoint: this.journal.hasLog || hasPruned ? { ...this.journal.checkpoint(), isRoutine: true } : undefined,
    };
  }

  /** Moves a restored session from the limits that it was stored under to this process's. */
  adoptLimits(): Outcome<void> {
    const { session } = this.journal;
    if (session.limits === this.limits) return { value: undefined };
    session.reconfigure(session.settings, this.limits);
    return { value: undefined, checkpoint: this.journal.checkpoint() };
  }

  /** Whether the session, its diagnostics, or the history that is not stored yet, has the vehicle. */
  knows(vehicleId: string): Outcome<boolean> {
    const { session, history } = this.journal;
    return { value: session.has(vehicleId) || history.has(vehicleId) || session.diagnosticHistory.names(vehicleId) };
  }

  deleteVehicle(vehicleId: string): Outcome<void> {
    const { session, history } = this.journal;
    const left = session.has(vehicleId) ? [vehicleId] : [];
    session.erase(vehicleId);
    history.forget(vehicleId);
    this.board.forget(vehicleId);
    this.journal.tracks.forget(vehicleId);
    return { value: undefined, checkpoint: this.journal.checkpoint({ vehicleId }), pushes: departure(left) };
  }

  importMap(map: PortableMap): Outcome<void> {
    this.journal.session.importMap(map);
    return { value: undefined, checkpoint: this.journal.checkpoint() };
  }

  describe(id: string): Outcome<Segment> {
    const { session, lastReceivedMs } = this.journal;
    const { settings, estimator } = session;
    const vehicles = session.vehicleIds().length;
    const diagnostics = session.diagnostics.list();
    const arrays = estimator.arrayTurns?.().map((turn) => toArrayEstimate(turn, settings)) ?? [];
    const [transmitters, recentDiagnostics] = [estimator.transmitterCount, session.diagnosticHistory.recent()];
    return { value: { id, settings, vehicles, transmitters, arrays, diagnostics, recentDiagnostics, lastReceivedMs } };
  }

  positions(): Outcome<Position[]> {
    return { value: this.journal.session.positions() };
  }

  positionTexts(vehicleIds?: readonly string[]): Outcome<PositionText[]> {
    const { session } = this.journal;
    const positions = vehicleIds?.toSorted().flatMap((id) => session.position(id) ?? []) ?? session.positions();
    return { value: positions.map(toText) };
  }

  vehicle(vehicleId: string): Outcome<Position> {
    const { session } = this.journal;
    const value = session.position(vehicleId);
    if (value) return { value };
    if (!session.has(vehicleId)) throw unknownVehicle(vehicleId);
    throw new ServiceError('vehicle_not_found', 'The vehicle is pending: it has no position yet. Send a fix for it.');
  }

  paths(vehicleId: string): Outcome<HeardPaths> {
    const { session, paths } = this.journal;
    if (!session.has(vehicleId)) throw unknownVehicle(vehicleId);
    return { value: paths.of(vehicleId, session.map()) };
  }

  tracks(): Outcome<TrackSpan[]> {
    return { value: this.journal.tracks.list(Date.now(), this.journal.session.settings) };
  }

  recentTrack(vehicleId: string, query: TrackQuery): Outcome<RecentTrack> {
    const { session, history, tracks } = this.journal;
    const { settings } = session;
    const order = tracks.orderOf(vehicleId);
    const track = order && new TrackRows(query, order, settings);
    const chunks: Uint8Array[] = [];
    for (const chunk of history.chunksOf(vehicleId)) {
      const rows = rowsOf(chunk);
      if (track?.isPast(rows)) continue;
      chunks.push(chunk);
      track?.add(rows);
      if (track?.isComplete) break;
    }
    return { value: { settings, isPresent: session.has(vehicleId), order, chunks } };
  }

  *acceptedReports(entries: Uint8Array[]): Sliced<Outcome<string>> {
    return { value: (yield* mapEntries(entries, (entry) => toNdjson(acceptedReports(entry)))).join('') };
  }

  *namesVehicle(entries: Uint8Array[], vehicleId: string): Sliced<Outcome<boolean>> {
    const names = (entry: Uint8Array): boolean =>
      acceptedReports(entry).some((report) => report.vehicleId === vehicleId);
    return { value: (yield* mapEntries(entries, names)).includes(true) };
  }

  *withoutVehicle(entries: Uint8Array[], vehicleId: string): Sliced<Outcome<Uint8Array[]>> {
    return { value: yield* mapEntries(entries, (entry) => withoutVehicle(entry, vehicleId)) };
  }

  map(): Outcome<SegmentMap> {
    return { value: this.journal.session.map() };
  }

  exportMap(): Outcome<PortableMap> {
    return { value: this.journal.session.estimator.exportMap() };
  }
}
