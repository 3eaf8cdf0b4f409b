import type { Socket } from 'node:net';
import { connect, type IClientOptions, type IConnackPacket, type MqttClient } from 'mqtt';
import type { MqttLog, MqttOptions } from './options.js';

const RETRY_PAUSE_MS = 500;
const SHORT_PAUSE_MS = 20;
const CONNECT_TIMEOUT_MS = 5000;
export const KEEPALIVE_S = 10;
const GOODBYE_MS = 1000;
/** "Unacceptable protocol version", as MQTT 3.1.1 and MQTT 5 number it. */
const VERSION_REFUSED: unknown[] = [1, 132];
const SESSION_TAKEN_OVER = 142;

export interface LinkUser {
  /** For the log. */
  purpose: 'reading' | 'publishing';
  session: Pick<IClientOptions, 'clientId' | 'clean' | 'properties'>;
  /** Called before the client connects. */
  prepare?(client: MqttClient): void;
  /** Where this fails, the connection is made anew. */
  opened(client: MqttClient, connack: IConnackPacket): Promise<void> | void;
  /** Gives whether the cause may have been a message and not the broker, so that the next try need not wait. */
  closed?(): boolean;
}

/**
 * Keeps a connection to the broker. Each try has a client of its own, so that no acknowledgement or queue of the
 * library's outlives the connection that it was meant for.
 */
export class Link {
  isUp = false;
  private onTried = (): void => {};
  private client: MqttClient | undefined;
  private protocolVersion: 4 | 5 = 5;
  private retry: NodeJS.Timeout | undefined;
  private loggedCause: string | undefined;
  private isClosed = false;

  constructor(
    private readonly options: MqttOptions,
    private readonly user: LinkUser,
    private readonly log: MqttLog,
  ) {}

  /** Resolves once the first try has succeeded or failed. */
  start(): Promise<void> {
    return new Promise((resolve) => {
      this.onTried = resolve;
      this.open();
    });
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.retry);
    const { client } = this;
    if (!client) return;
    const deadline = setTimeout(() => client.stream.destroy(), GOODBYE_MS);
    await new Promise<void>((resolve) => client.once('close', resolve).end(!client.connected));
    clearTimeout(deadline);
  }

  private open(): void {
    const { url, username, password, ca, cert, key } = this.options;
    const { protocolVersion, user } = this;
    const client = connect(url, {
      ...{ username, password, ca, cert, key, protocolVersion },
      ...user.session,
      properties: protocolVersion === 5 ? user.session.properties : undefined,
      reconnectPeriod: 0,
      resubscribe: false,
      connectTimeout: CONNECT_TIMEOUT_MS,
      keepalive: KEEPALIVE_S,
    });
    this.client = client;
    // Acknowledgements are tiny, and the broker sends no more until it has them.
    (client.stream as Partial<Socket>).setNoDelay?.(true);
    user.prepare?.(client);

    let cause: Error | undefined;
    const fail = (error: Error): void => {
      cause ??= error;
      client.stream.destroy();
    };
    client.on('error', fail);
    client.on('disconnect', ({ reasonCode }) => {
      const why = reasonCode === SESSION_TAKEN_OVER ? 'another client has the same id' : `reason code ${reasonCode}`;
      fail(new Error(`the broker ended the connection: ${why}`));
    });
    client.once('connect', async (connack) => {
      try {
        await user.opened(client, connack);
        if (this.client === client) this.up();
      } catch (error) {
        fail(error as Error);
      }
    });
    client.once('close', () => {
      client.end(true);
      this.down(cause ?? new Error('the connection was closed'));
    });
  }

  private up(): void {
    this.isUp = true;
    this.loggedCause = undefined;
    this.log.info({ broker: this.options.url, purpose: this.user.purpose }, 'connected to the MQTT broker');
    this.onTried();
  }

  private down({ message, code }: Error & { code?: unknown }): void {
    this.isUp = false;
    this.client = undefined;
    const pauseMs = this.user.closed?.() ? SHORT_PAUSE_MS : RETRY_PAUSE_MS;
    if (!this.isClosed && this.protocolVersion === 5 && VERSION_REFUSED.includes(code)) {
      this.protocolVersion = 4;
      this.open();
      return;
    }
    this.onTried();
    if (this.isClosed) return;
    // Node gives only a code where every address of a name has refused.
    const cause = message || String(code);
    if (cause !== this.loggedCause) {
      this.log.error({ broker: this.options.url, purpose: this.user.purpose, cause }, 'the MQTT broker is away');
    }
    this.loggedCause = cause;
    this.retry = setTimeout(() => this.open(), pauseMs);
  }
}
