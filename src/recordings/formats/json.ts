import { pipeline, Readable } from 'node:stream';
import { pipeline as drain } from 'node:stream/promises';
import { pick } from 'stream-json/filters/pick.js';
import { parser } from 'stream-json/parser.js';
import { streamValues } from 'stream-json/streamers/stream-values.js';
import { verifier } from 'stream-json/utils/verifier.js';
import { looksLikeCam } from '../../protocol/cam/index.js';
import { rfc3339ToMs } from '../../protocol/index.js';
import type { Entry, ReportSource } from '../entry.js';
import { FileError, printable } from '../file-error.js';
import { LONGEST_PIECE, pieceTooLong } from './allowance.js';
import { type HeaderClues, NoTableError, type Tables } from './grid.js';
import { gridOfRecords } from './records.js';
import { lines, requireDecoded, skipLines, type TextFile } from './text.js';
import { isStruct, type Struct, type Value } from './values.js';
import { tablesOf } from './variables.js';

/** The fields that a report of the API and a row of a table have in common. */
const SHARED_FIELDS = ['vehicleId', 'timeMs', 'time', 'antennaHeightM'];
/** A string or the word NaN, either of which the end of a chunk may cut short. */
const STRING_OR_NAN = /"(?:[^"\\\n]|\\.)*(?:"|\\?$)|NaN|Na?$/g;

/** Lines above the first bracket. One with a key in it is no title, but JSON whose start is lost. */
const TITLE = /^(?:(?![ \t]*[{[])(?!.*":).*\n)+(?=[ \t]*[{[])/;

const LONGEST_STRING = 1e6;

interface Item {
  place: string;
  value: Value;
}

export function isJson({ name, head }: TextFile): boolean {
  return /\.(nd)?jsonl?(\.gz)?$/i.test(name) || /^\s*(\{|\[\s*[{[\]])/.test(head);
}

/**
 * Reads the API's reports or CAMs (one a line, in an array, or as `{ "reports": [...] }`), or a table in any of the layouts
 * that pandas writes. The first value tells which.
 */
export async function openJson(text: TextFile, clues: HeaderClues): Promise<Tables & { reports?: ReportSource }> {
  const [title] = TITLE.exec(text.head) ?? [''];
  const titleLines = title.split('\n').length - 1;
  async function* chunks(): AsyncGenerator<string> {
    // The title's lines still count in messages.
    yield '\n'.repeat(titleLines);
    yield* nanAsNull(text.name, skipLines(text.chunks(), titleLines));
  }
  const file = { ...text, chunks };
  const start = text.head.slice(title.length).trimStart();
  const holdsList = start.startsWith('[') || /"reports"\s*:\s*\[/.test(start);
  const oneALine = !holdsList && !/[{[,]$/.test(start.split('\n', 1)[0].trimEnd());
  const items = (): AsyncGenerator<Item> => (oneALine ? readLines(file) : readDocument(file, holdsList));

  async function* entries(): AsyncGenerator<Entry> {
    for await (const item of items()) yield toEntry(file.name, item);
  }
  const asReports = { grids: [], notes: [], reports: { name: file.name, notes: [], entries } };

  const [first, second] = await firstTwo(items());
  if (looksLikeCam(first)) return asReports;
  if (Array.isArray(first)) return tablesOf(file.name, (await readJson(file)) as Value, clues);
  if (isStruct(first) && !holdsList && second === undefined && !isOneMoment(first, clues)) {
    return tablesOf(file.name, first, clues);
  }
  if (isStruct(first) && isRow(first, clues)) return { grids: [await gridOfRecords(file.name, items)], notes: [] };
  if (isStruct(first) && second === undefined && !Object.keys(first).some(clues.isColumn)) {
    throw new NoTableError(file.name, undefined, 'the file holds no reports');
  }
  return asReports;
}

async function firstTwo(items: AsyncIterable<Item>): Promise<(Value | undefined)[]> {
  const values: Value[] = [];
  for await (const { value } of items) if (values.push(value) === 2) break;
  return values;
}

/** Tells a lone report from a table whose columns are lists. */
function isOneMoment(struct: Struct, clues: HeaderClues): boolean {
  const time = Object.keys(struct).find(clues.isTime);
  return time === undefined ? isStruct(struct.motion) || isStruct(struct.fix) : typeof struct[time] !== 'object';
}

function isRow(struct: Struct, clues: HeaderClues): boolean {
  if (isStruct(struct.motion) || isStruct(struct.fix)) return false;
  return Object.keys(struct).some((key) => !SHARED_FIELDS.includes(key) && clues.isColumn(key));
}

/** Python writes a missing number as NaN, which JSON does not have. */
async function* nanAsNull(file: string, chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let held = '';
  for await (const chunk of chunks) {
    const text = held + chunk;
    if (held.length > LONGEST_STRING)
      throw new FileError(file, undefined, 'a string passes the limit of a million characters');
    held = '';
    yield text.replace(STRING_OR_NAN, (token, at: number) => {
      if (token === 'NaN') return 'null';
      if (at + token.length < text.length) return token;
      held = token;
      return '';
    });
  }
  yield held;
}

async function* readLines(file: TextFile): AsyncGenerator<Item> {
  let number = 0;
  for await (const line of lines(file)) {
    const place = `line ${++number}`;
    const text = line.trim();
    if (/^($|#|\/\/|```)/.test(text)) continue;
    requireDecoded(file, place, text);
    yield { place, value: parseJson(file, place, text) };
  }
}

async function* readDocument(file: TextFile, holdsList: boolean): AsyncGenerator<Item> {
  const values = streamValues.asStream();
  let pending = 0;
  async function* chunks(): AsyncGenerator<string> {
    for await (const chunk of file.chunks()) {
      pending += chunk.length;
      if (pending > LONGEST_PIECE) throw pieceTooLong(file.name);
      yield chunk;
    }
  }
  const stages = [Readable.from(chunks()), parser.asStream({ jsonStreaming: true, streamValues: false })];
  if (holdsList) stages.push(pick.asStream({ filter: /^(reports\.)?\d+$/ }));
  // `values` is destroyed with any error upstream, which the loop then throws.
  pipeline([...stages, values], () => {});
  let number = 0;
  try {
    for await (const { value } of values as AsyncIterable<{ value: Value }>) {
      const place = `report ${++number}`;
      pending = 0;
      requireDecoded(file, place, JSON.stringify(value));
      yield { place, value };
    }
  } catch (error) {
    if (!(error instanceof FileError)) await requireValidJson(file);
    throw error;
  }
}

/** Reads a small JSON file whole. */
export async function readJson(file: TextFile): Promise<unknown> {
  let text = '';
  for await (const chunk of file.chunks()) {
    text += chunk;
    if (text.length > LONGEST_PIECE) throw pieceTooLong(file.name);
  }
  await requireValidJson(file);
  requireDecoded(file, undefined, text);
  return parseJson(file, undefined, text);
}

function parseJson(file: TextFile, place: string | undefined, text: string): Value {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new FileError(file.name, place, `not valid JSON: ${printable((error as Error).message)}`);
  }
}

/** Unlike the parser, the verifier counts lines. */
async function requireValidJson(file: TextFile): Promise<void> {
  try {
    await drain(file.chunks(), verifier.asStream({ jsonStreaming: true }));
  } catch (error) {
    const { line, message } = error as Error & { line?: number };
    if (line === undefined) throw error;
    throw new FileError(file.name, `line ${line}`, `not valid JSON: ${printable(message.replace(/^.*input: /, ''))}`);
  }
}

function toEntry(file: string, { place, value: report }: Item): Entry {
  const { timeMs, time } = (report ?? {}) as { timeMs?: unknown; time?: unknown };
  if (typeof timeMs === 'number' && Number.isFinite(timeMs)) return { file, place, timeMs, report };
  return { file, place, timeMs: typeof time === 'string' ? rfc3339ToMs(time) : undefined, report };
}
