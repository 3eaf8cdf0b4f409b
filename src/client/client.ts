import { ClientError } from './error.js';
import { type CallOptions, type ClientOptions, Http } from './http.js';
import { type SubscribeOptions, Subscription } from './subscription.js';
import type {
  BatchResult,
  Feature,
  FeatureCollection,
  GadShape,
  HeardPaths,
  MapExport,
  Position,
  Report,
  Segment,
  SegmentList,
  SegmentMap,
  SegmentSettingsInput,
  TrackSpan,
} from './types.js';

export interface TrackOptions extends CallOptions {
  fromMs?: number | undefined;
  toMs?: number | undefined;
  /** Positions in one request. Every page is fetched. */
  pageSize?: number | undefined;
}

export interface PositionOptions extends CallOptions {
  /** Predicts to this time, on the clock of the reports. */
  atMs?: number | undefined;
}

const asked = ({ atMs, ...options }: PositionOptions = {}, format?: string) => ({
  ...options,
  query: { atMs, format },
});

function pathPart(id: string): string {
  // A URL drops these, so that deleting the vehicle ".." would be aimed at its segment.
  if (/^\.{0,2}$/.test(id)) throw new ClientError('invalid_request', `The id "${id}" cannot be part of a URL.`);
  return encodeURIComponent(id);
}

const segmentPath = (id: string): string => `v1/segments/${pathPart(id)}`;
const vehiclePath = (id: string, vehicleId: string): string => `${segmentPath(id)}/vehicles/${pathPart(vehicleId)}`;

/** A service's routes, for Node and browsers. A call that fails rejects with a `ClientError`. */
export class Client {
  private readonly http: Http;

  constructor(options: ClientOptions) {
    this.http = new Http(options);
  }

  async listSegments(options?: CallOptions): Promise<Segment[]> {
    return (await this.http.json<SegmentList>('v1/segments', options)).segments;
  }

  /** The segments that cannot be loaded, which `listSegments` leaves out. */
  async damagedSegments(options?: CallOptions): Promise<NonNullable<SegmentList['damaged']>> {
    return (await this.http.json<SegmentList>('v1/segments', options)).damaged ?? [];
  }

  /** Makes a segment or replaces its settings. `reset` also empties it. */
  async putSegment(
    id: string,
    settings: SegmentSettingsInput = {},
    { reset, ...options }: CallOptions & { reset?: boolean | undefined } = {},
  ): Promise<Segment> {
    return this.http.json(segmentPath(id), {
      ...options,
      method: 'PUT',
      query: { reset },
      body: settings,
      once: reset,
    });
  }

  async getSegment(id: string, options?: CallOptions): Promise<Segment> {
    return this.http.json(segmentPath(id), options);
  }

  async deleteSegment(id: string, options?: CallOptions): Promise<void> {
    await this.http.request(segmentPath(id), { ...options, method: 'DELETE', once: true });
  }

  /** Where only the answer to an attempt was lost, the next one lists its reports as `duplicate`. */
  async post(id: string, reports: readonly Report[], options?: CallOptions): Promise<BatchResult> {
    return this.http.json(`${segmentPath(id)}/measurements`, { ...options, method: 'POST', body: { reports } });
  }

  subscribe(id: string, options: SubscribeOptions = {}): Subscription {
    return new Subscription(this.http, `${segmentPath(id)}/stream`, options);
  }

  /** With `atMs`, a vehicle whose latest position is over 5 s from that time is left out. */
  async positions(id: string, options?: PositionOptions): Promise<Position[]> {
    return (await this.http.json<{ positions: Position[] }>(`${segmentPath(id)}/positions`, asked(options))).positions;
  }

  async positionsAsGeoJson(id: string, options?: PositionOptions): Promise<FeatureCollection> {
    return this.http.json(`${segmentPath(id)}/positions`, asked(options, 'geojson'));
  }

  async vehicle(id: string, vehicleId: string, options?: PositionOptions): Promise<Position> {
    return this.http.json(vehiclePath(id, vehicleId), asked(options));
  }

  async vehicleAsGeoJson(id: string, vehicleId: string, options?: PositionOptions): Promise<Feature> {
    return this.http.json(vehiclePath(id, vehicleId), asked(options, 'geojson'));
  }

  async vehicleAsGad(id: string, vehicleId: string, options?: PositionOptions): Promise<GadShape> {
    return this.http.json(vehiclePath(id, vehicleId), asked(options, 'gad'));
  }

  /** GGA, RMC and GST sentences. */
  async vehicleAsNmea(id: string, vehicleId: string, options?: PositionOptions): Promise<string> {
    return (await this.http.request(vehiclePath(id, vehicleId), asked(options, 'nmea'))).text;
  }

  async deleteVehicle(id: string, vehicleId: string, options?: CallOptions): Promise<void> {
    await this.http.request(vehiclePath(id, vehicleId), { ...options, method: 'DELETE', once: true });
  }

  /** The vehicle's latest paths as it sent them, each with the transmitter that it matches. */
  async paths(id: string, vehicleId: string, options?: CallOptions): Promise<HeardPaths> {
    return this.http.json(`${vehiclePath(id, vehicleId)}/paths`, options);
  }

  /** Which vehicles have a history, and over what times. */
  async tracks(id: string, options?: CallOptions): Promise<TrackSpan[]> {
    return (await this.http.json<{ tracks: TrackSpan[] }>(`${segmentPath(id)}/tracks`, options)).tracks;
  }

  /** A vehicle's history, oldest first. */
  async *track(id: string, vehicleId: string, options: TrackOptions = {}): AsyncGenerator<Position, void> {
    const { toMs, pageSize: limit } = options;
    let { fromMs } = options;
    do {
      const page = await this.http.json<{ positions: Position[]; nextFromMs?: number }>(
        `${vehiclePath(id, vehicleId)}/track`,
        { ...options, query: { fromMs, toMs, limit } },
      );
      yield* page.positions;
      fromMs = page.nextFromMs;
    } while (fromMs !== undefined);
  }

  async map(id: string, options?: CallOptions): Promise<SegmentMap> {
    return this.http.json(`${segmentPath(id)}/map`, options);
  }

  async mapAsGeoJson(id: string, options?: CallOptions): Promise<FeatureCollection> {
    return this.http.json(`${segmentPath(id)}/map`, { ...options, query: { format: 'geojson' } });
  }

  async exportMap(id: string, options?: CallOptions): Promise<MapExport> {
    return this.http.json(`${segmentPath(id)}/map/export`, options);
  }

  /** Into a segment that has taken no report yet. */
  async importMap(id: string, map: MapExport, options?: CallOptions): Promise<void> {
    await this.http.request(`${segmentPath(id)}/map`, { ...options, method: 'PUT', body: map, once: true });
  }

  /** The input that the segment retains, as the text of a recording's reports.ndjson. */
  async reports(id: string, options?: CallOptions): Promise<string> {
    return (await this.http.request(`${segmentPath(id)}/reports`, options)).text;
  }

  /** In Prometheus's text format. */
  async metrics(options?: CallOptions): Promise<string> {
    return (await this.http.request('metrics', options)).text;
  }

  /** Rejects, by default at the first failure, unless the process is alive. */
  async checkHealth(options?: CallOptions): Promise<void> {
    await this.http.json('healthz', { retries: 0, ...options });
  }

  /** Rejects, by default at the first failure, unless batches can be taken and stored. */
  async checkReady(options?: CallOptions): Promise<void> {
    await this.http.json('readyz', { retries: 0, ...options });
  }
}
