import { availableParallelism } from 'node:os';
import {
  DEFAULT_LIMITS,
  type HeardPaths,
  type Limits,
  type Position,
  type Segment,
  type SegmentList,
  type SegmentMap,
  type SegmentSettings,
  ServiceError,
  type TrackSpan,
} from '../../protocol/index.js';
import type { PortableMap } from '../../slam/estimator.js';
import { openStorage, type Storage } from '../../storage/index.js';
import type {
  Batch,
  BatchAnswer,
  BatchRefusal,
  HostOptions,
  HostStats,
  InputPage,
  Log,
  Practice,
  SegmentHost,
  Subscriber,
  TrackPage,
  TrackQuery,
} from '../host.js';
import { listOf } from '../listing.js';
import { queueFull, stopping, storeFull, unknownSegment } from '../refusals.js';
import { noVehicles } from '../session/fleet.js';
import { DurableSegment } from './durable-segment.js';
import { Gathering } from './gathering.js';
import { Neighbourhood } from './neighbourhood.js';
import { RoomKeeper } from './room-keeper.js';
import { InlineRunner, type Runner, WorkerRunner } from './runner.js';
import { warmUp } from './warm-up.js';

const TICK_MS = 250;
const DRAIN_CHECK_MS = 50;
const MOST_DEFAULT_WORKERS = 8;
const SILENT: Log = { warn() {}, error() {} };

/** Opens the store, starts the workers and restores every segment. `storage` takes the place of `dataDir`. */
export async function openHost(options: HostOptions = {}, storage?: Storage): Promise<SegmentHost> {
  return start(options, storage ?? openStorage(options.dataDir), (opened) => opened.listSegments());
}

/** A host on a store that others use too. It runs only the segments that it makes or is told to adopt. */
export interface SharingHost extends SegmentHost {
  readonly neighbourhood: Pick<Neighbourhood, 'courier' | 'deliver'>;
  adopt(id: string): Promise<void>;
  /** Finishes a segment's batches and leaves it in the store. Its subscribers hear no more. */
  release(id: string): Promise<void>;
}

export function openSharingHost(options: HostOptions, storage: Storage): Promise<SharingHost> {
  return start(options, storage, async () => []);
}

type FirstSegments = (storage: Storage) => Promise<string[]>;

async function start(
  options: HostOptions,
  opening: Storage | Promise<Storage>,
  first: FirstSegments,
): Promise<LocalHost> {
  const host = new LocalHost(options);
  try {
    await host.open(opening, first, options.onWorkersUp);
    void options.practice?.then((practice) => host.warmUp(practice));
  } catch (error) {
    await host.close();
    throw error;
  }
  return host;
}

class LocalHost implements SharingHost {
  private readonly limits: Limits;
  private readonly log: Log;
  private readonly onPositions: HostOptions['onPositions'];
  private readonly gathering = new Gathering();
  private readonly runners: Runner[];
  /** Until the first real batch. From then on, even another worker's warm-up would take CPU time from the traffic. */
  private mayWarmUp: boolean;
  private readonly segments = new Map<string, DurableSegment>();
  readonly neighbourhood = new Neighbourhood(this.segments);
  /** Those being made or adopted. */
  private readonly arriving = new Set<DurableSegment>();
  private storage: Storage | undefined;
  private readonly keeper: RoomKeeper;
  /** A segment is made, changed and deleted one step at a time. These are the last steps of those that have any. */
  private readonly changes = new Map<string, Promise<unknown>>();
  private queuedBytes = 0;
  private workerRestarts = 0;
  private timer: NodeJS.Timeout | undefined;
  private drainTimer: NodeJS.Timeout | undefined;
  private closing: Promise<void> | undefined;

  constructor({
    workers = Math.min(availableParallelism(), MOST_DEFAULT_WORKERS),
    limits,
    maxStoreBytes,
    maxWaitMs = 0,
    log = SILENT,
    onPositions,
  }: HostOptions) {
    this.onPositions = onPositions;
    this.limits = { ...DEFAULT_LIMITS, ...limits };
    this.log = log;
    const checkpointAll = (): Promise<unknown> =>
      Promise.allSettled([...this.segments.values()].map((segment) => segment.call('checkpoint')));
    this.keeper = new RoomKeeper(checkpointAll, log, maxStoreBytes);
    const onReplaced = (runner: Runner): void => {
      this.workerRestarts++;
      for (const segment of this.segmentsOf(runner)) segment.reload();
    };
    const engine = { limits: this.limits, maxWaitMs };
    this.runners = Array.from({ length: workers }, () => new WorkerRunner(this.gathering, engine, log, onReplaced));
    this.mayWarmUp = workers > 0;
    if (workers === 0) this.runners.push(new InlineRunner(this.gathering, engine));
  }

  async open(opening: Storage | Promise<Storage>, first: FirstSegments, onWorkersUp?: () => void): Promise<void> {
    const started = Promise.all(this.runners.map((runner) => runner.started)).then(onWorkersUp);
    started.catch(() => {}); // Awaited below, once there is a store to close.
    const storage = await opening;
    this.storage = storage;
    for (const id of await first(storage)) this.segments.set(id, this.place(id, storage));
    const segments = [...this.segments.values()];
    const loads = await Promise.allSettled(segments.map((segment) => segment.load()));
    await started.catch((error) => {
      this.segments.clear();
      throw error;
    });
    for (const load of loads) {
      if (load.status === 'fulfilled') continue;
      this.segments.clear();
      throw load.reason;
    }
    // Where vehicles are on the road, their reports are about to come, and a warm-up would only be in their way.
    if (segments.some(({ hasVehicles }) => hasVehicles)) this.mayWarmUp = false;
    this.neighbourhood.tick();
    this.timer = setInterval(() => {
      this.neighbourhood.tick();
      void this.keeper.tick(storage);
      for (const segment of this.segments.values()) void segment.tick();
    }, TICK_MS).unref();
  }

  warmUp(practice: Practice): void {
    for (const runner of this.runners) void warmUp(runner, practice, () => this.mayWarmUp && !this.closing);
  }

  putSegment(
    id: string,
    settings: SegmentSettings,
    { reset = false }: { reset?: boolean | undefined } = {},
  ): Promise<{ created: boolean; segment: Segment }> {
    return this.inTurn(id, async (storage) => {
      const existing = this.segments.get(id);
      if (existing?.damage && reset) await this.delete(existing);
      await (this.segments.get(id)?.call('configure', settings, reset) ?? this.create(id, settings, storage));
      if (existing) this.neighbourhood.follow(id, true);
      return { created: !existing, segment: await this.getSegment(id) };
    });
  }

  deleteSegment(id: string): Promise<void> {
    return this.inTurn(id, () => this.delete(this.find(id)));
  }

  async adopt(id: string): Promise<void> {
    if (this.closing || !this.storage) throw stopping();
    await this.receive(this.place(id, this.storage), (segment) => segment.load());
  }

  async release(id: string): Promise<void> {
    const segment = this.segments.get(id);
    this.segments.delete(id);
    await segment?.stop();
    await segment?.runner.send({ segmentId: id, name: 'drop' });
  }

  async getSegment(id: string): Promise<Segment> {
    return this.find(id).call('describe', id);
  }

  async listSegments(): Promise<SegmentList> {
    await Promise.all(this.changes.values());
    return listOf([...this.segments.keys()], (id) => this.getSegment(id));
  }

  async ingest(id: string, batch: Batch): Promise<BatchAnswer> {
    const segment = this.find(id);
    if (this.keeper.isFull) throw storeFull();
    const { maxQueueDepth, maxQueueBytes } = this.limits;
    const bytes = batch.body.length;
    // One segment's backlog must leave room for the others.
    const isOverShare = segment.queuedBytes > 0 && segment.queuedBytes + bytes > maxQueueBytes / 2;
    const isFull = this.queuedBytes > 0 && this.queuedBytes + bytes > maxQueueBytes;
    if (segment.queuedBatches >= maxQueueDepth || isOverShare || isFull) {
      throw queueFull();
    }
    this.gathering.countBatch();
    this.mayWarmUp = false;
    this.queuedBytes += bytes;
    segment.queuedBytes += bytes;
    segment.queuedBatches++;
    try {
      return await segment.ingest(batch);
    } finally {
      this.queuedBytes -= bytes;
      segment.queuedBytes -= bytes;
      segment.queuedBatches--;
    }
  }

  async ingestSeries(id: string, batches: readonly Batch[]): Promise<(BatchAnswer | BatchRefusal)[]> {
    const toRefusal = (error: unknown): BatchRefusal => {
      if (error instanceof ServiceError) return { code: error.code, message: error.message };
      throw error;
    };
    return Promise.all(batches.map((batch) => this.ingest(id, batch).catch(toRefusal)));
  }

  async positions(id: string): Promise<Position[]> {
    return this.find(id).call('positions');
  }

  async vehicle(id: string, vehicleId: string): Promise<Position> {
    return this.find(id).call('vehicle', vehicleId);
  }

  async paths(id: string, vehicleId: string): Promise<HeardPaths> {
    return this.find(id).call('paths', vehicleId);
  }

  async tracks(id: string): Promise<TrackSpan[]> {
    return this.find(id).call('tracks');
  }

  async track(id: string, vehicleId: string, query: TrackQuery): Promise<TrackPage> {
    return this.find(id).track(vehicleId, query);
  }

  async deleteVehicle(id: string, vehicleId: string): Promise<void> {
    return this.find(id).deleteVehicle(vehicleId);
  }

  async map(id: string): Promise<SegmentMap> {
    return this.find(id).call('map');
  }

  async exportMap(id: string): Promise<PortableMap> {
    return this.find(id).call('exportMap');
  }

  async importMap(id: string, map: PortableMap): Promise<void> {
    if (this.keeper.isFull) throw storeFull();
    return this.find(id).call('importMap', map);
  }

  async retainedInput(id: string, cursor = 0): Promise<InputPage> {
    return this.find(id).retainedInput(cursor);
  }

  async subscribe(id: string, subscriber: Subscriber): Promise<() => void> {
    return this.find(id).subscribe(subscriber);
  }

  stats(): HostStats {
    const { segments, workerRestarts } = this;
    const stats: HostStats = {
      segments: segments.size,
      vehicles: noVehicles(),
      transmitters: 0,
      diagnostics: {},
      queuedBatches: 0,
      workerRestarts,
      damagedSegments: [...segments.values()].filter(({ damage }) => damage).length,
      store: this.keeper.stats,
    };
    for (const { census, queuedBatches } of segments.values()) {
      stats.transmitters += census.transmitters;
      stats.queuedBatches += queuedBatches;
      for (const code of new Set(census.diagnostics.map(({ code }) => code))) {
        stats.diagnostics[code] = (stats.diagnostics[code] ?? 0) + 1;
      }
      for (const mode of Object.keys(census.vehicles) as (keyof HostStats['vehicles'])[]) {
        stats.vehicles[mode] += census.vehicles[mode];
      }
    }
    return stats;
  }

  ready(): boolean {
    const segments = [...this.segments.values()];
    const canStore = !this.keeper.isFull && !segments.some(({ isFailing }) => isFailing);
    return !this.closing && this.runners.every(({ isUp }) => isUp) && canStore;
  }

  /** A worker that is ended takes no last snapshot, so the next start replays its segments' logs. */
  drain(graceMs: number): void {
    const startMs = performance.now();
    const endOverdue = (): void => {
      const overdueMs = performance.now() - graceMs;
      if (overdueMs < startMs) return;
      for (const runner of this.runners.filter((runner) => runner.hasBatchFromBefore(overdueMs))) {
        this.log.warn({ graceMs }, 'refusing the batches that are left, so as to stop in time');
        clearInterval(this.timer);
        void runner.close();
      }
    };
    this.drainTimer ??= setInterval(endOverdue, DRAIN_CHECK_MS).unref();
  }

  close(): Promise<void> {
    clearInterval(this.timer);
    this.closing ??= Promise.all(this.changes.values()).then(async () => {
      await Promise.all([...this.segments.values()].map((segment) => segment.stop()));
      clearInterval(this.drainTimer);
      await this.keeper.idle();
      await Promise.all(this.runners.map((runner) => runner.close()));
      await this.storage?.close();
    });
    return this.closing;
  }

  private async create(id: string, settings: SegmentSettings, storage: Storage): Promise<void> {
    if (this.segments.size + this.arriving.size >= this.limits.maxSegments) {
      const message = `The service is at its limit of ${this.limits.maxSegments} segments. Delete one, or raise the limit.`;
      throw new ServiceError('too_many_segments', message);
    }
    if (this.keeper.isFull) throw storeFull();
    await this.receive(this.place(id, storage), (segment) => segment.create(settings));
  }

  private async delete(segment: DurableSegment): Promise<void> {
    await segment.delete();
    this.segments.delete(segment.id);
  }

  /** The segment counts at once, so that those which arrive together spread over the workers and keep to the limit. */
  private async receive(segment: DurableSegment, begin: (segment: DurableSegment) => Promise<void>): Promise<void> {
    this.arriving.add(segment);
    try {
      await begin(segment);
      this.segments.set(segment.id, segment);
      this.neighbourhood.started(segment.id);
    } catch (error) {
      await segment.runner.send({ segmentId: segment.id, name: 'drop' });
      throw error;
    } finally {
      this.arriving.delete(segment);
    }
  }

  private place(id: string, storage: Storage): DurableSegment {
    const loads = this.runners.map((runner) => this.segmentsOf(runner).length);
    return new DurableSegment(
      id,
      this.runners[loads.indexOf(Math.min(...loads))],
      storage,
      this.log,
      this.neighbourhood,
      this.onPositions,
    );
  }

  private segmentsOf(runner: Runner): DurableSegment[] {
    return [...this.segments.values(), ...this.arriving].filter((segment) => segment.runner === runner);
  }

  private find(id: string): DurableSegment {
    if (this.closing) throw stopping();
    const segment = this.segments.get(id);
    if (segment) return segment;
    throw unknownSegment(id);
  }

  private inTurn<Value>(id: string, change: (storage: Storage) => Promise<Value>): Promise<Value> {
    const { storage } = this;
    if (this.closing || !storage) return Promise.reject(stopping());
    const result = Promise.resolve(this.changes.get(id)).then(() => change(storage));
    const forget = (): unknown => this.changes.get(id) === last && this.changes.delete(id);
    const last: Promise<unknown> = result.then(forget, forget);
    this.changes.set(id, last);
    return result;
  }
}
