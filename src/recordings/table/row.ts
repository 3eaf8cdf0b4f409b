import { rfc3339ToMs } from '../../protocol/index.js';
import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';
import type { Cell } from '../formats/grid.js';
import { requireDecoded } from '../formats/text.js';
import type { Header } from './header.js';
import { type DecimalMark, lostItsDigits, parseNumber } from './numbers.js';
import { durationIn } from './units.js';
import { type Columns, TIME_COLUMNS } from './vocabulary.js';

const NO_VALUE = /^(|[+-]?nan|nat|#?n\/?a|<na>|null|none|-)$/i;

const SUMMARY = /^((grand |sub)?total|sum|average):?$/i;

/** What all rows of a table share. */
export interface RowFormat {
  name: string;
  header: Header;
  units: Columns;
  decimal: DecimalMark;
  /** For dates that state none, such as `+01:00`. */
  utcOffset: string | undefined;
  /** Added to every time. */
  shiftMs: number;
}

export class Row {
  constructor(
    private readonly format: RowFormat,
    readonly place: string,
    readonly cells: Cell[],
    private readonly slot?: number,
  ) {}

  /** The same row, seen through the columns of each of its paths. */
  paths(): Row[] {
    return this.format.header.slots.map((slot) => new Row(this.format, this.place, this.cells, slot));
  }

  error(cause: string): FileError {
    return new FileError(this.format.name, this.place, cause);
  }

  /** Whether the table has the column, and this row leaves it empty. */
  isEmpty(column: string): boolean {
    return this.format.header.find(column, this.slot) !== undefined && this.cell(column) === '';
  }

  cell(column: string): Cell {
    return this.cells[this.format.header.find(column, this.slot)?.index ?? -1] ?? '';
  }

  /** Takes off the guards that keep text as text in a spreadsheet: `'=a` and `="007"`. */
  text(column: string): string | undefined {
    const cell = this.cell(column);
    if (cell === '') return undefined;
    if (typeof cell === 'number') return Number.isNaN(cell) ? undefined : String(cell);
    requireDecoded(this.format, this.place, cell);
    // Exports of fixed width fill a text up with NULs.
    return (
      cell
        .replace(/\0+$/, '')
        .replace(/^'(?=[=+\-@])/, '')
        .replace(/^="(.*)"$/, '$1') || undefined
    );
  }

  /** In the unit of our column. */
  number(column: string): number | undefined {
    const placed = this.format.header.find(column, this.slot);
    if (!placed) return undefined;
    const cell = this.cells[placed.index];
    const text = typeof cell === 'number' ? undefined : (this.text(column) ?? '');
    if (text === undefined ? Number.isNaN(cell) : NO_VALUE.test(text)) return undefined;
    const { decimal, header } = this.format;
    const value =
      text === undefined ? Number(cell) : parseNumber(text, decimal, column === 'timeMs' && placed.factor <= 1);
    if (Number.isFinite(value)) return value * placed.factor;
    const duration = durationIn(this.format.units[column], text ?? '');
    if (duration !== undefined) return duration;
    const mark = text === undefined ? '' : ` (this file is read with a decimal ${decimal})`;
    throw this.error(`${header.names[placed.index]} ${quote(text ?? String(cell))} is not a number${mark}`);
  }

  /** Absent where the table has no such column. */
  vehicleId(): string | undefined {
    if (!this.format.header.find('vehicleId')) return undefined;
    const id = this.text('vehicleId');
    if (id === undefined) throw this.error('vehicleId is empty; every row needs it');
    if (SUMMARY.test(id)) throw this.error(`${quote(id)} looks like a summary of the other rows; delete this row`);
    // Systems spell an accented letter in two ways, which must not make two vehicles.
    return id.normalize();
  }

  timeMs(): number {
    const [column, second] = TIME_COLUMNS.filter((name) => !NO_VALUE.test(String(this.cell(name))));
    if (column === undefined) throw this.error('the time is empty; every row needs one');
    if (second !== undefined) {
      throw this.error(`give ${column} or ${second}, not both; --column ${quote(`${this.nameOf(second)}=`)} skips one`);
    }
    const cell = this.cell(column);
    if (column === 'time')
      return shifted(durationIn('ms', String(cell)) ?? this.dateMs(String(cell)), this.format.shiftMs);
    if (typeof cell === 'string' && lostItsDigits(cell)) {
      const remedy = 'format the column as a number and export the original again';
      throw this.error(`${column} ${quote(cell)} was rounded by a spreadsheet; ${remedy}`);
    }
    const value = this.number(column) ?? Number.NaN;
    const isConverted = column === 'timeS' || this.format.header.find(column)?.factor !== 1;
    return shifted(isConverted ? toMicroseconds(column === 'timeS' ? value * 1e3 : value) : value, this.format.shiftMs);
  }

  private dateMs(cell: string): number {
    // strftime and SQL write an offset as +0100 or +01.
    const stated = rfc3339ToMs(cell.replace(/([+-]\d\d)(\d\d)?$/, (_, hours, minutes = '00') => `${hours}:${minutes}`));
    const timeMs = stated ?? rfc3339ToMs(cell + (this.format.utcOffset ?? ''));
    if (timeMs !== undefined) return timeMs;
    const name = this.nameOf('time');
    const remedy =
      rfc3339ToMs(`${cell}Z`) === undefined
        ? `for numbers add --column ${name}=timeMs or --column ${name}=timeS`
        : 'say which it has, as with --utc-offset +00:00';
    throw this.error(`${name} ${quote(cell)} is not a date with an offset, like 2026-05-28T20:26:40.047Z; ${remedy}`);
  }

  private nameOf(column: string): string {
    return this.format.header.names[this.format.header.find(column)?.index ?? -1];
  }
}

/** So that 1.001 s meets 1001 ms in another file. */
const toMicroseconds = (ms: number): number => Math.round(ms * 1e3) / 1e3;

export function shifted(timeMs: number, shiftMs: number): number {
  return shiftMs === 0 ? timeMs : toMicroseconds(timeMs + shiftMs);
}
