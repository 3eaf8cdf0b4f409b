import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';

/** A number stays one where the file stores it as one, so that no decimal mark is in doubt. An empty cell is ''. */
export type Cell = string | number;

export interface GridRow {
  /** Such as `line 12`. */
  place: string;
  cells: Cell[];
}

/** Named columns of cells. Every format but the API's own JSON is read into this form. */
export interface Grid {
  /** The file, for messages. */
  name: string;
  /** The sheet or variable, in a file that can hold several tables. */
  part?: string | undefined;
  headerPlace?: string | undefined;
  names: string[];
  /** What divides the cells, where the file is text. */
  delimiter?: string | undefined;
  /** The format is one in which GNSS receivers write their fixes. */
  isFromReceiver?: boolean;
  /** No number is given as text, so there is no decimal mark to look for. */
  isBinary?: boolean;
  /** Each call starts from the first row under the header. */
  rows(): AsyncIterable<GridRow> | Iterable<GridRow>;
}

/** What a format needs to know of columns in order to find a table in a file. */
export interface HeaderClues {
  isColumn(name: string): boolean;
  isTime(name: string): boolean;
  isVehicle(name: string): boolean;
  /** The names to use for a table that has no header row. */
  header?: string[] | undefined;
}

/** What a file holds, and what the user should know of how it is read. */
export interface Tables {
  grids: Grid[];
  notes: string[];
}

/** The name of a column that may tell vehicles apart, even with numbers. */
export const LABEL_NAME = /(id|nr|no|name)$/i;

export const MAX_TITLE_ROWS = 100;

/** The file was readable, but holds nothing that looks like a table of ours. */
export class NoTableError extends FileError {
  constructor(file: string, place: string | undefined, found = 'no header row was found') {
    const remedy = 'name its columns with --column THEIRS=OURS, or in their order with --header';
    super(file, place, `${found}; a table has columns such as timeMs and rangeM, so ${remedy}`);
  }
}

export function titleOf({ name, part }: Grid): string {
  return part === undefined ? name : `${name}, ${quote(part)}`;
}

export function countColumns(cells: readonly Cell[], clues: HeaderClues): number {
  return cells.filter((cell) => typeof cell === 'string' && clues.isColumn(cell)).length;
}

/** The header is the row that names the most columns. Titles may stand above it. The index is -1 for the user's names. */
export function headerOf(head: Cell[][], clues: HeaderClues): { index: number; names: string[] } | undefined {
  const counts = head.map((cells) => countColumns(cells, clues));
  const most = Math.max(0, ...counts);
  const index = most > 0 ? counts.indexOf(most) : -1;
  const fitting = head.some((cells) => cells.length === clues.header?.length) ? clues.header : undefined;
  const names = head[index]?.map(String) ?? fitting;
  return names && { index, names };
}
