// Excel's .xlsx (ECMA-376), read as a stream. A sheet is sparse, and the libraries fill it out to its last cell.
import { posix } from 'node:path';
import { StringDecoder } from 'node:string_decoder';
import { SaxesParser } from 'saxes';
import { Damaged } from '../file-error.js';
import { type Allowance, LONGEST_PIECE, pieceTooLong } from './allowance.js';
import type { Bytes } from './bytes.js';
import type { Cell } from './grid.js';
import { HEAP_BYTES } from './values.js';

export const WORKBOOK = 'xl/workbook.xml';
const CHUNK_BYTES = 1 << 16;
const MOST_COLUMNS = 16_384;
const DAY_MS = 86_400_000;
/** The serial number of 1970-01-01, in the two ways of counting days. */
const UNIX_DAY = { from1900: 25_569, from1904: 24_107 };
/** The built-in formats that show a date or a time (part 1, section 18.8.30). */
const DATE_FORMATS = /^(1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8])$/;

export interface SheetRow {
  number: number;
  /** The cells that hold something, by their columns, counted from 0. */
  cells: Map<number, Cell>;
  /** The first column whose cell shows an error, such as #DIV/0!. */
  errorColumn?: number;
}

export interface Sheet {
  name: string;
  /** The length of its XML. */
  size: number;
  rows(): Generator<SheetRow>;
}

/** An element at its end. Names have no prefix, and `text` is that after the last tag inside it. */
interface Closed {
  name: string;
  parent: string | undefined;
  attributes: Record<string, string | undefined>;
  text: string;
}

export class Workbook {
  /** The worksheets. A chart's tab is not among them. */
  readonly sheets: Sheet[] = [];
  private readonly strings: string[] = [];
  /** For each style, whether it shows a date. */
  private readonly isDate: boolean[] = [];
  private unixDay = UNIX_DAY.from1900;

  constructor(
    private readonly file: string,
    private readonly members: Map<string, Bytes>,
    private readonly allowance: Allowance,
  ) {
    const links = [...this.whole('xl/_rels/workbook.xml.rels')].map(
      ({ attributes: { Id, Type = '', Target = '' } }) => ({
        id: Id,
        type: posix.basename(Type),
        path: posix.resolve('/xl', Target).slice(1),
      }),
    );
    for (const { name, attributes } of this.whole(WORKBOOK)) {
      if (name === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) this.unixDay = UNIX_DAY.from1904;
      const linkId = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      const link = name === 'sheet' ? links.find(({ id }) => id === linkId) : undefined;
      if (link?.type !== 'worksheet') continue;
      const { size } = this.member(link.path);
      this.sheets.push({ name: attributes.name ?? '', size, rows: () => this.rows(link.path) });
    }
    for (const { type, path } of links.filter(({ path }) => members.has(path))) {
      if (type === 'sharedStrings') this.readStrings(path);
      if (type === 'styles') this.readStyles(path);
    }
  }

  private readStrings(path: string): void {
    let parts = '';
    for (const { name, parent, text } of this.whole(path)) {
      // A phonetic run spells out the reading of the text before it.
      if (name === 't' && parent !== 'rPh') parts += text;
      if (name !== 'si') continue;
      this.allowance.hold(HEAP_BYTES.object + 2 * parts.length);
      this.strings.push(unescaped(parts));
      parts = '';
    }
  }

  private readStyles(path: string): void {
    const codes = new Map<string, string>();
    for (const { name, parent, attributes } of this.whole(path)) {
      const { numFmtId = '0', formatCode = '' } = attributes;
      if (name === 'numFmt' && parent === 'numFmts') codes.set(numFmtId, formatCode);
      if (name !== 'xf' || parent !== 'cellXfs') continue;
      const code = codes.get(numFmtId)?.replace(/"[^"]*"|[\\_*].|\[[^\]]*\]|standard/gi, '');
      this.isDate.push(code === undefined ? DATE_FORMATS.test(numFmtId) : /[dmyhs]/i.test(code));
    }
  }

  private *rows(path: string): Generator<SheetRow> {
    let row: SheetRow = { number: 0, cells: new Map() };
    let [column, value] = [-1, ''];
    for (const { name, parent, attributes, text } of this.elements(path)) {
      if (name === 'v' || (name === 't' && parent !== 'rPh')) value += text;
      if (name === 'c') {
        const letters = [...(/^[A-Z]+/.exec(attributes.r ?? '')?.[0] ?? '')];
        column = (letters.reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) || column + 2) - 1;
        if (column >= MOST_COLUMNS) throw new Damaged(`${path} has more columns than a sheet can`);
        const cell = attributes.t === 'e' || value === '' ? '' : this.cell(value, attributes);
        if (attributes.t === 'e') row.errorColumn ??= column;
        if (cell !== '') row.cells.set(column, cell);
        value = '';
      }
      if (name !== 'row') continue;
      row.number = Number(attributes.r ?? row.number + 1);
      if (row.cells.size > 0 || row.errorColumn !== undefined) yield row;
      [row, column] = [{ number: row.number, cells: new Map() }, -1];
    }
  }

  private cell(value: string, { t: type = 'n', s: style }: Closed['attributes']): Cell {
    if (type === 's') return this.strings[Number(value)] ?? '';
    if (type === 'b') return String(value === '1');
    const number = type === 'n' ? Number(value) : Number.NaN;
    if (Number.isNaN(number)) return unescaped(value);
    if (!this.isDate[Number(style ?? 0)]) return number;
    // A count of days with 15 digits is good to 5 µs. A workbook's dates have no time zone, so their text has no offset.
    const tensOfUs = Math.round((number - this.unixDay) * DAY_MS * 100);
    const date = new Date(Math.floor(tensOfUs / 100));
    if (Number.isNaN(date.getTime())) return number;
    return date.toISOString().slice(0, -1) + String(tensOfUs - 100 * date.getTime()).padStart(2, '0');
  }

  private member(path: string): Bytes {
    const bytes = this.members.get(path);
    if (!bytes) throw new Damaged(`its part ${path} is missing`);
    return bytes;
  }

  private whole(path: string): Generator<Closed> {
    this.allowance.expand(this.member(path).size);
    return this.elements(path);
  }

  private *elements(path: string): Generator<Closed> {
    const bytes = this.member(path);
    const [parser, decoder] = [new SaxesParser(), new StringDecoder()];
    const open: string[] = [];
    const closed: Closed[] = [];
    let text = '';
    parser.on('error', ({ message }) => {
      throw new Damaged(`${path}:${message}`);
    });
    parser.on('opentag', ({ name }) => {
      open.push(name.slice(name.indexOf(':') + 1));
      text = '';
    });
    for (const event of ['text', 'cdata'] as const) {
      parser.on(event, (more) => {
        text += more;
      });
    }
    parser.on('closetag', ({ attributes }) => {
      closed.push({ name: open.pop() ?? '', parent: open.at(-1), attributes, text });
    });
    for (let at = 0, lastEnd = 0; at < bytes.size; at += CHUNK_BYTES) {
      parser.write(decoder.write(bytes.read(at, Math.min(CHUNK_BYTES, bytes.size - at))));
      if (closed.length > 0) lastEnd = at;
      if (at - lastEnd > LONGEST_PIECE) throw pieceTooLong(this.file, path);
      yield* closed.splice(0);
    }
    parser.close();
  }
}

/** A character that XML cannot hold is written as `_x000D_`. */
function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16))).trim();
}
