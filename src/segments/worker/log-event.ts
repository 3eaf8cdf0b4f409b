// What an entry of a segment's log holds: events, each a line of JSON and then for a batch its body, byte for byte as it came.
import { DEFAULT_LIMITS, readBatch } from '../../protocol/index.js';
import type { Batch } from '../host.js';
import type { VehicleState } from '../session/arrivals.js';
import type { Sliced } from '../session/slices.js';

export type EventHead =
  | ({ kind: 'batch'; rejected: number[]; arrivals?: VehicleState[] | undefined } & Pick<
      Batch,
      'format' | 'onlyVehicleId'
    >)
  /** Silence by the service's clock, which a replay could not work out again. */
  | { kind: 'expiry'; vehicleIds: string[] };

export interface LogEvent {
  head: EventHead;
  body: Uint8Array;
}

export const NO_BODY = new Uint8Array();
const NEWLINE = 0x0a;
/** What was taken once is read whatever the limits are now. */
const ANY_BATCH = {
  ...DEFAULT_LIMITS,
  maxReportsPerBatch: Number.POSITIVE_INFINITY,
  maxPathsPerReport: Number.POSITIVE_INFINITY,
};
const utf8 = new TextDecoder();

/** Every line but the last begins with `bytes`, the length of its body. The last body runs to the end. */
export function encodeEvents(events: readonly LogEvent[]): Uint8Array {
  const lines = events.map(({ head, body }, i) => {
    const line = `${JSON.stringify(head)}\n`;
    return i === events.length - 1 ? line : `{"bytes":${body.length},${line.slice(1)}`;
  });
  const length = events.reduce((sum, { body }, i) => sum + Buffer.byteLength(lines[i]) + body.length, 0);
  // Not from Node's pool, since a view crosses to another thread with all of the buffer behind it.
  const entry = Buffer.allocUnsafeSlow(length);
  let end = 0;
  for (const [i, { body }] of events.entries()) {
    end += entry.write(lines[i], end);
    entry.set(body, end);
    end += body.length;
  }
  return entry;
}

export function decodeEvents(entry: Uint8Array): LogEvent[] {
  const events: LogEvent[] = [];
  for (let start = 0; start < entry.length; ) {
    const bodyStart = entry.indexOf(NEWLINE, start) + 1;
    const { bytes = entry.length - bodyStart, ...head } = JSON.parse(utf8.decode(entry.subarray(start, bodyStart)));
    start = bodyStart + bytes;
    events.push({ head, body: entry.subarray(bodyStart, start) });
  }
  return events;
}

/** Reads entries with a pause between them. */
export function* mapEntries<Value>(
  entries: readonly Uint8Array[],
  read: (entry: Uint8Array) => Value,
): Sliced<Value[]> {
  const values: Value[] = [];
  for (const entry of entries) {
    if (values.length > 0) yield;
    values.push(read(entry));
  }
  return values;
}

type NamedReport = { vehicleId: string };

/** The reports of an entry that were taken. */
export function acceptedReports(entry: Uint8Array): NamedReport[] {
  return decodeEvents(entry).flatMap(({ head, body }) => {
    if (head.kind !== 'batch') return [];
    const rejected = new Set(head.rejected);
    return [...readBatch(body, head.format, ANY_BATCH)].filter((_, index) => !rejected.has(index)) as NamedReport[];
  });
}

export const toNdjson = (reports: readonly NamedReport[]): string =>
  reports.map((report) => `${JSON.stringify(report)}\n`).join('');

/** An entry that will not be replayed, with no trace of one vehicle. Rejected reports and arrivals go too, as any may name it. */
export function withoutVehicle(entry: Uint8Array, vehicleId: string): Uint8Array {
  const body = Buffer.from(toNdjson(acceptedReports(entry).filter((report) => report.vehicleId !== vehicleId)));
  return encodeEvents([{ head: { kind: 'batch', format: 'ndjson', rejected: [] }, body }]);
}
