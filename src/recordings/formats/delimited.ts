import { pipeline, Readable } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import { parse as parseWhole } from 'csv-parse/sync';
import { FileError } from '../file-error.js';
import { LONGEST_PIECE, pieceTooLong } from './allowance.js';
import { countColumns, type Grid, type GridRow, type HeaderClues, MAX_TITLE_ROWS, NoTableError } from './grid.js';
import { lines, skipLines, type TextFile } from './text.js';

const DELIMITERS = [',', ';', '\t', '|'];
const SPACES = ' ';
/** A quoted value, or a run of anything but spaces. */
const WORD = /"(?:[^"]|"")*"|\S+/g;
/** The same with a unit after it, as in `range (m)`. */
const NAME = /(?:"(?:[^"]|"")*"|\S+)(?: [([][^\s)\]]*[)\]])?/g;
/** NumPy, MATLAB and gnuplot write the header as a comment. */
const COMMENT_MARK = /^\s*[#%]+/;

interface Layout {
  /** The header's line, or 0 where there is none. */
  line: number;
  text: string;
  delimiter: string;
  names: string[];
}

/** Reads text whose cells are divided by commas, semicolons, tabs, bars or spaces. */
export function openDelimited(file: TextFile, clues: HeaderClues): Grid {
  const head = file.head.split('\n', MAX_TITLE_ROWS);
  const layout = findHeader(head, clues) ?? findFirstRow(head, clues.header ?? []);
  if (!layout) throw new NoTableError(file.name, 'line 1');
  const { text, delimiter, names, line } = layout;
  return {
    name: file.name,
    headerPlace: text ? `line ${line}` : undefined,
    names,
    delimiter,
    rows: () => (delimiter === SPACES ? spacedRows(file, layout) : delimitedRows(file, layout)),
  };
}

/** Finds the line that names the most columns, and with it the delimiter. */
function findHeader(head: string[], clues: HeaderClues): Layout | undefined {
  let best: Layout | undefined;
  let most = 0;
  for (const [index, text] of head.entries()) {
    let mostOnLine = 0;
    for (const delimiter of [...DELIMITERS, SPACES]) {
      const names = splitLine(text, delimiter);
      const count = countColumns(names, clues);
      // Spaces also divide the words of a title or of one name, so they must explain most of the line, and alone.
      if (delimiter === SPACES && (mostOnLine > 1 || count < 2 || 3 * count < names.length)) continue;
      mostOnLine = Math.max(mostOnLine, count);
      if (count > most) [best, most] = [{ line: index + 1, text, delimiter, names }, count];
    }
  }
  return best;
}

/** Where the user names the columns, the table starts at the first line with as many cells and a number in it. */
function findFirstRow(head: string[], names: string[]): Layout | undefined {
  for (const [line, text] of head.entries()) {
    if (COMMENT_MARK.test(text)) continue;
    for (const delimiter of [...DELIMITERS, SPACES]) {
      const cells = splitLine(text, delimiter);
      if (cells.length === names.length && cells.some((cell) => /^[+-]?\d/.test(cell))) {
        return { line, text: '', delimiter, names };
      }
    }
  }
  return undefined;
}

function splitLine(text: string, delimiter: string): string[] {
  if (delimiter === SPACES) return (text.replace(COMMENT_MARK, '').match(NAME) ?? []).map(unquote);
  try {
    const [cells = []] = parseWhole(text, { delimiter, relax_quotes: true, ltrim: true });
    return cells.map((cell) => cell.trim());
  } catch {
    // A title may hold a stray quote.
    return [];
  }
}

function unquote(word: string): string {
  return /^".*"$/.test(word) ? word.slice(1, -1).replaceAll('""', '"').trim() : word;
}

async function* delimitedRows(file: TextFile, { delimiter, line }: Layout): AsyncGenerator<GridRow> {
  const parser = parse({
    delimiter,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: LONGEST_PIECE,
  });
  // The parser is destroyed with any error of the source, which the loop then throws.
  pipeline(Readable.from(withBoundedLines(file.name, skipLines(file.chunks(), line))), parser, () => {});
  let next = line + 1;
  try {
    for await (const { record, info } of parser as AsyncIterable<{ record: string[]; info: { lines: number } }>) {
      yield { place: `line ${next}`, cells: record.map((cell) => cell.trim()) };
      next = line + info.lines + 1;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_MAX_RECORD_SIZE') throw pieceTooLong(file.name, `line ${next}`);
    throw new FileError(file.name, `line ${next}`, 'a quoted value is not closed properly');
  }
}

/** The parser's own limit does not count empty cells, each of which takes more than a letter would. */
async function* withBoundedLines(file: string, chunks: AsyncIterable<string>): AsyncGenerator<string> {
  let length = 0;
  for await (const chunk of chunks) {
    length = chunk.includes('\n') ? 0 : length + chunk.length;
    if (length > LONGEST_PIECE / 4) throw pieceTooLong(file);
    yield chunk;
  }
}

async function* spacedRows(file: TextFile, layout: Layout): AsyncGenerator<GridRow> {
  const { line, names } = layout;
  let number = 0;
  for await (const text of lines(file)) {
    if (++number <= line || text === layout.text || /^[\s=-]*$/.test(text) || COMMENT_MARK.test(text)) continue;
    const words = [...text.matchAll(WORD)];
    const cells = words.length === names.length ? words.map(([word]) => word) : placeAmongBlanks(text, words, layout);
    if (!cells) {
      const remedy = 'between spaces an empty cell cannot be seen, so write NaN in it, and quote text that has a space';
      const cause = `${words.length} values stand under ${names.length} columns; ${remedy}`;
      throw new FileError(file.name, `line ${number}`, cause);
    }
    yield { place: `line ${number}`, cells: cells.map(unquote) };
  }
}

/** A row with empty cells can be read if each cell has one space after it, or if each value stands under one name. */
function placeAmongBlanks(
  text: string,
  words: RegExpExecArray[],
  { text: header, names }: Layout,
): string[] | undefined {
  const uncommented = header.replace(COMMENT_MARK, (mark) => SPACES.repeat(mark.length));
  if (!uncommented.trim().includes('  ')) {
    const cells = text.split(SPACES);
    return cells.length === names.length ? cells : undefined;
  }
  const end = (match: RegExpExecArray): number => match.index + match[0].length;
  const spans = [...uncommented.matchAll(NAME)];
  const cells = names.map(() => '');
  for (const word of words) {
    const column = spans.findIndex((span) => span.index === word.index || end(span) === end(word));
    if (cells[column] !== '') return undefined;
    cells[column] = word[0];
  }
  return cells;
}
