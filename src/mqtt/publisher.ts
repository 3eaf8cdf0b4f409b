import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { MqttClient } from 'mqtt';
import { Aversions } from './aversions.js';
import { Link } from './link.js';
import type { MqttMetrics } from './metrics.js';
import type { MqttLog, MqttOptions } from './options.js';
import { Outbox, type Outgoing } from './outbox.js';

/** Unacknowledged messages, unless the broker asks for fewer. */
const WINDOW = 1000;
const FLUSH_MS = 2000;
const FLUSH_STEP_MS = 10;

/** Publishes at QoS 1 on a connection of its own, which a reader that is held up cannot block. */
export class Publisher {
  readonly link: Link;
  readonly outbox = new Outbox((count) => this.metrics.published.labels('dropped').inc(count));
  private readonly aversions = new Aversions();
  private connection: { client: MqttClient; window: number } | undefined;
  private loggedRefusal: string | undefined;

  constructor(
    options: MqttOptions,
    private readonly metrics: MqttMetrics,
    private readonly log: MqttLog,
  ) {
    const session = { clientId: `${options.clientId}-${randomBytes(4).toString('hex')}`, clean: true };
    this.link = new Link(
      options,
      {
        purpose: 'publishing',
        session,
        opened: (client, { properties }) => {
          this.connection = { client, window: Math.min(properties?.receiveMaximum ?? WINDOW, WINDOW) };
          this.send();
        },
        closed: () => this.recall(),
      },
      log,
    );
  }

  publish(message: Outgoing): void {
    if (this.aversions.isBarred(message)) this.metrics.published.labels('refused').inc();
    else this.outbox.add(message);
    this.send();
  }

  async close(): Promise<void> {
    const deadline = performance.now() + FLUSH_MS;
    while (this.link.isUp && this.outbox.size > 0 && performance.now() < deadline) await sleep(FLUSH_STEP_MS);
    await this.link.close();
  }

  /** Gives whether a message may have cost the connection. */
  private recall(): boolean {
    const wasSending = this.connection !== undefined && this.outbox.size > 0;
    this.connection = undefined;
    const culprit = this.outbox.recall();
    if (culprit) {
      const remedy = this.aversions.learn(culprit);
      // Not the topic, which holds a vehicle's id.
      this.log.error({ segmentId: culprit.segmentId, remedy }, 'the MQTT broker hangs up on a message');
      this.metrics.published.labels('refused').inc(this.outbox.drop(this.aversions.isBarred));
    }
    return wasSending;
  }

  private send(): void {
    const { connection } = this;
    while (connection) {
      const message = this.outbox.take(connection.window);
      if (!message) return;
      connection.client.publish(this.aversions.spell(message.topic), message.payload, { qos: 1 }, (error) => {
        if (!connection.client.stream.destroyed) this.settle(message, error);
      });
    }
  }

  private settle(message: Outgoing, error: Error | undefined): void {
    this.outbox.settle(message);
    this.metrics.published.labels(error ? 'refused' : 'acknowledged').inc();
    if (error && error.message !== this.loggedRefusal) {
      this.loggedRefusal = error.message;
      this.log.error({ cause: error.message }, 'the MQTT broker refuses what the service publishes');
    }
    // A refusal may come from within `publish`, and a long run of them must not deepen the stack.
    queueMicrotask(() => this.send());
  }
}
