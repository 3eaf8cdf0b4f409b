// What the API's reference shows. Without these it would make values up from the schemas' lower bounds.
import * as protocol from '../protocol/index.js';
import { NDJSON } from './routes/shared.js';

export const settings: protocol.SegmentSettingsInput = { baseStations: [{ id: 'bs-1', x: 70, y: 0, z: 8 }] };

const path = { rangeM: 40.5, azimuthDeg: 0, zenithDeg: 80.8 };
export const report: protocol.Report = {
  vehicleId: 'bus-7',
  timeMs: 1000,
  motion: { speedMps: 10, headingDeg: 90 },
  fix: { x: 31, y: -2 },
  paths: [path],
};

export const position: protocol.Position = {
  vehicleId: 'bus-7',
  timeMs: 1000,
  x: 30.02,
  y: -0.03,
  vx: 10,
  vy: 0,
  covariance: { xx: 0.0025, xy: 0, yy: 0.0016 },
  ellipse95: { semiMajorM: 0.122, semiMinorM: 0.098, orientationDeg: 90 },
  mode: 'anchored',
  pathsUsed: 1,
};

const reportLines = [report, { vehicleId: 'bus-7', timeMs: 1100, motion: report.motion }]
  .map((line) => `${JSON.stringify(line)}\n`)
  .join('');
const nmea = protocol.toNmea({ ...position, lat: 48.137, lon: 11.575 });
const mapExport = {
  version: protocol.MAP_EXPORT_VERSION,
  transmitters: [{ id: 't1', kind: 'scatterer', x: 50, y: 12, z: 3, extraDistance: 23.9 }],
  walls: [],
  covariance: [0.01, 0, 0, 0, 0, 0.01, 0, 0, 0, 0, 0.04, 0, 0, 0, 0, 0.01],
};

/** The bodies and answers that are not made of the components, by operation and then by media type. */
const BY_OPERATION: Record<string, Record<string, unknown> | undefined> = {
  postMeasurements: { [NDJSON]: reportLines },
  getReports: { [NDJSON]: reportLines },
  getPositions: { 'text/plain': nmea },
  getVehicle: { 'text/plain': nmea },
  getPaths: { 'application/json': { timeMs: 1000, paths: [{ ...path, transmitterId: 't1' }] } },
  getTrack: {
    'text/csv': protocol.CSV_HEADER + protocol.toCsvLine(position),
    'text/plain': protocol.toTumLine(position),
  },
  importMap: { 'application/json': mapExport },
  exportMap: { 'application/json': mapExport },
  getMetrics: { 'text/plain': '# TYPE tcslam_segments gauge\ntcslam_segments 1\n' },
};

type Message = { content?: Record<string, object> };
export type Paths = Record<
  string,
  Record<string, { operationId: string; requestBody?: Message; responses: Record<string, Message> }>
>;

export function addExamples(paths: Paths): void {
  for (const { operationId, requestBody, responses } of Object.values(paths).flatMap((path) => Object.values(path))) {
    for (const [type, value] of Object.entries(BY_OPERATION[operationId] ?? {})) {
      const media = requestBody?.content?.[type] ?? responses[200]?.content?.[type];
      if (media) Object.assign(media, { example: value });
    }
  }
}

type Sampler = (schema: unknown, type: string, config: unknown, example: unknown) => unknown;

/**
 * A plugin for Swagger UI, which takes NDJSON for JSON, and would show and send its example as one quoted string.
 * The function's text is sent to the browser, so it may use nothing from outside itself.
 */
export function ndjsonAsText(): object {
  return {
    afterLoad(this: { fn: { getSampleSchema: Sampler } }): void {
      const sample = this.fn.getSampleSchema;
      this.fn.getSampleSchema = (schema, type, config, example) =>
        /ndjson/.test(type) && typeof example === 'string' ? example : sample(schema, type, config, example);
    },
  };
}
