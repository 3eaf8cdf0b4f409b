import type {
  ErrorCode,
  HeardPaths,
  Limits,
  Position,
  Segment,
  SegmentList,
  SegmentMap,
  SegmentSettings,
  TrackSpan,
} from '../protocol/index.js';
import type { DiagnosticCode } from '../slam/diagnostics/diagnostic.js';
import type { Counters, Mode, PortableMap } from '../slam/estimator.js';
import type { Room } from '../storage/storage.js';

export interface Batch {
  /** UTF-8, not yet parsed. */
  body: Uint8Array;
  format: 'json' | 'ndjson';
  /** The body is one ETSI CAM, a list of them, or one a line. */
  holdsCams?: boolean | undefined;
  /** Reports of any other vehicle are rejected as `forbidden`. */
  onlyVehicleId?: string | undefined;
  /** Vehicles are not taken over from any other neighbour, which the sender may not read. */
  onlySegments?: readonly string[] | undefined;
  /** How long it has already waited in its transport's queue. */
  waitedMs?: number | undefined;
}

export interface BatchStats {
  /** Counts by `accepted` or by the code of the rejection. */
  reports: Record<string, number>;
  /** What this batch added to the estimator's totals. */
  counters: Counters;
  estimatorSeconds: number;
  /** Vehicles that went on from a neighbour's state. */
  handovers?: number | undefined;
  /** Of the `stale` reports, those that were shed under overload. */
  shed?: number | undefined;
}

export interface BatchAnswer {
  /** The text of `{"positions":[...],"pending":[...],"rejected":[...]}`. */
  json: string;
  /** Batches that arrived together are counted together: the first has the counts of all, and each its share of the time. */
  stats: BatchStats;
  /** Its reports are of the kind that overload sheds, which works only as far as the host sees the backlog. */
  isLive?: boolean | undefined;
}

export interface BatchRefusal {
  code: ErrorCode;
  message: string;
}

/** A job that one instance of a cluster does for all. */
export interface Duty {
  /** Says whether this instance could do it now. Never rejects. */
  volunteer(isAble: boolean): Promise<void>;
  /** For a moment, two instances may both think so. */
  isMine(): boolean;
}

/** A position, serialised once for all subscribers. */
export interface PositionText {
  vehicleId: string;
  json: string;
}

export interface Subscriber {
  /** With these, it hears of no other vehicle. */
  readonly vehicleIds?: ReadonlySet<string> | undefined;
  /** First the latest known (perhaps none), then each vehicle's newest after each durable batch. */
  positions(positions: readonly PositionText[]): void;
  left(vehicleIds: readonly string[]): void;
  /** The segment was deleted; nothing follows. */
  ended(): void;
}

export interface TrackQuery {
  fromMs?: number | undefined;
  toMs?: number | undefined;
  limit: number;
}

export interface TrackPage {
  /** In order of time; both ends of the query are included. */
  positions: Position[];
  /** The `fromMs` of the next page, where there is one. */
  nextFromMs?: number | undefined;
}

export interface InputPage {
  /** Accepted reports as they were sent, one a line. */
  ndjson: string;
  /** The cursor of the next page, where there is one. */
  next?: number | undefined;
}

export interface StoreStats extends Pick<Room, 'usedBytes' | 'capacityBytes'> {
  /** How often history was dropped early, for want of room. */
  sheddings: number;
}

export interface HostStats {
  segments: number;
  damagedSegments: number;
  store: StoreStats;
  vehicles: Record<Mode | 'pending', number>;
  transmitters: number;
  /** How many segments list each code. */
  diagnostics: Partial<Record<DiagnosticCode, number>>;
  queuedBatches: number;
  workerRestarts: number;
}

/** All segments of a service. A refusal is thrown as the protocol's error, with its code. */
export interface SegmentHost {
  putSegment(
    id: string,
    settings: SegmentSettings,
    options?: { reset?: boolean | undefined },
  ): Promise<{ created: boolean; segment: Segment }>;
  getSegment(id: string): Promise<Segment>;
  listSegments(): Promise<SegmentList>;
  deleteSegment(id: string): Promise<void>;
  /** Resolves once the batch is durable. */
  ingest(id: string, batch: Batch): Promise<BatchAnswer>;
  /** Like `ingest` for each, but none can overtake another on the way to the segment's instance. */
  ingestSeries(id: string, batches: readonly Batch[]): Promise<(BatchAnswer | BatchRefusal)[]>;
  positions(id: string): Promise<Position[]>;
  vehicle(id: string, vehicleId: string): Promise<Position>;
  paths(id: string, vehicleId: string): Promise<HeardPaths>;
  tracks(id: string): Promise<TrackSpan[]>;
  track(id: string, vehicleId: string, query: TrackQuery): Promise<TrackPage>;
  deleteVehicle(id: string, vehicleId: string): Promise<void>;
  map(id: string): Promise<SegmentMap>;
  exportMap(id: string): Promise<PortableMap>;
  /** Refused as a conflict once the segment has taken a report or a map. */
  importMap(id: string, map: PortableMap): Promise<void>;
  /** The reports of the last `historyS` seconds, a page at a time. */
  retainedInput(id: string, cursor?: number): Promise<InputPage>;
  /** Resolves to the function that unsubscribes, after the first call of `subscriber.positions`. */
  subscribe(id: string, subscriber: Subscriber): Promise<() => void>;
  /** Answered without asking a worker, so a busy segment does not delay it. */
  stats(): HostStats;
  /** False while a worker is being replaced or the store cannot be written. */
  ready(): boolean;
  /** Only in a cluster. */
  duty?(name: string): Duty;
  /** The service is about to stop. From now on, batches that take more than `graceMs` longer are refused. */
  drain(graceMs: number): void;
  /** Finishes the batches in flight and takes a last snapshot. */
  close(): Promise<void>;
}

export type Log = Record<'warn' | 'error', (fields: object, message: string) => void>;

/** Some seconds of one segment's traffic. */
export interface Lesson {
  settings: SegmentSettings;
  /** The bodies of batches, in groups that arrive together. Read many times. */
  groups: Iterable<Uint8Array[]>;
}

/** Traffic to warm up on. */
export type Practice = readonly Lesson[];

export interface HostOptions {
  /** Without one, everything is kept in memory only. */
  dataDir?: string | undefined;
  /** At 0, segments run on the calling thread. By default, from the core count. */
  workers?: number | undefined;
  /** Once it is there, and until the first real batch, workers run it so that their code gets compiled. */
  practice?: Promise<Practice> | undefined;
  /** Called once the workers have loaded their code, which is before they have restored their segments. */
  onWorkersUp?: (() => void) | undefined;
  /** The most to store, where the store itself would allow more or does not say. */
  maxStoreBytes?: number | undefined;
  limits?: Partial<Limits> | undefined;
  /** A live report that would wait longer is shed, if its vehicle has a newer one waiting. At 0, the default, none is. */
  maxWaitMs?: number | undefined;
  log?: Log | undefined;
  /** Hears what subscribers would, of the segments that run on this instance, but not the latest known at the start. */
  onPositions?: ((segmentId: string, positions: readonly PositionText[]) => void) | undefined;
}
