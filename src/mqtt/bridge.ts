import { setTimeout as sleep } from 'node:timers/promises';
import type { Registry } from 'prom-client';
import type { Limits } from '../protocol/index.js';
import type { Batch, BatchRefusal, Duty, PositionText, SegmentHost } from '../segments/host.js';
import { Copies } from './copies.js';
import { Lanes } from './lanes.js';
import { createMqttMetrics, type MqttMetrics } from './metrics.js';
import type { MqttLog, MqttOptions } from './options.js';
import { Publisher } from './publisher.js';
import { type Incoming, Reader, type Take } from './reader.js';
import { rejectionsOf } from './rejections.js';
import { type Route, Topics } from './topics.js';

const REVIEW_MS = 100;
/** The service starts without a broker that takes longer than this to answer. */
const START_WAIT_MS = 2000;
/** Some brokers close the connection on a large message, and would do so again on every retry. */
const REJECTIONS_PER_MESSAGE = 100;
/** In a cluster, a series is one message between instances. */
const LONGEST_SERIES = 8192;
const LONE_SERVICE: Duty = { volunteer: async () => {}, isMine: () => true };

interface Reading {
  reader: Reader;
  lanes: Lanes;
  /** Its first try to subscribe. */
  tried: Promise<void>;
}

/** MQTT has no content type. A batch can only begin with `reports`, so any other field begins a report. */
const formatOf = (payload: Buffer, { holdsCams }: Route): Batch['format'] =>
  !holdsCams && /^\s*\{\s*"(?!reports")/.test(payload.toString('utf8', 0, 256)) ? 'ndjson' : 'json';

/**
 * A service's end of an MQTT broker. Each instance publishes the positions of the segments that it runs. One instance
 * at a time reads, always in the same session of the broker, so that the next goes on where the last stopped.
 */
export class Bridge {
  private readonly topics: Topics;
  private readonly metrics: MqttMetrics;
  private readonly publisher: Publisher;
  private reading: Reading | undefined;
  private reviewing: Promise<void> | undefined;
  private isStopping = false;

  constructor(
    private readonly options: MqttOptions,
    private readonly limits: Limits,
    registry: Registry,
    private readonly log: MqttLog,
  ) {
    this.topics = new Topics(options.prefix, options.camSources);
    this.metrics = createMqttMetrics(registry, () => ({
      isConnected: this.publisher.link.isUp && (this.reading?.reader.link.isUp ?? true),
      isReading: this.reading?.reader.link.isUp ?? false,
      unpublished: this.publisher.outbox.size,
    }));
    this.publisher = new Publisher(options, this.metrics, log);
  }

  readonly publishPositions = (segmentId: string, positions: readonly PositionText[]): void => {
    for (const { vehicleId, json } of positions) {
      this.publisher.publish({ segmentId, topic: this.topics.position(segmentId, vehicleId), payload: json });
    }
  };

  readonly heldBatches = (): number => this.reading?.lanes.size ?? 0;

  /** Resolves once subscribed, if the broker is there: what is published before the first subscription is lost. */
  async start(ingestSeries: SegmentHost['ingestSeries'], duty = LONE_SERVICE): Promise<void> {
    // The rest of a segment's queue is left to its other senders.
    const longestSeries = Math.min(Math.ceil(this.limits.maxQueueDepth / 2), LONGEST_SERIES);
    const review = async (): Promise<void> => {
      await duty.volunteer(this.publisher.link.isUp && !this.isStopping);
      if (this.isStopping || !duty.isMine()) await this.closeReader();
      else this.reading ??= this.openReader(new Lanes(ingestSeries, longestSeries, this.log));
    };
    const firstReview = this.publisher.link.start().then(review);
    this.reviewing = firstReview.then(async () => {
      while (!this.isStopping) await sleep(REVIEW_MS).then(review);
    });
    const subscribed = firstReview.then(() => this.reading?.tried);
    await Promise.race([subscribed, sleep(START_WAIT_MS, undefined, { ref: false })]);
  }

  /** Finishes and acknowledges the messages in hand. A backlog is left to the next reader. */
  async stopReading(): Promise<void> {
    this.isStopping = true;
    await this.closeReader();
  }

  /** Call it after the host has closed, so that the last positions go out. */
  async close(): Promise<void> {
    await this.stopReading();
    await this.publisher.close();
    await this.reviewing;
  }

  private openReader(lanes: Lanes): Reading {
    const copies = new Copies();
    const take: Take = (message) => this.take(message, lanes, copies);
    const reader = new Reader(this.options, this.topics.filters, take, this.log);
    return { reader, lanes, tried: reader.link.start() };
  }

  private async closeReader(): Promise<void> {
    this.reading?.lanes.close();
    await this.reading?.reader.close();
    this.reading = undefined;
  }

  private take(message: Incoming, lanes: Lanes, copies: Copies): Promise<boolean> {
    // A retained message may be of any age, and would bring back a vehicle that has long gone.
    const routes = message.isRetained ? [] : this.topics.routesOf(message.topic);
    const deliver = async (): Promise<boolean> =>
      !(await Promise.all(routes.map((route) => this.deliver(message, route, lanes)))).includes(false);
    const { isCopy, outcome } =
      routes.length > 0 && this.topics.mayComeTwice(message.topic)
        ? copies.once(message, deliver)
        : { isCopy: false, outcome: deliver() };
    if (routes.length === 0 || isCopy) this.metrics.received.labels('ignored').inc();
    return outcome;
  }

  private async deliver({ topic, payload }: Incoming, route: Route, lanes: Lanes): Promise<boolean> {
    const { segmentId, holdsCams } = route;
    const batch: Batch = { body: payload, format: formatOf(payload, route), holdsCams };
    const fate = this.refuseSize(payload) ?? (await lanes.send(segmentId, batch));
    if (!fate) return false;
    const isRefused = 'code' in fate;
    this.metrics.received.labels(isRefused ? 'refused' : 'taken').inc();
    const rejected = isRefused ? [fate] : rejectionsOf(fate, batch, this.limits);
    // No segment has an id that long, and its topic might be more than a broker takes.
    if (segmentId.length > this.limits.maxIdLength) return true;
    for (let start = 0; start < rejected.length; start += REJECTIONS_PER_MESSAGE) {
      const text = JSON.stringify({ topic, rejected: rejected.slice(start, start + REJECTIONS_PER_MESSAGE) });
      this.publisher.publish({ segmentId, topic: this.topics.rejected(segmentId), payload: text });
    }
    return true;
  }

  private refuseSize(payload: Buffer): BatchRefusal | undefined {
    const limit = this.limits.maxBodyBytes;
    if (payload.length <= limit) return undefined;
    return {
      code: 'too_large',
      message: `The message is over the limit of ${limit} bytes. Split it, or raise --max-body-bytes.`,
    };
  }
}
