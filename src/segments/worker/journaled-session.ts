import { isDeepStrictEqual } from 'node:util';
import { deserialize, serialize } from 'node:v8';
import { type Limits, type Report, readBatch, type SegmentSettings } from '../../protocol/index.js';
import type { Checkpoint, LogEntry } from '../../storage/storage.js';
import type { Batch } from '../host.js';
import type { FindState, VehicleState } from '../session/arrivals.js';
import { LatestPaths, type Reread } from '../session/latest-paths.js';
import { type IngestResult, type SavedSession, Session } from '../session/session.js';
import type { Sliced } from '../session/slices.js';
import { ByteArena } from './byte-arena.js';
import { readCamBatch } from './cam-batch.js';
import { RecentHistory } from './history.js';
import { decodeEvents, type EventHead, encodeEvents, type LogEvent, NO_BODY } from './log-event.js';
import { SnapshotSchedule } from './snapshot-schedule.js';
import { type SavedTracks, TrackIndex } from './track-index.js';

export type Entry = Omit<LogEntry, 'sequence'>;
export type CheckpointDraft = Pick<Checkpoint, 'bytes' | 'history' | 'erase' | 'isRoutine'>;

interface Snapshot {
  settings: SegmentSettings;
  /** Those in force for the entries that follow; a restart may bring others. */
  limits: Limits;
  state: SavedSession;
  /** Absent from the snapshots of earlier formats. */
  tracks?: SavedTracks;
  lastReceivedMs?: number | undefined;
}

/** A replay takes over the same states again, whatever the neighbours know by then. */
function amongLogged(arrivals: readonly VehicleState[]): FindState {
  const byVehicle = new Map(arrivals.map((state) => [state.vehicleId, state]));
  return (vehicleId) => byVehicle.get(vehicleId);
}

/** A vehicle's latest paths keep their batch's buffer alive, so only a small one is read again. */
const MOST_REREAD_BYTES = 64 * 1024;

function rereadOf(body: Uint8Array, format: Batch['format'], limits: Limits): Reread | undefined {
  if (body.buffer.byteLength > MOST_REREAD_BYTES) return undefined;
  return (index) => [...readBatch(body, format, limits)][index] as Report;
}

/** A session, its last snapshot and the entries since: enough to make it again, after a crash or a failed batch. */
export class JournaledSession {
  history = new RecentHistory();
  /** When a report was last taken, in Unix time. */
  lastReceivedMs: number | undefined;
  readonly paths = new LatestPaths();
  readonly schedule = new SnapshotSchedule();
  private log: Entry[] = [];
  /** What has been applied since the last entry, and will make up the next. */
  private events: LogEvent[] = [];
  private eventsAtMs = 0;
  /** Holds the snapshot and the log. */
  private readonly arena = new ByteArena();

  private constructor(
    readonly session: Session,
    readonly tracks: TrackIndex,
    private snapshot: Uint8Array,
  ) {}

  /** Call `checkpoint` next. */
  static create(settings: SegmentSettings, limits: Limits): JournaledSession {
    return new JournaledSession(new Session(settings, limits), new TrackIndex(), new Uint8Array());
  }

  static *restore(snapshot: Uint8Array, log: readonly Entry[], currentLimits: Limits): Sliced<JournaledSession> {
    // Typed arrays come back as views of the bytes, and the session must not write to the snapshot through them.
    const { settings, limits, state, tracks, lastReceivedMs } = deserialize(new Uint8Array(snapshot)) as Snapshot;
    // Schemas are built once for each object of limits.
    const session = new Session(settings, isDeepStrictEqual(limits, currentLimits) ? currentLimits : limits, state);
    const journal = new JournaledSession(session, new TrackIndex(tracks), snapshot);
    journal.lastReceivedMs = lastReceivedMs;
    for (const { atMs, bytes } of log) {
      yield* journal.replay(decodeEvents(bytes), atMs);
      journal.closeEntry();
    }
    // They were told of when these entries were written.
    session.diagnosticHistory.takeFleeting();
    return journal;
  }

  /** The state after the last event, whatever has happened to the session since. */
  *rolledBack(): Sliced<JournaledSession> {
    const journal = yield* JournaledSession.restore(this.snapshot, this.log, this.session.limits);
    yield* journal.replay(this.events, this.eventsAtMs);
    return journal;
  }

  private *replay(events: readonly LogEvent[], atMs: number): Sliced<void> {
    for (const { head, body } of events) {
      yield;
      if (head.kind === 'batch')
        yield* this.ingest({ ...head, body }, atMs, head.arrivals && amongLogged(head.arrivals));
      else this.expire(head.vehicleIds, atMs);
    }
  }

  *ingest(batch: Batch, atMs: number, findState?: FindState): Sliced<{ result: IngestResult; workMs: number }> {
    let elapsedMs = -performance.now();
    const { session } = this;
    const cams = batch.holdsCams ? readCamBatch(batch, session.settings, session.limits) : undefined;
    const { body, format, onlyVehicleId } = cams?.logged ?? batch;
    const work = session.ingestInSlices(
      cams?.reports ?? readBatch(body, format, session.limits),
      onlyVehicleId,
      findState,
    );
    let step = work.next();
    for (; !step.done; step = work.next()) {
      elapsedMs += performance.now();
      yield;
      elapsedMs -= performance.now();
    }
    const result = step.value;
    const { settings } = session;
    this.paths.add(result.taken, settings.maxLateMs, rereadOf(body, format, session.limits));
    for (const placed of settings.historyS > 0 ? result.placed : []) {
      this.history.add(placed, atMs);
      this.tracks.add(placed, atMs, settings);
    }
    if (result.taken.length > 0) this.lastReceivedMs = atMs;
    const workMs = elapsedMs + performance.now();
    if (!result.changed) return { result, workMs };
    const rejected = result.rejected.map(({ index }) => index);
    const arrivals = result.arrivals.length > 0 ? result.arrivals : undefined;
    this.record({ kind: 'batch', format, onlyVehicleId, rejected, arrivals }, body, atMs);
    this.schedule.add(body.length, result.taken.length + rejected.length, workMs);
    return { result, workMs };
  }

  expire(vehicleIds: string[], atMs: number): void {
    for (const id of vehicleIds) this.session.remove(id);
    this.record({ kind: 'expiry', vehicleIds }, NO_BODY, atMs);
  }

  private record(head: EventHead, body: Uint8Array, atMs: number): void {
    this.events.push({ head, body });
    this.eventsAtMs = atMs;
  }

  /** Makes one entry of the events since the last, which must all have the same time. */
  closeEntry(): Entry | undefined {
    if (this.events.length === 0) return undefined;
    const entry = { atMs: this.eventsAtMs, bytes: encodeEvents(this.events) };
    this.events = [];
    this.log.push({ atMs: entry.atMs, bytes: this.arena.put(entry.bytes) });
    return entry;
  }

  get hasLog(): boolean {
    return this.log.length > 0;
  }

  checkpoint(erase?: Checkpoint['erase']): CheckpointDraft {
    const started = performance.now();
    const { session, tracks, lastReceivedMs } = this;
    const { settings, limits } = session;
    this.paths.keepOnly((vehicleId) => session.has(vehicleId));
    const snapshot: Snapshot = { settings, limits, state: session.save(), tracks: tracks.save(), lastReceivedMs };
    const bytes = serialize(snapshot);
    this.arena.clear();
    this.snapshot = this.arena.put(bytes);
    const history = this.history.chunks();
    this.history = new RecentHistory();
    this.log = [];
    this.schedule.noteSnapshot(performance.now() - started);
    return { bytes, history, erase };
  }
}
