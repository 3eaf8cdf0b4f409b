import { z } from 'zod';
import { REJECTION_CODES, ServiceError } from './errors.js';
import type { Limits } from './limits.js';
import { countValues, type OutlinedList, outline } from './outline.js';
import { positionSchema } from './position.js';
import { reportSchema } from './report.js';
import { closedObject, parseOrThrow } from './validation.js';

export const batchSchema = closedObject({ reports: z.array(reportSchema) });

export const rejectionSchema = z.object({
  index: z.int().describe('Counts the reports of the batch from 0'),
  code: z.enum(REJECTION_CODES),
  message: z.string(),
});
export type Rejection = z.infer<typeof rejectionSchema>;

export const batchResultSchema = z.object({
  positions: z.array(positionSchema),
  pending: z.array(z.string()).describe('Vehicles that cannot be placed yet'),
  rejected: z.array(rejectionSchema),
});
export type BatchResult = z.infer<typeof batchResultSchema>;

/** Leaves the reports unchecked, so that each is judged alone. */
export const uncheckedReportsSchema = z.custom<unknown[]>(Array.isArray, 'expected an array of reports');
const envelopeSchema = closedObject({ reports: uncheckedReportsSchema });
/** A body up to this size is parsed whole, which is quicker and cannot take long. */
const SMALL_BODY_BYTES = 128 * 1024;
/** Far more than an object around a list of reports can rightly hold. */
const MOST_ENVELOPE_VALUES = 1000;
/** Several times the fields of a path. */
const MOST_VALUES_PER_PATH = 64;
const LINE = /\S[^\n]*/g;
const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Drops a byte-order mark. */
export function decodeText(body: Uint8Array): string {
  try {
    return utf8.decode(body);
  } catch {
    throw new ServiceError('malformed_request', 'The body is not valid UTF-8. Encode it as UTF-8.');
  }
}

export function parseJson(text: string, subject = 'The body'): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ServiceError('malformed_request', `${subject} is not valid JSON: ${(error as Error).message}`);
  }
}

/** Parses a whole body, unless it holds more than about `mostValues` numbers, texts, lists and objects. */
export function parseBoundedJson(body: Uint8Array, mostValues: number): unknown {
  if (body.length > SMALL_BODY_BYTES && countValues(body) > mostValues) throw tooManyValues(mostValues);
  return parseJson(decodeText(body));
}

const tooManyValues = (most: number): ServiceError =>
  new ServiceError('too_large', `The body holds over ${most} values where far fewer belong. Send it as /docs shows.`);

/**
 * Parses the object around a list of reports, and leaves the list unread. In `envelope`, `reports` is then a stand-in,
 * and `list` says where it is in the body.
 */
export function parseEnvelope(body: Uint8Array, mostItems = 0): { envelope: unknown; list: OutlinedList | undefined } {
  const { lists, values } = outline(body, mostItems, MOST_ENVELOPE_VALUES);
  if (values > MOST_ENVELOPE_VALUES) throw tooManyValues(MOST_ENVELOPE_VALUES);
  const around = [0, ...lists.map(({ end }) => end)].map((from, i) => decodeText(body.subarray(from, lists[i]?.start)));
  const envelope = parseJson(around.reduce((text, next, i) => `${text}${i - 1}${next}`));
  const standIn = (envelope as { reports?: unknown } | null)?.reports;
  return { envelope, list: Array.isArray(standIn) ? lists[standIn[0]] : undefined };
}

/** Spares a single report the schema, which would cost as much as checking the report. */
const isEnvelope = (value: unknown): value is { reports: unknown[] } =>
  Array.isArray((value as { reports?: unknown } | null)?.reports) && Object.keys(value as object).length === 1;

function checkCount(count: number, { maxReportsPerBatch }: Limits): void {
  if (count <= maxReportsPerBatch) return;
  throw new ServiceError(
    'too_large',
    `The batch has ${count} reports, over the limit of ${maxReportsPerBatch}. Split it.`,
  );
}

/** Stands in for a report that is too large to be worth parsing. */
function oversizeReport(values: number, { maxPathsPerReport }: Limits): SyntaxError | undefined {
  if (values <= MOST_ENVELOPE_VALUES + MOST_VALUES_PER_PATH * maxPathsPerReport) return undefined;
  return new SyntaxError(
    `paths: over the limit of ${maxPathsPerReport}, or another field is far too long; send the strongest`,
  );
}

function* readLargeJson(body: Uint8Array, limits: Limits): Iterable<unknown> {
  const { envelope, list } = parseEnvelope(body, limits.maxReportsPerBatch);
  parseOrThrow(envelopeSchema, envelope);
  const { length, items } = list as OutlinedList;
  checkCount(length, limits);
  for (const [index, { start, end, values }] of items.entries()) {
    const text = decodeText(body.subarray(start, end));
    if (length === 1 && text.trim() === '') return;
    yield oversizeReport(values, limits) ?? parseJson(text, `Report ${index}`);
  }
}

function parseLine(line: string, limits: Limits): unknown {
  const oversize = line.length > SMALL_BODY_BYTES && oversizeReport(countValues(Buffer.from(line)), limits);
  try {
    return oversize || JSON.parse(line);
  } catch (error) {
    return new SyntaxError(`the line is not valid JSON: ${(error as Error).message}`);
  }
}

function* readLines(body: Uint8Array, limits: Limits): Iterable<unknown> {
  const text = decodeText(body);
  const line = new RegExp(LINE);
  let count = 0;
  while (line.test(text)) count++;
  checkCount(count, limits);
  for (const [found] of text.matchAll(line)) yield parseLine(found, limits);
}

/**
 * The unchecked reports of a body, each to be given to `parseReport`. Blank lines do not count. A line that is not JSON,
 * or a report far past the limits, keeps its place as a `SyntaxError`, which `parseReport` rejects. A large body is
 * parsed a report at a time, so its refusal may be thrown at any step.
 */
export function readBatch(body: Uint8Array, format: 'json' | 'ndjson', limits: Limits): Iterable<unknown> {
  if (format === 'ndjson') return readLines(body, limits);
  if (body.length > SMALL_BODY_BYTES) return readLargeJson(body, limits);
  const envelope = parseJson(decodeText(body));
  const { reports } = isEnvelope(envelope) ? envelope : parseOrThrow(envelopeSchema, envelope);
  checkCount(reports.length, limits);
  return reports;
}

/** A body that `readBatch` has read, with only the reports at these places. Each keeps its text. */
export function selectReports(body: Uint8Array, format: 'json' | 'ndjson', places: readonly number[]): Uint8Array {
  if (format === 'ndjson') {
    const lines = decodeText(body).match(LINE) ?? [];
    return Buffer.from(places.map((place) => lines[place]).join('\n'));
  }
  const items = places.length > 0 ? (parseEnvelope(body, Number.POSITIVE_INFINITY).list?.items ?? []) : [];
  const texts = places.map((place) => decodeText(body.subarray(items[place].start, items[place].end)));
  return Buffer.from(`{"reports":[${texts.join(',')}]}`);
}
