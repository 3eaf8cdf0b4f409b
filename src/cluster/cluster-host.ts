import { type Limits, type SegmentList, type SegmentSettings, ServiceError } from '../protocol/index.js';
import type {
  Batch,
  BatchAnswer,
  Duty,
  HostStats,
  Log,
  Note,
  SegmentHost,
  SharingHost,
  Subscriber,
} from '../segments/index.js';
import { listOf } from '../segments/listing.js';
import { queueFull, stopping } from '../segments/refusals.js';
import type { JetStreamStorage } from '../storage/jetstream/jetstream-storage.js';
import type { Nats } from '../storage/jetstream/nats.js';
import { type FeedAddress, type FeedMessage, Feeds } from './feeds.js';
import type { Leases } from './leases.js';
import { Ownership } from './ownership.js';
import { NotHere, Peers } from './peers.js';
import { type OpenFeed, Relay } from './relay.js';
import { catchUp, natsAway, withOwner } from './router.js';

const FEED_TIMEOUT_MS = 5000;

/** The methods that go to a segment's owner as they are. */
type Forwarded = Exclude<
  keyof SegmentHost,
  'putSegment' | 'deleteSegment' | 'listSegments' | 'subscribe' | 'stats' | 'ready' | 'duty' | 'drain' | 'close'
>;

/** What instances ask of each other. Releases run side by side during an upgrade, so only add to this. */
type Request =
  | { kind: 'call'; method: Forwarded; args: [id: string, ...unknown[]] }
  | { kind: 'put'; id: string; settings: SegmentSettings; reset: boolean }
  | { kind: 'delete'; id: string }
  | ({ kind: 'openFeed' } & FeedAddress)
  | { kind: 'checkFeed' | 'closeFeed'; feedId: string }
  | ({ kind: 'feed' } & FeedMessage)
  | { kind: 'note'; note: Note };

export interface ClusterParts {
  nats: Nats;
  leases: Leases;
  storage: JetStreamStorage;
  local: SharingHost;
  limits: Limits;
  log: Log;
}

/** Every segment of a cluster: those that this instance owns run on its local host, and the rest are forwarded. */
export class ClusterHost implements SegmentHost {
  readonly getSegment = this.forwarded('getSegment');
  readonly ingestSeries = this.forwarded('ingestSeries');
  readonly positions = this.forwarded('positions');
  readonly vehicle = this.forwarded('vehicle');
  readonly paths = this.forwarded('paths');
  readonly tracks = this.forwarded('tracks');
  readonly track = this.forwarded('track');
  readonly deleteVehicle = this.forwarded('deleteVehicle');
  readonly map = this.forwarded('map');
  readonly exportMap = this.forwarded('exportMap');
  readonly importMap = this.forwarded('importMap');
  readonly retainedInput = this.forwarded('retainedInput');
  private readonly forwardBatch = this.forwarded('ingest');

  private readonly peers: Peers<Request>;
  private readonly ownership: Ownership;
  private readonly feeds = new Feeds((instance, message) => this.peers.tell(instance, { kind: 'feed', ...message }));
  private readonly relays = new Map<string, Relay>();
  private waitingBytes = 0;
  private closing: Promise<void> | undefined;

  constructor(private readonly parts: ClusterParts) {
    const { nats, leases, storage, local, limits, log } = parts;
    this.peers = new Peers(nats, leases, (request) => this.handle(request), log);
    this.ownership = new Ownership(leases, local, storage, limits.maxSegments, log);
    this.ownership.onReleased = (id) => this.feeds.closeAllOf(id);
    local.neighbourhood.courier = (note) => this.carry(note);
  }

  putSegment(...[id, settings, options]: Parameters<SegmentHost['putSegment']>): ReturnType<SegmentHost['putSegment']> {
    return this.ask(id, { kind: 'put', id, settings, reset: options?.reset ?? false });
  }

  deleteSegment(id: string): Promise<void> {
    return this.ask(id, { kind: 'delete', id });
  }

  async listSegments(): Promise<SegmentList> {
    const { leases } = this.parts;
    await catchUp(leases);
    return listOf(
      leases.all().map(({ id }) => id),
      this.getSegment,
    );
  }

  /** The owner bounds its own queues. This bounds what waits here for an owner. */
  async ingest(id: string, batch: Batch): Promise<BatchAnswer> {
    const bytes = batch.body.length;
    if (this.waitingBytes > 0 && this.waitingBytes + bytes > this.parts.limits.maxQueueBytes) {
      throw queueFull();
    }
    this.waitingBytes += bytes;
    try {
      return await this.forwardBatch(id, batch);
    } finally {
      this.waitingBytes -= bytes;
    }
  }

  subscribe(id: string, subscriber: Subscriber): Promise<() => void> {
    const relay =
      this.relays.get(id) ??
      new Relay(
        (feedId) => this.openFeed(id, feedId),
        () => this.relays.delete(id),
      );
    this.relays.set(id, relay);
    return relay.add(subscriber);
  }

  /** Of this instance's own segments, so that a sum over instances counts each once. */
  stats(): HostStats {
    return this.parts.local.stats();
  }

  ready(): boolean {
    return !this.closing && this.parts.leases.isCurrent && this.parts.local.ready();
  }

  duty(name: string): Duty {
    return this.parts.leases.duty(name);
  }

  /** An owner may still take a batch that is refused here. Its reports are then duplicates when it is sent again. */
  drain(graceMs: number): void {
    this.parts.local.drain(graceMs);
    setTimeout(() => this.peers.giveUp(stopping()), graceMs).unref();
  }

  close(): Promise<void> {
    this.closing ??= this.leave();
    return this.closing;
  }

  private async leave(): Promise<void> {
    const { nats, leases, local } = this.parts;
    for (const relay of this.relays.values()) relay.stop();
    await this.ownership.leave();
    await local.close();
    await this.peers.close();
    await leases.leave();
    await nats.close();
  }

  private forwarded<Method extends Forwarded>(method: Method): SegmentHost[Method] {
    const forward = (...args: [string, ...unknown[]]): Promise<unknown> =>
      this.ask(args[0], { kind: 'call', method, args });
    return forward as SegmentHost[Method];
  }

  private ask<Value>(id: string, request: Request): Promise<Value> {
    const ask = (owner: string): Promise<Value> => this.peers.call(owner, request) as Promise<Value>;
    return withOwner(this.parts.leases, id, ask, request.kind === 'put');
  }

  private openFeed(segmentId: string, feedId: string): Promise<OpenFeed> {
    const { peers, parts } = this;
    return withOwner(parts.leases, segmentId, async (owner) => {
      await peers.call(owner, { kind: 'openFeed', segmentId, feedId, instance: parts.leases.name }, FEED_TIMEOUT_MS);
      return {
        check: () => peers.call(owner, { kind: 'checkFeed', feedId }, FEED_TIMEOUT_MS) as Promise<number | undefined>,
        close: () => peers.tell(owner, { kind: 'closeFeed', feedId }),
      };
    });
  }

  private carry(note: Note): void {
    const { leases } = this.parts;
    for (const instance of 'to' in note ? [leases.of(note.to)?.owner] : leases.takers()) {
      if (leases.isPresent(instance) && instance !== leases.name) this.peers.tell(instance, { kind: 'note', note });
    }
  }

  private handle(request: Request): unknown {
    switch (request.kind) {
      case 'call': {
        const host = this.ownership.hostOf(request.args[0]);
        return this.refuseOnOutage(Reflect.apply(host[request.method], host, request.args));
      }
      case 'put':
        return this.refuseOnOutage(this.ownership.put(request.id, request.settings, request.reset));
      case 'delete':
        return this.refuseOnOutage(this.ownership.delete(request.id));
      case 'openFeed':
        return this.feeds.open(this.ownership.hostOf(request.segmentId), request);
      case 'checkFeed':
        return this.feeds.check(request.feedId);
      case 'closeFeed':
        return this.feeds.close(request.feedId);
      case 'note':
        return this.parts.local.neighbourhood.deliver(request.note);
      case 'feed':
        return this.relays.get(request.segmentId)?.receive(request);
    }
  }

  /** The local host has codes for its own failures, so any other comes from NATS. */
  private refuseOnOutage(work: Promise<unknown>): Promise<unknown> {
    return work.catch((err) => {
      if (err instanceof ServiceError || err instanceof NotHere) throw err;
      this.parts.log.error({ err }, 'a request to NATS failed');
      throw natsAway();
    });
  }
}
