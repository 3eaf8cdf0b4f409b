import type { Duplex } from 'node:stream';
import type { FastifyBaseLogger } from 'fastify';
import type { WebSocket } from 'ws';
import { CLOSE_CODES, ServiceError } from '../../protocol/index.js';
import { visibleMap } from '../access.js';
import { toServiceError } from '../problems.js';
import type { Service } from '../routes/shared.js';
import { type Grant, hasScope } from '../tokens.js';
import { corkedWire } from './corked-wire.js';
import { type Frame, readFrame } from './frames.js';
import type { MapFeed } from './map-feed.js';
import { Outbox } from './outbox.js';
import { ReadAhead } from './read-ahead.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface StreamRequest {
  segmentId: string;
  grant: Grant;
  vehicleIds: ReadonlySet<string> | undefined;
  log: FastifyBaseLogger;
}

/** One client's stream, in both directions. */
export class Connection {
  private readonly outbox: Outbox;
  private readonly inFlight: ReadAhead;
  private heard = true;
  private stopping = false;
  private expiry: NodeJS.Timeout | undefined;

  constructor(
    private readonly socket: WebSocket,
    transport: Duplex,
    private readonly request: StreamRequest,
    private readonly service: Service,
  ) {
    this.inFlight = new ReadAhead(service.limits);
    this.outbox = new Outbox(corkedWire(socket, transport), () => this.pace());
    socket.on('message', (data) => void this.take(data as Buffer));
    // ws answers pings by itself, and those answers must not pile up unread either.
    socket.on('ping', () => this.pace());
    socket.on('pong', () => {
      this.heard = true;
    });
    socket.once('close', () => clearTimeout(this.expiry));
    this.watchExpiry();
  }

  private get open(): boolean {
    return this.socket.readyState === this.socket.OPEN;
  }

  async subscribe(maps: MapFeed | undefined): Promise<void> {
    const { segmentId, grant, vehicleIds, log } = this.request;
    if (!hasScope(grant, 'read')) return;
    try {
      const unsubscribe = await this.service.host.subscribe(segmentId, {
        vehicleIds,
        positions: (positions) => this.outbox.positions(positions),
        left: (ids) => {
          this.outbox.left(ids);
          if (this.outbox.heldDepartures > 2 * this.service.limits.maxVehiclesPerSegment) this.socket.terminate();
        },
        ended: () => this.socket.close(CLOSE_CODES.segmentDeleted, 'segment_not_found'),
      });
      if (!this.open) return unsubscribe();
      this.socket.once('close', unsubscribe);
    } catch (cause) {
      const { code } = toServiceError(cause, log);
      return this.socket.close(
        code === 'segment_not_found' ? CLOSE_CODES.segmentDeleted : CLOSE_CODES.retryLater,
        code,
      );
    }
    const unwatch = maps?.watch(segmentId, (map, frame) => {
      if (this.outbox.congested) return;
      this.outbox.send(
        grant.vehicleId === undefined ? frame : JSON.stringify({ type: 'map', ...visibleMap(map, grant) }),
      );
    });
    if (unwatch) this.socket.once('close', unwatch);
  }

  /** Drops a peer that has been silent since the last call. */
  ping(): void {
    if (!this.heard && this.inFlight.isEmpty) this.socket.terminate();
    else this.socket.ping();
    this.heard = false;
  }

  /** Closes once the batches in flight are answered. */
  stop(): void {
    this.stopping = true;
    this.pace();
  }

  private watchExpiry(): void {
    const { expiresAtMs } = this.request.grant;
    if (expiresAtMs === undefined) return;
    const remainingMs = expiresAtMs - Date.now();
    if (remainingMs <= 0) this.socket.close(CLOSE_CODES.tokenExpired, 'unauthorized');
    else this.expiry = setTimeout(() => this.watchExpiry(), Math.min(remainingMs, LONGEST_TIMER_MS));
  }

  private pace(): void {
    if (this.stopping && this.inFlight.isEmpty) this.socket.close(CLOSE_CODES.stopping, 'unavailable');
    if (this.inFlight.isFull || this.outbox.congested) this.socket.pause();
    else if (this.socket.isPaused) this.socket.resume();
  }

  private async take(data: Buffer): Promise<void> {
    if (!this.open) return;
    const { segmentId, grant, log } = this.request;
    let frame: Frame | undefined;
    let isLive: boolean | undefined;
    this.heard = true;
    const waitedMs = this.inFlight.begin(data.length);
    this.pace();
    try {
      frame = readFrame(data);
      if (!hasScope(grant, 'ingest')) throw new ServiceError('forbidden', 'Use a token with the scope ingest.');
      if (this.stopping) throw new ServiceError('unavailable', 'The service is stopping. Reconnect and send again.');
      const answer = await this.service.ingest(segmentId, {
        body: frame.toBody(),
        format: 'json',
        onlyVehicleId: grant.vehicleId,
        onlySegments: grant.segments,
        waitedMs,
      });
      isLive = answer.isLive;
      this.outbox.send(`{"type":"ack","id":${JSON.stringify(frame.id ?? null)},${answer.json.slice(1)}`);
    } catch (cause) {
      const { code, message } = toServiceError(cause, log);
      this.outbox.send(JSON.stringify({ type: 'error', id: frame?.id ?? null, code, message }));
    }
    this.inFlight.end(data.length, isLive);
    this.pace();
  }
}
