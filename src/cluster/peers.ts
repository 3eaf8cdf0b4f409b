import type { Msg, Subscription } from '@nats-io/transport-node';
import { type ErrorCode, ServiceError } from '../protocol/index.js';
import type { Log } from '../segments/host.js';
import type { Nats } from '../storage/jetstream/nats.js';
import { Assembler, toParts } from '../storage/jetstream/parts.js';
import type { Leases } from './leases.js';

const CALL_TIMEOUT_MS = 60_000;
const SWEEP_MS = 100;
const REQUEST = 'request';
const NO_RESPONDERS = 503;

/** The instance that was asked does not run the segment, and has done nothing. */
export class NotHere extends Error {}

type Answer = { value: unknown } | { refusal: { code: ErrorCode; message: string } } | { notHere: true };

interface Call {
  resolve(answer: Answer): void;
  isLost(): boolean;
}

export const ownerLost = (): ServiceError =>
  new ServiceError('unavailable', "The segment's instance is out of reach, and another will take over. Retry shortly.");

const refusal = ({ code, message }: ServiceError): Answer => ({ refusal: { code, message } });
const addressOf = (instance: string, topic: string): string => `tcslam.instance.${instance}.${topic}`;

/** Requests of any size between instances. What one sends to another arrives in order, or not at all. */
export class Peers<Request> {
  private readonly calls = new Map<string, Call>();
  private readonly assembler = new Assembler<Request | Answer>();
  private readonly answering = new Set<Promise<void>>();
  private readonly subscription: Subscription;
  private readonly sweeper = setInterval(() => this.sweep(), SWEEP_MS).unref();
  private callCount = 0;

  constructor(
    private readonly nats: Nats,
    private readonly leases: Leases,
    private readonly handle: (request: Request) => unknown,
    private readonly log: Log,
  ) {
    this.subscription = nats.connection.subscribe(addressOf(leases.name, '*'), {
      callback: (err, message) => {
        try {
          if (err) throw err;
          this.receive(message);
        } catch (err) {
          log.error({ err }, 'cannot read a message from another instance');
        }
      },
    });
  }

  /** Gives what the other instance's handler gave, or throws what it threw. */
  async call(instance: string, request: Request, timeoutMs = CALL_TIMEOUT_MS): Promise<unknown> {
    if (instance === this.leases.name) return this.handle(request);
    const topic = String(++this.callCount);
    const deadline = performance.now() + timeoutMs;
    const isCut = this.leases.watchLineTo(instance);
    const answer = await new Promise<Answer>((resolve) => {
      this.calls.set(topic, { resolve, isLost: () => isCut() || performance.now() > deadline });
      this.publish(addressOf(instance, REQUEST), request, addressOf(this.leases.name, topic));
    });
    if ('value' in answer) return answer.value;
    throw 'notHere' in answer ? new NotHere() : new ServiceError(answer.refusal.code, answer.refusal.message);
  }

  /** Sends a request that has no answer. */
  tell(instance: string, request: Request): void {
    if (instance === this.leases.name) this.handle(request);
    else this.publish(addressOf(instance, REQUEST), request);
  }

  /** Answers what has been asked so far. */
  async close(): Promise<void> {
    if (this.leases.isCurrent) await this.subscription.drain().catch(() => {});
    else this.subscription.unsubscribe();
    await Promise.all(this.answering);
    clearInterval(this.sweeper);
    this.giveUp(ownerLost());
  }

  /** Fails the calls that have no answer yet. */
  giveUp(error: ServiceError): void {
    for (const topic of this.calls.keys()) this.settle(topic, refusal(error));
  }

  private publish(subject: string, value: Request | Answer, reply?: string): void {
    // The client would only gather it in memory, and drop it on reconnecting.
    if (!this.nats.isConnected) return;
    for (const { data, headers } of toParts(value, this.nats.partBytes)) {
      this.nats.connection.publish(subject, data, { headers, reply });
    }
  }

  private receive(message: Msg): void {
    const { subject, reply } = message;
    const topic = subject.slice(subject.lastIndexOf('.') + 1);
    const value = message.headers?.code === NO_RESPONDERS ? refusal(ownerLost()) : this.assembler.add(message);
    if (value === undefined) return;
    if (topic !== REQUEST) this.settle(topic, value as Answer);
    else if (!reply) this.handle(value as Request);
    else {
      const answering = this.answer(value as Request)
        .then((answer) => this.publish(reply, answer))
        .catch((err) => this.log.error({ err }, 'cannot answer another instance'))
        .finally(() => this.answering.delete(answering));
      this.answering.add(answering);
    }
  }

  private async answer(request: Request): Promise<Answer> {
    try {
      return { value: await this.handle(request) };
    } catch (err) {
      if (err instanceof NotHere) return { notHere: true };
      if (err instanceof ServiceError) return refusal(err);
      this.log.error({ err }, 'a request from another instance failed');
      return refusal(new ServiceError('internal', `The instance ${this.leases.name} failed. Its log has the cause.`));
    }
  }

  private settle(topic: string, answer: Answer): void {
    this.calls.get(topic)?.resolve(answer);
    this.calls.delete(topic);
  }

  private sweep(): void {
    for (const [topic, call] of this.calls) if (call.isLost()) this.settle(topic, refusal(ownerLost()));
    this.assembler.dropOlderThan(CALL_TIMEOUT_MS);
  }
}
