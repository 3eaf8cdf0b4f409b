import { type SegmentSettings, ServiceError } from '../../protocol/index.js';
import { newCounters } from '../../slam/estimator.js';
import { DamageError } from '../../storage/errors.js';
import type { Checkpoint, Retention, Storage } from '../../storage/storage.js';
import type { Batch, BatchAnswer, HostOptions, InputPage, Log, Subscriber, TrackPage, TrackQuery } from '../host.js';
import { segmentDamaged, storeFailed } from '../refusals.js';
import { noVehicles } from '../session/fleet.js';
import { type Arrived, type GroupAnswer, packBatches } from '../worker/batch-group.js';
import type { Arguments, Census, CommandName, Request, ValueOf } from '../worker/engine.js';
import type { Failure } from '../worker/failure.js';
import type { CheckpointDraft } from '../worker/journaled-session.js';
import type { NeighbourNews, Offers } from '../worker/offers.js';
import { unknownVehicle } from '../worker/unknown-vehicle.js';
import { CommitQueue } from './commit-queue.js';
import { logDiagnostics } from './diagnostic-log.js';
import type { Member, Neighbourhood } from './neighbourhood.js';
import { RetainedInput } from './retained-input.js';
import type { Outgoing, Runner } from './runner.js';
import { type ReadChunk, readTrack } from './stored-track.js';
import { Subscribers } from './subscribers.js';

const RETAINED_INPUT_BYTES = 16 * 1024 * 1024;
/** A segment is trimmed at least this often, and checkpointed too if it was not since the last time. */
const TIDY_MS = 5000;
/** A timeout that has been shortened is noticed this soon. */
const LONGEST_EXPIRY_WAIT_MS = 1000;
const RELOAD_PAUSE_MS = 1000;
const DAMAGED_RELOAD_PAUSE_MS = 60_000;
const OVERLOAD_WARNING_MS = 60_000;
/** A group's first answer waits for its last batch, so it stays small. */
const MOST_GROUP_BYTES = 64 * 1024;
const NO_COUNTERS = newCounters();

/** Batches that will leave for the runner together. */
interface OpenGroup {
  batches: Arrived[];
  bytes: number;
  answered: Promise<GroupAnswer>;
}

/** Uneven, so that segments that were made together do not take their snapshots together. */
const nextTidy = (): number => performance.now() + TIDY_MS * (1 - Math.random() / 2);

const isText = (answer: unknown): boolean => typeof answer === 'string';

/**
 * The main thread's end of a segment. Commands stream to its runner without waiting for the disk, but no answer, read
 * or push leaves before all that it reflects is durable.
 */
export class DurableSegment implements Member {
  census: Census = { vehicles: noVehicles(), transmitters: 0, historyS: 0, neighbours: [], diagnostics: [] };
  queuedBatches = 0;
  queuedBytes = 0;
  /** Set while the store's copy cannot be loaded. Such a segment can only be deleted. */
  damage: DamageError | undefined;
  /** Absent while the runner's state may differ from the store's. */
  private queue: CommitQueue | undefined;
  /** Settles when the store holds all that it ever will of the commands sent so far. */
  private settled: Promise<unknown> = Promise.resolve();
  private reloading: Promise<void> | undefined;
  private reloadedAt = Number.NEGATIVE_INFINITY;
  private tidyAt = nextTidy();
  private expireAt = 0;
  private warnAt = 0;
  private hasRecentCheckpoint = false;
  private isCheckpointing = false;
  private isTicking = false;
  private isStopped = false;
  /** Only while it is the segment's last request, and has not left. */
  private group: OpenGroup | undefined;
  private readonly subscribers = new Subscribers((err) =>
    this.log.error({ err, segmentId: this.id }, 'a subscriber failed'),
  );
  private joining = 0;
  private readonly input: RetainedInput;

  constructor(
    readonly id: string,
    readonly runner: Runner,
    private readonly storage: Storage,
    private readonly log: Log,
    private readonly neighbourhood: Neighbourhood,
    private readonly onPositions?: HostOptions['onPositions'],
  ) {
    this.input = new RetainedInput(id, storage, runner);
  }

  get isFailing(): boolean {
    return !this.queue && !this.isStopped && !this.damage;
  }

  get hasVehicles(): boolean {
    return Object.values(this.census.vehicles).some((count) => count > 0);
  }

  async create(settings: SegmentSettings): Promise<void> {
    await this.begin(0, { segmentId: this.id, name: 'create', settings });
  }

  /** Damage is noted, and any other failure thrown. */
  async load(): Promise<void> {
    try {
      const stored = await this.storage.load(this.id);
      if (!stored) throw new DamageError('the store has lost it');
      const { snapshot, log, repair } = stored;
      if (repair) this.log.error({ segmentId: this.id, repair }, 'a damaged segment was repaired');
      const request = { segmentId: this.id, name: 'restore', snapshot: snapshot.bytes, log } as const;
      await this.begin(snapshot.sequence + log.length, request);
      this.damage = undefined;
    } catch (error) {
      if (!(error instanceof DamageError)) throw error;
      if (!this.damage) this.log.error({ segmentId: this.id, finding: error.finding }, 'a segment is damaged');
      this.damage = error;
      this.reloadedAt = performance.now();
    }
  }

  /** Goes back to what the store holds. */
  reload(): void {
    this.queue = undefined;
    if (this.reloading || this.isStopped) return;
    this.reloadedAt = performance.now();
    this.reloading = this.settled
      .then(() => this.load())
      .catch((err) => this.log.error({ err, segmentId: this.id }, 'cannot reload a segment'))
      .finally(() => {
        this.reloading = undefined;
      });
  }

  async call<Name extends CommandName>(name: Name, ...args: Arguments<Name>): Promise<ValueOf<Name>> {
    return (await this.send(this.queue, { segmentId: this.id, name, args })) as ValueOf<Name>;
  }

  async ingest(batch: Batch): Promise<BatchAnswer> {
    const { length } = batch.body;
    const group =
      this.queue && this.group && this.group.bytes + length <= MOST_GROUP_BYTES ? this.group : this.openGroup();
    const index = group.batches.push({ batch, arrivedMs: Date.now() - (batch.waitedMs ?? 0) }) - 1;
    group.bytes += length;
    const { answers, stats, live } = await group.answered;
    const json = answers[index];
    if (typeof json !== 'string') throw this.toError(json);
    const isLive = live.includes(index);
    if (index !== answers.findIndex(isText)) {
      return { json, isLive, stats: { reports: {}, counters: NO_COUNTERS, estimatorSeconds: stats.estimatorSeconds } };
    }
    if (stats.shed && performance.now() >= this.warnAt) {
      this.warnAt = performance.now() + OVERLOAD_WARNING_MS;
      this.log.warn({ segmentId: this.id }, 'a segment is overloaded, and sheds reports');
    }
    return { json, isLive, stats };
  }

  private openGroup(): OpenGroup {
    const batches: Arrived[] = [];
    const forget = (): void => {
      if (this.group?.batches === batches) this.group = undefined;
    };
    const close = (): Request => {
      forget();
      const isFollowed = this.neighbourhood.isFollowed(this.id);
      const isWatched = this.subscribers.size + this.joining > 0 || isFollowed || this.onPositions !== undefined;
      const args: Arguments<'ingest'> = [packBatches(batches), Date.now(), isWatched, isFollowed];
      return { segmentId: this.id, name: 'ingest', args };
    };
    const answered = this.send(this.queue, { segmentId: this.id, close }) as Promise<GroupAnswer>;
    answered.catch(forget);
    this.group = { batches, bytes: 0, answered };
    return this.group;
  }

  recentOffers(): Promise<Offers | undefined> {
    return this.call('recentOffers');
  }

  /** It changes nothing that is stored, so it waits for no write. */
  hear(news: NeighbourNews): void {
    // A batch that comes from now on must not join a group that is ahead of this.
    this.group = undefined;
    void this.runner.send({ segmentId: this.id, name: 'hear', args: [news] });
  }

  async track(vehicleId: string, query: TrackQuery): Promise<TrackPage> {
    // In this order, a checkpoint in between doubles rows, which is harmless, and never hides them.
    const recent = await this.call('recentTrack', vehicleId, query);
    const read: ReadChunk = (place) => this.storage.readChunk(this.id, vehicleId, place);
    const page = await readTrack(read, recent, vehicleId, query);
    if (!page && !recent.isPresent) throw unknownVehicle(vehicleId);
    return page ?? { positions: [] };
  }

  async deleteVehicle(vehicleId: string): Promise<void> {
    const isKnown =
      (await this.call('knows', vehicleId)) ||
      (await this.storage.readChunk(this.id, vehicleId, 0)) ||
      (await this.input.names(vehicleId));
    if (!isKnown) throw unknownVehicle(vehicleId);
    await this.call('deleteVehicle', vehicleId);
  }

  async retainedInput(cursor: number): Promise<InputPage> {
    if (this.damage) throw segmentDamaged(this.damage);
    return this.input.page(cursor, this.retention().sinceMs);
  }

  async subscribe(subscriber: Subscriber): Promise<() => void> {
    const onDurable = (latest: unknown): void => this.subscribers.add(subscriber, latest as ValueOf<'positionTexts'>);
    const args: Arguments<'positionTexts'> = [subscriber.vehicleIds && [...subscriber.vehicleIds]];
    this.joining++;
    try {
      await this.send(this.queue, { segmentId: this.id, name: 'positionTexts', args }, onDurable);
    } finally {
      this.joining--;
    }
    return () => this.subscribers.delete(subscriber);
  }

  /** What no request sets off: expiry, tidying, and another try after a failure. */
  async tick(): Promise<void> {
    const { queue } = this;
    const pauseMs = this.damage ? DAMAGED_RELOAD_PAUSE_MS : RELOAD_PAUSE_MS;
    if (!queue && performance.now() - this.reloadedAt > pauseMs) this.reload();
    if (!queue || this.isTicking) return;
    this.isTicking = true;
    try {
      if (performance.now() >= this.expireAt && this.hasVehicles) {
        this.expireAt = performance.now() + Math.min(await this.call('expire', Date.now()), LONGEST_EXPIRY_WAIT_MS);
      }
      if (performance.now() < this.tidyAt) return;
      this.tidyAt = nextTidy();
      if (this.hasRecentCheckpoint) this.hasRecentCheckpoint = false;
      else await this.call('checkpoint');
      if (this.queue === queue)
        await this.follow(queue.commit({ chore: () => this.storage.trim(this.id, this.retention()) }));
    } catch (err) {
      if (!(err instanceof ServiceError)) this.fail(queue, err);
    } finally {
      this.isTicking = false;
    }
  }

  /** Finishes what is in flight, and takes no more. */
  async stop(): Promise<void> {
    this.isStopped = true;
    await this.reloading;
    this.checkpointSoon();
    this.queue = undefined;
    await this.settled;
  }

  async delete(): Promise<void> {
    await this.stop();
    try {
      await this.storage.deleteSegment(this.id);
    } catch (err) {
      this.log.error({ err, segmentId: this.id }, 'cannot delete a segment');
      this.isStopped = false;
      throw storeFailed(err);
    }
    await this.runner.send({ segmentId: this.id, name: 'drop' });
    this.subscribers.ended();
    this.neighbourhood.announce({ from: this.id, withdrawn: 'all' });
  }

  private async begin(sequence: number, request: Request): Promise<void> {
    const queue = new CommitQueue(this.storage, this.id, sequence);
    await this.send(queue, request);
    if (!this.isStopped) this.queue = queue;
  }

  /** `onDurable` is called in the order of the pushes. */
  private send(
    queue: CommitQueue | undefined,
    request: Outgoing,
    onDurable?: (value: unknown) => void,
  ): Promise<unknown> {
    this.group = undefined;
    if (!queue) return Promise.reject(this.damage ? segmentDamaged(this.damage) : storeFailed());
    return this.follow(this.exchange(queue, request, onDurable));
  }

  private follow<Value>(work: Promise<Value>): Promise<Value> {
    const earlier = this.settled;
    const afterEarlier = (): Promise<unknown> => earlier;
    this.settled = work.then(afterEarlier, afterEarlier);
    return work;
  }

  private async exchange(
    queue: CommitQueue,
    request: Outgoing,
    onDurable?: (value: unknown) => void,
  ): Promise<unknown> {
    const reply = await this.runner.send(request);
    if ('failure' in reply) {
      if (reply.failure.code === 'unavailable' && this.queue === queue) this.queue = undefined;
      const error = this.toError(reply.failure);
      // A worker that died gives no cause, and says nothing about what is stored.
      const isUnreadable = 'name' in request && request.name === 'restore' && reply.failure.cause;
      throw isUnreadable ? new DamageError('its snapshot or its log cannot be restored') : error;
    }
    const { value, entry, checkpoint, census, offers, pushes = [] } = reply;
    if (census) logDiagnostics(this.log, this.id, this.census, census);
    this.census = census ?? this.census;
    const committed = queue.commit({ entry, checkpoint: checkpoint && (() => this.complete(checkpoint)) });
    if (reply.isCheckpointDue) this.checkpointSoon();
    try {
      await committed;
    } catch (err) {
      this.fail(queue, err);
      throw storeFailed(err);
    }
    for (const { left, positions } of pushes) {
      this.subscribers.left(left);
      this.subscribers.positions(positions);
      this.onPositions?.(this.id, positions);
    }
    if (this.neighbourhood.isFollowed(this.id))
      this.neighbourhood.announce({ from: this.id, withdrawn: pushes.flatMap(({ left }) => left), offers });
    onDurable?.(value);
    return value;
  }

  private toError({ code, message, cause }: Failure): ServiceError {
    if (cause) this.log.error({ segmentId: this.id, cause }, 'a segment command failed');
    return new ServiceError(code, message);
  }

  private async complete(draft: CheckpointDraft): Promise<Omit<Checkpoint, 'sequence'>> {
    this.hasRecentCheckpoint = true;
    const input = typeof draft.erase === 'object' ? await this.input.without(draft.erase.vehicleId) : undefined;
    return { ...draft, input, atMs: Date.now(), retention: this.retention() };
  }

  private checkpointSoon(): void {
    if (this.isCheckpointing) return;
    this.isCheckpointing = true;
    const done = (): void => {
      this.isCheckpointing = false;
    };
    // A failure was logged where it happened, and the log still holds everything.
    this.call('checkpoint').then(done, done);
  }

  private fail(queue: CommitQueue, err: unknown): void {
    if (this.queue && this.queue !== queue) return;
    this.log.error({ err, segmentId: this.id }, 'cannot write a segment');
    this.queue = undefined;
  }

  private retention(): Retention {
    return { sinceMs: Date.now() - this.census.historyS * 1000, inputBytes: RETAINED_INPUT_BYTES };
  }
}
