import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';
import { type Cell, type Grid, LABEL_NAME, titleOf } from '../formats/grid.js';
import { Header, type Suspect } from './header.js';
import { type DecimalMark, markShownBy } from './numbers.js';
import { Row, type RowFormat } from './row.js';
import { isUnit } from './units.js';
import { type ColumnSet, type Columns, TIME_COLUMNS, Vocabulary } from './vocabulary.js';

/** A fleet has few vehicles, each on many rows. */
const MAX_VEHICLES_SUSPECTED = 1000;
const KEY_SUSPECTS: Suspect[] = [
  {
    names: /^((car|veh|vehicle|ue|user|agent|tag|device|node|robot|rx|receiver)(id|no|nr|name|idx|index|number)?|id)$/,
    columns: ['vehicleId'],
  },
  { names: /^(t|ts|timestamp|stamp|date|datetime|utc|epoch)$/, columns: TIME_COLUMNS },
];

export interface TableOptions {
  decimal?: DecimalMark | undefined;
  /** The file's column names to ours; an empty name skips the column. */
  columns?: Record<string, string> | undefined;
  /** Columns that the file lacks, each with its value for every row. */
  constants?: Record<string, string> | undefined;
  utcOffset?: string | undefined;
  shiftMs?: number | undefined;
}

/** A grid with its columns, their units and its decimal mark worked out. */
export class Table implements RowFormat {
  readonly name: string;
  readonly header: Header;
  readonly units: Columns;
  readonly utcOffset: string | undefined;
  readonly shiftMs: number;
  decimal: DecimalMark = 'point';
  private readonly constants: Cell[] = [];

  private constructor(
    private readonly grid: Grid,
    private readonly vocabulary: Vocabulary,
    private readonly unitRow: Cell[] | undefined,
    options: TableOptions,
  ) {
    this.name = titleOf(grid);
    this.units = vocabulary.units;
    this.utcOffset = options.utcOffset;
    this.shiftMs = options.shiftMs ?? 0;
    const fault = (cause: string): FileError => this.error(cause);
    const own = new Header(grid.names, unitRow ?? [], vocabulary, fault);
    const names = [...grid.names];
    for (const [name, value] of Object.entries(options.constants ?? {})) {
      const meaning = vocabulary.meaningOf(name);
      if (!meaning?.column || own.find(meaning.column, meaning.slot)) continue;
      names.push(name);
      this.constants.push(
        vocabulary.units[meaning.column] === 'text' || Number.isNaN(Number(value)) ? value : Number(value),
      );
    }
    this.header = new Header(names, unitRow?.slice(0, grid.names.length) ?? [], vocabulary, fault);
  }

  static async open(grid: Grid, set: ColumnSet, options: TableOptions, suspects: Suspect[] = []): Promise<Table> {
    const vocabulary = new Vocabulary(set, options.columns);
    const table = new Table(grid, vocabulary, await findUnitRow(grid), options);
    table.header.requireUnderstood([...KEY_SUSPECTS, ...suspects]);
    table.require(TIME_COLUMNS);
    table.decimal =
      options.decimal ?? (grid.isBinary && table.constants.length === 0 ? 'point' : await table.findDecimalMark());
    if (!table.has('vehicleId')) await table.requireOneVehicle();
    return table;
  }

  has(column: string): boolean {
    return this.header.has(column);
  }

  require(anyOf: string[], advice = 'if it has another name, add --column THEIRS=OURS'): void {
    if (!anyOf.some((column) => this.has(column)))
      throw this.error(`there is no column ${anyOf.join(' or ')}; ${advice}`);
  }

  /** A fault of the header, or of the table as a whole. */
  error(cause: string): FileError {
    return new FileError(this.name, this.grid.headerPlace, cause);
  }

  async *rows(): AsyncGenerator<Row> {
    const { names, delimiter } = this.grid;
    const used = new Set(this.header.all().map(({ index }) => index));
    for await (const { place, cells } of this.grid.rows()) {
      const repeats = (row: Cell[] | undefined): boolean => row?.every((cell, index) => cell === cells[index]) ?? false;
      if (isBlank(cells) || repeats(names) || repeats(this.unitRow) || isStray(cells, used)) continue;
      if (cells.slice(names.length).some((cell) => cell !== '')) {
        const advice = `a value that holds ${quote(delimiter ?? '')} needs quotes`;
        throw new FileError(this.name, place, `${cells.length} values stand under ${names.length} columns; ${advice}`);
      }
      const all =
        this.constants.length > 0 ? [...names.map((_, index) => cells[index] ?? ''), ...this.constants] : cells;
      yield new Row(this, place, all);
    }
  }

  /** The first number that can be read in one way alone decides. */
  private async findDecimalMark(): Promise<DecimalMark> {
    const numeric = this.header.all().filter(({ column }) => this.vocabulary.units[column] !== 'text');
    let doubt: FileError | undefined;
    for await (const row of this.rows()) {
      for (const { index } of numeric) {
        const cell = row.cells[index];
        if (typeof cell !== 'string') continue;
        const mark = markShownBy(cell);
        if (mark === 'point' || mark === 'comma') return mark;
        if (mark === 'either' && !doubt && (this.grid.delimiter !== ',' || cell.includes(','))) {
          const remedy = 'add --decimal point or --decimal comma';
          doubt = row.error(`${this.header.names[index]} ${quote(cell)} may be a fraction or thousands; ${remedy}`);
        }
      }
    }
    if (doubt) throw doubt;
    return 'point';
  }

  /** Without a vehicleId all rows are one vehicle's, which is wrong if an unknown column of labels tells several apart. */
  private async requireOneVehicle(): Promise<void> {
    const labels = new Map(this.header.unused.map((column) => [column, new Set<Cell>()]));
    let rows = 0;
    for await (const { cells } of labels.size > 0 ? this.rows() : []) {
      rows++;
      for (const [column, seen] of labels) {
        const cell = cells[column.index] ?? '';
        const isLabel = LABEL_NAME.test(column.name) || (typeof cell === 'string' && /^\p{L}/u.test(cell));
        if (cell === '' || !isLabel || seen.add(cell).size > MAX_VEHICLES_SUSPECTED) labels.delete(column);
      }
    }
    const [{ name } = { name: undefined }] = [...labels].find(([, { size }]) => size > 1 && size < rows) ?? [];
    if (name === undefined) return;
    const remedy = `add --column ${quote(`${name}=vehicleId`)}, or --column ${quote(`${name}=`)} if all rows are one vehicle's`;
    throw this.error(`there is no column vehicleId, but ${quote(name)} may tell vehicles apart; ${remedy}`);
  }
}

/** Empty rows, rules of dashes, and comments. */
function isBlank(cells: Cell[]): boolean {
  const filled = cells.filter((cell) => (typeof cell === 'number' ? !Number.isNaN(cell) : /[^-=`]/.test(cell))).length;
  return filled === 0 || (filled === 1 && String(cells[0]).startsWith('#'));
}

/** One cell in a column that is not used. In the first column it may be a whole row with another delimiter. */
function isStray(cells: Cell[], used: Set<number>): boolean {
  const first = cells.findIndex((cell) => cell !== '');
  return first > 0 && !used.has(first) && first === cells.findLastIndex((cell) => cell !== '');
}

/** The row under the header gives units if it has some, and no number or date. */
async function findUnitRow(grid: Grid): Promise<Cell[] | undefined> {
  for await (const { cells } of grid.rows()) {
    if (isBlank(cells)) continue;
    const texts = cells.map(String);
    return texts.some(isUnit) && !texts.some((text) => /^[+\-−.]?\d[^/]*$/.test(text)) ? cells : undefined;
  }
  return undefined;
}
