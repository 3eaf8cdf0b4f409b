import { sleep } from '../../client/backoff.js';
import { Http } from '../../client/http.js';
import { Client, type ClientError, type ClientOptions, type SegmentMap } from '../../client/index.js';
import type * as demo from '../../server/demo.js';
import type { Truth } from '../../simulation/car.js';
import { HISTORY_MS, Scene, type Vehicle } from '../scene.js';
import type { Stamp } from '../truths.js';
import type { ServiceClock } from './service-clock.js';
import { readTrack, type SeenMap } from './stored-past.js';

// Held equal by its type, since importing it would put the server in the bundle.
export const DEMO_SEGMENT: typeof demo.DEMO_SEGMENT = 'tcslam-demo';
const TRUTH_PERIOD_MS = 1000;
const TRUTH_KEPT_MS = 300_000;
const PATHS_PERIOD_MS = 250;
/** Bounds the maps that are kept for playback, counted in transmitters and matches. */
const MAX_MAP_ENTRIES = 200_000;

const entriesOf = ({ transmitters }: SegmentMap): number =>
  transmitters.reduce((total, { seenBy }) => total + 1 + seenBy.length, 100);

export interface FeedListener {
  changed(): void;
  /** The stream is refused, and will not be tried again. */
  ended(error: ClientError): void;
}

/** Keeps one segment's scene up to date. */
export class Feed {
  readonly scene = new Scene();
  readonly client: Client;
  /** Oldest first. */
  readonly seenMaps: SeenMap[] = [];
  status: 'Connecting' | 'Live' | 'Reconnecting' = 'Connecting';
  /** Why it is reconnecting. */
  fault = '';
  /** Its segment was deleted, so the scene is only the last picture. */
  isOver = false;
  private readonly closed = new AbortController();
  private lastStamp: Stamp | undefined;
  private mapEntries = 0;
  private truthAfterMs = 0;
  private followed: Vehicle | undefined;

  constructor(
    service: ClientOptions,
    readonly segmentId: string,
    private readonly clock: ServiceClock,
    private readonly listener: FeedListener,
  ) {
    const change =
      <Value>(apply: (value: Value) => void) =>
      (value: Value): void => {
        apply(value);
        listener.changed();
      };
    this.client = new Client(service);
    const subscription = this.client.subscribe(segmentId, {
      onPositions: change((positions) => {
        const isOpening = this.status !== 'Live';
        this.status = 'Live';
        this.scene.stoppedAtMs = undefined;
        this.scene.update(positions, isOpening);
        if (isOpening && positions.length > 0) void this.findAges();
        this.lastStamp = positions.at(-1) ?? this.lastStamp;
      }),
      onLeft: change((ids) => this.scene.remove(ids)),
      onMap: change((map) => this.takeMap(map)),
      onReconnecting: ({ message }) => this.interrupt(message),
      onError: listener.ended,
    });
    this.closed.signal.addEventListener('abort', () => subscription.close());
    if (segmentId.startsWith(DEMO_SEGMENT)) void this.pollTruth(new Http(service));
  }

  close(): void {
    this.closed.abort();
  }

  /** Keeps the last picture of a segment that is gone. */
  end(): void {
    this.close();
    this.isOver = true;
    this.interrupt('The segment is gone.');
  }

  /** Fetches what the stream does not carry, for one vehicle at a time: its stored past, and its paths. */
  follow(vehicle: Vehicle | undefined): void {
    if (vehicle === this.followed) return;
    if (this.followed) this.followed.paths = undefined;
    this.followed = vehicle;
    if (!vehicle) return;
    void this.backfill(vehicle);
    void this.pollPaths(vehicle);
  }

  private interrupt(fault: string): void {
    [this.status, this.fault, this.truthAfterMs] = ['Reconnecting', fault, 0];
    // Nothing is known of who is silent from now on.
    this.scene.stoppedAtMs ??= performance.now();
    this.listener.changed();
  }

  /** Asks when the positions came with which the stream opened. Without a history, only the segment's silence is known. */
  private async findAges(): Promise<void> {
    const call = { signal: this.closed.signal, retries: 2 };
    const [spans, segment] = await Promise.all([
      this.client.tracks(this.segmentId, call).catch(() => []),
      this.client.getSegment(this.segmentId, call).catch(() => undefined),
    ]);
    // A vehicle's newest span comes last.
    const receivedMs = new Map(spans.map((span) => [span.vehicleId, span.lastReceivedMs]));
    for (const [vehicleId, vehicle] of this.scene.vehicles) {
      const atMs = receivedMs.get(vehicleId) ?? segment?.lastReceivedMs;
      if (!vehicle.isAgeInDoubt || atMs === undefined) continue;
      vehicle.heardAtMs = Math.min(vehicle.heardAtMs, performance.now() - this.clock.msSince(atMs));
      vehicle.isAgeInDoubt = !receivedMs.has(vehicleId);
    }
    this.listener.changed();
  }

  private takeMap(map: SegmentMap): void {
    const { seenMaps, lastStamp: after } = this;
    this.scene.map = map;
    if (!after || after === seenMaps.at(-1)?.after) return;
    seenMaps.push({ after, map });
    this.mapEntries += entriesOf(map);
    while (this.mapEntries > MAX_MAP_ENTRIES) this.mapEntries -= entriesOf(seenMaps.splice(0, 1)[0].map);
  }

  /** Where this fails, the history starts with what was streamed. */
  private async backfill(vehicle: Vehicle): Promise<void> {
    const { vehicleId, timeMs } = vehicle.latest;
    const range = { fromMs: timeMs - HISTORY_MS, toMs: timeMs, signal: this.closed.signal };
    this.scene.backfill(vehicle, await readTrack(this.client, this.segmentId, vehicleId, range).catch(() => []));
    this.listener.changed();
  }

  /** Where this fails, the map still tells which transmitters the vehicle sees. */
  private async pollPaths(vehicle: Vehicle): Promise<void> {
    const { signal } = this.closed;
    let askedAt: Stamp | undefined;
    while (vehicle === this.followed && !signal.aborted) {
      if (vehicle.latest !== askedAt) {
        askedAt = vehicle.latest;
        const paths = await this.client.paths(this.segmentId, askedAt.vehicleId, { signal }).catch(() => undefined);
        if (vehicle === this.followed) vehicle.paths = paths;
        this.listener.changed();
      }
      await sleep(PATHS_PERIOD_MS);
    }
  }

  private async pollTruth(http: Http): Promise<void> {
    const { signal } = this.closed;
    while (!signal.aborted) {
      try {
        const call = { query: { afterMs: this.truthAfterMs }, signal };
        const path = `v1/segments/${encodeURIComponent(this.segmentId)}/truth`;
        for (const truth of (await http.json<{ truths: Truth[] }>(path, call)).truths) {
          this.scene.truths.add(truth, { x: truth.x, y: truth.y, gnss: { x: truth.gnssX, y: truth.gnssY } });
          this.truthAfterMs = Math.max(this.truthAfterMs, truth.timeMs);
        }
        this.scene.truths.forgetBefore(this.truthAfterMs - TRUTH_KEPT_MS);
        this.listener.changed();
      } catch (error) {
        // Someone's own segment has the demo's name. Any other fault is the stream's to report.
        if ((error as ClientError).code === 'not_found') return;
      }
      await sleep(TRUTH_PERIOD_MS);
    }
  }
}
