import { quote } from '../../protocol/validation.js';
import { FileError } from '../file-error.js';
import {
  type Cell,
  type Grid,
  type HeaderClues,
  headerOf,
  LABEL_NAME,
  MAX_TITLE_ROWS,
  NoTableError,
  type Tables,
} from './grid.js';
import { cellsOf, flatten } from './records.js';
import { type Items, isStruct, Stored, type Struct, sizeOf, Unreadable, type Value } from './values.js';

/**
 * Finds the tables among a file's variables: lists of records, columns beside a time, and matrices with names.
 * Only what the tables use is taken from the file.
 */
export function tablesOf(file: string, root: Value, clues: HeaderClues): Tables {
  const finder = new TableFinder(file, clues);
  finder.visit(root, []);
  const { grids, leftOut } = finder;
  if (grids.length > 0) return { grids, notes: leftOut.length > 0 ? [`${file}: not used: ${leftOut.join(', ')}`] : [] };
  if (finder.unreadable) throw finder.unreadable;
  throw new NoTableError(file, undefined, `no variable is a time${leftOut.length ? ` (${leftOut.join(', ')})` : ''}`);
}

/** A row is held with a name for each of its cells. */
const MOST_COLUMNS = 10_000;

const isMatrix = (value: Value | undefined): value is Value[][] =>
  Array.isArray(value) && value.length > 0 && value.every(Array.isArray);
const isNames = (value: Value): value is string[] =>
  Array.isArray(value) && value.length > 1 && value.every((item) => typeof item === 'string');

function widthOf(value: Value): number | undefined {
  if (value instanceof Stored) return value.unreadable ? undefined : value.sizes[1];
  return isMatrix(value) ? value[0].length : undefined;
}

/** A list or a matrix, row by row. */
interface Rows {
  count: number;
  at: Items;
}

const rowsOf = (list: Value[]): Rows => ({ count: list.length, at: (index) => list[index] });

class TableFinder {
  readonly grids: Grid[] = [];
  readonly leftOut: string[] = [];
  unreadable: FileError | undefined;

  constructor(
    private readonly file: string,
    private readonly clues: HeaderClues,
  ) {}

  visit(value: Value, path: string[]): void {
    if (isStruct(value)) this.visitStruct(value, path);
    else if (value instanceof Stored) this.visitStored(value, path);
    else if (isMatrix(value)) this.addMatrix(value, path);
    else if (Array.isArray(value) && this.hasTime(value[0])) this.addRecords(rowsOf(this.resolvedAll(value)), path);
    else this.leaveOut(value, path);
  }

  private visitStored(stored: Stored, path: string[]): void {
    const width = widthOf(stored) ?? 0;
    const mayHaveNames = stored.kind === 'numbers' ? width === this.clues.header?.length : width <= MOST_COLUMNS;
    if (width > 0 && mayHaveNames) this.addMatrix(stored, path);
    else if (isStruct(firstCell(stored))) this.visit(stored.read(), path);
    else this.leaveOut(stored, path);
  }

  private hasTime(value: Value | undefined): boolean {
    return isStruct(value) && Object.keys(value).some(this.clues.isTime);
  }

  private visitStruct(struct: Struct, path: string[]): void {
    const values = Object.values(struct);
    if (this.hasTime(struct)) {
      this.addColumns(struct, path);
    } else if (values.length > 0 && Object.keys(struct).every((key) => /^\d+$/.test(key)) && this.hasTime(values[0])) {
      // pandas' orient="index".
      this.addRecords(rowsOf(this.resolvedAll(values)), path);
    } else {
      const [list, names] = this.findNames(values);
      const matrix = names && values.find((value) => widthOf(value) === names.length);
      if (matrix) this.addMatrix(matrix as Stored | Value[][], path, names);
      // The other two are what pandas writes beside the data of orient="split" and orient="table".
      const isTaken = (key: string, value: Value): boolean =>
        (matrix && (value === list || value === matrix || key === 'index')) || (key === 'schema' && 'data' in struct);
      for (const [key, value] of Object.entries(struct)) if (!isTaken(key, value)) this.visit(value, [...path, key]);
    }
  }

  /** The variable that names the columns of a matrix beside it, and those names. */
  private findNames(values: Value[]): [Value, string[]] | [] {
    const widths = values.map(widthOf).filter((width) => width && width <= MOST_COLUMNS);
    for (const value of values) {
      const mayFit = value instanceof Stored && value.sizes.length === 1 && widths.includes(value.sizes[0]);
      const list = mayFit && value.kind !== 'numbers' ? value.read() : value;
      if (isNames(list) && list.some(this.clues.isTime)) return [value, list];
    }
    return [];
  }

  private addMatrix(matrix: Stored | Value[][], path: string[], givenNames?: string[]): void {
    const { count, at } = Array.isArray(matrix) ? rowsOf(matrix) : this.storedRows(matrix, 0, '');
    const cellsAt = (row: number): Cell[] => (at(row) as Value[]).map((value) => flatten(value).get('') ?? '');
    const head = Array.from({ length: Math.min(count, MAX_TITLE_ROWS) }, (_, row) => cellsAt(row));
    const header = givenNames ? { index: -1, names: givenNames } : headerOf(head, this.clues);
    if (!header) {
      this.leaveOut(matrix, path);
      return;
    }
    this.grids.push({
      name: this.file,
      part: path.join('.') || undefined,
      names: header.names,
      headerPlace: header.index < 0 ? undefined : `row ${header.index + 1}`,
      *rows() {
        for (let row = header.index + 1; row < count; row++) yield { place: `row ${row + 1}`, cells: cellsAt(row) };
      },
    });
  }

  /** Where `isBinary`, every record has the names of the first. */
  private addRecords({ count, at }: Rows, path: string[], isBinary = false): void {
    const found = new Set<string>();
    for (let row = 0; row < (isBinary ? Math.min(1, count) : count); row++)
      for (const key of flatten(at(row)).keys()) found.add(key);
    const names = [...found];
    this.grids.push({
      name: this.file,
      part: path.join('.') || undefined,
      names,
      isBinary,
      *rows() {
        for (let row = 0; row < count; row++) yield { place: `row ${row + 1}`, cells: cellsOf(at(row), names) };
      },
    });
  }

  /** The time gives the number of rows. A scalar holds for each, and a matrix has a column for each path. */
  private addColumns(struct: Struct, path: string[]): void {
    const [timeName = '', time] = Object.entries(struct).find(([key]) => this.clues.isTime(key)) ?? [];
    const unreadableTime = time instanceof Stored ? time.unreadable : time;
    if (unreadableTime instanceof Unreadable) throw this.fault([...path, timeName], unreadableTime.reason);
    if (typeof time !== 'object' || time === null || (time instanceof Stored && time.sizes.length === 0)) {
      this.addRecords(rowsOf(this.resolvedAll([struct])), path);
      return;
    }
    // pandas' default layout keys each column by the row's label.
    const labels = isStruct(time) ? Object.keys(time) : undefined;
    const count = time instanceof Stored ? time.sizes[0] : (labels ?? (time as Value[])).length;
    const needsLabels = !Object.keys(struct).some(this.clues.isVehicle);
    const columns: [string, Items][] = [];
    let isBinary = true;
    const add = (members: Struct, prefix: string[]): void => {
      for (const [key, value] of Object.entries(members)) {
        const name = [...prefix, key].join('.');
        const first = value instanceof Stored ? firstCell(value) : Array.isArray(value) ? value[0] : value;
        if (this.hasTime(first)) {
          this.visit(value, [...path, name]);
          continue;
        }
        const isUsed = this.clues.isColumn(name) || isStruct(first) || (needsLabels && mayLabel(name, value));
        const column =
          labels && isStruct(value)
            ? (row: number): Value => value[labels[row]] ?? null
            : this.columnOf(value, count, isUsed ? name : undefined);
        const unreadable = value instanceof Stored ? value.unreadable : value;
        if (column) {
          columns.push([name, column]);
          isBinary &&= value instanceof Stored && (value.kind === 'numbers' || !isUsed || this.clues.isVehicle(name));
        } else if (isStruct(value)) add(value, [...prefix, key]);
        else if (!this.clues.isColumn(name)) this.leaveOut(value, [...path, name]);
        else {
          const remedy = 'fill it up with NaN, or put it in a struct or a file with its own times';
          const cause = `does not have a value for each of the ${count} times; ${remedy}`;
          const skip = `to skip it, add --column ${quote(`${name}=`)}`;
          throw this.fault([...path, name], `${unreadable instanceof Unreadable ? unreadable.reason : cause}; ${skip}`);
        }
      }
    };
    add(struct, []);
    const at = (row: number): Struct => Object.fromEntries(columns.map(([name, column]) => [name, column(row)]));
    this.addRecords({ count, at }, path, isBinary);
  }

  /** Without `usedAs`, a stored column keeps its name, for the checks of the header, but is not read. */
  private columnOf(value: Value, count: number, usedAs: string | undefined): Items | undefined {
    if (typeof value !== 'object' || value === null) return () => value;
    if (value instanceof Stored) {
      const dimension = value.sizes.indexOf(count);
      if (value.unreadable || (dimension < 0 && value.sizes.length > 0)) return undefined;
      if (usedAs === undefined || count === 0) return () => '';
      if (dimension >= 0) return this.storedRows(value, dimension as 0 | 1, usedAs).at;
      const scalar = this.resolved(value.read(), usedAs);
      return () => scalar;
    }
    if (!Array.isArray(value)) return undefined;
    if (value.length === count) return (row) => value[row];
    if (!isMatrix(value) || value.some((row) => row.length !== count)) return undefined;
    return (row) => value.map((ofPath) => ofPath[row]);
  }

  /** Cells lead to other places in the file, so they are followed now, while it is open. */
  private storedRows(stored: Stored, dimension: 0 | 1, name: string): Rows {
    this.requireNarrow(stored.sizes[1 - dimension] ?? 1, name);
    const [count, at] = [stored.sizes[dimension], stored.along(dimension)];
    if (stored.kind !== 'cells') return { count, at };
    return rowsOf(Array.from({ length: count }, (_, row) => this.resolved(at(row), name)));
  }

  private resolvedAll(records: Value[]): Value[] {
    return records.map((record) => this.resolved(record, ''));
  }

  /** A record's value, with those of its stored arrays read that are used. */
  private resolved(value: Value, name: string): Value {
    if (value instanceof Stored) {
      const isUsed = this.clues.isColumn(name) || value.sizes.length === 0 || isStruct(firstCell(value));
      if (!isUsed) return value;
      if (value.kind !== 'cells') this.requireNarrow(sizeOf(value.sizes), name);
      return this.resolved(value.read(), name);
    }
    if (Array.isArray(value)) return value.map((item) => this.resolved(item, name));
    if (!isStruct(value)) return value;
    const members = Object.entries(value);
    return Object.fromEntries(
      members.map(([key, inner]) => [key, this.resolved(inner, name ? `${name}.${key}` : key)]),
    );
  }

  private requireNarrow(width: number, name: string): void {
    if (width > MOST_COLUMNS)
      throw this.fault([name], `has ${width} values for one time; the limit is ${MOST_COLUMNS}`);
  }

  private leaveOut(value: Value, path: string[]): void {
    const name = quote(path.join('.') || 'the array');
    const fault = value instanceof Stored ? value.unreadable : value;
    this.leftOut.push(fault instanceof Unreadable ? `${name} (it ${fault.reason})` : name);
    if (fault instanceof Unreadable) this.unreadable ??= this.fault(path, fault.reason);
  }

  private fault(path: string[], cause: string): FileError {
    return new FileError(this.file, undefined, `${path.join('.') || 'the array'} ${cause}`);
  }
}

/** It shows whether a list of cells holds records. */
function firstCell(stored: Stored): Value | undefined {
  const { kind, sizes } = stored;
  return kind === 'cells' && sizes.length < 2 && sizes[0] !== 0 ? stored.along(0)(0) : undefined;
}

/** Whether an unknown column has to be read, to see if it tells vehicles apart. */
function mayLabel(name: string, value: Value): boolean {
  return value instanceof Stored && value.sizes.length === 1 && (value.kind !== 'numbers' || LABEL_NAME.test(name));
}
