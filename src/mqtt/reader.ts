import type { IPublishPacket, MqttClient } from 'mqtt';
import { KEEPALIVE_S, Link } from './link.js';
import type { MqttLog, MqttOptions } from './options.js';

/**
 * Messages that are taken and not yet durable. Beyond these bounds, the rest wait at the broker, where they cannot be
 * shed and hold up every segment. So they leave room for seconds of all traffic.
 */
export const MOST_MESSAGES = 32_768;
const MOST_BYTES = 32 * 1024 * 1024;
/** How long the broker keeps the session, and its queue, after the last reader has gone. */
const SESSION_EXPIRY_S = 7 * 86_400;
const PUBACK = [0x40, 2];
/**
 * The library acknowledges a message when its handler calls back, and reads no other until then. That would allow one
 * write to the disk for each message. An error makes it go on without acknowledging, which is then done here.
 */
const ACKNOWLEDGED_LATER = new Error('acknowledged later');

export interface Incoming {
  topic: string;
  payload: Buffer;
  /** The broker kept it from before the subscription. */
  isRetained: boolean;
}

/** Resolves to whether the message is dealt with for good. It never rejects. */
export type Take = (message: Incoming) => Promise<boolean>;

/** Reads a lasting session, and acknowledges each message once it and all before it are dealt with. */
export class Reader {
  readonly link: Link;
  private held = { messages: 0, bytes: 0 };
  private resume: (() => void) | undefined;
  private finished: Promise<unknown> = Promise.resolve();
  private isClosing = false;

  constructor(
    options: MqttOptions,
    filters: string[],
    private readonly take: Take,
    log: MqttLog,
  ) {
    const properties = { sessionExpiryInterval: SESSION_EXPIRY_S, receiveMaximum: MOST_MESSAGES };
    this.link = new Link(
      options,
      {
        purpose: 'reading',
        session: { clientId: options.clientId, clean: false, properties },
        prepare: (client) => {
          this.listen(client);
          this.keepAliveBehindBacklog(client);
        },
        opened: async (client) => void (await client.subscribeAsync(filters, { qos: 1 })),
      },
      log,
    );
  }

  /** What arrives from now on stays unacknowledged, so the broker gives it to the next reader. */
  async close(): Promise<void> {
    this.isClosing = true;
    await this.finished;
    await this.link.close();
  }

  private listen(client: MqttClient): void {
    let allAcknowledged = Promise.resolve(true);
    client.handleMessage = (packet, readOn) => {
      if (this.isClosing) return readOn(ACKNOWLEDGED_LATER);
      allAcknowledged = Promise.all([allAcknowledged, this.hold(packet)]).then((outcomes) => {
        if (outcomes.includes(false)) return false;
        const { qos, messageId = 0 } = packet;
        if (qos === 1 && client.stream.writable) client.stream.write(Buffer.of(...PUBACK, messageId >> 8, messageId));
        return true;
      });
      this.finished = Promise.all([this.finished, allAcknowledged]).then(() => {});
      this.resume = () => readOn(ACKNOWLEDGED_LATER);
      this.resumeIfRoom();
    };
  }

  /** The answer to a ping waits behind every unread message, so while there are any, they are the sign of life. */
  private keepAliveBehindBacklog(client: MqttClient): void {
    let hasRead = false;
    client.on('message', () => {
      hasRead = true;
    });
    const timer = setInterval(
      () => {
        if (!client.connected || !(hasRead || this.resume)) return;
        hasRead = false;
        client.sendPing();
        client.reschedulePing();
      },
      (KEEPALIVE_S * 1000) / 2,
    );
    client.once('close', () => clearInterval(timer));
  }

  private async hold({ topic, payload, retain }: IPublishPacket): Promise<boolean> {
    this.held.messages++;
    this.held.bytes += payload.length;
    const isDone = await this.take({ topic, payload: payload as Buffer, isRetained: retain });
    this.held.messages--;
    this.held.bytes -= payload.length;
    this.resumeIfRoom();
    return isDone;
  }

  private resumeIfRoom(): void {
    const { resume, held } = this;
    if (held.messages > MOST_MESSAGES || held.bytes > MOST_BYTES) return;
    this.resume = undefined;
    resume?.();
  }
}
